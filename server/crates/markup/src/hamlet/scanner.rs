//! A place in the text of one line, with what was found wrong there.

use std::ops::Range;

use super::Refusal;
use super::chars::is_break;
use crate::Span;

#[derive(Clone, Debug)]
pub(super) struct Failure {
    pub refusal: Refusal,
    pub range: Range<usize>,
}

pub(super) type Parsed<T> = Result<T, Failure>;

pub(super) fn fail<T>(refusal: Refusal, range: Range<usize>) -> Parsed<T> {
    Err(Failure { refusal, range })
}

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub pos: usize,
    /// Where the node being read starts, from which its spans count.
    pub origin: usize,
    /// The farthest offset from which reading was taken back.
    pub horizon: usize,
    pub failures: Vec<Failure>,
    /// How much deeper an expression or a pattern may nest.
    pub room: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, pos: usize, room: usize) -> Scanner<'a> {
        Scanner { text, pos, origin: pos, horizon: 0, failures: vec![], room }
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
        self.pos += if found { prefix.len() } else { 0 };
        found
    }

    /// The range of the characters from here on of which `wanted` approves.
    pub(super) fn run(&self, wanted: impl Fn(char) -> bool) -> Range<usize> {
        let rest = self.rest();
        self.pos..self.pos + rest.find(|c| !wanted(c)).unwrap_or(rest.len())
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let run = self.run(wanted);
        self.pos = run.end;
        &self.text[run]
    }

    /// The range of the next character, which is empty at the line's end.
    pub(super) fn next_char(&self) -> Range<usize> {
        self.pos..self.pos + self.peek().filter(|&c| !is_break(c)).map_or(0, char::len_utf8)
    }

    /// Moves to `pos`, remembering how far the text was looked at.
    pub(super) fn seek(&mut self, pos: usize) {
        self.horizon = self.horizon.max(self.pos);
        self.pos = pos;
    }

    pub(super) fn skip_line(&mut self) {
        self.pos = crate::text::line_end(self.text, self.pos);
    }

    pub(super) fn refuse(&mut self, refusal: Refusal, range: Range<usize>) {
        self.failures.push(Failure { refusal, range });
    }

    pub(super) fn span(&self, range: Range<usize>) -> Span {
        Span { start: (range.start - self.origin) as u32, end: (range.end - self.origin) as u32 }
    }

    /// Reads as if the text ended at `end`.
    pub(super) fn up_to<T>(&mut self, end: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.text;
        self.text = &whole[..end];
        let result = read(self);
        self.text = whole;
        result
    }

    /// Reads what the character before the scanner opens.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.room == 0 {
            return fail(Refusal::TooDeep, self.pos - 1..self.pos);
        }
        self.room -= 1;
        let result = read(self);
        self.room += 1;
        result
    }

    /// Like `read`, but a failure on a later line is blamed on what the first line lacks.
    pub(super) fn blaming_first_line<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let start = self.pos;
        let failure = match read(self) {
            Err(failure) => failure,
            read => return read,
        };
        let reached = self.pos.max(failure.range.end);
        let Some(first_break) = self.text[start..reached].find(is_break) else {
            return Err(failure);
        };
        self.seek(start);
        let end = start + first_break;
        let whole_line = Failure { range: start..end, ..failure };
        Err(self.up_to(end, read).err().unwrap_or(whole_line))
    }
}
