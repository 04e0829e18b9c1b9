use offside_markup::{Attribute, Element};

use crate::check::{NodeContext, Report};
use crate::rules::rule;

rule! {
    /// The attribute is no longer part of HTML.
    ///
    /// ## Why
    ///
    /// Browsers still honour most of them, but need not. CSS does the job of the presentational
    /// ones. Mail is the place where they are still wanted: switch the rule off there.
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
    let message = format!("`{}` is obsolete on `{}`", attribute.name, element.name);
    report.add(&RULE, node.at.locate(attribute.name_span), message);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn it_depends_on_the_element() {
        check(
            "ohtml",
            &["<td width=3 nowrap>"],
            expect![[r#"
                hint obsolete-attribute "width": `width` is obsolete on `td`
                hint obsolete-attribute "nowrap": `nowrap` is obsolete on `td`
            "#]],
        );
        quiet("ohtml", &["<canvas width=3>"]);
    }
}
