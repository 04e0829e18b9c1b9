//! A `#` at the end of a line that was meant as text.

use offside_markup::PartKind;
use offside_text::edit::TextEdit;

use super::token::source_before;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A `#` at the end of a line looks like text, but is not rendered.
    ///
    /// ## Why
    ///
    /// A trailing `#` tells Hamlet to omit the line break, and does not appear in the output. Write
    /// `#\` for a literal `#`.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p>We bake in C#
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p>We bake in C#\
    /// ```
    pub(crate) static RULE = "lost-hash", Warning;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    let at = node.at;
    // A trailing `#` is a text part that renders as nothing.
    for hash in at.parts().filter(|part| part.kind == PartKind::Text && part.value.is_empty()) {
        let before = source_before(at, hash.span);
        let is_attribute_value = at.element().is_some() && before.ends_with('=');
        if is_attribute_value || ends_with_sharp_name(before) {
            let range = at.locate(hash.span);
            let message = "a `#` at the end of a line is not rendered; write `#\\` to keep it";
            report
                .add(&RULE, range.clone(), message)
                .fix(|_| Fix::guess("Escape the `#`", [TextEdit::insert(range.end, "\\")]));
        }
    }
}

/// Whether a `#` would make the last word a musical note or a language, such as `C#` or `Q#`.
fn ends_with_sharp_name(text: &str) -> bool {
    let word_start = text.trim_end_matches(char::is_alphanumeric).len();
    matches!(text.as_bytes()[word_start..], [b'A'..=b'G' | b'J' | b'Q'])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_a_hash_that_looks_like_text() {
        check(
            "hamlet",
            &["<p>In C#", "<a href=#\n   .top>Top"],
            expect![[r##"
                warning lost-hash "#": a `#` at the end of a line is not rendered; write `#\` to keep it
                  guess Escape the `#`: "<p>In C#\\"
                warning lost-hash "#": a `#` at the end of a line is not rendered; write `#\` to keep it
                  guess Escape the `#`: "<a href=#\\\n   .top>Top"
            "##]],
        );
    }

    #[test]
    fn allows_a_hash_that_removes_the_line_break() {
        quiet("hamlet", &["<p>Hot #\n  soup", "<b>ABC#", "C##"]);
    }
}
