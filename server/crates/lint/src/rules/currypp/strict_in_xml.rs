//! Reports XML elements that currypp treats like HTML's strict elements of the same name.

use offside_base::BlockContext;
use offside_markup::{At, Element};

use super::workarounds::switch_to_offside_pp;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::layout::strict_elements::{add_end_tag, likely_end};
use crate::rules::rule;
use crate::rules::tree::opens_strict_content;

rule! {
    /// currypp ignores indentation inside `pre`, `script` and `style`, even in an `xml` block.
    ///
    /// ## Why
    ///
    /// currypp treats them as strict elements, as it does in HTML: all whitespace inside them is
    /// text, and only an end tag closes them. Without one, the element contains the rest of the
    /// block.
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
    let at = node.at;
    let name = &element.name;
    let range = at.locate(element.name_span);
    if at.end_tag().is_none() {
        let message = format!(
            "missing `</{name}>`: currypp needs it even in XML, so this element contains \
             everything after it"
        );
        report
            .add(&RULE, range, message)
            .fix(|cx| close_on_same_line(cx, at, name))
            .expensive_guess(switch_to_offside_pp);
    } else if at.descendants().skip(1).any(|descendant| descendant.starts_line()) {
        let message = format!(
            "currypp ignores indentation inside `{name}` and keeps its whitespace as text, \
             even in XML"
        );
        report.add(&RULE, range, message).expensive_guess(switch_to_offside_pp);
    }
}

/// An end tag on a later line would not help, because the indentation before it would become text.
fn close_on_same_line(cx: BlockContext, at: At, name: &str) -> Option<Fix> {
    let end = likely_end(cx, at);
    if cx.document.line_of(end) != cx.document.line_of(at.token_range().start) {
        return None;
    }
    add_end_tag(end, name)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_unclosed_and_multi_line_elements() {
        check(
            "xml",
            &["<pre>a\n<b>c", "<style>\n  <b>c</b>\n</style>"],
            expect![[r#"
                warning strict-in-xml "pre": missing `</pre>`: currypp needs it even in XML, so this element contains everything after it
                  guess Add the missing `</pre>`: "<pre>a</pre>\n<b>c"
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <pre>a\n  <b>c''\n"
                warning strict-in-xml "style": currypp ignores indentation inside `style` and keeps its whitespace as text, even in XML
                  guess Compile this module with offside-pp: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``xml\n  <style>\n    <b>c</b>\n  </style>''\n"
            "#]],
        );
        quiet("xml", &["<style/>", "<script>a</script>"]);
    }
}
