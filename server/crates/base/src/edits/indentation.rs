//! Finding the start of each line, and moving it.

use std::ops::Range;

use offside_markup::{At, Block, Dialect, Kind, PROSE_MASK};
use offside_text::edit::TextEdit;
use offside_text::lines::{line_start, next_column};

use crate::context::BlockContext;
use crate::document::Document;

pub fn spaces(count: u32) -> String {
    " ".repeat(count as usize)
}

/// Returns the whitespace between the block's left edge and a token, if the token starts its line.
pub fn indentation<'a>(at: At<'a>, dialect: Dialect) -> Option<&'a str> {
    if !at.starts_line() {
        return None;
    }
    let lead = at.node.lead();
    let line = &lead[line_start(lead, lead.len())..];
    Some(line[dialect.margin_len(line)..].trim_start_matches('\u{feff}'))
}

/// Returns where the [`indentation`] of a token is in the file.
pub fn indentation_range(block: &Block, at: At) -> Range<usize> {
    let mut dialect = block.dialect();
    // The line of the block's opener has no margin.
    if at.start == block.body.start && !at.follows_line_break() {
        dialect.margin = 0;
    }
    let end = at.token_range().start;
    end - indentation(at, dialect).map_or(0, str::len)..end
}

/// Returns the offset and the column of a line's first word, or `None` for a blank line or prose.
pub fn first_word(document: &Document, line: usize) -> Option<(usize, u32)> {
    let code = document.code();
    let mut column = 0;
    for (index, byte) in code.get_line(line)?.bytes().enumerate() {
        match char::from(byte) {
            blank @ (' ' | '\t') => column = next_column(column, blank),
            '\n' | '\r' | PROSE_MASK => break,
            _ => return Some((code.line_to_byte(line) + index, column)),
        }
    }
    None
}

/// Returns the tokens of `root` that start a line within `range`.
///
/// Those inside strict elements are left out, because whitespace is text there.
pub fn line_starts(root: At<'_>, range: Range<usize>) -> impl Iterator<Item = At<'_>> {
    let mut strict_end = 0;
    root.descendants_in(range.clone()).filter(move |at| {
        let token = at.token_range();
        if token.start < strict_end {
            return false;
        }
        if at.element().is_some_and(|element| element.strict) {
            strict_end = at.start + at.text_len();
        }
        at.starts_line() && *at.kind() != Kind::End && range.contains(&token.start)
    })
}

/// Moves the lines that start within `range` right by `columns`, or left if that is negative.
pub fn shift_lines(block: &Block, range: Range<usize>, columns: isize) -> Vec<TextEdit> {
    line_starts(block.root(), range)
        .filter_map(|at| shift_line(block, at, columns, Style::Refactoring))
        .collect()
}

/// Indents the lines that start within `nodes` by `columns` more, with the small edits of a fix.
pub fn shift_right<'a>(
    cx: BlockContext,
    nodes: impl IntoIterator<Item = At<'a>>,
    columns: u32,
) -> Vec<TextEdit> {
    let lines = nodes.into_iter().flat_map(|node| line_starts(node, 0..usize::MAX));
    lines.filter_map(|at| shift_line(cx.block, at, columns as isize, Style::Fix)).collect()
}

/// How lines are moved.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// Every line of the element moves, and its whole indentation is replaced with spaces.
    Refactoring,
    /// Only spaces at the end of an indentation change, and only where the nesting depends on them.
    /// Small edits let fix-all combine more fixes.
    Fix,
}

pub(super) fn shift_line(block: &Block, at: At, columns: isize, style: Style) -> Option<TextEdit> {
    if columns == 0 {
        return None;
    }
    let start = at.token_range().start;
    let distance = columns.unsigned_abs();
    match style {
        Style::Refactoring => {
            let column = (at.column() as usize).saturating_add_signed(columns);
            Some(TextEdit::replace(indentation_range(block, at), " ".repeat(column)))
        }
        Style::Fix if at.token_range().is_empty() => None,
        Style::Fix if columns > 0 => Some(TextEdit::insert(start, " ".repeat(distance))),
        Style::Fix if at.lead().ends_with(&" ".repeat(distance)) => {
            Some(TextEdit::delete(start - distance..start))
        }
        Style::Fix => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::file_type::FileType;
    use crate::settings::Settings;

    fn shifted(text: &str, columns: isize) -> String {
        let document = Document::new("a.ohtml", FileType::LayoutHtml, text, &Settings::default());
        TextEdit::apply_all(text, &shift_lines(&document.blocks()[0], 1..text.len(), columns))
    }

    #[test]
    fn tabs_count_to_the_next_stop() {
        assert_eq!(shifted("<p>\n\t<b>\n\t  x\n", -2), "<p>\n      <b>\n        x\n");
    }

    #[test]
    fn lines_stop_at_the_left_edge_and_preformatted_text_stays() {
        let text = "<div>\n  <pre>\n   a\n  </pre>\n<p>";
        assert_eq!(shifted(text, -3), "<div>\n<pre>\n   a\n  </pre>\n<p>");
    }
}
