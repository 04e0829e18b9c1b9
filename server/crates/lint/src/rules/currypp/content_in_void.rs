use offside_html::is_inline;
use offside_markup::{Element, is_void};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::workarounds::HTML_SPACE;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// currypp puts what follows a void element inside it.
    ///
    /// ## Why
    ///
    /// No element is void for currypp, so `br`, `img` and `input` take content like any other. A
    /// slash before the `>` keeps them empty.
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
    let Some(first) = at.child(0).filter(|first| first.is_content()) else { return };
    let message = format!(
        "currypp puts {} inside this `{}`",
        quoted(first.text().trim_ascii_end()),
        element.name
    );
    report.add(&RULE, at.token_range(), message).fix(|_| {
        let end = at.token_range().end;
        let slash = TextEdit::replace(end - 1..end, tag_edits::empty_tag_end(element));
        // currypp drops the white space after a tag.
        let is_spaced =
            !first.lead().is_empty() && !first.starts_line() && is_inline(&element.name);
        let space =
            is_spaced.then(|| TextEdit::replace(end..first.token_range().start, HTML_SPACE));
        let end_tag = at.end_tag().map(|tag| TextEdit::delete(tag.token_range()));
        Fix::safe(
            "Close it with `/>`",
            [Some(slash), space, end_tag].into_iter().flatten().collect::<Vec<_>>(),
        )
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_slash_keeps_off_a_name() {
        check(
            "html",
            &["<label><input required> Accept", "<hr>\n<p>a", "<p>a<br>b</br>"],
            expect![[r#"
                warning content-in-void "<input required>": currypp puts `Accept` inside this `input`
                  safe Close it with `/>`: "<label><input required />&#32;Accept"
                warning content-in-void "<hr>": currypp puts `<p>` inside this `hr`
                  safe Close it with `/>`: "<hr/>\n<p>a"
                warning content-in-void "<br>": currypp puts `b` inside this `br`
                  safe Close it with `/>`: "<p>a<br/>b"
            "#]],
        );
        quiet("html", &["<p>a<br>\n   b", "<div>\n  <hr>\n  <p>a"]);
        quiet("xml", &["<link>a"]);
    }
}
