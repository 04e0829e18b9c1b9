//! Reports an empty attribute value, `''`, that the preprocessor reads as the end of the block.

use offside_base::BlockContext;
use offside_markup::{At, FaultKind};
use offside_text::edit::TextEdit;

use super::unclosed_tag;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::has_fault;

rule! {
    /// An empty attribute value in single quotes ends the block.
    ///
    /// ## Why
    ///
    /// A block that opens with two backticks ends at the next two single quotes, even in the middle
    /// of a tag. Use double quotes for an empty value.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// view = ``html
    ///   <img src='rye.png' alt=''/>''
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// view = ``html
    ///   <img src='rye.png' alt=""/>''
    /// ```
    pub(crate) static RULE = "quotes-end-block", Error;
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    if has_fault(node.at, &FaultKind::UnclosedTag) && node.at.text().ends_with('=') {
        report.revisit(node.at, check_block_end);
    }
}

fn check_block_end(cx: BlockContext, at: At, report: &mut Report) {
    let tag = at.token_range();
    let closer = cx.block.body.end..cx.block.range.end;
    if tag.end != closer.start || closer.len() != "''".len() {
        unclosed_tag::report_tag(at, tag, cx.dialect().reading, report);
        return;
    }
    let message = "`''` ends the block in the middle of a tag; use `\"\"` for an empty value";
    report
        .add(&RULE, closer.clone(), message)
        .fix(|_| Fix::safe("Use double quotes", [TextEdit::replace(closer, "\"\"")]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn applies_to_both_preprocessors() {
        check(
            "html",
            &["<p title=''>a"],
            expect![[r#"
                error quotes-end-block "''": `''` ends the block in the middle of a tag; use `""` for an empty value
                  safe Use double quotes: "<p title=\"\">a"
            "#]],
        );
        check(
            "curry",
            &["{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html <p title=''>a''"],
            expect![[r#"
                error quotes-end-block "''": `''` ends the block in the middle of a tag; use `""` for an empty value
                  safe Use double quotes: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html <p title=\"\">a''"
            "#]],
        );
        quiet("curry", &["v = ```html <p title=''>a'''"]);
    }
}
