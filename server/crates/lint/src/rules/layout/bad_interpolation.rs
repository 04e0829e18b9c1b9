use std::ops::Range;

use offside_base::{BlockContext, Severity};
use offside_markup::{At, FaultKind, Span};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An interpolation is not closed on its line, is empty, or puts a node into an attribute.
    ///
    /// ## Why
    ///
    /// `{` always starts an expression; a literal brace is written `\{`. An attribute takes only
    /// strings, which have single braces.
    ///
    /// currypp accepts the first two: it takes the rest of the text for the expression, and drops
    /// an empty one. There they are warnings.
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
            // Under currypp, `cut-interpolation` first looks for what ended the expression.
            FaultKind::UnclosedInterpolation if !node.is_currypp() => {
                report_unclosed(range, end_of_text(at, fault.span), false, report);
            }
            FaultKind::EmptyInterpolation => report_empty(range, node.is_currypp(), report),
            FaultKind::NodeInAttribute => report_node_in_attribute(range, report),
            _ => {}
        }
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

/// How a reading writes a brace that is text.
pub(crate) fn literal_brace(cx: BlockContext) -> &'static str {
    if cx.is_currypp() { "{\"\\123\"}" } else { "\\{" }
}

fn escape(cx: BlockContext, range: Range<usize>) -> Option<Fix> {
    let escaped = cx.document.slice(range.clone()).replace('{', literal_brace(cx));
    Fix::guess("Make the brace text", [TextEdit::replace(range, escaped)])
}

/// `range` is the opener, and `end` where its text or value ends.
pub(crate) fn report_unclosed(
    range: Range<usize>,
    end: usize,
    is_currypp: bool,
    report: &mut Report,
) {
    let closer = "}".repeat(range.len().min(2));
    let (message, severity) = match is_currypp {
        true => (
            format!(
                "`{closer}` is missing, so currypp takes the rest of this text for the expression"
            ),
            Severity::Warning,
        ),
        false => (
            format!("`{closer}` is missing on this line; a brace that is text is written `\\{{`"),
            RULE.severity,
        ),
    };
    report
        .add(&RULE, range.clone(), message)
        .severity(severity)
        .fix(|cx| {
            let rest = cx.text_between(range.end, end.min(cx.document.line_range(range.end).end));
            let expression = rest.trim_ascii_end();
            let is_balanced = !expression.contains('{') && expression.matches('"').count() % 2 == 0;
            let missing = closer
                .len()
                .checked_sub(expression.matches('}').count())
                .filter(|&missing| missing > 0 && is_balanced)?;
            let edit = TextEdit::insert(range.end + expression.len(), &closer[..missing]);
            Fix::guess(format!("Insert `{closer}`"), [edit]).filter(|_| !expression.is_empty())
        })
        .fix(|cx| escape(cx, range));
}

fn report_empty(range: Range<usize>, is_currypp: bool, report: &mut Report) {
    let severity = if is_currypp { Severity::Warning } else { RULE.severity };
    report
        .add(&RULE, range.clone(), "this interpolation has no expression")
        .severity(severity)
        .fix(|cx| escape(cx, range.clone()))
        .fix(|_| Fix::guess("Remove it", [TextEdit::delete(range)]));
}

fn report_node_in_attribute(range: Range<usize>, report: &mut Report) {
    let braces = [range.start..range.start + 1, range.end - 1..range.end];
    report
        .add(&RULE, range, "an attribute takes a string, not a node")
        .fix(|_| Fix::guess("Use single braces", braces.map(TextEdit::delete)));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn closes_or_escapes() {
        check(
            "ohtml",
            &["<p title=\"{a\">{{b}", "<p>{}", "<p title={{a}}>"],
            expect![[r#"
            error bad-interpolation "{": `}` is missing on this line; a brace that is text is written `\{`
              guess Insert `}`: "<p title=\"{a}\">{{b}"
              guess Make the brace text: "<p title=\"\\{a\">{{b}"
            error bad-interpolation "{{": `}}` is missing on this line; a brace that is text is written `\{`
              guess Insert `}}`: "<p title=\"{a\">{{b}}"
              guess Make the brace text: "<p title=\"{a\">\\{\\{b}"
            error bad-interpolation "{}": this interpolation has no expression
              guess Make the brace text: "<p>\\{}"
              guess Remove it: "<p>"
            error bad-interpolation "{{a}}": an attribute takes a string, not a node
              guess Use single braces: "<p title={a}>"
        "#]],
        );
        check(
            "html",
            &["<p>{a\n<p>b", "<p>{ }"],
            expect![[r#"
            warning bad-interpolation "{": `}` is missing, so currypp takes the rest of this text for the expression
              guess Insert `}`: "<p>{a}\n<p>b"
              guess Make the brace text: "<p>{\"\\123\"}a\n<p>b"
            warning bad-interpolation "{ }": this interpolation has no expression
              guess Make the brace text: "<p>{\"\\123\"} }"
              guess Remove it: "<p>"
        "#]],
        );
    }
}
