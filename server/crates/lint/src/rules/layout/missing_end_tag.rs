use offside_base::BlockContext;
use offside_markup::{At, Element};
use offside_text::edit::TextEdit;
use offside_text::lines::{column_after, lines};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::opens_strict_content;

rule! {
    /// A strict element has no end tag.
    ///
    /// ## Why
    ///
    /// Columns count for nothing inside `pre`, `textarea`, `script` and `style`. Only an end tag
    /// closes them, so without one they take the rest of the template.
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
    let message = format!("only `</{name}>` closes this element, so it takes in all that follows");
    report.add(&RULE, node.at.locate(element.name_span), message).fix(|cx| {
        Fix::guess(
            format!("Insert `</{name}>`"),
            [TextEdit::insert(likely_end(cx, node.at), format!("</{name}>"))],
        )
    });
}

/// The end of the last line that is indented under the element.
pub(crate) fn likely_end(cx: BlockContext, at: At) -> usize {
    let start = at.token_range().end;
    let content = cx.text_between(start, at.range().end);
    let mut end = 0;
    for (index, line) in lines(&content).enumerate() {
        let written = &content[line.clone()];
        let written =
            if index == 0 { written } else { &written[cx.dialect().margin_len(written)..] };
        let words = written.trim_ascii_start();
        if index > 0 && words.is_empty() {
            continue;
        }
        if index > 0 && column_after(0, &written[..written.len() - words.len()]) <= at.column() {
            break;
        }
        end = line.end;
    }
    start + end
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
                warning missing-end-tag "script": only `</script>` closes this element, so it takes in all that follows
                  guess Insert `</script>`: "<div>\n  <script>\n    a();\n\n    b();</script>\n\n  <p>c"
                warning missing-end-tag "textarea": only `</textarea>` closes this element, so it takes in all that follows
                  guess Insert `</textarea>`: "<textarea></textarea>\n<p>a"
                warning invalid-nesting "p": `p` may not stand in `textarea`, which holds text
            "#]],
        );
        check(
            "html",
            &["<script src=\"a.js\">\n<p>a"],
            expect![[r#"
                warning missing-end-tag "script": only `</script>` closes this element, so it takes in all that follows
                  guess Insert `</script>`: "<script src=\"a.js\"></script>\n<p>a"
            "#]],
        );
        quiet("ohtml", &["<pre><code>a</pre>", "<textarea/>"]);
    }
}
