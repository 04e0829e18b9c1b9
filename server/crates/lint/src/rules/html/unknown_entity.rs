use offside_html as html;
use offside_markup::Part;
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::entities::{XML_ENTITIES, xml_character};
use offside_text::spelling::{closest, did_you_mean};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::references;

rule! {
    /// An entity has a name or number that stands for no character.
    ///
    /// ## Why
    ///
    /// A browser shows it as written. XML knows only `&amp;`, `&lt;`, `&gt;`, `&quot;` and
    /// `&apos;`, and any other comes out with its `&` escaped.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <p>4&nbps;km
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <p>4&nbsp;km
    /// ```
    pub(crate) static RULE = "unknown-entity", Warning;
}

fn xml_entity_names() -> Vec<&'static str> {
    let mut names = XML_ENTITIES.map(|(name, _)| name).to_vec();
    names.sort_unstable();
    names
}

pub(crate) fn check(node: NodeContext, parts: &[Part], report: &mut Report) {
    // In an xml block currypp resolves no entity at all, which `escaped-twice` reports.
    if node.ancestors.place.is_raw() || (node.is_currypp() && !node.is_html()) {
        return;
    }
    for (range, name) in references(node.at, parts) {
        let in_html = html::entity(name);
        let is_known = match name.strip_prefix("#X") {
            Some(digits) => node.is_html() && xml_character(&format!("#x{digits}")).is_some(),
            None => (node.is_html() && in_html.is_some()) || xml_character(name).is_some(),
        };
        if is_known {
            continue;
        }
        let shown = quoted(&format!("&{name};"));
        if let Some(text) = in_html {
            let numbers: String = text.chars().map(|c| format!("&#{};", u32::from(c))).collect();
            report
                .add(&RULE, range.clone(), format!("XML has no entity {shown}; write `{numbers}`"))
                .fix(|_| {
                    Fix::guess(
                        format!("Change to `{numbers}`"),
                        [TextEdit::replace(range, numbers)],
                    )
                });
            continue;
        }
        let names = if node.is_html() { html::entities() } else { xml_entity_names() };
        let suggestion = closest(
            name,
            names
                .into_iter()
                .filter(|known| name.len() > 2 && known[..1].eq_ignore_ascii_case(&name[..1])),
        );
        let suggestion = suggestion.map(|known| format!("&{known};"));
        report
            .add(
                &RULE,
                range.clone(),
                format!("{shown} stands for no character{}", did_you_mean(suggestion.as_deref())),
            )
            .fix(|_| {
                Fix::guess(
                    format!("Change to `{}`", suggestion.as_ref()?),
                    [TextEdit::replace(range.clone(), suggestion?)],
                )
            })
            .fix(|_| Fix::guess("Escape the `&`", [TextEdit::insert(range.start + 1, "amp;")]));
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn names_and_numbers() {
        check(
            "ohtml",
            &["<p title=\"&aumll;\">&#xZ; &#1114112;"],
            expect![[r#"
            warning unknown-entity "&aumll;": `&aumll;` stands for no character; did you mean `&auml;`?
              guess Change to `&auml;`: "<p title=\"&auml;\">&#xZ; &#1114112;"
              guess Escape the `&`: "<p title=\"&amp;aumll;\">&#xZ; &#1114112;"
            warning unknown-entity "&#xZ;": `&#xZ;` stands for no character
              guess Escape the `&`: "<p title=\"&aumll;\">&amp;#xZ; &#1114112;"
            warning unknown-entity "&#1114112;": `&#1114112;` stands for no character
              guess Escape the `&`: "<p title=\"&aumll;\">&#xZ; &amp;#1114112;"
        "#]],
        );
        check(
            "oxml",
            &["<a>&nbsp;&ampp;"],
            expect![[r#"
            warning unknown-entity "&nbsp;": XML has no entity `&nbsp;`; write `&#160;`
              guess Change to `&#160;`: "<a>&#160;&ampp;"
            warning unknown-entity "&ampp;": `&ampp;` stands for no character; did you mean `&amp;`?
              guess Change to `&amp;`: "<a>&nbsp;&amp;"
              guess Escape the `&`: "<a>&nbsp;&amp;ampp;"
        "#]],
        );
    }

    #[test]
    fn a_plain_ampersand_is_fine() {
        quiet(
            "ohtml",
            &[
                "<a href=\"?a=1&b=2\">Q & A; R&D &auml; &#xE4; &#XE4; {a &b;}",
                "<script>a &b;</script>",
            ],
        );
    }
}
