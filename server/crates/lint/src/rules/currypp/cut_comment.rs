use offside_base::BlockContext;
use offside_markup::{Part, PartKind};
use offside_text::edit::TextEdit;

use super::text_kind::TextKind;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// currypp does not end a comment where it ends.
    ///
    /// ## Why
    ///
    /// It knows no comments, and reads one as a tag: up to the first `>` outside quotes. An
    /// apostrophe makes it swallow the markup that follows, a `>` brings the rest to life, and
    /// braces hold expressions.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <!-- it's new -->
    ///   <p>Rye''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <!-- it is new -->
    ///   <p>Rye''
    /// ```
    pub(crate) static RULE = "cut-comment", Warning;
}

pub(crate) fn check(node: NodeContext, parts: &[Part], report: &mut Report) {
    if TextKind::of(node) != TextKind::Comment {
        return;
    }
    let (text, start) = (node.at.text(), node.at.token_range().start);
    let message = match text["<!--".len()..].find("-->").map(|len| "<!--".len() + len + "-->".len())
    {
        Some(end) if end < text.len() || has_open_quote(text) => {
            "a quote in this comment makes currypp swallow what follows"
        }
        None if text.ends_with('>') => {
            "currypp ends this comment at its first `>`, and reads the rest as markup"
        }
        None => "this comment never ends",
        Some(_)
            if node.at.faults().is_empty()
                && parts.iter().all(|part| part.kind == PartKind::Text) =>
        {
            return;
        }
        Some(_) => "currypp takes the braces in this comment for an expression",
    };
    report
        .add(&RULE, start..start + "<!--".len(), message)
        .fix(|cx| defuse(cx, start + "<!--".len()));
}

fn has_open_quote(text: &str) -> bool {
    let quotes = text.chars().filter(|c| matches!(c, '"' | '\''));
    quotes
        .fold(None, |open, quote| if open == Some(quote) { None } else { open.or(Some(quote)) })
        .is_some()
}

fn defuse(cx: BlockContext, start: usize) -> Option<Fix> {
    let rest = cx.text_near(start);
    let marks = rest[..rest.find("-->")?].match_indices(['"', '\'', '>', '{']);
    let edit = |(at, mark): (usize, &str)| {
        TextEdit::replace(start + at..start + at + 1, format!("&#{};", mark.as_bytes()[0]))
    };
    Fix::safe("Write its quotes, braces and `>` as numbers", marks.map(edit).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn quotes_tags_and_braces() {
        check(
            "html",
            &["<p>a\n<!-- it's -->", "<!-- a > b -->", "<!-- {old} -->"],
            expect![[r#"
            warning cut-comment "<!--": a quote in this comment makes currypp swallow what follows
              safe Write its quotes, braces and `>` as numbers: "<p>a\n<!-- it&#39;s -->"
            warning cut-comment "<!--": currypp ends this comment at its first `>`, and reads the rest as markup
              safe Write its quotes, braces and `>` as numbers: "<!-- a &#62; b -->"
            warning cut-comment "<!--": currypp takes the braces in this comment for an expression
              safe Write its quotes, braces and `>` as numbers: "<!-- &#123;old} -->"
        "#]],
        );
        quiet("html", &["<!-- the \"new\" list -->\n<ul>\n  <!-- none -->"]);
    }
}
