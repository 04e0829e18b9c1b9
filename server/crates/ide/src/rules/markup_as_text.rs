use super::rule;
use crate::check::{Fix, Report, Site, edits, quoted};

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

pub(super) fn report(site: Site, report: &mut Report) {
    let (text, range) = (site.at.text(), site.at.token_range());
    let is_whole = (text.starts_with("<!--") && text.find("-->") == Some(text.len() - 3))
        || text.ends_with("?>");
    report
        .add(
            &RULE,
            range.clone(),
            format!("currypp builds text from {}, which comes out escaped", quoted(text)),
        )
        .fix(|scene| {
            Fix::guess("Remove it", [edits::delete_with_line(scene, range)]).filter(|_| is_whole)
        })
        .costly_guess(edits::leave_currypp);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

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
