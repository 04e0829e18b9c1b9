//! A template as Hamlet nests it: each line contains the deeper lines that directly follow it.

use std::ops::Range;

use crate::kind::{Control, Element, Keyword, Kind, Part, Verbatim};
use crate::tree::At;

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
        match name {
            "always" => Some(Newlines::Always),
            "never" => Some(Newlines::Never),
            "text" => Some(Newlines::Text),
            _ => None,
        }
    }

    /// Returns the setting of the template with this root.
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
    /// How many lines it is nested in.
    pub depth: usize,
    /// The indices of all the lines nested in it, at any depth.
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
        match last.kind() {
            Kind::Verbatim(kind) => *kind == Verbatim::Doctype,
            Kind::Text(_) if self.rest.is_empty() && last.text() == "\\" => true,
            _ => last.text_parts().last().is_some_and(Part::is_line_join),
        }
    }
}

/// Returns the lines in source order, without `$#` comments and `$newline`.
pub fn lines(root: At) -> Vec<Line> {
    lines_of(root.descendants())
}

pub(super) fn lines_of<'a>(tokens: impl Iterator<Item = At<'a>>) -> Vec<Line<'a>> {
    let mut lines: Vec<Line> = vec![];
    // The indices of the lines that may still get children.
    let mut open: Vec<usize> = vec![];
    for at in tokens.filter(|at| belongs_to_a_line(at.kind())) {
        if !at.starts_line()
            && let Some(line) = lines.last_mut()
        {
            line.rest.push(at);
            continue;
        }
        let index = lines.len();
        while let Some(ended) = open.pop_if(|i| lines[*i].first.line_column() >= at.column()) {
            lines[ended].held.end = index;
        }
        lines.push(Line { first: at, rest: vec![], depth: open.len(), held: index + 1..index + 1 });
        open.push(index);
    }
    for index in open {
        lines[index].held.end = lines.len();
    }
    lines
}

fn belongs_to_a_line(kind: &Kind) -> bool {
    match kind {
        Kind::Root | Kind::End | Kind::Verbatim(Verbatim::Remark) => false,
        Kind::Control(control) => control.keyword != Keyword::Newline,
        Kind::Element(_) | Kind::EndTag(_) | Kind::Text(_) | Kind::Verbatim(_) => true,
    }
}
