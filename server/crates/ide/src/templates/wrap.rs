//! Putting an element around nodes, and taking one away.

use std::ops::Range;

use offside_markup::{At, Block, Language};

use super::locate::{tag_path, token_path};
use super::trial::{Change, keeps_structure};
use crate::{Action, ActionKind, Context, TextEdit};
use offside_base::BlockContext;
use offside_base::edits::{follow_edits, new_line, shift_lines};

/// The selection without white space at its ends, or the element at the cursor.
fn selected(cx: Context, block: &Block, range: Range<usize>) -> Option<Range<usize>> {
    if range.is_empty() {
        return Some(tag_path(block, range.start)?.last()?.range());
    }
    let text = cx.document.slice(range.clone());
    let start = range.start + text.len() - text.trim_start().len();
    Some(start..start + text.trim().len()).filter(|range| {
        !range.is_empty() && block.body.start <= range.start && range.end <= block.body.end
    })
}

pub(super) fn wrap(cx: Context, block: &Block, range: Range<usize>) -> Option<Action> {
    let range = selected(cx, block, range)?;
    let path = token_path(block, range.start)?;
    let (&first, parent) = (path.last()?, path[path.len() - 2]);
    let is_html = block.dialect().language == Language::Html;
    let rest_of_line = cx
        .document
        .slice(range.end..cx.document.line_range(range.end).end.min(block.body.end).max(range.end));
    let (name, edits) = if first.starts_line()
        && first.token_range().start == range.start
        && rest_of_line.trim().is_empty()
    {
        // A selected line takes along all that it holds.
        let last = parent
            .children_from(first.index)
            .take_while(|at| at.is_content() && at.token_range().start < range.end)
            .last()?;
        let name = if is_html { "div" } else { "group" };
        let step = cx.settings.format.indent;
        let mut edits = vec![TextEdit::insert(
            range.start,
            format!(
                "<{name}>{}",
                new_line(BlockContext::new(cx, block), first.column() + step as u32)
            ),
        )];
        edits.extend(shift_lines(block, range.start + 1..last.range().end, step as isize));
        (name, edits)
    } else {
        let name = if is_html { "span" } else { "group" };
        let mut edits = vec![
            TextEdit::insert(range.start, format!("<{name}>")),
            TextEdit::insert(range.end, format!("</{name}>")),
        ];
        let spans_lines = cx.document.line_of(range.start) < cx.document.line_of(range.end);
        edits.extend(match spans_lines {
            true => shift_lines(block, range.start + 1..range.end, name.len() as isize + 2),
            false => follow_edits(BlockContext::new(cx, block), &edits),
        });
        (name, edits)
    };
    keeps_structure(cx, block, &edits, Change::Adds(range.start))
        .then(|| Action::new(format!("Wrap in <{name}>"), ActionKind::Rewrite, edits))
}

pub(super) fn unwrap(cx: Context, block: &Block, range: Range<usize>) -> Option<Action> {
    let at: At = *tag_path(block, range.start)?.last()?;
    let first = at.child_nodes().find(|child| child.is_content())?;
    let last = at.children_back().find(|child| child.is_content())?;
    let content = first.token_range().start..last.range().end;
    let mut edits = vec![TextEdit::delete(at.token_range().start..content.start)];
    edits.extend(shift_lines(
        block,
        content.start + 1..content.end,
        at.column() as isize - first.column() as isize,
    ));
    edits.extend(at.end_tag().map(|end_tag| {
        let tag = end_tag.token_range();
        TextEdit::delete(if end_tag.starts_line() { content.end..tag.end } else { tag })
    }));
    let title = format!("Unwrap <{}>", at.element()?.name);
    keeps_structure(cx, block, &edits, Change::Removes(at.token_range().start))
        .then(|| Action::new(title, ActionKind::Rewrite, edits))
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
