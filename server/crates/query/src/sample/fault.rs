//! The error for a text that is not a well-formed sample.

use std::fmt;
use std::ops::Range;

use offside_text::display::printable;
use offside_text::lines::line_end;
use offside_text::position::{ColumnUnit, Point, Points};

/// An error in a sample. It has its own line and columns, as the text may not be available.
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
        let start = Points::new(source).at(range.start);
        Fault::at(start, &source[range.clone()], range, &message)
    }

    /// `marked` is the text of `range`, which begins at `start`. The columns cover its first line.
    pub(super) fn at(start: Point, marked: &str, range: Range<usize>, message: &str) -> Fault {
        let width = Points::new(marked).at(line_end(marked, 0));
        let columns = [ColumnUnit::Bytes, ColumnUnit::Utf16, ColumnUnit::Chars]
            .map(|unit| start.column(unit)..start.column(unit) + width.column(unit));
        let message = printable(message);
        Fault { message, range, line: start.line + 1, columns: Box::new(columns) }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [_, _, chars] = &*self.columns;
        write!(f, "{}:{}: {}", self.line, chars.start + 1, self.message)
    }
}
