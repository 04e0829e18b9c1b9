//! A tokenizer's place in the text, and the token that it is gathering.

use std::ops::Range;

use crate::text::is_line_break;
use crate::tree::{Opening, Token};
use crate::{Dialect, Fault, FaultKind, Kind, Span};

pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    pub pos: usize,
    /// The column at `pos`. Each reading counts in its own way.
    pub column: u32,
    /// `pos` is at the start of a line whose margin is yet to be skipped.
    pub before_margin: bool,
    /// The farthest that any token looked past its line.
    pub farthest: usize,
    /// The end of the line on which interpolations last stayed unclosed, and how many did.
    pub unclosed: (usize, usize),
    /// Where the previous token ended.
    node_start: usize,
    line_is_new: bool,
    horizon: usize,
    faults: Vec<Fault>,
    /// Terminators known not to occur again, so that the text is searched for each only once.
    absent: Vec<&'static str>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect) -> Cursor<'a> {
        Cursor {
            text,
            dialect,
            pos: 0,
            column: 0,
            before_margin: false,
            farthest: 0,
            unclosed: (0, 0),
            node_start: 0,
            line_is_new: true,
            horizon: 0,
            faults: vec![],
            absent: vec![],
        }
    }

    /// For text that follows `previous`, where a line ends or starts.
    pub(super) fn after(previous: &str, text: &'a str, dialect: Dialect) -> Cursor<'a> {
        let at_line_start = previous.bytes().next_back().is_some_and(is_line_break);
        Cursor {
            before_margin: at_line_start,
            line_is_new: at_line_start,
            ..Cursor::new(text, dialect)
        }
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.pos..]
    }

    pub(crate) fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.pos).copied()
    }

    pub(crate) fn skip_margin(&mut self) {
        if std::mem::take(&mut self.before_margin) {
            self.pos += self.dialect.margin_len(self.rest());
            self.column = 0;
        }
    }

    /// `range` of the text, as a span of the token being gathered.
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        Span {
            start: (range.start - self.node_start) as u32,
            end: (range.end - self.node_start) as u32,
        }
    }

    pub(crate) fn fault(&mut self, kind: FaultKind, range: Range<usize>) {
        let span = self.span(range);
        self.faults.push(Fault { kind, span });
    }

    /// Forgets the token's faults, to read it again in another way.
    pub(crate) fn retract_faults(&mut self) {
        self.faults.clear();
    }

    /// Notes that the token depends on the text up to `offset`, though it ends on an earlier line.
    pub(crate) fn looked_to(&mut self, offset: usize) {
        self.horizon = self.horizon.max(offset);
        self.farthest = self.farthest.max(offset);
    }

    /// The offset after the next `terminator` from `from` on. Missing it is looking to the end.
    pub(crate) fn find_end(&mut self, from: usize, terminator: &'static str) -> Option<usize> {
        if !self.absent.contains(&terminator) {
            match memchr::memmem::find(&self.text.as_bytes()[from..], terminator.as_bytes()) {
                Some(found) => return Some(from + found + terminator.len()),
                None => self.absent.push(terminator),
            }
        }
        self.looked_to(self.text.len());
        None
    }

    /// Ends the token that starts at `start` and `column` here. What lies before it is its lead.
    pub(crate) fn token(&mut self, start: usize, column: u32, kind: Kind) -> Token {
        let source = &self.text[self.node_start..self.pos];
        let lead = start - self.node_start;
        let token = Token {
            source: source.into(),
            lead: lead as u32,
            column,
            line_column: 0,
            kind,
            faults: std::mem::take(&mut self.faults).into(),
            starts_line: self.line_is_new || source[..lead].bytes().any(is_line_break),
            horizon: std::mem::take(&mut self.horizon).saturating_sub(self.node_start) as u32,
            opening: Opening::No,
            mode: 0,
        };
        self.line_is_new = source.bytes().next_back().is_some_and(is_line_break);
        self.before_margin = self.line_is_new;
        self.node_start = self.pos;
        token
    }

    /// The token for the white space that is left.
    pub(super) fn end_token(&mut self) -> Token {
        self.pos = self.text.len();
        self.token(self.pos, 0, Kind::End)
    }

    /// Whether a line starts here, or has only blanks left.
    pub(super) fn is_between_lines(&self) -> bool {
        self.line_is_new || self.rest().trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
    }
}
