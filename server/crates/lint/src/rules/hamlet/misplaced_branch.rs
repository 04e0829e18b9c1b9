//! A branch that is detached from its `$if`, `$maybe` or `$case`.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::shift_right;
use offside_markup::{At, Keyword, Kind, Verbatim};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::neighbours::{enclosing_text_line, sibling_before, siblings_before, tokens_before};
use super::token::{is_branch, is_line_comment, keyword};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An `$elseif`, `$else`, `$nothing` or `$of` is detached from its `$if`, `$maybe` or `$case`.
    ///
    /// ## Why
    ///
    /// The branches of a conditional must be adjacent siblings, with only blank lines and `$#`
    /// comments between them. `$else` belongs to `$if`, and `$nothing` to `$maybe`. A `$case` may
    /// contain only `$of` branches.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// $if isOpen
    ///   <p>Come in
    /// <hr>
    /// $else
    ///   <p>Closed
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// $if isOpen
    ///   <p>Come in
    /// $else
    ///   <p>Closed
    /// <hr>
    /// ```
    pub(crate) static RULE = "misplaced-branch", Error;
}

/// How many earlier siblings are searched for the conditional of a misplaced branch.
const MAX_SIBLINGS_SEARCHED: usize = 64;
/// How many earlier tokens are searched for a conditional that is indented more deeply.
const MAX_TOKENS_SEARCHED: usize = 4096;

/// Checks that a `$case` contains only `$of`, and that `$of` appears nowhere else.
pub(crate) fn check_case(node: NodeContext, report: &mut Report) {
    let at = node.at;
    match (node.ancestors.hamlet.keyword, keyword(at)) {
        (Some(Keyword::Unknown), _) | (_, Some(Keyword::Unknown)) => {}
        (Some(Keyword::Case), Some(Keyword::Of)) => {}
        (Some(Keyword::Case), _) => check_line_in_case(at, report),
        (_, Some(Keyword::Of)) => report.revisit(at, revisit_of),
        _ => {}
    }
}

/// Checks that an `$elseif`, `$else` or `$nothing` continues the sibling before it.
pub(crate) fn check_conditional(previous: Option<At>, node: NodeContext, report: &mut Report) {
    let at = node.at;
    if !is_branch(at) {
        return;
    }
    // `check_case` covers these.
    if keyword(at) == Some(Keyword::Of) || node.ancestors.hamlet.keyword == Some(Keyword::Case) {
        return;
    }
    let is_attached = previous
        .is_some_and(|previous| continues(at, previous) && previous.column() == at.column());
    if !is_attached {
        report.revisit(at, revisit_branch);
    }
}

fn check_line_in_case(at: At, report: &mut Report) {
    if !at.starts_line() || is_line_comment(at) || *at.kind() == Kind::End {
        return;
    }
    let range = at.token_range();
    if keyword(at) == Some(Keyword::Else) {
        let message = "expected `$of` inside `$case`; write `$of _` for the default branch";
        report
            .add(&RULE, range.clone(), message)
            .fix(|_| Fix::guess("Replace with `$of _`", [TextEdit::replace(range, "$of _")]));
    } else {
        report.add(&RULE, range, "expected `$of` inside `$case`").fix(|_| convert_comment(at));
    }
}

fn revisit_of(cx: BlockContext, at: At, report: &mut Report) {
    let message = "`$of` must be indented under a `$case`";
    report.add(&RULE, keyword_range(at), message).fix(|_| indent_under_case(cx, at));
}

fn revisit_branch(cx: BlockContext, at: At, report: &mut Report) {
    let Some(keyword) = keyword(at) else { return };
    let Some((parent, at)) = cx.with_parent(at) else { return };
    let head = if keyword == Keyword::Nothing { "$maybe" } else { "$if" };
    let branch = Branch { at, parent, name: keyword.name(), head };
    let Some(previous) = sibling_before(cx, at) else {
        return branch.report_detached(report);
    };
    if continues(at, previous) {
        return branch.check_indentation(cx, previous, report);
    }
    match (previous.control().map(|control| control.keyword), keyword) {
        (Some(Keyword::Maybe), Keyword::Else) => {
            branch.report_wrong_keyword("$maybe", "$nothing", report);
        }
        (Some(Keyword::If | Keyword::ElseIf), Keyword::Nothing) => {
            branch.report_wrong_keyword("$if", "$else", report);
        }
        (Some(Keyword::Else), Keyword::Else | Keyword::ElseIf) => {
            branch.report_after_else(previous, report);
        }
        _ => branch.report_detached(report),
    }
}

