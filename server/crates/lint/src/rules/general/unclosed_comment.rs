//! Reports comments and declarations that have no terminator.

use std::ops::Range;

use offside_markup::{At, FaultKind};
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A comment, CDATA section, doctype or processing instruction is not closed.
    ///
    /// ## Why
    ///
    /// Without its terminator, it would extend to the end of the template.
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
    let construct = match terminator {
        "-->" => "comment",
        "]]>" => "CDATA section",
        "?>" => "processing instruction",
        _ => "doctype",
    };
    report
        .add(&RULE, range, format!("unclosed {construct}: missing `{terminator}`"))
        .fix(|_| add_terminator(at, terminator));
}

fn add_terminator(at: At, terminator: &str) -> Option<Fix> {
    let space = if terminator == "-->" { " " } else { "" };
    let edit = TextEdit::insert(at.token_range().end, format!("{space}{terminator}"));
    Fix::guess(format!("Add the missing `{terminator}`"), [edit])
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn names_the_construct_and_its_terminator() {
        check(
            "oxml",
            &["<a><![CDATA[b", "<?xml version=\"1.0\"\n<a>"],
            expect![[r#"
                error unclosed-comment "<![CDATA[": unclosed CDATA section: missing `]]>`
                  guess Add the missing `]]>`: "<a><![CDATA[b]]>"
                error unclosed-comment "<?": unclosed processing instruction: missing `?>`
                  guess Add the missing `?>`: "<?xml version=\"1.0\"?>\n<a>"
            "#]],
        );
    }
}
