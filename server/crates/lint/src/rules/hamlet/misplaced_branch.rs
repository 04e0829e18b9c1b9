use offside_base::BlockContext;
use offside_base::edits::shift_right;
use offside_markup::{At, Keyword, Kind, Verbatim};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::neighbours::{is_arm, is_remark, keyword, sibling_before, text_holding, tokens_before};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An `$elseif`, `$else`, `$nothing` or `$of` does not stand where its branch is.
    ///
    /// ## Why
    ///
    /// The arms of a branch are adjacent siblings: only blank lines and `$#` comments may stand
    /// between them. `$else` belongs to `$if`, and `$nothing` to `$maybe`. A `$case` holds `$of`
    /// lines and nothing else.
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

/// How many siblings back the branch of a misplaced arm is looked for.
const LOOKBACK: usize = 64;

/// Checks what stands in a `$case`, and that `$of` stands nowhere else.
pub(crate) fn check(node: NodeContext, report: &mut Report) {
    let (at, parent) = (node.at, node.ancestors.hamlet.keyword);
    let is_line = at.starts_line() && !is_remark(at) && *at.kind() != Kind::End;
    match (parent, keyword(at)) {
        (Some(Keyword::Unknown), _) | (_, Some(Keyword::Unknown)) => {}
        (Some(Keyword::Case), Some(Keyword::Of)) => {}
        (Some(Keyword::Case), _) if is_line => {
            let advice = if keyword(at) == Some(Keyword::Else) {
                "; the last resort is `$of _`"
            } else {
                ""
            };
            let message = format!("a `$case` holds only `$of` lines{advice}");
            report.add(&RULE, at.token_range(), message).fix(|_| match at.kind() {
                Kind::Verbatim(Verbatim::Comment) if !at.text().contains('\n') => Fix::guess(
                    "Make it a `$#` comment",
                    [TextEdit::insert(at.token_range().start, "$# ")],
                ),
                _ if advice.is_empty() => None,
                _ => Fix::guess("Write `$of _`", [TextEdit::replace(at.token_range(), "$of _")]),
            });
        }
        (_, Some(Keyword::Of)) => report.revisit(at, revisit_of),
        _ => {}
    }
}

fn revisit_of(cx: BlockContext, at: At, report: &mut Report) {
    let message = "`$of` must be indented under its `$case`";
    report.add(&RULE, keyword_range(at), message).fix(|_| {
        let (parent, at) = cx.with_parent(at)?;
        let mut before = (0..at.index).rev().filter_map(|index| parent.child(index));
        let case = before.find(|at| keyword(*at) != Some(Keyword::Of) && !is_remark(*at))?;
        let step = cx.settings.format.indent as u32;
        let column = case.child(0).map_or(case.column() + step, |arm| arm.column());
        let arms = parent.children_from(case.index + 1);
        let arms = arms.take_while(|at| keyword(*at) == Some(Keyword::Of) || is_remark(*at));
        let edits = shift_right(cx, arms, column.checked_sub(at.column())?);
        Fix::guess("Indent the arms", edits).filter(|_| keyword(case) == Some(Keyword::Case))
    });
}

fn keyword_range(at: At) -> std::ops::Range<usize> {
    at.control().map_or(at.token_range(), |control| at.locate(control.keyword_span))
}

fn continues(at: At, previous: At) -> bool {
    keyword(at)
        .zip(keyword(previous))
        .is_some_and(|(arm, previous)| arm.continues(previous) || previous == Keyword::Unknown)
}

pub(crate) fn check_after(previous: Option<At>, node: NodeContext, report: &mut Report) {
    let at = node.at;
    let is_judged =
        keyword(at) == Some(Keyword::Of) || node.ancestors.hamlet.keyword == Some(Keyword::Case);
    let is_plain = previous.is_some_and(|it| continues(at, it) && it.column() == at.column());
    if is_arm(at) && !is_judged && !is_plain {
        report.revisit(at, revisit_arm);
    }
}

