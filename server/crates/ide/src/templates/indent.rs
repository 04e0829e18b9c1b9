//! Moving lines to a content column.

use std::ops::Range;

use offside_markup::text::{column_after, is_blank};
use offside_markup::{At, Block, Kind};

use super::locate::{is_strict, open_after, path_before, tag_path};
use crate::{Action, ActionKind, Context, FileType, TextEdit};

/// The tokens in `range` that start a line, but not those inside strict elements.
pub(super) fn line_starters<'a>(
    block: &'a Block,
    range: Range<usize>,
) -> impl Iterator<Item = At<'a>> {
    let mut strict_end = 0;
    block.root().descendants_in(range.clone()).filter(move |at| {
        let start = at.token_range().start;
        let is_free = start >= strict_end;
        if is_free && is_strict(at) {
            strict_end = at.start + at.text_len();
        }
        is_free && at.starts_line() && *at.kind() != Kind::End && range.contains(&start)
    })
}

/// The white space between the block's left edge and a token that starts its line.
pub(super) fn indentation(block: &Block, at: At) -> Range<usize> {
    let (lead, end) = (at.lead(), at.token_range().start);
    let line = &lead[lead.rfind(['\n', '\r']).map_or(0, |line_break| line_break + 1)..];
    let is_first_line = at.start == block.body.start && line.len() == lead.len();
    let margin = if is_first_line {
        line.len() - line.trim_start_matches('\u{feff}').len()
    } else {
        block.dialect().margin_len(line)
    };
    end - line.len() + margin..end
}

pub(super) fn spaces(count: u32) -> String {
    " ".repeat(count as usize)
}

/// A line break, and what it takes to get to `column` of the block.
pub(super) fn new_line(cx: Context, block: &Block, column: u32) -> String {
    format!("{}{}", cx.document.line_break(), line_prefix(cx, block, column))
}

fn line_prefix(cx: Context, block: &Block, column: u32) -> String {
    let mut prefix = spaces(block.dialect().margin + column);
    if cx.document.file_type() == FileType::LiterateCurry {
        prefix.replace_range(..prefix.len().min(1), ">");
    }
    prefix
}

/// Moves the lines that start in `range` to the right, or with a negative `by` to the left.
pub(super) fn shift(block: &Block, range: Range<usize>, by: isize) -> Vec<TextEdit> {
    let moved = |at: At| {
        TextEdit::replace(indentation(block, at), spaces((at.column() as isize + by).max(0) as u32))
    };
    line_starters(block, range).filter(|_| by != 0).map(moved).collect()
}

/// Keeps content in its elements when each of the `changed` ranges gets wider by `growth`.
pub(super) fn follow_change(
    cx: Context,
    block: &Block,
    changed: &[Range<usize>],
    growth: isize,
) -> Vec<TextEdit> {
    let mut edits = vec![];
    if block.dialect().is_hamlet() {
        return edits;
    }
    for on_one_line in
        changed.chunk_by(|a, b| cx.document.line_of(a.start) == cx.document.line_of(b.start))
    {
        let line_end = cx.document.line_range(on_one_line[0].start).end;
        let content_start = |at: &At| at.child(0).map_or(0, |first| first.token_range().start);
        let moved = path_before(block, line_end)
            .into_iter()
            .skip(1)
            .find(|at| (on_one_line[0].end..line_end).contains(&content_start(at)));
        if let Some(moved) = moved.filter(|moved| moved.content_column().is_some()) {
            let changes =
                on_one_line.iter().filter(|range| range.end <= content_start(&moved)).count();
            edits.extend(shift(block, line_end..moved.range().end, growth * changes as isize));
        }
    }
    // A line that both changes would move is moved by the first.
    edits.sort_by_key(|edit| edit.range.start);
    edits.dedup_by_key(|edit| edit.range.start);
    edits
}

/// Lines up the indented lines under a start tag with the content that follows it on its line.
pub(super) fn realign(cx: Context, block: &Block, range: Range<usize>) -> Option<Action> {
    let line = cx.document.line_range(range.start);
    let at_cursor = tag_path(block, range.start).and_then(|path| path.last().copied());
    let at = at_cursor.or_else(|| line_starters(block, line).next())?;
    let (name, content_column) = (&at.element()?.name, at.content_column()?);
    let first = at.child(0).filter(|first| !first.starts_line() && first.is_content())?;
    let below = cx.document.line_range(first.token_range().start).end..block.body.end;
    let lines: Vec<At> =
        line_starters(block, below).take_while(|line| line.column() > at.column()).collect();
    let leftmost = lines.iter().map(|line| line.column()).min()?;
    // Lines at the content column of an element further right on the line are that one's.
    let mut inner =
        std::iter::successors(Some(first), |at| at.child(0).filter(|child| !child.starts_line()));
    if leftmost == content_column || inner.any(|inner| inner.content_column() == Some(leftmost)) {
        return None;
    }
    let end = lines.last()?.token_range().start + 1;
    let edits = shift(
        block,
        lines[0].token_range().start..end,
        content_column as isize - leftmost as isize,
    );
    Some(Action::new(format!("Realign the children of <{name}>"), ActionKind::Rewrite, edits))
}

