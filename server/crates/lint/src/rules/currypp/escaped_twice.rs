//! Reports entities in an `xml` block, which currypp does not resolve.

use std::ops::Range;

use offside_base::BlockContext;
use offside_markup::{At, Part};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::entities::{html_text, xml_character};

use super::workarounds::interpolated_character;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::references;

rule! {
    /// In an `xml` block, currypp treats an entity as plain text, so its `&` is escaped again.
    ///
    /// ## Why
    ///
    /// `&amp;` is output as `&amp;amp;`. Write the character itself, and the XML library will
    /// escape it.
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

/// How many bytes after an entity are searched for the `;` of another one.
const MAX_LOOKAHEAD: usize = 32;

pub(crate) fn check(node: NodeContext, parts: &[Part], report: &mut Report) {
    if node.is_html() {
        return;
    }
    for (range, name) in references(node.at, parts) {
        let message = format!(
            "entity is escaped twice: currypp treats it as text, so the output has {}",
            quoted(&format!("&amp;{name};"))
        );
        report.add(&RULE, range.clone(), message).fix(|cx| resolve(cx, node.at, range, name));
    }
}

/// Whether the character is visible and has no special meaning in a block.
fn can_write_literally(c: char) -> bool {
    !c.is_whitespace() && !c.is_control() && !"<{\"'`\\".contains(c)
}

/// Whether an `&` before `offset` would start an entity.
fn entity_name_follows(cx: BlockContext, offset: usize) -> bool {
    let after = cx.text_between(offset, offset + MAX_LOOKAHEAD);
    after.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#').starts_with(';')
}

/// Replaces the entity with the text that it stands for.
fn resolve(cx: BlockContext, at: At, range: Range<usize>, name: &str) -> Option<Fix> {
    let mut replacement = String::new();
    for c in html_text(name)?.chars() {
        // In `&amp;lt;` a plain `&` would start another entity.
        let starts_entity = c == '&' && entity_name_follows(cx, range.end);
        if can_write_literally(c) && !starts_entity {
            replacement.push(c);
        } else {
            replacement.push_str(&interpolated_character(at, c));
        }
    }
    let is_safe = xml_character(name).is_some();
    let title = format!("Replace the entity with `{replacement}`");
    Fix::safe_if(is_safe, title, [TextEdit::replace(range, replacement)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_fix_interpolates_special_characters() {
        check(
            "xml",
            &["<a b=\"&quot;\">&lt;&#228;&auml;&mine;", "<a>&amp;lt;"],
            expect![[r#"
                warning escaped-twice "&quot;": entity is escaped twice: currypp treats it as text, so the output has `&amp;quot;`
                  safe Replace the entity with `{[toEnum(34)]}`: "<a b=\"{[toEnum(34)]}\">&lt;&#228;&auml;&mine;"
                warning escaped-twice "&lt;": entity is escaped twice: currypp treats it as text, so the output has `&amp;lt;`
                  safe Replace the entity with `{"\60"}`: "<a b=\"&quot;\">{\"\\60\"}&#228;&auml;&mine;"
                warning escaped-twice "&#228;": entity is escaped twice: currypp treats it as text, so the output has `&amp;#228;`
                  safe Replace the entity with `ä`: "<a b=\"&quot;\">&lt;ä&auml;&mine;"
                warning escaped-twice "&auml;": entity is escaped twice: currypp treats it as text, so the output has `&amp;auml;`
                  guess Replace the entity with `ä`: "<a b=\"&quot;\">&lt;&#228;ä&mine;"
                warning escaped-twice "&mine;": entity is escaped twice: currypp treats it as text, so the output has `&amp;mine;`
                warning escaped-twice "&amp;": entity is escaped twice: currypp treats it as text, so the output has `&amp;amp;`
                  safe Replace the entity with `{"\38"}`: "<a>{\"\\38\"}lt;"
            "#]],
        );
        quiet("html", &["<p>&amp;"]);
    }
}
