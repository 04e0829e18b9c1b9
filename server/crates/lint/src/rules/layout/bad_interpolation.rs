//! Reports unclosed, empty and misplaced interpolations.

use std::ops::Range;

use offside_base::{BlockContext, Severity};
use offside_markup::{At, FaultKind, Reading, Span};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::currypp::workarounds::BRACE_IN_TEXT;
use crate::rules::rule;

rule! {
    /// An interpolation is not closed on its line, is empty, or inserts a node into an attribute.
    ///
    /// ## Why
    ///
    /// `{` always starts an interpolation. Write `\{` for a literal brace. An attribute value
    /// accepts only string interpolations, which have single braces.
    ///
    /// currypp accepts the first two mistakes: it reads the rest of the text as the expression, and
    /// it drops an empty interpolation. In a block that currypp compiles, they are reported as
    /// warnings.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <p>Hello {name
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <p>Hello {name}
    /// ```
    pub(crate) static RULE = "bad-interpolation", Error;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    let at = node.at;
    for fault in at.faults() {
        let range = at.locate(fault.span);
        match fault.kind {
            // For currypp, `cut-interpolation` first looks for what ended the expression.
            FaultKind::UnclosedInterpolation if !node.is_currypp() => {
                report_unclosed(range, end_of_text(at, fault.span), node.dialect.reading, report);
            }
            FaultKind::EmptyInterpolation => report_empty(range, node.dialect.reading, report),
            FaultKind::NodeInAttribute => report_node_in_attribute(range, report),
            _ => {}
        }
    }
}

/// `text_end` is the end of the text or attribute value that contains `opener`.
pub(in crate::rules) fn report_unclosed(
    opener: Range<usize>,
    text_end: usize,
    reading: Reading,
    report: &mut Report,
) {
    let closer = "}".repeat(opener.len().min("{{".len()));
    let detail = match reading {
        Reading::Currypp => ", so currypp reads the rest of the text as the expression",
        Reading::Standard | Reading::Hamlet => " on this line; write `\\{` for a literal brace",
    };
    report
        .add(&RULE, opener.clone(), format!("unclosed interpolation: missing `{closer}`{detail}"))
        .severity(severity(reading))
        .fix(|cx| add_closer(cx, opener.end, text_end, &closer))
        .fix(|cx| escape_braces(cx, opener));
}

fn report_empty(range: Range<usize>, reading: Reading, report: &mut Report) {
    report
        .add(&RULE, range.clone(), "empty interpolation: expected an expression")
        .severity(severity(reading))
        .fix(|cx| escape_braces(cx, range.clone()))
        .fix(|_| Fix::guess("Remove the empty interpolation", [TextEdit::delete(range)]));
}

fn report_node_in_attribute(range: Range<usize>, report: &mut Report) {
    let message = "node interpolation is not allowed in an attribute value, which must be a string";
    report.add(&RULE, range.clone(), message).fix(|_| use_single_braces(range));
}

/// currypp compiles unclosed and empty interpolations, so they are not errors there.
fn severity(reading: Reading) -> Severity {
    match reading {
        Reading::Currypp => Severity::Warning,
        Reading::Standard | Reading::Hamlet => RULE.severity,
    }
}

/// Returns where the text or the attribute value that contains `span` ends, before any quote.
fn end_of_text(at: At, span: Span) -> usize {
    let attributes = at.element().map_or(&[][..], |element| &element.attributes);
    let index = attributes.partition_point(|attribute| attribute.span().end < span.end);
    match attributes.get(index).and_then(|attribute| attribute.value.as_ref()) {
        Some(value) => at.locate(value.span).end - usize::from(value.quote.is_some()),
        None => at.token_range().end,
    }
}

/// Closes the expression that begins at `start`, at the end of its line or text.
fn add_closer(cx: BlockContext, start: usize, text_end: usize, closer: &str) -> Option<Fix> {
    let rest = cx.text_between(start, text_end.min(cx.document.line_range(start).end));
    let expression = rest.trim_ascii_end();
    let is_balanced =
        !expression.contains('{') && expression.matches('"').count().is_multiple_of(2);
    let missing = closer.len().saturating_sub(expression.matches('}').count());
    if expression.is_empty() || !is_balanced || missing == 0 {
        return None;
    }
    let edit = TextEdit::insert(start + expression.len(), &closer[..missing]);
    Fix::guess(format!("Close the interpolation with `{closer}`"), [edit])
}

fn escape_braces(cx: BlockContext, range: Range<usize>) -> Option<Fix> {
    let literal_brace = if cx.is_currypp() { BRACE_IN_TEXT } else { "\\{" };
    let escaped = cx.document.slice(range.clone()).replace('{', literal_brace);
    Fix::guess("Escape the `{`", [TextEdit::replace(range, escaped)])
}

fn use_single_braces(range: Range<usize>) -> Option<Fix> {
    let outer_braces = [range.start..range.start + 1, range.end - 1..range.end];
    Fix::guess("Use single braces", outer_braces.map(TextEdit::delete))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn offers_to_close_or_escape_the_brace() {
        check(
            "ohtml",
            &["<p title=\"{a\">{{b}", "<p>{}", "<p title={{a}}>"],
            expect![[r#"
                error bad-interpolation "{": unclosed interpolation: missing `}` on this line; write `\{` for a literal brace
                  guess Close the interpolation with `}`: "<p title=\"{a}\">{{b}"
                  guess Escape the `{`: "<p title=\"\\{a\">{{b}"
                error bad-interpolation "{{": unclosed interpolation: missing `}}` on this line; write `\{` for a literal brace
                  guess Close the interpolation with `}}`: "<p title=\"{a\">{{b}}"
                  guess Escape the `{`: "<p title=\"{a\">\\{\\{b}"
                error bad-interpolation "{}": empty interpolation: expected an expression
                  guess Escape the `{`: "<p>\\{}"
                  guess Remove the empty interpolation: "<p>"
                error bad-interpolation "{{a}}": node interpolation is not allowed in an attribute value, which must be a string
                  guess Use single braces: "<p title={a}>"
            "#]],
        );
        check(
            "html",
            &["<p>{a\n<p>b", "<p>{ }"],
            expect![[r#"
                warning bad-interpolation "{": unclosed interpolation: missing `}`, so currypp reads the rest of the text as the expression
                  guess Close the interpolation with `}`: "<p>{a}\n<p>b"
                  guess Escape the `{`: "<p>{\"\\123\"}a\n<p>b"
                warning bad-interpolation "{ }": empty interpolation: expected an expression
                  guess Escape the `{`: "<p>{\"\\123\"} }"
                  guess Remove the empty interpolation: "<p>"
            "#]],
        );
    }
}
