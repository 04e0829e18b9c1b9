use offside_html as html;
use offside_markup::Element;
use offside_text::display::quoted;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// HTML has no element of this name.
    ///
    /// ## Why
    ///
    /// A browser treats it as a `span`, so a misspelt name loses its meaning without a word.
    ///
    /// Names with a hyphen or a colon are left to others. List any further ones in
    /// `offside.toml`, as `elements` under `[html]`.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <lable>Name
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <label>Name
    /// ```
    pub(crate) static RULE = "unknown-element", Warning;
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    let name = &element.name;
    let fitting = node.ancestors.place.elements();
    let suggestion =
        closest(name, fitting).or_else(|| closest(name, html::elements().map(|known| known.name)));
    let message = format!("HTML has no element {}{}", quoted(name), did_you_mean(suggestion));
    report.add(&RULE, node.at.locate(element.name_span), message).fix(|_| {
        let known = suggestion?;
        Fix::guess(format!("Rename to `{known}`"), tag_edits::rename(node.at, known))
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn suggests_a_name_that_fits_here() {
        check(
            "ohtml",
            &["<dvi>a</dvi>", "<ul><il>a", "<widget>"],
            expect![[r#"
            warning unknown-element "dvi": HTML has no element `dvi`; did you mean `div`?
              guess Rename to `div`: "<div>a</div>"
            warning unknown-element "il": HTML has no element `il`; did you mean `li`?
              guess Rename to `li`: "<ul><li>a"
            warning unknown-element "widget": HTML has no element `widget`
        "#]],
        );
    }

    #[test]
    fn other_vocabularies_are_fine() {
        quiet("ohtml", &["<my-card><fb:like>", "<DIV>", "<svg><newShape>", "<path d=M0/>"]);
        quiet("oxml", &["<widget>"]);
    }
}
