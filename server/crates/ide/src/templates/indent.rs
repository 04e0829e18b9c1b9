//! Moving lines to a content column.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::{line_prefix, line_starts, shift_lines};
use offside_markup::text::{column_after, is_blank};
use offside_markup::{At, Block, Kind};

use super::locate::{is_strict, open_after, path_before, tag_path};
use crate::{Action, ActionKind, Context, FileType, TextEdit};

/// Lines up the indented lines under a start tag with the content that follows it on its line.
pub(super) fn realign(cx: Context, block: &Block, range: Range<usize>) -> Option<Action> {
    let line = cx.document.line_range(range.start);
    let at_cursor = tag_path(block, range.start).and_then(|path| path.last().copied());
    let at = at_cursor.or_else(|| line_starts(block.root(), line).next())?;
    let (name, content_column) = (&at.element()?.name, at.content_column()?);
    let first = at.child(0).filter(|first| !first.starts_line() && first.is_content())?;
    let below = cx.document.line_range(first.token_range().start).end..block.body.end;
    let lines: Vec<At> =
        line_starts(block.root(), below).take_while(|line| line.column() > at.column()).collect();
    let leftmost = lines.iter().map(|line| line.column()).min()?;
    // Lines at the content column of an element further right on the line are that one's.
    let mut inner =
        std::iter::successors(Some(first), |at| at.child(0).filter(|child| !child.starts_line()));
    if leftmost == content_column || inner.any(|inner| inner.content_column() == Some(leftmost)) {
        return None;
    }
    let end = lines.last()?.token_range().start + 1;
    let edits = shift_lines(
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
    let prefix = line_prefix(BlockContext::new(cx, block), column);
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
    use offside_fixture::Fixture;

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
