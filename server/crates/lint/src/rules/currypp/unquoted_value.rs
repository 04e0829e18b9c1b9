use std::ops::Range;

use offside_markup::FaultKind;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::layout::malformed_tag::is_malformed;
use crate::rules::rule;

rule! {
    /// Another attribute follows a value that is not in quotes, in a block that currypp reads.
    ///
    /// ## Why
    ///
    /// currypp builds the right tree, but warns that the attributes are not separated.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <p id=intro class="lead">Hello''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <p id="intro" class="lead">Hello''
    /// ```
    pub(crate) static RULE = "unquoted-value", Hint;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    // Where the tag is malformed, the values after that point are not the author's.
    for fault in node.at.faults().iter().take_while(|fault| !is_malformed(node, fault)) {
        if fault.kind == FaultKind::NeedlessSeparatorWarning {
            self::report(node.at.locate(fault.span), report);
        }
    }
}

fn report(range: Range<usize>, report: &mut Report) {
    report
        .add(
            &RULE,
            range.clone(),
            "currypp warns needlessly of the attribute after this value; quote the value",
        )
        .fix(|_| {
            Fix::safe(
                "Quote the value",
                [range.start, range.end].map(|at| TextEdit::insert(at, "\"")),
            )
        });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn the_last_value_needs_no_quotes() {
        check(
            "html",
            &["<p id={a} lang=en>"],
            expect![[r#"
            hint unquoted-value "{a}": currypp warns needlessly of the attribute after this value; quote the value
              safe Quote the value: "<p id=\"{a}\" lang=en>"
        "#]],
        );
        quiet("ohtml", &["<p id=a lang=en>"]);
    }
}
