//! Converts between byte offsets and the protocol's positions.

use std::ops::Range;

use offside_ide::Document;
use offside_text::position::{ColumnUnit, LineColumn, LineIndex, Location, Point};
use tower_lsp::lsp_types::{self as lsp, Position};

/// The unit in which the client counts columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum PositionEncoding {
    Utf8,
    #[default]
    Utf16,
}

impl PositionEncoding {
    pub(super) fn name(self) -> &'static str {
        match self {
            PositionEncoding::Utf8 => "utf-8",
            PositionEncoding::Utf16 => "utf-16",
        }
    }

    fn unit(self) -> ColumnUnit {
        match self {
            PositionEncoding::Utf8 => ColumnUnit::Bytes,
            PositionEncoding::Utf16 => ColumnUnit::Utf16,
        }
    }

    pub(super) fn position(self, point: Point) -> Position {
        Position::new(point.line as u32, point.column(self.unit()) as u32)
    }

    pub(super) fn range(self, location: &Location) -> lsp::Range {
        lsp::Range::new(self.position(location.start), self.position(location.end))
    }
}

/// Converts the positions in one document.
#[derive(Clone, Copy)]
pub(super) struct Positions<'a> {
    pub document: &'a Document,
    pub encoding: PositionEncoding,
}

impl Positions<'_> {
    /// Returns the offset of `position`, which is clamped to the text.
    pub(super) fn offset(self, position: Position) -> usize {
        let position =
            LineColumn { line: position.line as usize, column: position.character as usize };
        LineIndex(self.document.rope()).offset(position, self.encoding.unit())
    }

    /// Returns the offsets of `range`, in ascending order even if its ends are swapped.
    pub(super) fn offsets(self, range: lsp::Range) -> Range<usize> {
        let start = self.offset(range.start);
        let end = self.offset(range.end);
        start.min(end)..start.max(end)
    }

    pub(super) fn position(self, offset: usize) -> Position {
        let position = LineIndex(self.document.rope()).line_column(offset, self.encoding.unit());
        Position::new(position.line as u32, position.column as u32)
    }

    pub(super) fn range(self, range: Range<usize>) -> lsp::Range {
        lsp::Range::new(self.position(range.start), self.position(range.end))
    }
}
