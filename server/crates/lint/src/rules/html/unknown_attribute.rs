//! Reports attributes that HTML does not define for their element.

use std::ops::Range;

use offside_html as html;
use offside_markup::{Attribute, Element};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// HTML does not define this attribute for the element.
    ///
    /// ## Why
    ///
    /// A misspelled attribute has no effect.
    ///
    /// Names that contain a hyphen or other punctuation are not checked. That covers `data-*`,
    /// `aria-*`, and the attributes of htmx, Alpine and Vue. RDFa attributes such as `property` are
    /// not checked either. To allow more names, list them in `attributes` under `[html]` in
    /// `offside.toml`.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <a herf="/menu">Menu
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <a href="/menu">Menu
    /// ```
    pub(crate) static RULE = "unknown-attribute", Hint;
}

/// Keeps the check linear in a tag with very many attributes.
const MAX_SEARCHED_ATTRIBUTES: usize = 64;

pub(crate) fn check(
    node: NodeContext,
    element: &Element,
    attribute: &Attribute,
    report: &mut Report,
) {
    let name = &attribute.name;
    if html::is_extension_attribute(name) || accepts_any_attribute(element) {
        return;
    }
    let suggestion = closest(name, html::attributes(&element.name).map(|known| known.name));
    // There are more events than the standard lists.
    if suggestion.is_none() && name.starts_with("on") {
        return;
    }
    let range = node.at.locate(attribute.name_span);
    let message = format!(
        "unknown attribute {} on `{}`{}",
        quoted(name),
        element.name,
        did_you_mean(suggestion)
    );
    report.add(&RULE, range.clone(), message).fix(|_| rename(element, range, suggestion?));
}

/// Plug-ins and customized built-in elements define their own attributes.
fn accepts_any_attribute(element: &Element) -> bool {
    element.name.eq_ignore_ascii_case("embed") || has_attribute(element, "is")
}

fn has_attribute(element: &Element, name: &str) -> bool {
    let mut searched = element.attributes.iter().take(MAX_SEARCHED_ATTRIBUTES);
    searched.any(|attribute| attribute.name.eq_ignore_ascii_case(name))
}

fn rename(element: &Element, range: Range<usize>, name: &str) -> Option<Fix> {
    if has_attribute(element, name) {
        return None;
    }
    Fix::guess(format!("Rename the attribute to `{name}`"), [TextEdit::replace(range, name)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn suggests_an_attribute_of_the_element() {
        check(
            "ohtml",
            &["<p clas=a>", "<p href=a>", "<button onclik=go()>"],
            expect![[r#"
                hint unknown-attribute "clas": unknown attribute `clas` on `p`; did you mean `class`?
                  guess Rename the attribute to `class`: "<p class=a>"
                hint unknown-attribute "href": unknown attribute `href` on `p`
                hint unknown-attribute "onclik": unknown attribute `onclik` on `button`; did you mean `onclick`?
                  guess Rename the attribute to `onclick`: "<button onclick=go()>"
            "#]],
        );
    }

    #[test]
    fn allows_framework_and_custom_attributes() {
        quiet(
            "ohtml",
            &[
                "<p data-a=1 aria-label=b hx-get=/c x-data @click.prevent=d :class=e v-if=f #default _=\"on click\" ref=g>",
                "<meta property=og:title content=a>",
                "<my-card size=2>",
                "<svg viewBox=\"0 0 1 1\"><a fill=red>",
                "<p onfullscreenchange=f()>",
            ],
        );
    }
}
