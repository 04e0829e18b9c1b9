use std::ops::Range;

use offside_markup::{At, FaultKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A comment, CDATA section, doctype or processing instruction never ends.
    ///
    /// ## Why
    ///
    /// It would take the rest of the template with it.
    ///
    /// ## Bad
    ///
    /// ```ohtml
    /// <!-- prices
    /// <p>Rye
    /// ```
    ///
    /// ## Good
    ///
    /// ```ohtml
    /// <!-- prices -->
    /// <p>Rye
    /// ```
    pub(crate) static RULE = "unclosed-comment", Error;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    for fault in node.at.faults() {
        if let FaultKind::UnclosedVerbatim(terminator) = fault.kind {
            self::report(node.at, node.at.locate(fault.span), terminator, report);
        }
    }
}

pub(crate) fn report(at: At, range: Range<usize>, terminator: &str, report: &mut Report) {
    let space = if terminator == "-->" { " " } else { "" };
    report.add(&RULE, range, format!("this is never closed by `{terminator}`")).fix(|_| {
        Fix::guess(
            format!("Insert `{terminator}`"),
            [TextEdit::insert(at.token_range().end, format!("{space}{terminator}"))],
        )
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn each_kind_has_its_terminator() {
        check(
            "oxml",
            &["<a><![CDATA[b", "<?xml version=\"1.0\"\n<a>"],
            expect![[r#"
            error unclosed-comment "<![CDATA[": this is never closed by `]]>`
              guess Insert `]]>`: "<a><![CDATA[b]]>"
            error unclosed-comment "<?": this is never closed by `?>`
              guess Insert `?>`: "<?xml version=\"1.0\"?>\n<a>"
        "#]],
        );
    }
}
