use offside_markup::Element;

use super::missing_end_tag::likely_end;
use super::rule;
use crate::TextEdit;
use crate::check::{Fix, Report, Site, edits};

rule! {
    /// currypp treats `pre`, `script` and `style` as strict in `xml` too.
    ///
    /// ## Why
    ///
    /// Columns count for nothing inside them, and all white space is text. Without an end tag
    /// they take the rest of the block.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``xml
    ///   <style>bold
    ///   <size>12''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``xml
    ///   <style>bold</style>
    ///   <size>12''
    /// ```
    pub(crate) static RULE = "strict-in-xml", Warning;
}

pub(super) fn check(site: Site, element: &Element, report: &mut Report) {
    let (at, name) = (site.at, &element.name);
    let range = at.locate(element.name_span);
    if at.end_tag().is_none() {
        let message = format!(
            "currypp closes `{name}` only at an end tag, in xml too, so it takes in all that follows"
        );
        report
            .add(&RULE, range, message)
            .fix(|scene| {
                let end = likely_end(scene, at);
                let is_one_line = scene.cx.document.line_of(end)
                    == scene.cx.document.line_of(at.token_range().start);
                Fix::guess(
                    format!("Insert `</{name}>`"),
                    [TextEdit::insert(end, format!("</{name}>"))],
                )
                .filter(|_| is_one_line)
            })
            .costly_guess(edits::leave_currypp);
    } else if at.descendants().skip(1).any(|below| below.starts_line()) {
        let message = format!(
            "currypp ignores columns inside `{name}` and keeps its white space as text, in xml too"
        );
        report.add(&RULE, range, message).costly_guess(edits::leave_currypp);
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

    #[test]
    fn without_an_end_tag_or_over_lines() {
        check(
            "xml",
            &["<pre>a\n<b>c", "<style>\n  <b>c</b>\n</style>"],
            expect![[r#"
            warning strict-in-xml "pre": currypp closes `pre` only at an end tag, in xml too, so it takes in all that follows
              guess Insert `</pre>`: "<pre>a</pre>\n<b>c"
              guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <pre>a\n  <b>c''\n"
            warning strict-in-xml "style": currypp ignores columns inside `style` and keeps its white space as text, in xml too
              guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <style>\n    <b>c</b>\n  </style>''\n"
        "#]],
        );
        quiet("xml", &["<style/>", "<script>a</script>"]);
    }
}
