//! Reports an unquoted attribute value that causes a false warning from currypp.

use std::ops::Range;

use offside_markup::FaultKind;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::layout::faults::breaks_attributes;
use crate::rules::rule;

rule! {
    /// An unquoted attribute value is followed by another attribute, which currypp warns about.
    ///
    /// ## Why
    ///
    /// currypp builds the correct tree, but prints a false warning that the attributes are not
    /// separated.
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
    for fault in node.at.faults() {
        if breaks_attributes(node, fault) {
            break;
        }
        if fault.kind == FaultKind::NeedlessSeparatorWarning {
            let range = node.at.locate(fault.span);
            let message = "unquoted value: currypp prints a false warning about the next attribute";
            report.add(&RULE, range.clone(), message).fix(|_| quote_value(range));
        }
    }
}

fn quote_value(range: Range<usize>) -> Option<Fix> {
    let quotes = [TextEdit::insert(range.start, "\""), TextEdit::insert(range.end, "\"")];
    Fix::safe("Quote the attribute value", quotes)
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
                hint unquoted-value "{a}": unquoted value: currypp prints a false warning about the next attribute
                  safe Quote the attribute value: "<p id=\"{a}\" lang=en>"
            "#]],
        );
        quiet("ohtml", &["<p id=a lang=en>"]);
    }
}
