use offside_markup::{Part, PartKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::layout::bad_interpolation;
use crate::rules::rule;

rule! {
    /// currypp keeps the backslash of an escaped brace.
    ///
    /// ## Why
    ///
    /// `\{` does not start an expression, but the page shows both characters. `{"\123"}` gives
    /// the brace alone. In an expression, `\}` reaches the Curry compiler as written.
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
    for part in parts.iter().filter(|part| part.value.contains('\\')) {
        let is_text = part.kind == PartKind::Text;
        let (written, start) = (node.at.slice(part.span), node.at.locate(part.span).start);
        for (index, escape) in written.match_indices(if is_text { "\\{" } else { "\\}" }) {
            let range = start + index..start + index + escape.len();
            let message = if is_text {
                "currypp prints this backslash"
            } else {
                "currypp hands this backslash to the Curry compiler"
            };
            report.add(&RULE, range.clone(), message).fix(|cx| {
                let brace = match node.at.element() {
                    _ if !is_text || node.ancestors.place.is_raw() => return None,
                    None => bad_interpolation::literal_brace(cx),
                    Some(_) if node.is_html() => "&#123;",
                    // The value's quotes leave no room for a string.
                    Some(_) => "{[toEnum(123)]}",
                };
                Fix::safe(format!("Write `{brace}`"), [TextEdit::replace(range, brace)])
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn in_text_values_and_expressions() {
        check(
            "html",
            &["<p title=\"\\{a}\">\\{b}", "<p>{f \"\\}\"}"],
            expect![[r#"
            warning kept-backslash "\\{": currypp prints this backslash
              safe Write `&#123;`: "<p title=\"&#123;a}\">\\{b}"
            warning kept-backslash "\\{": currypp prints this backslash
              safe Write `{"\123"}`: "<p title=\"\\{a}\">{\"\\123\"}b}"
            warning kept-backslash "\\}": currypp hands this backslash to the Curry compiler
        "#]],
        );
        check(
            "xml",
            &["<a b=\"\\{\">"],
            expect![[r#"
            warning kept-backslash "\\{": currypp prints this backslash
              safe Write `{[toEnum(123)]}`: "<a b=\"{[toEnum(123)]}\">"
        "#]],
        );
    }
}
