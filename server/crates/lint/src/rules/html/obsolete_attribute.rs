//! Reports attributes that HTML has dropped.

use offside_markup::{Attribute, Element};

use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An attribute is obsolete in HTML.
    ///
    /// ## Why
    ///
    /// Browsers still support most obsolete attributes, but are not required to. Use CSS instead of
    /// the presentational ones. HTML email still needs them, so turn this rule off for email
    /// templates.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <td align="right">4.20
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <td class="price">4.20
    /// ```
    pub(crate) static RULE = "obsolete-attribute", Hint;
}

pub(crate) fn check(
    node: NodeContext,
    element: &Element,
    attribute: &Attribute,
    report: &mut Report,
) {
    let message = format!("attribute `{}` is obsolete on `{}`", attribute.name, element.name);
    report.add(&RULE, node.at.locate(attribute.name_span), message);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn an_attribute_can_be_obsolete_on_one_element_only() {
        check(
            "ohtml",
            &["<td width=3 nowrap>"],
            expect![[r#"
                hint obsolete-attribute "width": attribute `width` is obsolete on `td`
                hint obsolete-attribute "nowrap": attribute `nowrap` is obsolete on `td`
            "#]],
        );
        quiet("ohtml", &["<canvas width=3>"]);
    }
}
