//! The refactoring that moves an element's lines back to its content column.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::{line_starts, shift_lines};
use offside_markup::At;

use crate::data::{Action, ActionKind};
use crate::templates::locate::element_at;

/// Aligns the indented lines below a start tag with the content that follows it on its line.
pub(crate) fn realign_children(cx: BlockContext, range: Range<usize>) -> Option<Action> {
    let BlockContext { document, block, .. } = cx;
    let at = element_at(block, range.start)
        .or_else(|| line_starts(block.root(), document.line_range(range.start)).next())?;
    let name = &at.element()?.name;
    let content_column = at.content_column()?;
    let first = first_child_on_line(at).filter(|first| first.is_content())?;
    let below = document.line_range(first.token_range().start).end..block.body.end;
    let lines: Vec<At> =
        line_starts(block.root(), below).take_while(|line| line.column() > at.column()).collect();
    let leftmost = lines.iter().map(|line| line.column()).min()?;
    // Lines at the content column of a later element on the tag's line belong to that element.
    let mut on_line = std::iter::successors(Some(at), |&at| first_child_on_line(at));
    if on_line.any(|element| element.content_column() == Some(leftmost)) {
        return None;
    }
    let moved = lines.first()?.token_range().start..lines.last()?.token_range().start + 1;
    let edits = shift_lines(block, moved, content_column as isize - leftmost as isize);
    Some(Action::new(format!("Realign the children of <{name}>"), ActionKind::Rewrite, edits))
}

fn first_child_on_line(at: At<'_>) -> Option<At<'_>> {
    at.child(0).filter(|child| !child.starts_line())
}

#[cfg(test)]
mod tests {
    use crate::testing::rewritten;

    fn realigned(text: &str) -> Option<String> {
        rewritten("a.ohtml", text, "Realign")
    }

    #[test]
    fn children_follow_a_tag_that_grew_or_shrank() {
        assert_eq!(
            realigned("<p id=x>a\n  |\n   <b>\n     c\n<p>d").unwrap(),
            "<p id=x>a\n        <b>\n          c\n<p>d"
        );
        assert_eq!(realigned("<p>a\n |\n        b").unwrap(), "<p>a\n   b");
        assert_eq!(realigned("<p>a\n |\n   b"), None);
        assert_eq!(realigned("<li><b>a\n |\n       b"), None);
    }
}
