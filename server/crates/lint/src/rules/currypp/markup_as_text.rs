use offside_base::edits::delete_with_line;
use offside_markup::Part;
use offside_text::display::quoted;

use super::text_kind::TextKind;
use super::workarounds::switch_to_offside_pp;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// In `xml`, currypp turns a comment, CDATA section, doctype or processing instruction into
    /// text.
    ///
    /// ## Why
    ///
    /// It comes out with its `<` escaped, as content of the document. Use a Curry comment outside
    /// the block.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``xml
    ///   <loaves>
    ///     <!-- by weight -->
    ///     <loaf>Rye''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``xml
    ///   <loaves>
    ///     <loaf>Rye''
    /// ```
    pub(crate) static RULE = "markup-as-text", Warning;
}

pub(crate) fn check(node: NodeContext, _: &[Part], report: &mut Report) {
    if TextKind::of(node) != TextKind::XmlMarkup {
        return;
    }
    let (text, range) = (node.at.text(), node.at.token_range());
    let is_whole = (text.starts_with("<!--") && text.find("-->") == Some(text.len() - 3))
        || text.ends_with("?>");
    report
        .add(
            &RULE,
            range.clone(),
            format!("currypp builds text from {}, which comes out escaped", quoted(text)),
        )
        .fix(|cx| Fix::guess("Remove it", [delete_with_line(cx, range)]).filter(|_| is_whole))
        .expensive_guess(switch_to_offside_pp);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn comments_and_cdata() {
        check(
            "xml",
            &["<a>\n  <!-- b -->\n  <c>", "<a><![CDATA[b]]>"],
            expect![[r#"
            warning markup-as-text "<!-- b -->": currypp builds text from `<!-- b -->`, which comes out escaped
              guess Remove it: "<a>\n  <c>"
              guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <a>\n    <!-- b -->\n    <c>''\n"
            warning markup-as-text "<![CDATA[b]]>": currypp builds text from `<![CDATA[b]]>`, which comes out escaped
              guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <a><![CDATA[b]]>''\n"
        "#]],
        );
        quiet("html", &["<!DOCTYPE html>\n<p>a"]);
    }
}
