//! Parsing a template, from scratch or after an edit.

mod edit;
mod reparse;

use ropey::RopeSlice;

use crate::cursor::Cursor;
use crate::dialect::{Dialect, Reading};
use crate::tree::{At, Builder, Node};
use crate::{hamlet, layout};
pub(crate) use edit::{Edit, Window};

/// One parsed template: a standalone file, or a block's body.
#[derive(Clone, Debug, PartialEq)]
pub struct Template {
    pub dialect: Dialect,
    root: Node,
}

impl Template {
    pub fn parse(text: &str, dialect: Dialect) -> Template {
        let mut cursor = Cursor::new(text, dialect);
        let mut builder = Builder::new(dialect);
        while read_token(&mut cursor, &mut builder) {}
        Template { dialect, root: builder.finish(cursor.end_token()) }
    }

    /// Returns the root, for a template whose text starts at `offset` in its file.
    pub fn root_at(&self, offset: usize) -> At<'_> {
        At::new(&self.root, offset)
    }

    /// Returns the template for `text`, which is the old text after `edit`.
    pub(crate) fn edited(&self, text: RopeSlice, edit: Edit) -> Template {
        Template { dialect: self.dialect, root: reparse::reparse(self, text, edit) }
    }
}

/// Reads one token, or a few that belong together, into the tree. Returns `false` at the end.
fn read_token(cursor: &mut Cursor, builder: &mut Builder) -> bool {
    match cursor.dialect.reading {
        Reading::Standard => layout::read_standard(cursor, builder),
        Reading::Currypp => layout::read_currypp(cursor, builder),
        Reading::Hamlet => hamlet::read_line(cursor, builder),
    }
}