/// An `$elseif`, `$else` or `$nothing` line.
#[derive(Clone, Copy)]
struct Branch<'a> {
    at: At<'a>,
    parent: At<'a>,
    name: &'static str,
    /// The keyword that starts its conditional.
    head: &'static str,
}

impl Branch<'_> {
    /// Uneven indentation matters only if it nests the two branches under different lines.
    fn check_indentation(self, cx: BlockContext, previous: At, report: &mut Report) {
        let Branch { at, name, head, .. } = self;
        let Some(text) = enclosing_text_line(cx, previous, at) else { return };
        report
            .add(&RULE, keyword_range(at), format!("`{name}` is indented less than its `{head}`"))
            .related(text.token_range(), format!("only the `{head}` is nested under this line"))
            .fix(|_| self.align(shift_right(cx, [at], previous.column() - at.column())));
    }

    fn report_wrong_keyword(self, head: &str, expected: &str, report: &mut Report) {
        let range = keyword_range(self.at);
        let message = format!("expected `{expected}` after `{head}`, found `{}`", self.name);
        report.add(&RULE, range.clone(), message).fix(|_| {
            Fix::guess(format!("Replace with `{expected}`"), [TextEdit::replace(range, expected)])
        });
    }

    fn report_after_else(self, last: At, report: &mut Report) {
        let message =
            format!("unexpected `{}` after `$else`, which must be the last branch", self.name);
        report
            .add(&RULE, keyword_range(self.at), message)
            .related(last.token_range(), "the last branch is here");
    }

    fn report_detached(self, report: &mut Report) {
        let Branch { at, parent, name, head } = self;
        let range = keyword_range(at);
        if continues(at, parent) {
            let message = format!("`{name}` is nested inside its `{head}`; align the two");
            report.add(&RULE, range, message).fix(|_| self.dedent_to_parent());
        } else if let Some(line) = self.interrupting_line() {
            let text = quoted(line.text().trim());
            report
                .add(&RULE, range, format!("{text} separates this `{name}` from its `{head}`"))
                .related(line.token_range(), format!("this line ends the `{head}`"));
        } else {
            let message = format!("`{name}` without a matching `{head}` at this indentation");
            report.add(&RULE, range, message).fix(|cx| self.indent_to_conditional(cx));
        }
    }

    /// Returns the first line after an earlier sibling that this branch could have continued.
    fn interrupting_line(&self) -> Option<At<'_>> {
        let conditional = siblings_before(self.parent, self.at)
            .take(MAX_SIBLINGS_SEARCHED)
            .find(|sibling| continues(self.at, *sibling))?;
        self.parent.children_from(conditional.index + 1).find(|line| !is_line_comment(*line))
    }

    fn dedent_to_parent(self) -> Option<Fix> {
        let start = self.at.token_range().start;
        let excess = (self.at.column() - self.parent.column()) as usize;
        self.align(vec![TextEdit::delete(start.checked_sub(excess)?..start)])
    }

    /// Attaches the branch to a more deeply indented conditional that ends directly before it.
    fn indent_to_conditional(self, cx: BlockContext) -> Option<Fix> {
        let at = self.at;
        let conditional =
            tokens_before(cx, at).take(MAX_TOKENS_SEARCHED).find(|token| continues(at, *token))?;
        if conditional.start + conditional.text_len() != at.start {
            return None;
        }
        self.align(shift_right(cx, [at], conditional.column().checked_sub(at.column())?))
    }

    fn align(self, edits: Vec<TextEdit>) -> Option<Fix> {
        Fix::guess(format!("Align `{}` with its `{}`", self.name, self.head), edits)
    }
}

fn keyword_range(at: At) -> Range<usize> {
    at.control().map_or(at.token_range(), |control| at.locate(control.keyword_span))
}

