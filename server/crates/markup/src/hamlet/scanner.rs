//! A position in a line of Hamlet, with the syntax errors found on that line so far.

use std::ops::Range;

use offside_text::lines::line_end;

use super::chars::is_break;
use crate::fault::Refusal;
use crate::kind::Span;

#[derive(Clone, Debug)]
pub(super) struct SyntaxError {
    pub refusal: Refusal,
    pub range: Range<usize>,
}

pub(super) type ParseResult<T> = Result<T, SyntaxError>;

pub(super) fn fail<T>(refusal: Refusal, range: Range<usize>) -> ParseResult<T> {
    Err(SyntaxError { refusal, range })
}

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub pos: usize,
    /// The start of the current node, from which its spans count.
    pub origin: usize,
    /// The farthest offset that the scanner backtracked from.
    pub lookahead: usize,
    pub errors: Vec<SyntaxError>,
    /// How much deeper an expression or a pattern may nest.
    depth_left: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, pos: usize, max_depth: usize) -> Scanner<'a> {
        Scanner { text, pos, origin: pos, lookahead: 0, errors: vec![], depth_left: max_depth }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.pos..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn at_line_end(&self) -> bool {
        self.peek().is_none_or(is_break)
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.pos += prefix.len();
        }
        found
    }

    /// Returns the range of the next characters that satisfy `predicate`, without moving.
    pub(super) fn peek_while(&self, predicate: impl Fn(char) -> bool) -> Range<usize> {
        let rest = self.rest();
        self.pos..self.pos + rest.find(|c| !predicate(c)).unwrap_or(rest.len())
    }

    pub(super) fn take_while(&mut self, predicate: impl Fn(char) -> bool) -> &'a str {
        let range = self.peek_while(predicate);
        self.pos = range.end;
        &self.text[range]
    }

    /// Returns the range of the next character, which is empty at the end of a line.
    pub(super) fn next_char_range(&self) -> Range<usize> {
        self.pos..self.pos + self.peek().filter(|&c| !is_break(c)).map_or(0, char::len_utf8)
    }

    /// Moves to `pos`, and records how far the scanner had looked.
    pub(super) fn seek(&mut self, pos: usize) {
        self.lookahead = self.lookahead.max(self.pos);
        self.pos = pos;
    }

    /// Moves back to `pos`, and discards all but the first `error_count` errors.
    pub(super) fn backtrack(&mut self, pos: usize, error_count: usize) {
        self.errors.truncate(error_count);
        self.seek(pos);
    }

    pub(super) fn skip_line(&mut self) {
        self.pos = line_end(self.text, self.pos);
    }

    pub(super) fn report(&mut self, refusal: Refusal, range: Range<usize>) {
        self.errors.push(SyntaxError { refusal, range });
    }

    pub(super) fn span(&self, range: Range<usize>) -> Span {
        Span { start: (range.start - self.origin) as u32, end: (range.end - self.origin) as u32 }
    }

    /// Runs `read` as if the text ended at `end`.
    pub(super) fn up_to<T>(&mut self, end: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.text;
        self.text = &whole[..end];
        let result = read(self);
        self.text = whole;
        result
    }

    /// Runs `read` one nesting level deeper. At the limit, reports the character before the scanner.
    pub(super) fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> ParseResult<T>,
    ) -> ParseResult<T> {
        if self.depth_left == 0 {
            return fail(Refusal::TooDeep, self.pos - 1..self.pos);
        }
        self.depth_left -= 1;
        let result = read(self);
        self.depth_left += 1;
        result
    }

    /// Runs `read`. If it fails on a later line, returns the error of the first line alone, which is
    /// the likelier cause.
    pub(super) fn preferring_first_line<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> ParseResult<T>,
    ) -> ParseResult<T> {
        let start = self.pos;
        let error = match read(self) {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        let reached = self.pos.max(error.range.end);
        let Some(first_line_len) = self.text[start..reached].find(is_break) else {
            return Err(error);
        };
        self.seek(start);
        let end = start + first_line_len;
        self.up_to(end, read)?;
        fail(error.refusal, start..end)
    }
}
