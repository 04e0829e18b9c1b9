use std::ops::Range;

use offside_base::BlockContext;
use offside_markup::hamlet::Refusal;
use offside_markup::{At, FaultKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A line of a Hamlet template ends in a carriage return alone.
    ///
    /// ## Why
    ///
    /// Hamlet takes LF and CRLF for line ends, and refuses a CR by itself. The first of a run is
    /// reported, and the fix mends all.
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

/// How many findings back another one spares this one.
const LOOKBACK: usize = 16;

fn returns(at: At) -> impl Iterator<Item = Range<usize>> {
    let faults = at.node.faults().iter();
    let lone = faults.filter(|fault| fault.kind == FaultKind::Hamlet(Refusal::LoneCarriageReturn));
    lone.map(move |fault| at.locate(fault.span))
}

pub(crate) fn revisit(cx: BlockContext, at: At, report: &mut Report) {
    let is_reported = report.found().rev().take(LOOKBACK).any(|found| found.code == RULE.code);
    let Some(first) = returns(at).next().filter(|_| !is_reported) else { return };
    let message = "Hamlet refuses a carriage return without a line feed; end lines with LF or CRLF";
    report.add(&RULE, first, message).fix(|_| {
        let line_break = if cx.document.line_break() == "\r\n" { "\r\n" } else { "\n" };
        let all = cx.block.root().descendants().flat_map(returns);
        let edits: Vec<_> = all.map(|range| TextEdit::replace(range, line_break)).collect();
        Fix::safe("Use line feeds", edits)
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
            &["<p>a\r<p>b\r\rc\r"],
            expect![[r#"
            error lone-carriage-return "\r": Hamlet refuses a carriage return without a line feed; end lines with LF or CRLF
              safe Use line feeds: "<p>a\n<p>b\n\nc\n"
        "#]],
        );
        quiet("hamlet", &["<p\r.a>b\r\nc"]);
    }
}
