//! Reports images that have no alternative text.

use offside_markup::{Attribute, AttributeForm, Element};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An image has no `alt` attribute.
    ///
    /// ## Why
    ///
    /// Without one, screen readers read out the file name. Use `alt=""` for a decorative image.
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

/// Attributes that may provide the text, or declare that none is needed.
const ALT_SOURCES: [&str; 9] = [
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
    if element.attributes.iter().any(may_provide_alt) {
        return;
    }
    let range = node.at.locate(element.name_span);
    let message =
        "missing `alt` attribute; describe the image, or use `alt=\"\"` if it is decorative";
    report.add(&RULE, range.clone(), message).fix(|_| add_empty_alt(range.end));
}

fn may_provide_alt(attribute: &Attribute) -> bool {
    attribute.form == AttributeForm::Spread
        || attribute.name.ends_with(":alt")
        || ALT_SOURCES.iter().any(|name| name.eq_ignore_ascii_case(&attribute.name))
}

fn add_empty_alt(offset: usize) -> Option<Fix> {
    Fix::guess("Add `alt=\"\"`", [TextEdit::insert(offset, " alt=\"\"")])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn accepts_bound_attributes_and_hidden_images() {
        check(
            "ohtml",
            &["<IMG src=a/>"],
            expect![[r#"
                hint missing-alt "IMG": missing `alt` attribute; describe the image, or use `alt=""` if it is decorative
                  guess Add `alt=""`: "<IMG alt=\"\" src=a/>"
            "#]],
        );
        quiet("hamlet", &["<img *{attributes}>"]);
        quiet("ohtml", &["<img alt>", "<img :alt=a>", "<img aria-hidden=true>"]);
    }
}
