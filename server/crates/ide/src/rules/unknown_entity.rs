use std::ops::Range;

use offside_markup::{At, Part, PartKind};

use super::rule;
use crate::check::{Fix, Report, Site, quoted};
use crate::spelling::{closest, did_you_mean};
use crate::{TextEdit, html};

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

/// Each `&name;` in the literal parts: where it is, and its name.
pub(super) fn references<'a>(
    at: At<'a>,
    parts: &'a [Part],
) -> impl Iterator<Item = (Range<usize>, &'a str)> {
    parts.iter().filter(|part| part.kind == PartKind::Text).flat_map(move |part| {
        let (text, start) = (at.node.slice(part.span), at.locate(part.span).start);
        memchr::memchr_iter(b'&', text.as_bytes()).filter_map(move |index| {
            let rest = &text[index + 1..];
            let sign = usize::from(rest.starts_with('#'));
            let len = sign + rest[sign..].bytes().take_while(u8::is_ascii_alphanumeric).count();
            let is_name = rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '#');
            (is_name && rest[len..].starts_with(';'))
                .then(|| (start + index..start + index + len + 2, &rest[..len]))
        })
    })
}

/// The character that `&name;` stands for in XML.
pub(super) fn xml_character(name: &str) -> Option<char> {
    quick_xml::escape::unescape(&format!("&{name};")).ok()?.chars().next()
}

pub(super) fn check(site: Site, parts: &[Part], report: &mut Report) {
    for (range, name) in references(site.at, parts) {
        let in_html = html::entity(name);
        let is_known = match name.strip_prefix("#X") {
            Some(digits) => site.is_html() && xml_character(&format!("#x{digits}")).is_some(),
            None => (site.is_html() && in_html.is_some()) || xml_character(name).is_some(),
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
        let names =
            if site.is_html() { html::entities() } else { vec!["amp", "apos", "gt", "lt", "quot"] };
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

    use crate::check::harness::{check, quiet};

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
