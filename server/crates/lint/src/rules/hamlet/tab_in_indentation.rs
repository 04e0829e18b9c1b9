use offside_markup::Span;
use offside_text::edit::TextEdit;
use offside_text::lines::{column_after, line_start};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A tab indents a Hamlet line.
    ///
    /// ## Why
    ///
    /// Hamlet counts indentation in spaces and refuses a tab there, even on a line that is
    /// otherwise blank.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <ul>
    #[doc = " \t<li>Rye"]
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <ul>
    ///   <li>Rye
    /// ```
    pub(crate) static RULE = "tab-in-indentation", Error;
}

pub(crate) fn report(node: NodeContext, span: Span, report: &mut Report) {
    let (source, range) = (node.at.source(), node.at.locate(span));
    let start = span.start as usize;
    let tabs = node.at.slice(span).trim_end_matches(' ').len();
    let message = "Hamlet allows no tab in indentation; use spaces";
    report.add(&RULE, range.start..range.start + tabs, message).fix(|_| {
        let before = &source[line_start(source, start)..start];
        let from = column_after(0, before);
        let width = column_after(from, node.at.slice(span)) - from;
        let is_blank_line = span.end as usize != node.at.lead().len() || node.at.text().is_empty();
        let spaces = " ".repeat(if is_blank_line { 0 } else { width as usize });
        Fix::safe("Replace the tabs with spaces", [TextEdit::replace(range, spaces)])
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
            &["<ul>\n  \t<li>a", "a\n\t\nb\n"],
            expect![[r#"
            error tab-in-indentation "\t": Hamlet allows no tab in indentation; use spaces
              safe Replace the tabs with spaces: "<ul>\n        <li>a"
            error tab-in-indentation "\t": Hamlet allows no tab in indentation; use spaces
              safe Replace the tabs with spaces: "a\n\nb\n"
        "#]],
        );
        quiet("hamlet", &["<p\n\t.a>b\tc", "\t$newline never\na"]);
    }
}
