//! Reports a tag that lacks its `>` or a closing quote.

use std::ops::Range;

use offside_base::BlockContext;
use offside_markup::{At, FaultKind, Reading};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::fault_range;

rule! {
    /// A tag is missing its `>`, or has an unclosed quote.
    ///
    /// ## Why
    ///
    /// The template cannot be parsed beyond the tag. currypp crashes without reporting a position.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <a href="/menu>Menu
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <a href="/menu">Menu
    /// ```
    pub(crate) static RULE = "unclosed-tag", Error;
}

pub(crate) fn check_quote(node: NodeContext, report: &mut Report) {
    let Some(range) = fault_range(node.at, &FaultKind::UnclosedQuote) else { return };
    let message = format!("unclosed quote{}", crash_note(node.dialect.reading));
    report.add(&RULE, range.clone(), message).fix(|cx| close_quote(cx, range.start));
}

pub(crate) fn check_tag(node: NodeContext, report: &mut Report) {
    if let Some(range) = fault_range(node.at, &FaultKind::UnclosedTag) {
        report_tag(node.at, range, node.dialect.reading, report);
    }
}

pub(super) fn report_tag(at: At, range: Range<usize>, reading: Reading, report: &mut Report) {
    let message = format!("unclosed tag: missing `>`{}", crash_note(reading));
    report.add(&RULE, range.clone(), message).fix(|cx| close_tag(cx, at, range.start));
}

fn crash_note(reading: Reading) -> &'static str {
    match reading {
        Reading::Currypp => ", which crashes currypp",
        Reading::Standard | Reading::Hamlet => "",
    }
}

/// Returns the rest of the line from `offset`, within the block and without trailing whitespace.
fn rest_of_line(cx: BlockContext, offset: usize) -> String {
    let line = cx.text_between(offset, cx.document.line_range(offset).end);
    line.trim_ascii_end().to_owned()
}

fn close_tag(cx: BlockContext, at: At, tag_start: usize) -> Option<Fix> {
    let end = match cx.dialect().reading {
        // currypp's token continues past the end of the line.
        Reading::Currypp => tag_start + rest_of_line(cx, tag_start).len(),
        Reading::Standard | Reading::Hamlet => at.token_range().end,
    };
    Fix::guess("Add the missing `>`", [TextEdit::insert(end, ">")])
}

fn close_quote(cx: BlockContext, quote_start: usize) -> Option<Fix> {
    let line = rest_of_line(cx, quote_start);
    let quote = line.get(..1)?;
    let edit = match line.find('>') {
        Some(tag_end) => TextEdit::insert(quote_start + tag_end, quote),
        None => TextEdit::insert(quote_start + line.len(), format!("{quote}>")),
    };
    Fix::guess("Add the closing quote", [edit])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn the_fix_closes_the_tag_on_its_own_line() {
        check(
            "ohtml",
            &["<p class=a\n<p>b", "<p title='a\n<p>b", "<p>a</p"],
            expect![[r#"
                error unclosed-tag "<p": unclosed tag: missing `>`
                  guess Add the missing `>`: "<p class=a>\n<p>b"
                error unclosed-tag "'": unclosed quote
                  guess Add the closing quote: "<p title='a'>\n<p>b"
                error unclosed-tag "</p": unclosed tag: missing `>`
                  guess Add the missing `>`: "<p>a</p>"
            "#]],
        );
        check(
            "html",
            &["<p class=\"a\"\n   b", "<p title=\"a>b\n<p>c"],
            expect![[r#"
                error unclosed-tag "<p": unclosed tag: missing `>`, which crashes currypp
                  guess Add the missing `>`: "<p class=\"a\">\n   b"
                error unclosed-tag "\"": unclosed quote, which crashes currypp
                  guess Add the closing quote: "<p title=\"a\">b\n<p>c"
            "#]],
        );
    }
}
