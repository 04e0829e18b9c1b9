//! Reports elements that HTML does not define.

use offside_html as html;
use offside_markup::Element;
use offside_text::display::quoted;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{NodeContext, Report};
use crate::rules::{rule, tag_edits};

rule! {
    /// HTML does not define an element with this name.
    ///
    /// ## Why
    ///
    /// Browsers treat an unknown element like a `span`, so a misspelled element silently loses its
    /// meaning.
    ///
    /// Names that contain a hyphen or a colon are not checked. To allow more names, list them in
    /// `elements` under `[html]` in `offside.toml`.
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
    let allowed_here = node.ancestors.place.elements();
    let suggestion = closest(name, allowed_here)
        .or_else(|| closest(name, html::elements().map(|known| known.name)));
    let message = format!("unknown HTML element {}{}", quoted(name), did_you_mean(suggestion));
    report
        .add(&RULE, node.at.locate(element.name_span), message)
        .fix(|_| tag_edits::rename_element(node.at, suggestion?));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn prefers_to_suggest_an_element_that_is_allowed_here() {
        check(
            "ohtml",
            &["<dvi>a</dvi>", "<ul><il>a", "<widget>"],
            expect![[r#"
                warning unknown-element "dvi": unknown HTML element `dvi`; did you mean `div`?
                  guess Rename the element to `div`: "<div>a</div>"
                warning unknown-element "il": unknown HTML element `il`; did you mean `li`?
                  guess Rename the element to `li`: "<ul><li>a"
                warning unknown-element "widget": unknown HTML element `widget`
            "#]],
        );
    }

    #[test]
    fn allows_custom_svg_and_xml_elements() {
        quiet("ohtml", &["<my-card><fb:like>", "<DIV>", "<svg><newShape>", "<path d=M0/>"]);
        quiet("oxml", &["<widget>"]);
    }
}
