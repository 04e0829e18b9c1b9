//! Reports HTML comments that currypp misreads.

use offside_base::BlockContext;
use offside_markup::{At, Part, PartKind};
use offside_text::edit::TextEdit;

use super::text_kind::TextKind;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp misreads a comment that contains a quote, a `>` or braces.
    ///
    /// ## Why
    ///
    /// currypp does not recognize comments. It reads one like a tag, up to the first `>` outside
    /// quotes. So an apostrophe extends the comment over the markup after it, a `>` turns the rest
    /// of the comment into markup, and braces start an interpolation.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <!-- it's new -->
    ///   <p>Rye''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <!-- it is new -->
    ///   <p>Rye''
    /// ```
    pub(crate) static RULE = "cut-comment", Warning;
}

const OPENER: &str = "<!--";
const CLOSER: &str = "-->";

pub(crate) fn check(node: NodeContext, parts: &[Part], report: &mut Report) {
    if TextKind::of(node) != TextKind::Comment {
        return;
    }
    let Some(message) = describe_problem(node.at, parts) else { return };
    let start = node.at.token_range().start;
    let body_start = start + OPENER.len();
    report.add(&RULE, start..body_start, message).fix(|cx| escape_body(cx, body_start));
}

/// Returns `None` if currypp reads the comment correctly.
fn describe_problem(at: At, parts: &[Part]) -> Option<&'static str> {
    let text = at.text();
    let Some((_, after_closer)) = text[OPENER.len()..].split_once(CLOSER) else {
        if text.ends_with('>') {
            return Some("currypp ends this comment at its first `>` and reads the rest as markup");
        }
        return Some("unclosed comment: missing `-->`");
    };
    if !after_closer.is_empty() || has_unclosed_quote(text) {
        return Some("unmatched quote in this comment: currypp reads past the `-->`");
    }
    if !at.faults().is_empty() || parts.iter().any(|part| part.kind != PartKind::Text) {
        return Some("currypp reads the braces in this comment as an interpolation");
    }
    None
}

fn has_unclosed_quote(text: &str) -> bool {
    let mut open_quote = None;
    for c in text.chars() {
        match open_quote {
            None if matches!(c, '"' | '\'') => open_quote = Some(c),
            Some(quote) if c == quote => open_quote = None,
            _ => {}
        }
    }
    open_quote.is_some()
}

/// Replaces the characters that are special to currypp with character references.
fn escape_body(cx: BlockContext, body_start: usize) -> Option<Fix> {
    let rest = cx.text_near(body_start);
    let (body, _) = rest.split_once(CLOSER)?;
    let mut edits = Vec::new();
    for (offset, byte) in (body_start..).zip(body.bytes()) {
        if matches!(byte, b'"' | b'\'' | b'>' | b'{') {
            edits.push(TextEdit::replace(offset..offset + 1, format!("&#{byte};")));
        }
    }
    Fix::safe("Escape the quotes, braces and `>` in the comment", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_quotes_angle_brackets_and_braces() {
        check(
            "html",
            &["<p>a\n<!-- it's -->", "<!-- a > b -->", "<!-- {old} -->"],
            expect![[r#"
                warning cut-comment "<!--": unmatched quote in this comment: currypp reads past the `-->`
                  safe Escape the quotes, braces and `>` in the comment: "<p>a\n<!-- it&#39;s -->"
                warning cut-comment "<!--": currypp ends this comment at its first `>` and reads the rest as markup
                  safe Escape the quotes, braces and `>` in the comment: "<!-- a &#62; b -->"
                warning cut-comment "<!--": currypp reads the braces in this comment as an interpolation
                  safe Escape the quotes, braces and `>` in the comment: "<!-- &#123;old} -->"
            "#]],
        );
        quiet("html", &["<!-- the \"new\" list -->\n<ul>\n  <!-- none -->"]);
    }
}
