//! Reports escaped braces, whose backslash currypp does not remove.

use std::ops::Range;

use offside_markup::{Part, PartKind};
use offside_text::edit::TextEdit;

use super::workarounds::interpolated_character;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp does not remove the backslash from an escaped brace.
    ///
    /// ## Why
    ///
    /// `\{` does not start an interpolation, but both characters appear on the page. Write
    /// `{"\123"}` to get only the brace. Inside an interpolation, `\}` is passed to the Curry
    /// compiler unchanged.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <p>Write \{name} there''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <p>Write {"\123"}name} there''
    /// ```
    pub(crate) static RULE = "kept-backslash", Warning;
}

pub(crate) fn check(node: NodeContext, parts: &[Part], report: &mut Report) {
    for part in parts {
        if !part.value.contains('\\') {
            continue;
        }
        if part.kind == PartKind::Text {
            for range in occurrences(node, part, "\\{") {
                report
                    .add(&RULE, range.clone(), "currypp keeps this backslash in the output")
                    .fix(|_| replace_escape(node, range));
            }
        } else {
            for range in occurrences(node, part, "\\}") {
                report.add(&RULE, range, "currypp passes this backslash on to the Curry compiler");
            }
        }
    }
}

fn occurrences(node: NodeContext, part: &Part, escape: &str) -> impl Iterator<Item = Range<usize>> {
    let start = node.at.locate(part.span).start;
    let matches = node.at.node.slice(part.span).match_indices(escape);
    matches.map(move |(index, found)| start + index..start + index + found.len())
}

fn replace_escape(node: NodeContext, range: Range<usize>) -> Option<Fix> {
    if node.ancestors.place.is_raw() {
        return None;
    }
    let is_html_attribute = node.is_html() && node.at.element().is_some();
    let brace =
        if is_html_attribute { "&#123;".to_owned() } else { interpolated_character(node.at, '{') };
    Fix::safe(format!("Replace `\\{{` with `{brace}`"), [TextEdit::replace(range, brace)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn reports_in_text_values_and_interpolations() {
        check(
            "html",
            &["<p title=\"\\{a}\">\\{b}", "<p>{f \"\\}\"}"],
            expect![[r#"
                warning kept-backslash "\\{": currypp keeps this backslash in the output
                  safe Replace `\{` with `&#123;`: "<p title=\"&#123;a}\">\\{b}"
                warning kept-backslash "\\{": currypp keeps this backslash in the output
                  safe Replace `\{` with `{"\123"}`: "<p title=\"\\{a}\">{\"\\123\"}b}"
                warning kept-backslash "\\}": currypp passes this backslash on to the Curry compiler
            "#]],
        );
        check(
            "xml",
            &["<a b=\"\\{\">"],
            expect![[r#"
                warning kept-backslash "\\{": currypp keeps this backslash in the output
                  safe Replace `\{` with `{[toEnum(123)]}`: "<a b=\"{[toEnum(123)]}\">"
            "#]],
        );
    }
}
