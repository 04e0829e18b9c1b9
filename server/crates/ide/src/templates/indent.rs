//! Indents the new line after Enter.

use offside_base::edits::line_prefix;
use offside_base::{BlockContext, Context, FileType};
use offside_markup::Syntax;
use offside_text::edit::TextEdit;
use offside_text::lines::{column_after, is_blank};

use super::locate::{is_strict, open_after, path_before};
use super::{hamlet, layout};

/// Returns the edit that moves the line at `offset` to the open element's content column, unless it
/// is there already.
pub fn indent_new_line(cx: Context, offset: usize) -> Option<TextEdit> {
    let line = cx.document.line_range(offset);
    let block = cx.document.block_at(line.start).filter(|block| block.body.start < line.start)?;
    let cx = BlockContext::new(cx, block);
    let path = path_before(block, line.start);
    let previous = *path.last()?;
    let open = open_after(path);
    if previous.token_range().end > line.start || open.iter().any(is_strict) {
        return None;
    }
    let parent = *open.last()?;

    let text = cx.document.slice(line.clone());
    let has_bird_track =
        cx.document.file_type() == FileType::LiterateCurry && text.starts_with('>');
    let track_len = usize::from(has_bird_track);
    let prefix_len = track_len + text[track_len..].bytes().take_while(|&it| is_blank(it)).count();
    let text_start = line.start + prefix_len;

    let column = match cx.dialect().syntax() {
        Syntax::Layout => layout::new_line_column(cx, parent, &line, text_start),
        Syntax::Hamlet => hamlet::new_line_column(cx, previous, &line)?,
    };
    let prefix = line_prefix(cx, column);
    if has_bird_track == prefix.starts_with('>')
        && column_after(0, &text[..prefix_len]) as usize == prefix.len()
    {
        return None;
    }
    Some(TextEdit::replace(line.start..text_start, prefix))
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
    fn in_hamlet_enter_goes_under_what_has_or_expects_content() {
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
}
