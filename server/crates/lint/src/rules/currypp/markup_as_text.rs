//! Reports comments and declarations in an `xml` block, which currypp turns into text.

use offside_base::BlockContext;
use offside_base::edits::delete_with_line;
use offside_markup::{At, Part};
use offside_text::display::quoted;

use super::text_kind::TextKind;
use super::workarounds::switch_to_offside_pp;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// In an `xml` block, currypp turns a comment, CDATA section, doctype or processing instruction
    /// into text.
    ///
    /// ## Why
    ///
    /// The markup becomes part of the document's content, with its `<` escaped. For a comment, use
    /// a Curry comment outside the block.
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
    let at = node.at;
    let message =
        format!("currypp reads {} as text, so it is escaped in the output", quoted(at.text()));
    report
        .add(&RULE, at.token_range(), message)
        .fix(|cx| remove_markup(cx, at))
        .expensive_guess(switch_to_offside_pp);
}

/// Removes the token if it is a complete comment or processing instruction.
fn remove_markup(cx: BlockContext, at: At) -> Option<Fix> {
    let text = at.text();
    let title = if text.starts_with("<!--") && text.find("-->") == Some(text.len() - "-->".len()) {
        "Remove the comment"
    } else if text.ends_with("?>") {
        "Remove the processing instruction"
    } else {
        return None;
    };
    Fix::guess(title, [delete_with_line(cx, at.token_range())])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_comments_and_cdata_sections() {
        check(
            "xml",
            &["<a>\n  <!-- b -->\n  <c>", "<a><![CDATA[b]]>"],
            expect![[r#"
                warning markup-as-text "<!-- b -->": currypp reads `<!-- b -->` as text, so it is escaped in the output
                  guess Remove the comment: "<a>\n  <c>"
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <a>\n    <!-- b -->\n    <c>''\n"
                warning markup-as-text "<![CDATA[b]]>": currypp reads `<![CDATA[b]]>` as text, so it is escaped in the output
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <a><![CDATA[b]]>''\n"
            "#]],
        );
        quiet("html", &["<!DOCTYPE html>\n<p>a"]);
    }
}
