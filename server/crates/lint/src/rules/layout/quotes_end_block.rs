use offside_base::BlockContext;
use offside_markup::{At, FaultKind};
use offside_text::edit::TextEdit;

use super::unclosed_tag;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;
use crate::rules::tree::has_fault;

rule! {
    /// An empty value in single quotes ends a block that two backticks opened.
    ///
    /// ## Why
    ///
    /// Two single quotes are its closer, wherever they stand.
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
        report.revisit(node.at, revisit);
    }
}

fn revisit(cx: BlockContext, at: At, report: &mut Report) {
    let (tag, closer) = (at.token_range(), cx.block.body.end..cx.block.range.end);
    if tag.end != closer.start || closer.len() != 2 {
        return unclosed_tag::report_tag(at, tag, cx.is_currypp(), report);
    }
    report
        .add(
            &RULE,
            closer.clone(),
            "these two quotes end the block, in the middle of a tag; write `\"\"`",
        )
        .fix(|_| Fix::safe("Use double quotes", [TextEdit::replace(closer, "\"\"")]));
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn in_both_readings() {
        check(
            "html",
            &["<p title=''>a"],
            expect![[r#"
            error quotes-end-block "''": these two quotes end the block, in the middle of a tag; write `""`
              safe Use double quotes: "<p title=\"\">a"
        "#]],
        );
        check(
            "curry",
            &["{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html <p title=''>a''"],
            expect![[r#"
                error quotes-end-block "''": these two quotes end the block, in the middle of a tag; write `""`
                  safe Use double quotes: "{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}\nv = ``html <p title=\"\">a''"
            "#]],
        );
        quiet("curry", &["v = ```html <p title=''>a'''"]);
    }
}
