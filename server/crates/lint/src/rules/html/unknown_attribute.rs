use offside_html as html;
use offside_markup::{Attribute, Element};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// HTML gives the element no attribute of this name.
    ///
    /// ## Why
    ///
    /// A misspelt attribute does nothing.
    ///
    /// Names with a hyphen or another sign are left to others: `data-*`, `aria-*`, and those of
    /// htmx, Alpine and Vue. So are RDFa's, such as `property`. List any further ones in
    /// `offside.toml`, as `attributes` under `[html]`.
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

pub(crate) fn check(
    node: NodeContext,
    element: &Element,
    attribute: &Attribute,
    report: &mut Report,
) {
    const LOOKED_AT: usize = 64;
    let name = &attribute.name;
    let has = |name: &str| {
        element.attributes.iter().take(LOOKED_AT).any(|it| it.name.eq_ignore_ascii_case(name))
    };
    // Plug-ins and customised elements take any attribute.
    if html::is_extension_attribute(name) || element.name.eq_ignore_ascii_case("embed") || has("is")
    {
        return;
    }
    let suggestion = closest(name, html::attributes(&element.name).map(|known| known.name));
    // There are more events than the standard lists.
    if suggestion.is_none() && name.starts_with("on") {
        return;
    }
    let range = node.at.locate(attribute.name_span);
    let message =
        format!("`{}` has no attribute {}{}", element.name, quoted(name), did_you_mean(suggestion));
    report.add(&RULE, range.clone(), message).fix(|_| {
        let known = suggestion.filter(|known| !has(known))?;
        Fix::guess(format!("Rename to `{known}`"), [TextEdit::replace(range, known)])
    });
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
            hint unknown-attribute "clas": `p` has no attribute `clas`; did you mean `class`?
              guess Rename to `class`: "<p class=a>"
            hint unknown-attribute "href": `p` has no attribute `href`
            hint unknown-attribute "onclik": `button` has no attribute `onclik`; did you mean `onclick`?
              guess Rename to `onclick`: "<button onclick=go()>"
        "#]],
        );
    }

    #[test]
    fn frameworks_are_fine() {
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
