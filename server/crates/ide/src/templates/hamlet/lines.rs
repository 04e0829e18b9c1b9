//! Features that depend on how Hamlet nests lines: by their indentation alone.

use std::ops::Range;

use offside_base::BlockContext;
use offside_markup::hamlet::{LineKind, lines};
use offside_markup::{At, Block, Kind};

use crate::data::Fold;

/// Returns how deep each line is nested, which determines where Hamlet writes line breaks.
pub(crate) fn line_depths(block: &Block) -> Vec<usize> {
    lines(block.root()).iter().map(|line| line.depth).collect()
}

/// Returns a fold for each text line with deeper lines below it. In the tree, those are its siblings.
pub(crate) fn text_folds(block: &Block) -> Vec<Fold> {
    let lines = lines(block.root());
    let mut folds = Vec::new();
    for line in &lines {
        if matches!(line.kind(), LineKind::Text) && !line.held.is_empty() {
            let end = lines[line.held.end - 1].last().token_range().end;
            folds.push(Fold { range: line.first.token_range().start..end, is_comment: false });
        }
    }
    folds
}

/// Returns the column for `line`, which follows the token `previous`: deeper than the previous line
/// if that has or expects nested lines, and otherwise the same.
pub(crate) fn new_line_column(cx: BlockContext, previous: At, line: &Range<usize>) -> Option<u32> {
    let expects_nested_lines = match previous.kind() {
        // The first line may have any indentation, and an unclosed tag may continue.
        Kind::Root => return None,
        Kind::Element(_) if !previous.faults().is_empty() => return None,
        Kind::Element(element) => !element.void && !element.is_inline(),
        _ => previous.content_column().is_some(),
    };
    let column = previous.line_column();
    let next_line = cx.block.root().descendants_in(line.end..usize::MAX).find(|at| {
        at.starts_line() && at.token_range().start > line.end && *at.kind() != Kind::End
    });
    Some(match next_line {
        Some(next) if next.column() > column => next.column(),
        _ if expects_nested_lines => column + cx.settings.format.indent as u32,
        _ => column,
    })
}
