//! Reports a strict HTML element that is never closed.

use offside_markup::Element;

use super::strict_elements::{add_end_tag, likely_end};
use crate::check::{NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::opens_strict_content;

rule! {
    /// A `pre`, `textarea`, `script` or `style` element has no end tag.
    ///
    /// ## Why
    ///
    /// These are the strict elements: indentation is ignored inside them, and only an end tag
    /// closes them. Without one, the element contains the rest of the template.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <pre>rye
    /// <p>Enjoy
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <pre>rye</pre>
    /// <p>Enjoy
    /// ```
    pub(crate) static RULE = "missing-end-tag", Warning;
}

pub(crate) fn check(node: NodeContext, element: &Element, report: &mut Report) {
    if !node.is_html() || !opens_strict_content(node, element) || node.at.end_tag().is_some() {
        return;
    }
    let name = &element.name;
    let message = format!(
        "missing `</{name}>`: indentation does not close this element, so it contains everything \
         after it"
    );
    report
        .add(&RULE, node.at.locate(element.name_span), message)
        .fix(|cx| add_end_tag(likely_end(cx, node.at), name));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_end_tag_goes_after_the_indented_lines() {
        check(
            "ohtml",
            &["<div>\n  <script>\n    a();\n\n    b();\n\n  <p>c", "<textarea>\n<p>a"],
            expect![[r#"
                warning missing-end-tag "script": missing `</script>`: indentation does not close this element, so it contains everything after it
                  guess Add the missing `</script>`: "<div>\n  <script>\n    a();\n\n    b();</script>\n\n  <p>c"
                warning missing-end-tag "textarea": missing `</textarea>`: indentation does not close this element, so it contains everything after it
                  guess Add the missing `</textarea>`: "<textarea></textarea>\n<p>a"
                warning invalid-nesting "p": `p` is not allowed in `textarea`, which accepts text
            "#]],
        );
        check(
            "html",
            &["<script src=\"a.js\">\n<p>a"],
            expect![[r#"
                warning missing-end-tag "script": missing `</script>`: indentation does not close this element, so it contains everything after it
                  guess Add the missing `</script>`: "<script src=\"a.js\"></script>\n<p>a"
            "#]],
        );
        quiet("ohtml", &["<pre><code>a</pre>", "<textarea/>"]);
    }
}
