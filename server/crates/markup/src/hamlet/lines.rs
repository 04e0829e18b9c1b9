//! A template as Hamlet nests it: lines, each holding all directly following deeper ones.

use std::ops::Range;

use crate::{At, Control, Element, Keyword, Kind, Part, PartKind, Verbatim};

/// Where Hamlet adds line breaks to the page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Newlines {
    Always,
    Text,
    Never,
}

impl Newlines {
    pub const NAMES: [&str; 3] = ["always", "never", "text"];

    pub(super) fn named(name: &str) -> Option<Newlines> {
        let index = Newlines::NAMES.iter().position(|known| *known == name)?;
        Some([Newlines::Always, Newlines::Never, Newlines::Text][index])
    }

    /// The mode of the template with this root.
    pub fn of(root: At) -> Newlines {
        let name = root.children().first().and_then(|first| first.text().strip_prefix("$newline "));
        name.and_then(Newlines::named).unwrap_or(Newlines::Always)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum LineKind<'a> {
    Tag(&'a Element),
    Control(&'a Control),
    Text,
}

/// A line of the template. Its tag or its expression may run over several lines of the file.
#[derive(Clone, Debug)]
pub struct Line<'a> {
    pub first: At<'a>,
    /// The text and the inline tags after the first token.
    pub rest: Vec<At<'a>>,
    /// How many lines hold it.
    pub depth: usize,
    /// The indices of all the lines that it holds.
    pub held: Range<usize>,
}

impl<'a> Line<'a> {
    pub fn kind(&self) -> LineKind<'a> {
        match self.first.node.kind() {
            Kind::Element(element) if !element.is_inline() => LineKind::Tag(element),
            Kind::Control(control) => LineKind::Control(control),
            _ => LineKind::Text,
        }
    }

    pub fn keyword(&self) -> Option<Keyword> {
        self.first.control().map(|control| control.keyword)
    }

    pub fn last(&self) -> At<'a> {
        self.rest.last().copied().unwrap_or(self.first)
    }

    /// Whether a final `#`, or a line break of its own, keeps Hamlet from adding one.
    pub fn adds_no_newline(&self) -> bool {
        let last = self.last();
        let is_join = |part: &Part| part.kind == PartKind::Text && part.value.is_empty();
        match last.kind() {
            Kind::Verbatim(kind) => *kind == Verbatim::Doctype,
            Kind::Text(_) if self.rest.is_empty() && last.text() == "\\" => true,
            _ => last.text_parts().last().is_some_and(is_join),
        }
    }
}

/// The lines in the order of the text, without `$#` comments and `$newline`.
pub fn lines(root: At) -> Vec<Line> {
    lines_of(root.descendants())
}

pub(super) fn lines_of<'a>(tokens: impl Iterator<Item = At<'a>>) -> Vec<Line<'a>> {
    let (mut lines, mut open) = (Vec::<Line>::new(), Vec::<usize>::new());
    for at in tokens {
        match at.kind() {
            Kind::Root | Kind::End | Kind::Verbatim(Verbatim::Remark) => {}
            Kind::Control(control) if control.keyword == Keyword::Newline => {}
            _ if at.starts_line() || lines.is_empty() => {
                let index = lines.len();
                while let Some(ended) =
                    open.pop_if(|i| lines[*i].first.line_column() >= at.column())
                {
                    lines[ended].held.end = index;
                }
                let held = index + 1..index + 1;
                lines.push(Line { first: at, rest: vec![], depth: open.len(), held });
                open.push(index);
            }
            _ => lines.last_mut().into_iter().for_each(|line| line.rest.push(at)),
        }
    }
    let count = lines.len();
    open.into_iter().for_each(|index| lines[index].held.end = count);
    lines
}
