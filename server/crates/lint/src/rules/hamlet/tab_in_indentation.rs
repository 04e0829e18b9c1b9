//! A tab in the indentation of a Hamlet line.

use offside_markup::{At, Span};
use offside_text::edit::TextEdit;
use offside_text::lines::{column_after, line_start};

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A Hamlet line is indented with a tab.
    ///
    /// ## Why
    ///
    /// Hamlet measures indentation in spaces and rejects tabs, even on a line that is otherwise
    /// blank.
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
    let at = node.at;
    let start = at.locate(span).start;
    let tabs_len = at.slice(span).trim_end_matches(' ').len();
    let message = "tab in indentation: Hamlet allows only spaces";
    report.add(&RULE, start..start + tabs_len, message).fix(|_| expand_tabs(at, span));
}

/// `span` is the indentation from its first tab on.
fn expand_tabs(at: At, span: Span) -> Option<Fix> {
    let start = span.start as usize;
    let start_column = column_after(0, &at.source()[line_start(at.source(), start)..start]);
    let end_column = column_after(start_column, at.slice(span));
    let is_blank_line = span.end as usize != at.lead().len() || at.text().is_empty();
    let width = if is_blank_line { 0 } else { end_column - start_column };
    let edit = TextEdit::replace(at.locate(span), " ".repeat(width as usize));
    Fix::safe("Replace the tabs with spaces", [edit])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn replaces_tabs_with_spaces() {
        check(
            "hamlet",
            &["<ul>\n  \t<li>a", "a\n\t\nb\n"],
            expect![[r#"
                error tab-in-indentation "\t": tab in indentation: Hamlet allows only spaces
                  safe Replace the tabs with spaces: "<ul>\n        <li>a"
                error tab-in-indentation "\t": tab in indentation: Hamlet allows only spaces
                  safe Replace the tabs with spaces: "a\n\nb\n"
            "#]],
        );
    }

    #[test]
    fn allows_tabs_that_hamlet_accepts() {
        quiet("hamlet", &["<p\n\t.a>b\tc", "\t$newline never\na"]);
    }
}
