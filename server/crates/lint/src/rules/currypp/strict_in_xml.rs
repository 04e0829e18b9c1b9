use offside_markup::Element;
use offside_text::edit::TextEdit;

use super::workarounds::switch_to_offside_pp;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::layout::missing_end_tag::likely_end;
use crate::rules::rule;
use crate::rules::tree::opens_strict_content;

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

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    if node.is_html() || !opens_strict_content(node, element) {
        return;
    }
    let (at, name) = (node.at, &element.name);
    let range = at.locate(element.name_span);
    if at.end_tag().is_none() {
        let message = format!(
            "currypp closes `{name}` only at an end tag, in xml too, so it takes in all that follows"
        );
        report
            .add(&RULE, range, message)
            .fix(|cx| {
                let end = likely_end(cx, at);
                let is_one_line =
                    cx.document.line_of(end) == cx.document.line_of(at.token_range().start);
                Fix::guess(
                    format!("Insert `</{name}>`"),
                    [TextEdit::insert(end, format!("</{name}>"))],
                )
                .filter(|_| is_one_line)
            })
            .expensive_guess(switch_to_offside_pp);
    } else if at.descendants().skip(1).any(|below| below.starts_line()) {
        let message = format!(
            "currypp ignores columns inside `{name}` and keeps its white space as text, in xml too"
        );
        report.add(&RULE, range, message).expensive_guess(switch_to_offside_pp);
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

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
