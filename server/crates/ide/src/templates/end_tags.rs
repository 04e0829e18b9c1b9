//! Writing an element's end tags out, and dropping those that the columns make needless.

use std::ops::Range;

use offside_markup::{At, Block, Kind, Reading, is_void};

use super::locate::{is_strict, tag_path, takes_content};
use super::trial::{Change, keeps_structure};
use crate::{Action, ActionKind, Context, TextEdit};
use offside_base::BlockContext;
use offside_base::edits::new_line;

fn offer(cx: Context, block: &Block, title: &str, edits: Vec<TextEdit>) -> Option<Action> {
    (!edits.is_empty() && keeps_structure(cx, block, &edits, Change::None))
        .then(|| Action::new(title, ActionKind::Rewrite, edits))
}

pub(super) fn add(cx: Context, block: &Block, range: Range<usize>) -> Option<Action> {
    let mut edits = vec![];
    add_below(cx, block, *tag_path(block, range.start)?.last()?, &mut edits);
    offer(cx, block, "Add end tags", edits)
}

fn add_below(cx: Context, block: &Block, at: At, edits: &mut Vec<TextEdit>) {
    at.child_nodes().for_each(|child| add_below(cx, block, child, edits));
    let dialect = block.dialect();
    let is_void = |name: &str| dialect.language == offside_markup::Language::Html && is_void(name);
    let Some(element) =
        at.element().filter(|element| takes_content(element) && !is_void(&element.name))
    else {
        return;
    };
    if at.end_tag().is_some() {
        return;
    }
    // currypp applies the columns to end tags too, so there a lined-up one would be stray.
    let own_line = dialect.reading == Reading::Standard
        && !element.strict
        && at.child(0).is_some_and(|first| first.starts_line());
    let before =
        if own_line { new_line(BlockContext::new(cx, block), at.column()) } else { String::new() };
    let (end, tag) = (at.range().end, format!("{before}</{}>", element.name));
    match edits.last_mut().filter(|last| last.range.start == end) {
        Some(last) => last.text.push_str(&tag),
        None => edits.push(TextEdit::insert(end, tag)),
    }
}

pub(super) fn drop(cx: Context, block: &Block, range: Range<usize>) -> Option<Action> {
    let at = *tag_path(block, range.start)?.last()?;
    let next = block.root().path_to(at.start + at.text_len()).pop();
    let mut edits = vec![];
    drop_below(at, next.and_then(column_of_line), &mut edits);
    offer(cx, block, "Drop end tags", edits)
}

/// The column of a token that starts a line. The template's end is left of everything.
fn column_of_line(at: At) -> Option<u32> {
    if *at.kind() == Kind::End { Some(0) } else { at.starts_line().then(|| at.column()) }
}

/// `next_column` is that of what will follow the element, if it starts a line.
fn drop_below(at: At, next_column: Option<u32>, edits: &mut Vec<TextEdit>) {
    if is_strict(&at) {
        return;
    }
    let mut following = next_column;
    for child in at.children_back() {
        if child.closes_parent() && following.is_some_and(|column| column <= at.column()) {
            let before = child.index.checked_sub(1).and_then(|index| at.child(index));
            let start = before.map_or(at.token_range().end, |before| before.range().end);
            edits.push(TextEdit::delete(start..child.token_range().end));
            continue;
        }
        drop_below(child, following, edits);
        following = column_of_line(child);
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
    fn only_needless_end_tags_are_dropped() {
        let page = "<div>\n |\n  <p><b>a</b> and <i>b</i></p>\n  <pre>c</pre>\n</div>\n";
        assert_eq!(
            rewritten("a.ohtml", page, "Drop end").unwrap(),
            "<div>\n  <p><b>a</b> and <i>b\n  <pre>c</pre>\n"
        );
        assert_eq!(rewritten("a.ohtml", "<p>a</p>\n |\n    b", "Drop end"), None);
    }
}
