//! A tokenizer's position in the text, and the token that it is reading.

use std::ops::Range;

use offside_text::lines::is_line_break;

use crate::dialect::Dialect;
use crate::fault::{Fault, FaultKind};
use crate::kind::{Kind, Span};
use crate::tree::{Opening, Token};

/// Counts the unclosed interpolations on the last line that had any.
#[derive(Clone, Copy, Default)]
pub(crate) struct UnclosedInterpolations {
    pub line_end: usize,
    pub count: usize,
}

pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    pub pos: usize,
    /// The column at `pos`. Each reading counts in its own way.
    pub column: u32,
    /// `pos` is at the start of a line whose margin is yet to be skipped.
    pub before_margin: bool,
    /// The farthest offset that any token looked ahead to.
    pub max_lookahead: usize,
    pub unclosed: UnclosedInterpolations,
    /// Where the previous token ended. The current token's spans count from here.
    node_start: usize,
    /// The previous token ended with a line break, or there is none.
    at_line_start: bool,
    /// The farthest offset that the current token looked ahead to.
    lookahead: usize,
    faults: Vec<Fault>,
    /// Terminators known not to occur again, so that the text is searched for each only once.
    absent_terminators: Vec<&'static str>,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str, dialect: Dialect) -> Cursor<'a> {
        Cursor {
            text,
            dialect,
            pos: 0,
            column: 0,
            before_margin: false,
            max_lookahead: 0,
            unclosed: UnclosedInterpolations::default(),
            node_start: 0,
            at_line_start: true,
            lookahead: 0,
            faults: vec![],
            absent_terminators: vec![],
        }
    }

    /// Returns a cursor for `text`, which follows `previous` at the start or end of a line.
    pub(crate) fn after(previous: &str, text: &'a str, dialect: Dialect) -> Cursor<'a> {
        let at_line_start = previous.bytes().next_back().is_some_and(is_line_break);
        Cursor { before_margin: at_line_start, at_line_start, ..Cursor::new(text, dialect) }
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

    /// Converts a span of the current token to a range of the text.
    pub(crate) fn range(&self, span: Span) -> Range<usize> {
        self.node_start + span.start as usize..self.node_start + span.end as usize
    }

    /// Converts a range of the text to a span of the current token.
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

    /// Discards the current token's errors, before it is read again in another way.
    pub(crate) fn clear_faults(&mut self) {
        self.faults.clear();
    }

    /// Records that the token depends on the text up to `offset`, though it ends on an earlier line.
    pub(crate) fn record_lookahead(&mut self, offset: usize) {
        self.lookahead = self.lookahead.max(offset);
        self.max_lookahead = self.max_lookahead.max(offset);
    }

    /// Returns the offset after the first `terminator` at or after `from`. If there is none, the
    /// token depends on all the remaining text.
    pub(crate) fn find_end(&mut self, from: usize, terminator: &'static str) -> Option<usize> {
        if !self.absent_terminators.contains(&terminator) {
            match memchr::memmem::find(&self.text.as_bytes()[from..], terminator.as_bytes()) {
                Some(found) => return Some(from + found + terminator.len()),
                None => self.absent_terminators.push(terminator),
            }
        }
        self.record_lookahead(self.text.len());
        None
    }

    /// Finishes the token that runs from `start` to the cursor. The text before it is its lead.
    pub(crate) fn finish_token(&mut self, start: usize, column: u32, kind: Kind) -> Token {
        let source = &self.text[self.node_start..self.pos];
        let lead = start - self.node_start;
        let token = Token {
            source: source.into(),
            lead: lead as u32,
            column,
            line_column: 0,
            kind,
            faults: std::mem::take(&mut self.faults).into(),
            starts_line: self.at_line_start || source[..lead].bytes().any(is_line_break),
            lookahead: std::mem::take(&mut self.lookahead).saturating_sub(self.node_start) as u32,
            opening: Opening::No,
            mode: 0,
        };
        self.at_line_start = source.bytes().next_back().is_some_and(is_line_break);
        self.before_margin = self.at_line_start;
        self.node_start = self.pos;
        token
    }

    /// Returns the token for the whitespace at the end of the text.
    pub(crate) fn end_token(&mut self) -> Token {
        self.pos = self.text.len();
        self.finish_token(self.pos, 0, Kind::End)
    }

    /// Whether the cursor is at the start of a line, or only blanks remain on its line.
    pub(crate) fn is_between_lines(&self) -> bool {
        self.at_line_start || self.rest().trim_start_matches([' ', '\t']).starts_with(['\n', '\r'])
    }
}
