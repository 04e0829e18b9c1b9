use offside_markup::Part;
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::entities::{html_text, xml_character};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::references;

rule! {
    /// In `xml`, currypp keeps an entity as text, and the output escapes its `&` again.
    ///
    /// ## Why
    ///
    /// `&amp;` comes out as `&amp;amp;`. Write the character itself; the XML library escapes it.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``xml
    ///   <shop>Rye &amp; Sons''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``xml
    ///   <shop>Rye & Sons''
    /// ```
    pub(crate) static RULE = "escaped-twice", Warning;
}

pub(crate) fn check(node: NodeContext, parts: &[Part], report: &mut Report) {
    if node.is_html() {
        return;
    }
    for (range, name) in references(node.at, parts) {
        let message = format!(
            "currypp keeps this as text, which comes out as {}",
            quoted(&format!("&amp;{name};"))
        );
        report.add(&RULE, range.clone(), message).fix(|cx| {
            // In `&amp;lt;` a plain `&` would start another entity.
            let after = cx.text_between(range.end, range.end + 32);
            let name_follows = after
                .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#')
                .starts_with(';');
            let text = html_text(name)?;
            let is_plain =
                |c: char| !c.is_whitespace() && !c.is_control() && !"<{\"'`\\".contains(c);
            let code = |c: char| match node.at.element() {
                _ if is_plain(c) && !(c == '&' && name_follows) => c.to_string(),
                None => format!("{{\"\\{}\"}}", u32::from(c)),
                // The value's quotes leave no room for a string.
                Some(_) => format!("{{[toEnum({})]}}", u32::from(c)),
            };
            let written: String = text.chars().map(code).collect();
            let is_safe = xml_character(name).is_some();
            Fix::safe_if(is_safe, format!("Write `{written}`"), [TextEdit::replace(range, written)])
        });
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn characters_that_markup_would_take_become_expressions() {
        check(
            "xml",
            &["<a b=\"&quot;\">&lt;&#228;&auml;&mine;", "<a>&amp;lt;"],
            expect![[r#"
                warning escaped-twice "&quot;": currypp keeps this as text, which comes out as `&amp;quot;`
                  safe Write `{[toEnum(34)]}`: "<a b=\"{[toEnum(34)]}\">&lt;&#228;&auml;&mine;"
                warning escaped-twice "&lt;": currypp keeps this as text, which comes out as `&amp;lt;`
                  safe Write `{"\60"}`: "<a b=\"&quot;\">{\"\\60\"}&#228;&auml;&mine;"
                warning escaped-twice "&#228;": currypp keeps this as text, which comes out as `&amp;#228;`
                  safe Write `ä`: "<a b=\"&quot;\">&lt;ä&auml;&mine;"
                warning escaped-twice "&auml;": currypp keeps this as text, which comes out as `&amp;auml;`
                  guess Write `ä`: "<a b=\"&quot;\">&lt;&#228;ä&mine;"
                warning escaped-twice "&mine;": currypp keeps this as text, which comes out as `&amp;mine;`
                warning escaped-twice "&amp;": currypp keeps this as text, which comes out as `&amp;amp;`
                  safe Write `{"\38"}`: "<a>{\"\\38\"}lt;"
            "#]],
        );
        quiet("html", &["<p>&amp;"]);
    }
}