/// Whether the branch `at` may follow `previous`, which may be a misspelt keyword.
fn continues(at: At, previous: At) -> bool {
    match (keyword(at), keyword(previous)) {
        (Some(branch), Some(previous)) => {
            branch.continues(previous) || previous == Keyword::Unknown
        }
        _ => false,
    }
}

fn is_of_or_comment(at: At) -> bool {
    keyword(at) == Some(Keyword::Of) || is_line_comment(at)
}

fn convert_comment(at: At) -> Option<Fix> {
    if *at.kind() != Kind::Verbatim(Verbatim::Comment) || at.text().contains('\n') {
        return None;
    }
    Fix::guess("Convert to a `$#` comment", [TextEdit::insert(at.token_range().start, "$# ")])
}

fn indent_under_case(cx: BlockContext, at: At) -> Option<Fix> {
    let (parent, at) = cx.with_parent(at)?;
    let case = siblings_before(parent, at).find(|sibling| !is_of_or_comment(*sibling))?;
    if keyword(case) != Some(Keyword::Case) {
        return None;
    }
    let column = match case.child(0) {
        Some(first_branch) => first_branch.column(),
        None => case.column() + cx.settings.format.indent as u32,
    };
    let branches = parent.children_from(case.index + 1).take_while(|at| is_of_or_comment(*at));
    let edits = shift_right(cx, branches, column.checked_sub(at.column())?);
    Fix::guess("Indent the `$of` branches", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn explains_why_a_branch_is_misplaced() {
        check(
            "hamlet",
            &[
                "$if a\n  b\n<hr>\n$else\n  c",
                "$if a\n  b\n  $else\n  c",
                "$maybe a <- b\n  c\n$else\n  d",
                "<p>\n  $if a\n    b\n$else\n  c",
                "Go:\n  $if a\n    b\n$else\n  c",
                "$if a\n  b\n$else\n  c\n$else\n  d",
                "$case a\n  $of B\n    c\n$of D\n  e",
                "$case a\n  <!-- b -->\n  $of C\n    d\n  $else\n    e",
            ],
            expect![[r#"
                error misplaced-branch "$else": `<hr>` separates this `$else` from its `$if`
                error misplaced-branch "$else": `$else` is nested inside its `$if`; align the two
                  guess Align `$else` with its `$if`: "$if a\n  b\n$else\n  c"
                error misplaced-branch "$else": expected `$nothing` after `$maybe`, found `$else`
                  guess Replace with `$nothing`: "$maybe a <- b\n  c\n$nothing\n  d"
                error misplaced-branch "$else": `$else` without a matching `$if` at this indentation
                  guess Align `$else` with its `$if`: "<p>\n  $if a\n    b\n  $else\n    c"
                warning glued-words "b": missing space: this joins the previous line as `Go:b`
                  guess End the previous line with ` #`: "Go: #\n  $if a\n    b\n$else\n  c"
                error misplaced-branch "$else": `$else` is indented less than its `$if`
                  guess Align `$else` with its `$if`: "Go:\n  $if a\n    b\n  $else\n    c"
                error misplaced-branch "$else": unexpected `$else` after `$else`, which must be the last branch
                error misplaced-branch "$of": `$of` must be indented under a `$case`
                  guess Indent the `$of` branches: "$case a\n  $of B\n    c\n  $of D\n    e"
                error misplaced-branch "<!-- b -->": expected `$of` inside `$case`
                  guess Convert to a `$#` comment: "$case a\n  $# <!-- b -->\n  $of C\n    d\n  $else\n    e"
                error misplaced-branch "$else": expected `$of` inside `$case`; write `$of _` for the default branch
                  guess Replace with `$of _`: "$case a\n  <!-- b -->\n  $of C\n    d\n  $of _\n    e"
            "#]],
        );
    }

    #[test]
    fn allows_uneven_indentation_that_hamlet_accepts() {
        quiet(
            "hamlet",
            &[
                "$newline text\n $if a\n  b\n$else\n  c",
                "<p>\n    $if a\n      b\n$# c\n  $else\n      d",
            ],
        );
    }
}
