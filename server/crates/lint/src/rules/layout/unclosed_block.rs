use offside_base::Document;
use offside_markup::{HostFault, HostFaultKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, Report};
use crate::rules::rule;

rule! {
    /// An integrated block has no closer.
    ///
    /// ## Why
    ///
    /// A block ends at as many single quotes as it has backticks. As many backticks inside it are
    /// an error too: open it with one more.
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
    let ticks = document.rope().bytes_at(range.start).take_while(|&byte| byte == b'`').count();
    if fault.kind == HostFaultKind::BackticksInBlock {
        report.add(
            &RULE,
            range,
            "as many backticks opened this block; close it before them, or open it with more",
        );
        return;
    }
    let closer = "'".repeat(ticks.min(range.len()));
    report
        .add(&RULE, range.clone(), format!("this block is never closed by {ticks} single quotes"))
        .document_fix(|| {
            Fix::guess(
                "Close the block",
                [TextEdit::insert(document.block_at(range.start)?.body.end, closer)],
            )
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn the_closer_has_as_many_quotes() {
        check(
            "curry",
            &["v = ```xml <a>b\nw = 1\n", "v = ``html <p>a `` b''\n"],
            expect![[r#"
            error unclosed-block "```xml": this block is never closed by 3 single quotes
              guess Close the block: "v = ```xml <a>b'''\nw = 1\n"
            error unclosed-block "``": as many backticks opened this block; close it before them, or open it with more
        "#]],
        );
    }
}
