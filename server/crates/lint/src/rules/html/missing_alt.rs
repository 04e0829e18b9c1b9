use offside_markup::{AttributeForm, Element};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An image has no `alt` text.
    ///
    /// ## Why
    ///
    /// A screen reader then reads out the file name. An image that only decorates has `alt=""`.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <img src="loaf.png">
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <img src="loaf.png" alt="A rye loaf">
    /// ```
    pub(crate) static RULE = "missing-alt", Hint;
}

/// These give a text, or say that none is needed.
const SUBSTITUTES: [&str; 9] = [
    "alt",
    "[alt]",
    "[attr.alt]",
    "aria-hidden",
    "aria-label",
    "aria-labelledby",
    "role",
    "v-bind",
    "x-bind",
];

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    let gives_text = |name: &str| {
        name.ends_with(":alt") || SUBSTITUTES.iter().any(|it| it.eq_ignore_ascii_case(name))
    };
    if element.attributes.iter().any(|it| it.form == AttributeForm::Spread || gives_text(&it.name))
    {
        return;
    }
    let name = node.at.locate(element.name_span);
    report
        .add(
            &RULE,
            name.clone(),
            "this image has no `alt` text; write `alt=\"\"` if it only decorates",
        )
        .fix(|_| Fix::guess("Add `alt=\"\"`", [TextEdit::insert(name.end, " alt=\"\"")]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn a_bound_or_needless_text_counts() {
        check(
            "ohtml",
            &["<IMG src=a/>"],
            expect![[r#"
            hint missing-alt "IMG": this image has no `alt` text; write `alt=""` if it only decorates
              guess Add `alt=""`: "<IMG alt=\"\" src=a/>"
        "#]],
        );
        quiet("hamlet", &["<img *{attributes}>"]);
        quiet("ohtml", &["<img alt>", "<img :alt=a>", "<img aria-hidden=true>"]);
    }
}
