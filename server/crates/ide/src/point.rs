//! Places in other files than the document at hand, whose text the caller may not have.

use std::ops::Range;
use std::path::PathBuf;

use offside_markup::text::{line_break_len, line_end};

/// A line and a column, from 0. The column is given in each unit that someone counts in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub line: usize,
    pub bytes: usize,
    pub utf16: usize,
    pub chars: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub path: PathBuf,
    pub start: Point,
    pub end: Point,
}

/// Finds the points of offsets in a text, in one pass as long as the offsets ascend.
pub struct Points<'a> {
    text: &'a str,
    offset: usize,
    point: Point,
}

impl<'a> Points<'a> {
    pub fn new(text: &'a str) -> Self {
        Points { text, offset: 0, point: Point::default() }
    }

    pub fn at(&mut self, offset: usize) -> Point {
        let mut offset = self.text.floor_char_boundary(offset);
        if self.text[..offset].ends_with('\r') && self.text[offset..].starts_with('\n') {
            offset -= 1;
        }
        if offset < self.offset {
            *self = Points::new(self.text);
        }
        let before = &self.text[..offset];
        loop {
            let end = line_end(before, self.offset);
            if end == offset {
                break;
            }
            self.offset = end + line_break_len(&before[end..]);
            self.point = Point { line: self.point.line + 1, ..Point::default() };
        }
        let passed = &before[self.offset..];
        self.point.bytes += passed.len();
        self.point.utf16 += passed.encode_utf16().count();
        self.point.chars += passed.chars().count();
        self.offset = offset;
        self.point
    }

    pub fn location(&mut self, path: impl Into<PathBuf>, range: Range<usize>) -> Location {
        Location { path: path.into(), start: self.at(range.start), end: self.at(range.end) }
    }
}

#[test]
fn points_count_lines_and_units() {
    let mut points = Points::new("a\r\n\ré😀x");
    assert_eq!(points.at(10), Point { line: 2, bytes: 6, utf16: 3, chars: 2 });
    assert_eq!(points.at(2), Point { line: 0, bytes: 1, utf16: 1, chars: 1 });
}
