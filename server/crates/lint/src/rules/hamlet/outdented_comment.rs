use offside_base::BlockContext;
use offside_markup::{At, Kind, Verbatim};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::neighbours::{sibling_after, sibling_before};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An HTML comment further left than the lines around it ends their parent.
    ///
    /// ## Why
    ///
    /// A `<!-- -->` line counts as a line of text, so it closes what is not further left than it,
    /// and takes the deeper lines after it for its own. A `$#` comment may stand in any column.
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
    let is_comment =
        *previous.kind() == Kind::Verbatim(Verbatim::Comment) && previous.starts_line();
    if is_comment && node.at.column() > previous.column() {
        report.revisit(previous, revisit);
    }
}

fn revisit(cx: BlockContext, at: At, report: &mut Report) {
    let (Some(closed), Some(next)) = (sibling_before(cx, at), sibling_after(cx, at)) else {
        return;
    };
    let is_parent = closed.element().is_none_or(|element| !element.void && !element.is_inline());
    if !is_parent || closed.content_column().is_none_or(|column| next.column() < column) {
        return;
    }
    let message = format!(
        "this comment ends {}, so the lines after it are outside that",
        quoted(closed.text())
    );
    report
        .add(&RULE, at.token_range(), message)
        .related(closed.token_range(), "ended by the comment")
        .fix(|_| {
            let spaces = " ".repeat((next.column() - at.column()) as usize);
            Fix::guess("Indent the comment", [TextEdit::insert(at.token_range().start, spaces)])
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &["<div>\n  <p>a\n<!-- b -->\n  <p>c"],
            expect![[r#"
            warning outdented-comment "<!-- b -->": this comment ends `<div>`, so the lines after it are outside that
              guess Indent the comment: "<div>\n  <p>a\n  <!-- b -->\n  <p>c"
        "#]],
        );
        quiet("hamlet", &["<!-- a -->\n  <p>b", "<p>a\n<!-- b -->\n<p>c"]);
    }
}
