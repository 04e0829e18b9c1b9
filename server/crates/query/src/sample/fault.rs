//! Why a text is no sample.

use std::fmt;
use std::ops::Range;

use offside_markup::text::{line_end, line_start};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub message: String,
    pub range: Range<usize>,
    /// Counted from 1.
    pub line: usize,
    /// The columns on that line, counted from 0: in bytes, in UTF-16 units and in characters.
    pub columns: Box<[Range<usize>; 3]>,
}

impl Fault {
    pub fn new(source: &str, range: Range<usize>, message: String) -> Fault {
        let range = source.floor_char_boundary(range.start)..source.ceil_char_boundary(range.end);
        let line = 1 + super::line_ends(source.as_bytes(), 0..range.start);
        let before = &source[line_start(source, range.start)..range.start];
        let marked = &source[range.start..line_end(&source[..range.end], range.start)];
        let units: [fn(&str) -> usize; 3] =
            [str::len, |it| it.encode_utf16().count(), |it| it.chars().count()];
        let columns = Box::new(units.map(|length| length(before)..length(before) + length(marked)));
        Fault { message: crate::printable(&message), range, line, columns }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.columns[2].start + 1, self.message)
    }
}
