//! Reports a void element, such as `br`, that currypp gives content.

use offside_html::is_inline;
use offside_markup::{At, Element, is_void};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::workarounds::HTML_SPACE;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// currypp puts the content that follows a void element inside that element.
    ///
    /// ## Why
    ///
    /// currypp does not know about void elements, so `br`, `img` and `input` take content like any
    /// other element. End the tag with `/>` to keep the element empty.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <p>Rye<br>Spelt''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <p>Rye<br/>Spelt''
    /// ```
    pub(crate) static RULE = "content-in-void", Warning;
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    if !node.is_html() || !is_void(&element.name) {
        return;
    }
    let at = node.at;
    let Some(content) = at.child(0).filter(|child| child.is_content()) else { return };
    let message = format!(
        "currypp puts {} inside the void element `{}`; end the tag with `/>`",
        quoted(content.text().trim_ascii_end()),
        element.name
    );
    report.add(&RULE, at.token_range(), message).fix(|_| make_self_closing(at, element, content));
}

fn make_self_closing(at: At, element: &Element, content: At) -> Option<Fix> {
    let tag_end = at.token_range().end;
    let mut edits =
        vec![TextEdit::replace(tag_end - 1..tag_end, tag_edits::empty_tag_end(element))];
    // currypp drops the whitespace after a tag.
    if !content.lead().is_empty() && !content.starts_line() && is_inline(&element.name) {
        edits.push(TextEdit::replace(tag_end..content.token_range().start, HTML_SPACE));
    }
    if let Some(end_tag) = at.end_tag() {
        edits.push(TextEdit::delete(end_tag.token_range()));
    }
    Fix::safe("End the tag with `/>`", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_fix_makes_the_tag_self_closing() {
        check(
            "html",
            &["<label><input required> Accept", "<hr>\n<p>a", "<p>a<br>b</br>"],
            expect![[r#"
                warning content-in-void "<input required>": currypp puts `Accept` inside the void element `input`; end the tag with `/>`
                  safe End the tag with `/>`: "<label><input required />&#32;Accept"
                warning content-in-void "<hr>": currypp puts `<p>` inside the void element `hr`; end the tag with `/>`
                  safe End the tag with `/>`: "<hr/>\n<p>a"
                warning content-in-void "<br>": currypp puts `b` inside the void element `br`; end the tag with `/>`
                  safe End the tag with `/>`: "<p>a<br/>b"
            "#]],
        );
        quiet("html", &["<p>a<br>\n   b", "<div>\n  <hr>\n  <p>a"]);
        quiet("xml", &["<link>a"]);
    }
}