fn revisit_arm(cx: BlockContext, at: At, report: &mut Report) {
    let (Some(arm), Some((parent, at))) = (keyword(at), cx.with_parent(at)) else { return };
    let (name, range) = (arm.name(), keyword_range(at));
    let head = if arm == Keyword::Nothing { "$maybe" } else { "$if" };
    let previous = sibling_before(cx, at);
    if let Some(previous) = previous.filter(|previous| continues(at, *previous)) {
        if let Some(text) = text_holding(cx, previous, at) {
            let message = format!("this `{name}` is further out than its `{head}`");
            report
                .add(&RULE, range, message)
                .related(text.token_range(), "this line holds only that")
                .fix(|_| {
                    Fix::guess("Line it up", shift_right(cx, [at], previous.column() - at.column()))
                });
        }
        return;
    }
    let other = match (previous.and_then(keyword), arm) {
        (Some(Keyword::Maybe), Keyword::Else) => Some(("$maybe", "$nothing")),
        (Some(Keyword::If | Keyword::ElseIf), Keyword::Nothing) => Some(("$if", "$else")),
        _ => None,
    };
    if let Some((head, wanted)) = other {
        let message = format!("`{head}` is followed by `{wanted}`, not `{name}`");
        report
            .add(&RULE, range.clone(), message)
            .fix(|_| Fix::guess(format!("Write `{wanted}`"), [TextEdit::replace(range, wanted)]));
        return;
    }
    if let Some(last) =
        previous.filter(|it| keyword(*it) == Some(Keyword::Else) && arm != Keyword::Nothing)
    {
        let message = format!("this `{name}` comes after `$else`, which is a branch's last arm");
        report.add(&RULE, range, message).related(last.token_range(), "the last arm");
        return;
    }
    if continues(at, parent) {
        let message = format!("this `{name}` is inside its `{head}`; line it up with it");
        report.add(&RULE, range, message).fix(|_| {
            let start = at.token_range().start;
            let excess = (at.column() - parent.column()) as usize;
            Fix::guess("Line it up", [TextEdit::delete(start.checked_sub(excess)?..start)])
        });
        return;
    }
    let mut before = (0..at.index).rev().take(LOOKBACK).filter_map(|index| parent.child(index));
    let branch = before.find(|earlier| continues(at, *earlier));
    let between =
        branch.and_then(|it| parent.children_from(it.index + 1).find(|it| !is_remark(*it)));
    if let Some(between) = between {
        let message = format!(
            "{} stands between this `{name}` and its `{head}`",
            quoted(between.text().trim())
        );
        report.add(&RULE, range, message).related(between.token_range(), "the branch ends here");
        return;
    }
    report.add(&RULE, range, format!("no `{head}` precedes this `{name}` at its level")).fix(
        |_| {
            let mut lines = tokens_before(cx, at).take(LOOKBACK * LOOKBACK);
            let deeper = lines.find(|earlier| continues(at, *earlier))?;
            let is_open = deeper.start + deeper.text_len() == at.start;
            let columns = deeper.column().checked_sub(at.column()).filter(|_| is_open)?;
            Fix::guess("Line it up", shift_right(cx, [at], columns))
        },
    );
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn finds_and_mends() {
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
                error misplaced-branch "$else": `<hr>` stands between this `$else` and its `$if`
                error misplaced-branch "$else": this `$else` is inside its `$if`; line it up with it
                  guess Line it up: "$if a\n  b\n$else\n  c"
                error misplaced-branch "$else": `$maybe` is followed by `$nothing`, not `$else`
                  guess Write `$nothing`: "$maybe a <- b\n  c\n$nothing\n  d"
                error misplaced-branch "$else": no `$if` precedes this `$else` at its level
                  guess Line it up: "<p>\n  $if a\n    b\n  $else\n    c"
                warning glued-words "b": nothing parts this from the line before, so the page has `Go:b`
                  guess Add a space: "Go: #\n  $if a\n    b\n$else\n  c"
                error misplaced-branch "$else": this `$else` is further out than its `$if`
                  guess Line it up: "Go:\n  $if a\n    b\n  $else\n    c"
                error misplaced-branch "$else": this `$else` comes after `$else`, which is a branch's last arm
                error misplaced-branch "$of": `$of` must be indented under its `$case`
                  guess Indent the arms: "$case a\n  $of B\n    c\n  $of D\n    e"
                error misplaced-branch "<!-- b -->": a `$case` holds only `$of` lines
                  guess Make it a `$#` comment: "$case a\n  $# <!-- b -->\n  $of C\n    d\n  $else\n    e"
                error misplaced-branch "$else": a `$case` holds only `$of` lines; the last resort is `$of _`
                  guess Write `$of _`: "$case a\n  <!-- b -->\n  $of C\n    d\n  $of _\n    e"
            "#]],
        );
        quiet(
            "hamlet",
            &[
                "$newline text\n $if a\n  b\n$else\n  c",
                "<p>\n    $if a\n      b\n$# c\n  $else\n      d",
            ],
        );
    }
}
