use offside_base::edits::shift_right;
use offside_markup::{At, Keyword};

use super::neighbours::{is_arm, is_remark};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A control line holds nothing, and the line after it is not indented.
    ///
    /// ## Why
    ///
    /// Only deeper lines belong to a control line. The next line is shown whatever the condition
    /// says, once, and without the names that are bound. A `$with` that binds nothing also swallows
    /// the next line's indentation.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// $if isOpen
    /// <p>Come in
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// $if isOpen
    ///   <p>Come in
    /// ```
    pub(crate) static RULE = "empty-control", Warning;
}

pub(crate) fn check(previous: At, node: NodeContext, report: &mut Report) {
    use Keyword::*;
    let Some(control) = previous.control().filter(|_| previous.faults().is_empty()) else { return };
    // Such an arm is most likely misplaced, which is reported.
    if node.ancestors.hamlet.keyword.is_some_and(|parent| control.keyword.continues(parent)) {
        return;
    }
    let (at, name) = (node.at, control.keyword.name());
    let is_empty = previous.child_nodes().all(is_remark) && !is_arm(at) && !is_remark(at);
    if control.keyword == With && control.clauses.is_empty() {
        let message = "this `$with` binds nothing, and moves the next line to the left edge";
        report.add(&RULE, previous.token_range(), message);
    } else if is_empty
        && at.column() == previous.column()
        && !matches!(control.keyword, Case | Of | Newline)
    {
        // An empty last arm is a common way of saying that nothing is shown.
        let message =
            format!("this `{name}` holds nothing: the next line is not indented under it");
        let is_last_arm = matches!(control.keyword, Else | Nothing);
        report.add(&RULE, previous.token_range(), message).hint_if(is_last_arm).fix(|cx| {
            let step = cx.settings.format.indent as u32;
            Fix::guess("Indent the next line", shift_right(cx, [at], step))
        });
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
        check(
            "hamlet",
            &["$if a\n<p>\n  b", "$with\n  <p>a", "$if a\n  <hr>\n$else\n<p>b"],
            expect![[r#"
                warning empty-control "$if a": this `$if` holds nothing: the next line is not indented under it
                  guess Indent the next line: "$if a\n  <p>\n    b"
                warning empty-control "$with": this `$with` binds nothing, and moves the next line to the left edge
                hint empty-control "$else": this `$else` holds nothing: the next line is not indented under it
                  guess Indent the next line: "$if a\n  <hr>\n$else\n  <p>b"
            "#]],
        );
        quiet(
            "hamlet",
            &[
                "$maybe _ <- a\n$nothing\n  b",
                "$case a\n  $of B\n  $of C\n    d",
                "<p>\n  $if a\n    b\n  $else\n<p>c",
            ],
        );
    }
}
