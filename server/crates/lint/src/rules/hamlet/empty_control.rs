//! A control line whose body is not indented.

use offside_base::edits::shift_right;
use offside_markup::{At, Keyword};

use super::token::{is_branch, is_line_comment};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A control line has an empty body, because the next line is not indented.
    ///
    /// ## Why
    ///
    /// The body of a control line consists of the lines indented under it. An unindented next line
    /// is rendered exactly once, whatever the condition, and cannot use the bound variables.
    ///
    /// A `$with` without bindings also consumes the indentation of the next line.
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
    let Some(control) = previous.control() else { return };
    if !previous.faults().is_empty() {
        return;
    }
    let keyword = control.keyword;
    // `misplaced-branch` reports an `$else` that is indented under its `$if`.
    if node.ancestors.hamlet.keyword.is_some_and(|parent| keyword.continues(parent)) {
        return;
    }
    if keyword == Keyword::With && control.clauses.is_empty() {
        let message = "`$with` has no bindings: the next line loses its indentation";
        report.add(&RULE, previous.token_range(), message);
        return;
    }
    if matches!(keyword, Keyword::Case | Keyword::Of | Keyword::Newline)
        || !previous.child_nodes().all(is_line_comment)
        || !could_be_body(previous, node.at)
    {
        return;
    }
    let message = format!("empty `{}` body: the next line is not indented", keyword.name());
    // An empty last branch is a common way to say that nothing is rendered.
    let is_last_branch = matches!(keyword, Keyword::Else | Keyword::Nothing);
    report.add(&RULE, previous.token_range(), message).hint_if(is_last_branch).fix(|cx| {
        let columns = cx.settings.format.indent as u32;
        Fix::guess("Indent the next line", shift_right(cx, [node.at], columns))
    });
}

fn could_be_body(control: At, next: At) -> bool {
    next.column() == control.column() && !is_branch(next) && !is_line_comment(next)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_a_body_that_is_not_indented() {
        check(
            "hamlet",
            &["$if a\n<p>\n  b", "$with\n  <p>a", "$if a\n  <hr>\n$else\n<p>b"],
            expect![[r#"
                warning empty-control "$if a": empty `$if` body: the next line is not indented
                  guess Indent the next line: "$if a\n  <p>\n    b"
                warning empty-control "$with": `$with` has no bindings: the next line loses its indentation
                hint empty-control "$else": empty `$else` body: the next line is not indented
                  guess Indent the next line: "$if a\n  <hr>\n$else\n  <p>b"
            "#]],
        );
    }

    #[test]
    fn allows_branches_that_are_deliberately_empty() {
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
