//! An HTML comment whose indentation closes an element.

use offside_base::BlockContext;
use offside_markup::{At, Kind, Verbatim};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::neighbours::{sibling_after, sibling_before};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An HTML comment is indented less than the lines around it, which closes their parent.
    ///
    /// ## Why
    ///
    /// Hamlet treats a `<!-- -->` line as a line of text. It closes every block that is indented at
    /// least as far, and the more deeply indented lines after it are nested under the comment
    /// instead. The indentation of a `$#` comment does not matter.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <div>
    ///   <p>Rye
    /// <!-- more -->
    ///   <p>Spelt
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <div>
    ///   <p>Rye
    ///   <!-- more -->
    ///   <p>Spelt
    /// ```
    pub(crate) static RULE = "outdented-comment", Warning;
}

pub(crate) fn check(previous: At, node: NodeContext, report: &mut Report) {
    let is_comment_line =
        *previous.kind() == Kind::Verbatim(Verbatim::Comment) && previous.starts_line();
    if is_comment_line && node.at.column() > previous.column() {
        report.revisit(previous, revisit);
    }
}

fn revisit(cx: BlockContext, comment: At, report: &mut Report) {
    let Some(closed) = sibling_before(cx, comment) else { return };
    let Some(next) = sibling_after(cx, comment) else { return };
    if !could_contain(closed, next) {
        return;
    }
    let parent = quoted(closed.text());
    let message = format!("this comment closes {parent}, so the following lines are outside it");
    report
        .add(&RULE, comment.token_range(), message)
        .related(closed.token_range(), "closed by the comment")
        .fix(|_| indent_to(comment, next.column()));
}

fn could_contain(parent: At, line: At) -> bool {
    parent.element().is_none_or(|element| !element.void && !element.is_inline())
        && parent.content_column().is_some_and(|column| line.column() >= column)
}

fn indent_to(comment: At, column: u32) -> Option<Fix> {
    let spaces = " ".repeat((column - comment.column()) as usize);
    Fix::guess("Indent the comment", [TextEdit::insert(comment.token_range().start, spaces)])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn indents_the_comment() {
        check(
            "hamlet",
            &["<div>\n  <p>a\n<!-- b -->\n  <p>c"],
            expect![[r#"
                warning outdented-comment "<!-- b -->": this comment closes `<div>`, so the following lines are outside it
                  guess Indent the comment: "<div>\n  <p>a\n  <!-- b -->\n  <p>c"
            "#]],
        );
    }

    #[test]
    fn allows_comments_that_do_not_change_the_nesting() {
        quiet("hamlet", &["<!-- a -->\n  <p>b", "<p>a\n<!-- b -->\n<p>c"]);
    }
}
