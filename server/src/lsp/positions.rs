//! Between byte offsets and the protocol's lines and columns.

use std::ops::Range;

use offside_ide::{Document, Point};
use tower_lsp::lsp_types::{self as lsp, Position};

/// The unit in which the client counts columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Unit {
    Utf8,
    #[default]
    Utf16,
}

impl Unit {
    pub(super) fn position(self, point: Point) -> Position {
        let column = if self == Unit::Utf8 { point.bytes } else { point.utf16 };
        Position::new(point.line as u32, column as u32)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Positions<'a> {
    pub document: &'a Document,
    pub unit: Unit,
}

impl Positions<'_> {
    /// A position past its line or the text is at their end; one inside a character, before it.
    pub(super) fn offset(self, position: Position) -> usize {
        let rope = self.document.rope();
        if position.line as usize >= rope.len_lines() {
            return rope.len_bytes();
        }
        let line = self.document.line_range(rope.line_to_byte(position.line as usize));
        let (text, column) = (rope.byte_slice(line.clone()), position.character as usize);
        let chars = match self.unit {
            Unit::Utf8 => text.byte_to_char(column.min(text.len_bytes())),
            Unit::Utf16 => text.utf16_cu_to_char(column.min(text.len_utf16_cu())),
        };
        line.start + text.char_to_byte(chars)
    }

    pub(super) fn offsets(self, range: lsp::Range) -> Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub(super) fn position(self, offset: usize) -> Position {
        let rope = self.document.rope();
        let offset = offset.min(rope.len_bytes());
        let line = rope.byte_to_line(offset);
        let start = rope.line_to_byte(line);
        let column = match self.unit {
            Unit::Utf8 => offset - start,
            Unit::Utf16 => {
                let units = |offset| rope.char_to_utf16_cu(rope.byte_to_char(offset));
                units(offset) - units(start)
            }
        };
        Position::new(line as u32, column as u32)
    }

    pub(super) fn range(self, range: Range<usize>) -> lsp::Range {
        lsp::Range::new(self.position(range.start), self.position(range.end))
    }
}
