//! Parsing a template, from scratch or after an edit.

mod builder;
mod cursor;
mod reparse;

use ropey::RopeSlice;

pub(crate) use builder::Builder;
pub(crate) use cursor::Cursor;
pub(crate) use reparse::{Edit, Window};

use crate::{At, Dialect, Node, Reading, hamlet, layout};

/// One parsed template: a standalone file, or a block's body.
#[derive(Clone, Debug, PartialEq)]
pub struct Template {
    pub dialect: Dialect,
    root: Node,
}

impl Template {
    pub fn parse(text: &str, dialect: Dialect) -> Template {
        let (mut cursor, mut builder) = (Cursor::new(text, dialect), Builder::new(dialect));
        while read_token(&mut cursor, &mut builder) {}
        Template { dialect, root: builder.finish(cursor.end_token()) }
    }

    /// The root, for a template whose text starts at `offset` in its file.
    pub fn root_at(&self, offset: usize) -> At<'_> {
        At::new(&self.root, offset)
    }

    /// The template for `text`, which is the old text after `edit`.
    pub(crate) fn edited(&self, text: RopeSlice, edit: Edit) -> Template {
        Template { dialect: self.dialect, root: reparse::reparse(self, text, edit) }
    }
}

/// Reads one token, or a few that belong together, into the tree. False at the text's end.
fn read_token(cursor: &mut Cursor, builder: &mut Builder) -> bool {
    match cursor.dialect.reading {
        Reading::Standard => layout::read_standard(cursor, builder),
        Reading::Currypp => layout::read_currypp(cursor, builder),
        Reading::Hamlet => hamlet::read_line(cursor, builder),
    }
}
