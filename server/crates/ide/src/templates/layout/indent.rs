//! The column of a new line in layout markup.

use std::ops::Range;

use offside_base::BlockContext;
use offside_markup::{At, Kind};

/// Returns the column for `line`, whose text starts at `text_start`, inside the open node `parent`.
pub(crate) fn new_line_column(
    cx: BlockContext,
    parent: At,
    line: &Range<usize>,
    text_start: usize,
) -> u32 {
    let starts_with_end_tag =
        parent.end_tag().is_some_and(|end_tag| end_tag.token_range().start == text_start);
    if starts_with_end_tag && !cx.is_currypp() {
        return parent.column();
    }
    // Text that Enter has just moved off the tag's line does not determine the column.
    let has_other_content = parent
        .child(0)
        .is_some_and(|first| first.is_content() && !line.contains(&first.token_range().start));
    match parent.content_column() {
        Some(column) if has_other_content => column,
        column if *parent.kind() == Kind::Root => column.unwrap_or(0),
        _ => parent.column() + cx.settings.format.indent as u32,
    }
}
