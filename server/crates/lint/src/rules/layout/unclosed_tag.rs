use std::ops::Range;

use offside_base::BlockContext;
use offside_markup::{At, FaultKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::fault_range;

rule! {
    /// A tag has no `>`, or a quote in it has no partner.
    ///
    /// ## Why
    ///
    /// The template cannot be read past it. currypp crashes, and names no position.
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
    if let Some(range) = fault_range(node.at, &FaultKind::UnclosedQuote) {
        report_quote(range, node.is_currypp(), report);
    }
}

pub(crate) fn check_tag(node: NodeContext, report: &mut Report) {
    if let Some(range) = fault_range(node.at, &FaultKind::UnclosedTag) {
        report_tag(node.at, range, node.is_currypp(), report);
    }
}

fn crash(is_currypp: bool) -> &'static str {
    if is_currypp { ", which crashes currypp" } else { "" }
}

/// The rest of the line from `offset`, within the block and without its trailing blanks.
fn rest_of_line(cx: BlockContext, offset: usize) -> String {
    let line = cx.text_between(offset, cx.document.line_range(offset).end);
    line.trim_ascii_end().to_owned()
}

pub(crate) fn report_tag(at: At, range: Range<usize>, is_currypp: bool, report: &mut Report) {
    report.add(&RULE, range.clone(), format!("this tag has no `>`{}", crash(is_currypp))).fix(
        |cx| {
            let end = if is_currypp {
                range.start + rest_of_line(cx, range.start).len()
            } else {
                at.token_range().end
            };
            Fix::guess("Insert `>`", [TextEdit::insert(end, ">")])
        },
    );
}

fn report_quote(range: Range<usize>, is_currypp: bool, report: &mut Report) {
    report
        .add(&RULE, range.clone(), format!("this quote is never closed{}", crash(is_currypp)))
        .fix(|cx| {
            let line = rest_of_line(cx, range.start);
            let quote = line.get(..1)?;
            let edit = match line.find('>') {
                Some(end) => TextEdit::insert(range.start + end, quote),
                None => TextEdit::insert(range.start + line.len(), format!("{quote}>")),
            };
            Fix::guess("Close the quote", [edit])
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn the_repair_stays_on_the_line() {
        check(
            "ohtml",
            &["<p class=a\n<p>b", "<p title='a\n<p>b", "<p>a</p"],
            expect![[r#"
            error unclosed-tag "<p": this tag has no `>`
              guess Insert `>`: "<p class=a>\n<p>b"
            error unclosed-tag "'": this quote is never closed
              guess Close the quote: "<p title='a'>\n<p>b"
            error unclosed-tag "</p": this tag has no `>`
              guess Insert `>`: "<p>a</p>"
        "#]],
        );
        check(
            "html",
            &["<p class=\"a\"\n   b", "<p title=\"a>b\n<p>c"],
            expect![[r#"
            error unclosed-tag "<p": this tag has no `>`, which crashes currypp
              guess Insert `>`: "<p class=\"a\">\n   b"
            error unclosed-tag "\"": this quote is never closed, which crashes currypp
              guess Close the quote: "<p title=\"a\">b\n<p>c"
        "#]],
        );
    }
}
