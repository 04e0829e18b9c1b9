//! The refactorings that wrap nodes in an element, and unwrap them.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::{follow_edits, new_line, shift_lines};
use offside_markup::{At, Language};
use offside_text::edit::TextEdit;

use super::locate::{element_at, token_path};
use super::trial::{ExpectedChange, checked_refactoring};
use crate::data::Action;

pub(super) fn wrap(cx: BlockContext, range: Range<usize>) -> Option<Action> {
    let range = selected_range(cx, range)?;
    let &[parent, first] = token_path(cx.block, range.start)?.last_chunk()?;
    let is_whole_lines =
        first.starts_line() && first.token_range().start == range.start && ends_line(cx, range.end);
    let name = match cx.dialect().language {
        Language::Html if is_whole_lines => "div",
        Language::Html => "span",
        Language::Xml => "group",
    };
    let edits = if is_whole_lines {
        wrap_lines(cx, parent, first, &range, name)?
    } else {
        wrap_inline(cx, &range, name)
    };
    checked_refactoring(cx, format!("Wrap in <{name}>"), edits, ExpectedChange::Adds(range.start))
}

/// Returns the selection without whitespace at its ends, or else the element at the cursor.
fn selected_range(cx: BlockContext, range: Range<usize>) -> Option<Range<usize>> {
    if range.is_empty() {
        return Some(element_at(cx.block, range.start)?.range());
    }
    let text = cx.document.slice(range.clone());
    let start = range.start + text.len() - text.trim_start().len();
    let end = start + text.trim().len();
    if start == end || start < cx.block.body.start || cx.block.body.end < end {
        return None;
    }
    Some(start..end)
}

/// Whether only whitespace of the template follows `offset` on its line.
fn ends_line(cx: BlockContext, offset: usize) -> bool {
    let line_end = cx.document.line_range(offset).end.min(cx.block.body.end).max(offset);
    cx.document.slice(offset..line_end).trim().is_empty()
}

/// Puts a start tag above the selected lines, and indents them with all that they contain.
fn wrap_lines(
    cx: BlockContext,
    parent: At,
    first: At,
    range: &Range<usize>,
    name: &str,
) -> Option<Vec<TextEdit>> {
    let last = parent
        .children_from(first.index)
        .take_while(|at| at.is_content() && at.token_range().start < range.end)
        .last()?;
    let indent = cx.settings.format.indent;
    let start_tag = format!("<{name}>{}", new_line(cx, first.column() + indent as u32));
    let mut edits = vec![TextEdit::insert(range.start, start_tag)];
    edits.extend(shift_lines(cx.block, range.start + 1..last.range().end, indent as isize));
    Some(edits)
}

fn wrap_inline(cx: BlockContext, range: &Range<usize>, name: &str) -> Vec<TextEdit> {
    let start_tag = format!("<{name}>");
    let tag_width = start_tag.len() as isize;
    let mut edits = vec![
        TextEdit::insert(range.start, start_tag),
        TextEdit::insert(range.end, format!("</{name}>")),
    ];
    if cx.document.line_of(range.start) < cx.document.line_of(range.end) {
        edits.extend(shift_lines(cx.block, range.start + 1..range.end, tag_width));
    } else {
        edits.extend(follow_edits(cx, &edits));
    }
    edits
}

pub(super) fn unwrap(cx: BlockContext, range: Range<usize>) -> Option<Action> {
    let at = element_at(cx.block, range.start)?;
    let first = at.child_nodes().find(|child| child.is_content())?;
    let last = at.children_back().find(|child| child.is_content())?;
    let content = first.token_range().start..last.range().end;
    let start = at.token_range().start;

    let mut edits = vec![TextEdit::delete(start..content.start)];
    let shift = at.column() as isize - first.column() as isize;
    edits.extend(shift_lines(cx.block, content.start + 1..content.end, shift));
    if let Some(end_tag) = at.end_tag() {
        let tag = end_tag.token_range();
        edits.push(TextEdit::delete(if end_tag.starts_line() {
            content.end..tag.end
        } else {
            tag
        }));
    }
    let title = format!("Unwrap <{}>", at.element()?.name);
    checked_refactoring(cx, title, edits, ExpectedChange::Removes(start))
}

#[cfg(test)]
mod tests {
    use crate::testing::rewritten;

    #[test]
    fn lines_are_wrapped_by_indenting_them() {
        assert_eq!(
            rewritten("a.ohtml", "<p>a\n |\n   b\n<p>c", "Wrap").unwrap(),
            "<div>\n  <p>a\n     b\n<p>c"
        );
        assert_eq!(
            rewritten("a.oxml", "<a>\n  <b>\n  ^\n  <c>\n  ^^^\n    d", "Wrap").unwrap(),
            "<a>\n  <group>\n    <b>\n    <c>\n      d"
        );
        assert_eq!(
            rewritten("a.lcurry", "> x = ``html\n>   <p>a''\n     |", "Wrap").unwrap(),
            "> x = ``html\n>   <div>\n>     <p>a''\n"
        );
    }

    #[test]
    fn words_are_wrapped_in_place() {
        assert_eq!(
            rewritten("a.ohtml", "<p>one two\n       ^^^", "Wrap").unwrap(),
            "<p>one <span>two</span>\n"
        );
        assert_eq!(rewritten("a.ohtml", "<p>a <b>c</b> d\n   ^^^^^^", "Wrap"), None);
    }

    #[test]
    fn unwrapping_moves_the_children_out() {
        assert_eq!(
            rewritten("a.ohtml", "<div>\n |\n  <p>a\n     b\n  <p>c\n</div>\n", "Unwrap").unwrap(),
            "<p>a\n   b\n<p>c\n"
        );
        assert_eq!(
            rewritten("a.ohtml", "<p>a <b>c </b>d\n      |", "Unwrap").unwrap(),
            "<p>a c d\n"
        );
    }
}
