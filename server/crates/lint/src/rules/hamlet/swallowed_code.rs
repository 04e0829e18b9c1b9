use offside_base::BlockContext;
use offside_markup::{At, PartKind};
use offside_text::edit::TextEdit;

use super::neighbours::{final_text, is_glued, sibling_after};
use crate::check::Content;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A `//` comment in a script runs on over the next line.
    ///
    /// ## Why
    ///
    /// Hamlet drops the line break before a deeper line, after the last of those, and beside a
    /// control line. In `$newline never` it drops all. The code that follows then becomes part of
    /// the comment.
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
    let text = final_text(previous).filter(|_| node.ancestors.hamlet.content == Content::Script);
    if text.and_then(comment_start).is_some() && !node.at.text().starts_with("//") {
        report.revisit(previous, revisit);
    }
}

fn revisit(cx: BlockContext, previous: At, report: &mut Report) {
    let (Some(text), Some(next)) = (final_text(previous), sibling_after(cx, previous)) else {
        return;
    };
    let is_joined = text.text().ends_with('#');
    let is_swallowed = next.text() != "\\" && (is_joined || is_glued(cx, previous, text, next));
    let Some(start) = comment_start(text).filter(|_| is_swallowed) else { return };
    let end = text.token_range().end;
    let message = "Hamlet drops the line break after this comment, so it swallows the next line";
    report.add(&RULE, start..end, message).fix(|_| {
        let end = end - usize::from(is_joined);
        let edits = [TextEdit::replace(start..start + 2, "/*"), TextEdit::insert(end, " */")];
        Fix::safe("Make it a block comment", edits).filter(|_| !text.text().contains("*/"))
    });
}

/// Where a `//` stands outside strings, at the line's start or after a blank or a `;`.
fn comment_start(text: At) -> Option<usize> {
    let (mut quote, mut before) = (None, b' ');
    for part in text.text_parts().iter().filter(|part| part.kind == PartKind::Text) {
        let bytes = text.slice(part.span).as_bytes();
        for (index, &byte) in bytes.iter().enumerate() {
            match byte {
                _ if before == b'\\' => {}
                b'"' | b'\'' | b'`' if quote.is_none() => quote = Some(byte),
                _ if quote == Some(byte) => quote = None,
                b'/' if quote.is_none()
                    && bytes[index..].starts_with(b"//")
                    && b" \t;{})".contains(&before) =>
                {
                    return Some(text.locate(part.span).start + index);
                }
                _ => {}
            }
            before = byte;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &[
                "<script>\n  f(() => {\n    a(); // b\n  });",
                "$newline never\n<script>\n  // a\n  b();",
            ],
            expect![[r#"
                warning swallowed-code "// b": Hamlet drops the line break after this comment, so it swallows the next line
                  safe Make it a block comment: "<script>\n  f(() => {\n    a(); /* b */\n  });"
                warning swallowed-code "// a": Hamlet drops the line break after this comment, so it swallows the next line
                  safe Make it a block comment: "$newline never\n<script>\n  /* a */\n  b();"
            "#]],
        );
        quiet("hamlet", &["<script>\n  // a\n  b(\"c //d\", {\n    e: 1 });\n  // f"]);
    }
}
