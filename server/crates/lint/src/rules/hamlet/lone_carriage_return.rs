//! A carriage return that is not part of CRLF.

use std::ops::Range;

use offside_base::BlockContext;
use offside_markup::hamlet::Refusal;
use offside_markup::{At, FaultKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A Hamlet line ends with a carriage return (CR) that no line feed follows.
    ///
    /// ## Why
    ///
    /// Hamlet accepts LF and CRLF line endings, and rejects a lone CR. Only the first of a series
    /// is reported, and its fix converts all of them.
    ///
    /// ## Bad
    ///
    /// ```text
    /// <p>Rye␍<p>Spelt
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p>Rye
    /// <p>Spelt
    /// ```
    pub(crate) static RULE = "lone-carriage-return", Error;
}

/// The rule is not reported again while it is among this many latest diagnostics.
const RECENT_DIAGNOSTICS: usize = 16;

pub(crate) fn revisit(cx: BlockContext, at: At, report: &mut Report) {
    if report.found().rev().take(RECENT_DIAGNOSTICS).any(|found| found.code == RULE.code) {
        return;
    }
    let Some(first) = lone_carriage_returns(at).next() else { return };
    let message = "carriage return without a line feed: Hamlet accepts only LF and CRLF";
    report.add(&RULE, first, message).fix(|_| convert_line_endings(cx));
}

fn lone_carriage_returns(at: At) -> impl Iterator<Item = Range<usize>> {
    at.node
        .faults()
        .iter()
        .filter(|fault| fault.kind == FaultKind::Hamlet(Refusal::LoneCarriageReturn))
        .map(move |fault| at.locate(fault.span))
}

fn convert_line_endings(cx: BlockContext) -> Option<Fix> {
    let line_break = if cx.document.line_break() == "\r\n" { "\r\n" } else { "\n" };
    let ranges = cx.block.root().descendants().flat_map(lone_carriage_returns);
    let edits: Vec<_> = ranges.map(|range| TextEdit::replace(range, line_break)).collect();
    Fix::safe("Convert the CR line endings", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_the_first_and_fixes_all() {
        check(
            "hamlet",
            &["<p>a\r<p>b\r\rc\r"],
            expect![[r#"
                error lone-carriage-return "\r": carriage return without a line feed: Hamlet accepts only LF and CRLF
                  safe Convert the CR line endings: "<p>a\n<p>b\n\nc\n"
            "#]],
        );
    }

    #[test]
    fn allows_crlf_and_a_carriage_return_inside_a_tag() {
        quiet("hamlet", &["<p\r.a>b\r\nc"]);
    }
}
