//! Adding and deleting whole lines of a block.

use std::ops::Range;

use offside_text::edit::TextEdit;
use offside_text::lines::is_blank;

use super::indentation::spaces;
use crate::context::BlockContext;
use crate::file_type::FileType;

fn is_literate(cx: BlockContext) -> bool {
    cx.document.file_type() == FileType::LiterateCurry
}

/// Returns what a line must start with to reach `column` of the block.
pub fn line_prefix(cx: BlockContext, column: u32) -> String {
    let mut prefix = spaces(cx.dialect().margin + column);
    if is_literate(cx) {
        prefix.replace_range(..prefix.len().min(1), ">");
    }
    prefix
}

/// Returns a line break followed by the [`line_prefix`].
pub fn new_line(cx: BlockContext, column: u32) -> String {
    format!("{}{}", cx.document.line_break(), line_prefix(cx, column))
}

/// Deletes `range`, and its line too if nothing else of the template is on it.
pub fn delete_with_line(cx: BlockContext, range: Range<usize>) -> TextEdit {
    let document = cx.document;
    let body = &cx.block.body;
    let first_line = document.line_range(range.start);
    let last_line = document.line_range(range.end);
    let code_start = first_line.start + usize::from(is_literate(cx));
    let before = code_start.min(range.start)..range.start;
    let after = range.end..last_line.end.min(body.end).max(range.end);
    if first_line.start < body.start || !is_all_blank(cx, before) || !is_all_blank(cx, after) {
        return TextEdit::delete(range);
    }
    let has_block_closer = last_line.end > body.end;
    // The closer would move up to the previous line, which in a literate file may be prose.
    if has_block_closer && is_literate(cx) {
        return TextEdit::delete(range);
    }
    if has_block_closer && first_line.start > 0 {
        return TextEdit::delete(document.line_range(first_line.start - 1).end..range.end);
    }
    let next_line_start = document.rope().line_to_byte(document.line_of(range.end) + 1);
    TextEdit::delete(first_line.start..next_line_start)
}

fn is_all_blank(cx: BlockContext, range: Range<usize>) -> bool {
    cx.document.rope().byte_slice(range).bytes().all(is_blank)
}