/// After Enter: the edit that takes the line at `offset` to the open element's content column.
pub fn indent_new_line(cx: Context, offset: usize) -> Option<TextEdit> {
    let line = cx.document.line_range(offset);
    let block = cx.document.block_at(line.start).filter(|block| block.body.start < line.start)?;
    let path = path_before(block, line.start);
    let previous = *path.last()?;
    let open = open_after(path);
    if previous.token_range().end > line.start || open.iter().any(is_strict) {
        return None;
    }
    let text = cx.document.slice(line.clone());
    let mark =
        usize::from(cx.document.file_type() == FileType::LiterateCurry && text.starts_with('>'));
    let indent_len = mark + text[mark..].bytes().take_while(|&byte| is_blank(byte)).count();
    let at = *open.last()?;
    let step = cx.settings.format.indent as u32;
    let closes =
        at.end_tag().is_some_and(|end_tag| end_tag.token_range().start == line.start + indent_len);
    let column = match at.content_column() {
        _ if block.dialect().is_hamlet() => hamlet_column(block, previous, &line, step)?,
        _ if closes && block.dialect().reading == offside_markup::Reading::Standard => at.column(),
        // Text that Enter took off the tag's line does not settle the column.
        Some(column)
            if at.child(0).is_some_and(|first| {
                first.is_content() && !line.contains(&first.token_range().start)
            }) =>
        {
            column
        }
        _ if *at.kind() == Kind::Root => at.content_column().unwrap_or(0),
        _ => at.column() + step,
    };
    let prefix = line_prefix(cx, block, column);
    let is_there = mark == usize::from(prefix.starts_with('>'))
        && column_after(0, &text[..indent_len]) as usize == prefix.len();
    (!is_there).then(|| TextEdit::replace(line.start..line.start + indent_len, prefix))
}

/// In Hamlet: under a line that has or wants deeper lines, else level with it.
fn hamlet_column(block: &Block, previous: At, line: &Range<usize>, step: u32) -> Option<u32> {
    let (column, root) = (previous.line_column(), block.root());
    let mut later = root.descendants_in(line.end..usize::MAX);
    let next = later.find(|at| {
        at.starts_line() && at.token_range().start > line.end && *at.kind() != Kind::End
    });
    let wants_lines = match previous.kind() {
        // A template's first line may stand anywhere, and an open tag may go on.
        Kind::Root => return None,
        Kind::Element(_) if !previous.faults().is_empty() => return None,
        Kind::Element(element) => !element.void && !element.is_inline(),
        _ => previous.content_column().is_some(),
    };
    let deeper = next.map(|next| next.column()).filter(|next| *next > column);
    Some(deeper.unwrap_or(column + if wants_lines { step } else { 0 }))
}

#[cfg(test)]
mod tests {
    use crate::testing::Fixture;

    fn entered(name: &str, text: &str) -> String {
        let fixture = Fixture::new(name, text);
        fixture.after(super::indent_new_line(fixture.cx(), fixture.offset()).as_slice())
    }

    #[test]
    fn enter_goes_to_the_content_column() {
        assert_eq!(entered("a.ohtml", "<ul>\n  <li>Rye\n\n|\n"), "<ul>\n  <li>Rye\n      \n");
        assert_eq!(entered("a.ohtml", "<ul>\n\n|\n    <li>Rye"), "<ul>\n    \n    <li>Rye");
        assert_eq!(entered("a.ohtml", "<div>\n  <ul>\n\n|\n"), "<div>\n  <ul>\n    \n");
        assert_eq!(entered("a.ohtml", "<div>\n  <p>a</p>\n\n|\n"), "<div>\n  <p>a</p>\n  \n");
        assert_eq!(entered("a.ohtml", "<p>\ntext\n|"), "<p>\n  text\n");
        assert_eq!(
            entered("a.curry", "x = ``html\n  <p>a\n''\n|"),
            "x = ``html\n  <p>a\n     ''\n"
        );
    }

    #[test]
    fn in_hamlet_enter_goes_under_what_has_or_wants_content() {
        assert_eq!(entered("a.hamlet", "<p>\n  $if a\n\n|\n"), "<p>\n  $if a\n    \n");
        assert_eq!(entered("a.hamlet", "<ul>\n  <li>a\n\n|\n"), "<ul>\n  <li>a\n  \n");
        assert_eq!(entered("a.hamlet", "<p>\n  <br>\n\n|\n"), "<p>\n  <br>\n  \n");
        assert_eq!(entered("a.hamlet", "<p>a\n\n|\n    b"), "<p>a\n    \n    b");
    }

    #[test]
    fn enter_leaves_strict_text_and_host_code_alone() {
        assert_eq!(entered("a.ohtml", "<pre>a\n\n|\n</pre>"), "<pre>a\n\n</pre>");
        assert_eq!(entered("a.curry", "x = ``html <p>a''\n\n|\n"), "x = ``html <p>a''\n\n");
    }

    fn realigned(text: &str) -> Option<String> {
        let fixture = Fixture::new("a.ohtml", text);
        super::realign(fixture.cx(), &fixture.document.blocks()[0], fixture.range.clone())
            .map(|action| fixture.after(&action.edits))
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
