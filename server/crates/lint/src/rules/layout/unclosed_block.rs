//! Reports a block in a Curry module that is not closed properly.

use offside_base::Document;
use offside_markup::{HostFault, HostFaultKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// A block in a Curry module is not closed.
    ///
    /// ## Why
    ///
    /// A block is closed by as many single quotes as it has opening backticks. That many backticks
    /// inside the block are also an error. To include them, open the block with one more backtick.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <p>Hello
    ///
    /// main = print view
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <p>Hello''
    ///
    /// main = print view
    /// ```
    pub(crate) static RULE = "unclosed-block", Error;
}

pub(crate) fn report(document: &Document, fault: &HostFault, report: &mut Report) {
    let range = fault.range.clone();
    if fault.kind == HostFaultKind::BackticksInBlock {
        let message = "unexpected opening backticks inside a block; \
                       close the block first, or open it with more backticks";
        report.add(&RULE, range, message);
        return;
    }
    let backticks = document.rope().bytes_at(range.start).take_while(|&byte| byte == b'`').count();
    let message = format!("unclosed block: expected {backticks} single quotes at its end");
    report
        .add(&RULE, range.clone(), message)
        .document_fix(|| close_block(document, range.start, backticks.min(range.len())));
}

fn close_block(document: &Document, block_start: usize, quote_count: usize) -> Option<Fix> {
    let end = document.block_at(block_start)?.body.end;
    Fix::guess("Close the block", [TextEdit::insert(end, "'".repeat(quote_count))])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn expects_as_many_quotes_as_backticks() {
        check(
            "curry",
            &["v = ```xml <a>b\nw = 1\n", "v = ``html <p>a `` b''\n"],
            expect![[r#"
                error unclosed-block "```xml": unclosed block: expected 3 single quotes at its end
                  guess Close the block: "v = ```xml <a>b'''\nw = 1\n"
                error unclosed-block "``": unexpected opening backticks inside a block; close the block first, or open it with more backticks
            "#]],
        );
    }
}
