//! The refactorings that add end tags, and remove those that the indentation makes redundant.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::new_line;
use offside_markup::{At, Kind, Language, is_void};
use offside_text::edit::TextEdit;

use crate::data::Action;
use crate::templates::locate::{element_at, is_strict, takes_content};
use crate::templates::trial::{ExpectedChange, checked_refactoring};

pub(crate) fn add_end_tags(cx: BlockContext, range: Range<usize>) -> Option<Action> {
    let mut edits = Vec::new();
    add_in_subtree(cx, element_at(cx.block, range.start)?, &mut edits);
    checked_refactoring(cx, "Add end tags", edits, ExpectedChange::None)
}

fn add_in_subtree(cx: BlockContext, at: At, edits: &mut Vec<TextEdit>) {
    for child in at.child_nodes() {
        add_in_subtree(cx, child, edits);
    }
    let Some(element) = at.element() else { return };
    let is_html_void = cx.dialect().language == Language::Html && is_void(&element.name);
    if !takes_content(element) || is_html_void || at.end_tag().is_some() {
        return;
    }
    // currypp applies the layout rule to end tags too, so an aligned one would close nothing.
    let gets_own_line =
        !cx.is_currypp() && !element.strict && at.child(0).is_some_and(|first| first.starts_line());
    let line_break = if gets_own_line { new_line(cx, at.column()) } else { String::new() };
    let tag = format!("{line_break}</{}>", element.name);
    let end = at.range().end;
    match edits.last_mut() {
        Some(last) if last.range.start == end => last.text.push_str(&tag),
        _ => edits.push(TextEdit::insert(end, tag)),
    }
}

pub(crate) fn remove_end_tags(cx: BlockContext, range: Range<usize>) -> Option<Action> {
    let at = element_at(cx.block, range.start)?;
    let next = cx.block.root().path_to(at.start + at.text_len()).pop();
    let mut edits = Vec::new();
    remove_in_subtree(at, next.and_then(line_start_column), &mut edits);
    checked_refactoring(cx, "Remove end tags", edits, ExpectedChange::None)
}

/// Returns the column of a token that starts a line. The end of the template counts as column 0.
fn line_start_column(at: At) -> Option<u32> {
    if *at.kind() == Kind::End {
        Some(0)
    } else if at.starts_line() {
        Some(at.column())
    } else {
        None
    }
}

/// `next_column` is the column of the token that will follow the element, if it starts a line.
fn remove_in_subtree(at: At, mut next_column: Option<u32>, edits: &mut Vec<TextEdit>) {
    if is_strict(&at) {
        return;
    }
    for child in at.children_back() {
        if child.closes_parent() && next_column.is_some_and(|column| column <= at.column()) {
            let previous = child.index.checked_sub(1).and_then(|index| at.child(index));
            let start = previous.map_or(at.token_range().end, |previous| previous.range().end);
            edits.push(TextEdit::delete(start..child.token_range().end));
            continue;
        }
        remove_in_subtree(child, next_column, edits);
        next_column = line_start_column(child);
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::rewritten;

    #[test]
    fn end_tags_are_added_where_html_has_them() {
        let written_out = "<ul>\n  <li><b>a<br></b></li>\n  <li>c</li>\n</ul>\n";
        assert_eq!(
            rewritten("a.ohtml", "<ul>\n |\n  <li><b>a<br>\n  <li>c\n", "Add end").unwrap(),
            written_out
        );
        assert_eq!(
            rewritten("a.curry", "x = ``xml\n  <a>\n   |\n    <b>c''", "Add end").unwrap(),
            "x = ``xml\n  <a>\n    <b>c</b></a>''"
        );
    }

    #[test]
    fn only_redundant_end_tags_are_removed() {
        let page = "<div>\n |\n  <p><b>a</b> and <i>b</i></p>\n  <pre>c</pre>\n</div>\n";
        assert_eq!(
            rewritten("a.ohtml", page, "Remove end").unwrap(),
            "<div>\n  <p><b>a</b> and <i>b\n  <pre>c</pre>\n"
        );
        assert_eq!(rewritten("a.ohtml", "<p>a</p>\n |\n    b", "Remove end"), None);
    }
}
