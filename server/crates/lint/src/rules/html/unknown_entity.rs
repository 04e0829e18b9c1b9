//! Reports entities and character references that do not resolve.

use std::ops::Range;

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
    /// An entity's name or number does not refer to any character.
    ///
    /// ## Why
    ///
    /// Browsers display an unknown entity as written. XML defines only `&amp;`, `&lt;`, `&gt;`,
    /// `&quot;` and `&apos;`, and any other entity is output with its `&` escaped.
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

/// A shorter name is close to too many entities for a suggestion to be useful.
const MIN_LEN_FOR_SUGGESTION: usize = 3;

pub(crate) fn check(node: NodeContext, parts: &[Part], report: &mut Report) {
    // In an xml block currypp resolves no entity at all, which `escaped-twice` reports.
    if node.ancestors.place.is_raw() || (node.is_currypp() && !node.is_html()) {
        return;
    }
    for (range, name) in references(node.at, parts) {
        if is_known(node, name) {
            continue;
        }
        match html::entity(name) {
            Some(text) => report_html_entity_in_xml(range, name, &text, report),
            None => report_unknown(node, range, name, report),
        }
    }
}

fn is_known(node: NodeContext, name: &str) -> bool {
    match name.strip_prefix("#X") {
        // Only HTML allows a capital `X` before hexadecimal digits.
        Some(digits) => node.is_html() && xml_character(&format!("#x{digits}")).is_some(),
        None => xml_character(name).is_some() || (node.is_html() && html::entity(name).is_some()),
    }
}

/// `text` is what the entity means in HTML.
fn report_html_entity_in_xml(range: Range<usize>, name: &str, text: &str, report: &mut Report) {
    let numeric: String = text.chars().map(|c| format!("&#{};", u32::from(c))).collect();
    let entity = quoted(&format!("&{name};"));
    let message = format!("entity {entity} is not defined in XML; use `{numeric}` instead");
    report.add(&RULE, range.clone(), message).fix(|_| replace_entity(range, &numeric));
}

fn report_unknown(node: NodeContext, range: Range<usize>, name: &str, report: &mut Report) {
    let suggestion = closest_name(node, name).map(|known| format!("&{known};"));
    let suggestion = suggestion.as_deref();
    let problem =
        if name.starts_with('#') { "invalid character reference" } else { "unknown entity" };
    let message = format!("{problem} {}{}", quoted(&format!("&{name};")), did_you_mean(suggestion));
    report
        .add(&RULE, range.clone(), message)
        .fix(|_| replace_entity(range.clone(), suggestion?))
        .fix(|_| escape_ampersand(range.start));
}

/// Returns the most similar entity name that starts with the same letter.
fn closest_name(node: NodeContext, name: &str) -> Option<&'static str> {
    if name.len() < MIN_LEN_FOR_SUGGESTION {
        return None;
    }
    let names = if node.is_html() { html::entities() } else { xml_entity_names() };
    closest(name, names.into_iter().filter(|known| known[..1].eq_ignore_ascii_case(&name[..1])))
}

fn xml_entity_names() -> Vec<&'static str> {
    let mut names = XML_ENTITIES.map(|(name, _)| name).to_vec();
    names.sort_unstable();
    names
}

fn replace_entity(range: Range<usize>, entity: &str) -> Option<Fix> {
    Fix::guess(format!("Replace the entity with `{entity}`"), [TextEdit::replace(range, entity)])
}

fn escape_ampersand(offset: usize) -> Option<Fix> {
    Fix::guess("Escape the `&`", [TextEdit::insert(offset + "&".len(), "amp;")])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_unknown_names_and_invalid_numbers() {
        check(
            "ohtml",
            &["<p title=\"&aumll;\">&#xZ; &#1114112;"],
            expect![[r#"
                warning unknown-entity "&aumll;": unknown entity `&aumll;`; did you mean `&auml;`?
                  guess Replace the entity with `&auml;`: "<p title=\"&auml;\">&#xZ; &#1114112;"
                  guess Escape the `&`: "<p title=\"&amp;aumll;\">&#xZ; &#1114112;"
                warning unknown-entity "&#xZ;": invalid character reference `&#xZ;`
                  guess Escape the `&`: "<p title=\"&aumll;\">&amp;#xZ; &#1114112;"
                warning unknown-entity "&#1114112;": invalid character reference `&#1114112;`
                  guess Escape the `&`: "<p title=\"&aumll;\">&#xZ; &amp;#1114112;"
            "#]],
        );
        check(
            "oxml",
            &["<a>&nbsp;&ampp;"],
            expect![[r#"
                warning unknown-entity "&nbsp;": entity `&nbsp;` is not defined in XML; use `&#160;` instead
                  guess Replace the entity with `&#160;`: "<a>&#160;&ampp;"
                warning unknown-entity "&ampp;": unknown entity `&ampp;`; did you mean `&amp;`?
                  guess Replace the entity with `&amp;`: "<a>&nbsp;&amp;"
                  guess Escape the `&`: "<a>&nbsp;&amp;ampp;"
            "#]],
        );
    }

    #[test]
    fn allows_a_plain_ampersand() {
        quiet(
            "ohtml",
            &[
                "<a href=\"?a=1&b=2\">Q & A; R&D &auml; &#xE4; &#XE4; {a &b;}",
                "<script>a &b;</script>",
            ],
        );
    }
}
