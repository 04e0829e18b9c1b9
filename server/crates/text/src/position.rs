//! Converts between byte offsets and lines and columns.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use ropey::Rope;

use crate::lines::{count_line_breaks, is_line_break, line_start};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Bytes,
    Utf16,
    Chars,
}

/// A line and a column, both counted from 0. The column is given in every [`ColumnUnit`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub line: usize,
    pub bytes: usize,
    pub utf16: usize,
    pub chars: usize,
}

impl Point {
    pub fn column(self, unit: ColumnUnit) -> usize {
        match unit {
            ColumnUnit::Bytes => self.bytes,
            ColumnUnit::Utf16 => self.utf16,
            ColumnUnit::Chars => self.chars,
        }
    }
}

/// `line:column` as messages print it: counted from 1, in characters.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line + 1, self.chars + 1)
    }
}

/// A range in a file whose text the reader may not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub path: PathBuf,
    pub start: Point,
    pub end: Point,
}

/// Converts offsets in a string to points, in a single pass as long as the offsets ascend.
pub struct Points<'a> {
    text: &'a str,
    offset: usize,
    point: Point,
}

impl<'a> Points<'a> {
    pub fn new(text: &'a str) -> Self {
        Points { text, offset: 0, point: Point::default() }
    }

    /// An offset inside a character or a CRLF counts as the start of it.
    pub fn at(&mut self, offset: usize) -> Point {
        let mut offset = self.text.floor_char_boundary(offset);
        if self.text[..offset].ends_with('\r') && self.text[offset..].starts_with('\n') {
            offset -= 1;
        }
        if offset < self.offset {
            *self = Points::new(self.text);
        }
        let line_breaks = count_line_breaks(self.text, self.offset..offset);
        if line_breaks > 0 {
            self.offset = line_start(self.text, offset);
            self.point = Point { line: self.point.line + line_breaks, ..Point::default() };
        }
        let passed = &self.text[self.offset..offset];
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

/// A line and a column in one [`ColumnUnit`], both counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

/// Converts offsets in a rope, which has a line index of its own, in logarithmic time.
#[derive(Clone, Copy)]
pub struct LineIndex<'a>(pub &'a Rope);

impl LineIndex<'_> {
    /// Returns the range of a line without its line break.
    pub fn line_range(self, line: usize) -> Range<usize> {
        let rope = self.0;
        let start = rope.line_to_byte(line);
        let mut end = rope.line_to_byte(line + 1);
        while end > start && is_line_break(rope.byte(end - 1)) {
            end -= 1;
        }
        start..end
    }

    /// An offset past the text counts as its end.
    pub fn line_column(self, offset: usize, unit: ColumnUnit) -> LineColumn {
        let offset = offset.min(self.0.len_bytes());
        let line = self.0.byte_to_line(offset);
        let line_start = self.0.line_to_byte(line);
        let column = self.units_before(offset, unit) - self.units_before(line_start, unit);
        LineColumn { line, column }
    }

    fn units_before(self, offset: usize, unit: ColumnUnit) -> usize {
        match unit {
            ColumnUnit::Bytes => offset,
            ColumnUnit::Utf16 => self.0.char_to_utf16_cu(self.0.byte_to_char(offset)),
            ColumnUnit::Chars => self.0.byte_to_char(offset),
        }
    }

    /// A position past its line or past the text counts as their end, and one inside a character as
    /// the start of it.
    pub fn offset(self, position: LineColumn, unit: ColumnUnit) -> usize {
        if position.line >= self.0.len_lines() {
            return self.0.len_bytes();
        }
        let line = self.line_range(position.line);
        let text = self.0.byte_slice(line.clone());
        let chars = match unit {
            ColumnUnit::Bytes => text.byte_to_char(position.column.min(text.len_bytes())),
            ColumnUnit::Utf16 => text.utf16_cu_to_char(position.column.min(text.len_utf16_cu())),
            ColumnUnit::Chars => position.column.min(text.len_chars()),
        };
        line.start + text.char_to_byte(chars)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn points_count_lines_and_units() {
        let mut points = Points::new("a\r\n\ré😀x");
        assert_eq!(points.at(10), Point { line: 2, bytes: 6, utf16: 3, chars: 2 });
        assert_eq!(points.at(2), Point { line: 0, bytes: 1, utf16: 1, chars: 1 });
        assert_eq!(points.at(10).to_string(), "3:3");
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn strings_and_ropes_agree(text in "[a\r\né😀]{0,12}") {
            let rope = Rope::from_str(&text);
            let mut points = Points::new(&text);
            for (offset, _) in text.char_indices() {
                if text[..offset].ends_with('\r') && text[offset..].starts_with('\n') {
                    continue;
                }
                let point = points.at(offset);
                for unit in [ColumnUnit::Bytes, ColumnUnit::Utf16, ColumnUnit::Chars] {
                    let position = LineColumn { line: point.line, column: point.column(unit) };
                    prop_assert_eq!(LineIndex(&rope).line_column(offset, unit), position);
                    prop_assert_eq!(LineIndex(&rope).offset(position, unit), offset);
                }
            }
        }
    }
}
