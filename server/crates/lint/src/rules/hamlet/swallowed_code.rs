//! A JavaScript line comment that loses its line break.

use offside_base::BlockContext;
use offside_markup::{At, PartKind};
use offside_text::edit::TextEdit;

use super::neighbours::{final_text, is_joined, sibling_after};
use super::token::end_before_hash;
use crate::check::{Content, Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A `//` comment in a script also comments out the next line.
    ///
    /// ## Why
    ///
    /// Hamlet omits the line break before and after a block of more deeply indented lines, and
    /// next to a control line. With `$newline never` it omits all line breaks. The code that
    /// follows then becomes part of the comment.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <script>
    ///   if (ready) { // start
    ///     go();
    ///   }
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <script>
    ///   if (ready) { /* start */
    ///     go();
    ///   }
    /// ```
    pub(crate) static RULE = "swallowed-code", Warning;
}

pub(crate) fn check(previous: At, node: NodeContext, report: &mut Report) {
    if node.ancestors.hamlet.content != Content::Script || node.at.text().starts_with("//") {
        return;
    }
    if final_text(previous).and_then(comment_start).is_some() {
        report.revisit(previous, revisit);
    }
}

fn revisit(cx: BlockContext, previous: At, report: &mut Report) {
    let Some(text) = final_text(previous) else { return };
    let Some(next) = sibling_after(cx, previous) else { return };
    // A lone backslash renders a line break.
    if next.text() == "\\" {
        return;
    }
    if !text.text().ends_with('#') && !is_joined(cx, previous, text, next) {
        return;
    }
    let Some(start) = comment_start(text) else { return };
    let message = "this also comments out the next line, because Hamlet omits the line break";
    report
        .add(&RULE, start..text.token_range().end, message)
        .fix(|_| convert_to_block_comment(text, start));
}

/// Returns the offset of a `//` that is outside strings, and does not look like part of a URL.
fn comment_start(text: At) -> Option<usize> {
    const ALLOWED_BEFORE: &[u8] = b" \t;{})";

    let mut open_quote = None;
    let mut previous = b' ';
    for part in text.text_parts().iter().filter(|part| part.kind == PartKind::Text) {
        let bytes = text.slice(part.span).as_bytes();
        for (index, &byte) in bytes.iter().enumerate() {
            match byte {
                _ if previous == b'\\' => {}
                _ if open_quote == Some(byte) => open_quote = None,
                _ if open_quote.is_some() => {}
                b'"' | b'\'' | b'`' => open_quote = Some(byte),
                b'/' if bytes[index..].starts_with(b"//") && ALLOWED_BEFORE.contains(&previous) => {
                    return Some(text.locate(part.span).start + index);
                }
                _ => {}
            }
            previous = byte;
        }
    }
    None
}

fn convert_to_block_comment(text: At, start: usize) -> Option<Fix> {
    if text.text().contains("*/") {
        return None;
    }
    let edits = [
        TextEdit::replace(start..start + "//".len(), "/*"),
        TextEdit::insert(end_before_hash(text), " */"),
    ];
    Fix::safe("Convert to a `/* */` comment", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn converts_the_comment_to_a_block_comment() {
        check(
            "hamlet",
            &[
                "<script>\n  f(() => {\n    a(); // b\n  });",
                "$newline never\n<script>\n  // a\n  b();",
            ],
            expect![[r#"
                warning swallowed-code "// b": this also comments out the next line, because Hamlet omits the line break
                  safe Convert to a `/* */` comment: "<script>\n  f(() => {\n    a(); /* b */\n  });"
                warning swallowed-code "// a": this also comments out the next line, because Hamlet omits the line break
                  safe Convert to a `/* */` comment: "$newline never\n<script>\n  /* a */\n  b();"
            "#]],
        );
    }

    #[test]
    fn allows_comments_that_keep_their_line_break() {
        quiet("hamlet", &["<script>\n  // a\n  b(\"c //d\", {\n    e: 1 });\n  // f"]);
    }
}
