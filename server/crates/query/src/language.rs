//! The three pattern languages, and what previews must know of how each is written.

use std::ops::Range;

use offside_markup::text::{line_start, lines};

use crate::program::Program;
use crate::{Limits, clpflex, xcerpt, xcuery};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Curry { is_literate: bool },
    Xcerpt,
    Clpflex,
}

impl Language {
    pub fn parse(self, text: &str, limits: &Limits) -> Box<dyn Program> {
        match self {
            Language::Curry { is_literate } => Box::new(xcuery::parse(text, is_literate, limits)),
            Language::Xcerpt => Box::new(xcerpt::parse(text, limits)),
            Language::Clpflex => Box::new(clpflex::parse(text, limits)),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Language::Curry { .. } => "XCuery",
            Language::Xcerpt => "Xcerpt",
            Language::Clpflex => "CLP(Flex)",
        }
    }

    pub fn is_curry(self) -> bool {
        matches!(self, Language::Curry { .. })
    }

    /// What starts a comment that runs to the end of its line.
    pub fn comment_marker(self) -> &'static str {
        match self {
            Language::Curry { .. } => "--",
            Language::Xcerpt => "#",
            Language::Clpflex => "%",
        }
    }

    fn starts_rule(self, line: &str) -> bool {
        let is_flush =
            |line: &str| line.starts_with(|first: char| first.is_alphabetic() || first == '?');
        match self {
            Language::Curry { is_literate: true } => line.strip_prefix("> ").is_some_and(is_flush),
            Language::Xcerpt => {
                ["CONSTRUCT", "GOAL"].iter().any(|it| line.trim_start().starts_with(it))
            }
            _ => is_flush(line),
        }
    }

    /// A replacement for the rest of the rule at `offset` that ends it there, with a name at the
    /// cursor, so that a rule that is still being typed can be read.
    pub(crate) fn finish_rule(self, text: &str, offset: usize) -> Option<(Range<usize>, String)> {
        let own_line = line_start(text, offset);
        let starts =
            || lines(text).filter(|line| self.starts_rule(&text[line.clone()])).map(|it| it.start);
        let start = starts().take_while(|&start| start <= own_line).last()?;
        let end = starts().find(|&start| start > offset).unwrap_or(text.len());

        let written = &text[start..offset];
        let mut closers = self.closers(written);
        let ends_in_name = written.ends_with(|last: char| last.is_alphanumeric());
        let is_quoted = closers.starts_with(['"', '\'']);
        if !self.is_curry() && !ends_in_name && !is_quoted {
            closers.insert(0, 'x');
        } else if is_quoted
            && self.is_curry()
            && written.rsplit_once('"')?.0.trim_end().ends_with('(')
        {
            closers.insert_str(1, ", _");
        }
        let ending = match self {
            Language::Curry { .. } => " = ()\n",
            Language::Xcerpt => " END\n",
            Language::Clpflex => ".\n",
        };
        Some((offset..end, closers + ending))
    }

    /// The quote and the brackets that close what `written` leaves open, innermost first.
    fn closers(self, written: &str) -> String {
        let mut open = Vec::new();
        let mut chars = written.char_indices();
        while let Some((at, char)) = chars.next() {
            match (char, open.last().copied()) {
                ('\\', Some('"' | '\'')) => _ = chars.next(),
                (_, Some(closer)) if char == closer => _ = open.pop(),
                (_, Some('"' | '\'')) => {}
                ('(', _) => open.push(')'),
                ('[', _) => open.push(']'),
                ('{', _) => open.push('}'),
                ('"', _) => open.push(char),
                ('\'', _) if self == Language::Clpflex => open.push(char),
                _ if written[at..].starts_with(self.comment_marker()) => {
                    chars.find(|(_, char)| matches!(char, '\n' | '\r'));
                }
                _ => {}
            }
        }
        open.into_iter().rev().collect()
    }
}
