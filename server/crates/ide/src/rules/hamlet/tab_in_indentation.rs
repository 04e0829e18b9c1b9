use offside_markup::{Span, text};

use crate::TextEdit;
use crate::check::{Fix, Report, Site};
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

pub(super) fn report(site: Site, span: Span, report: &mut Report) {
    let (source, range) = (site.at.source(), site.at.locate(span));
    let start = span.start as usize;
    let tabs = site.at.slice(span).trim_end_matches(' ').len();
    let message = "Hamlet allows no tab in indentation; use spaces";
    report.add(&RULE, range.start..range.start + tabs, message).fix(|_| {
        let before = &source[text::line_start(source, start)..start];
        let from = text::column_after(0, before);
        let width = text::column_after(from, site.at.slice(span)) - from;
        let is_blank_line = span.end as usize != site.at.lead().len() || site.at.text().is_empty();
        let spaces = " ".repeat(if is_blank_line { 0 } else { width as usize });
        Fix::safe("Replace the tabs with spaces", [TextEdit::replace(range, spaces)])
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::check::harness::{check, quiet};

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
