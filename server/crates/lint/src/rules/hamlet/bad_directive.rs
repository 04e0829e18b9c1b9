//! Syntax errors in `$doctype` and `$newline` lines.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::delete_with_line;
use offside_markup::hamlet::{DOCTYPES, Newlines, Refusal};
use offside_markup::{At, Span};
use offside_text::display::{alternatives, quoted};
use offside_text::edit::TextEdit;
use offside_text::spelling::closest;

use super::token::token_end;
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A `$doctype` or `$newline` line is malformed or misplaced.
    ///
    /// ## Why
    ///
    /// Both expect exactly one space and then a value. Nothing may follow the value, not even
    /// whitespace.
    ///
    /// `$doctype` accepts `5`, `html`, `1.1` and `strict`. `$newline` accepts `always`, `never` and
    /// `text`. Only empty lines may come before `$newline`, and it must end with a line break.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// $doctype html5
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// $doctype 5
    /// ```
    pub(crate) static RULE = "bad-directive", Error;
}

struct Directive<'a> {
    keyword: &'a str,
    values: &'a [&'a str],
    /// What to suggest if no value resembles the written one.
    default: Option<&'a str>,
}

pub(crate) fn report(node: NodeContext, error: Refusal, span: Span, report: &mut Report) {
    let at = node.at;
    let range = at.locate(span);
    match error {
        Refusal::MisplacedNewline => {
            report
                .add(&RULE, range, "`$newline` must be the first line of the template")
                .fix(|cx| move_to_top(cx, at));
        }
        Refusal::UnknownDoctype => {
            let values = &DOCTYPES.map(|doctype| doctype.0);
            let doctype = Directive { keyword: "$doctype", values, default: Some(values[0]) };
            report_bad_value(at, &doctype, range, report);
        }
        _ => {
            let newline =
                Directive { keyword: "$newline", values: &Newlines::NAMES, default: None };
            report_bad_value(at, &newline, range, report);
        }
    }
}

fn report_bad_value(at: At, directive: &Directive, range: Range<usize>, report: &mut Report) {
    let Directive { keyword, values, default } = *directive;
    let written = &at.text()[keyword.len()..];
    let value = written.trim();
    if !values.contains(&value) {
        let expected = alternatives(values.iter().map(|value| quoted(value)));
        report.add(&RULE, range, format!("expected {expected} after `{keyword}`")).fix(|_| {
            let value = closest(value, values.iter().copied()).or(default)?;
            Fix::guess(format!("Replace with `{keyword} {value}`"), [set_value(at, written, value)])
        });
    } else if written.strip_prefix(' ') == Some(value) {
        report.add(&RULE, range, "missing line break after `$newline`").fix(|cx| {
            let edit = TextEdit::insert(token_end(at), cx.document.line_break());
            Fix::safe("Insert a line break", [edit])
        });
    } else {
        let message = format!("`{keyword}` expects one space before its value and none after it");
        report.add(&RULE, range, message).fix(|_| {
            Fix::safe(format!("Replace with `{keyword} {value}`"), [set_value(at, written, value)])
        });
    }
}

/// Replaces `written`, which is everything after the keyword.
fn set_value(at: At, written: &str, value: &str) -> TextEdit {
    let end = token_end(at);
    TextEdit::replace(end - written.len()..end, format!(" {value}"))
}

fn move_to_top(cx: BlockContext, at: At) -> Option<Fix> {
    let first = cx.block.root().child(0)?;
    if first.start == at.start {
        let lead = at.start..at.start + at.lead().len();
        return Fix::safe("Remove the whitespace before `$newline`", [TextEdit::delete(lead)]);
    }
    if first.text().starts_with("$newline") {
        return None;
    }
    let line_break = cx.document.line_break();
    let before = if cx.block.opener.is_empty() { "" } else { line_break };
    let after = if first.follows_line_break() { "" } else { line_break };
    let edits = [
        TextEdit::insert(first.start, format!("{before}{}{after}", at.text().trim_end())),
        delete_with_line(cx, at.token_range()),
    ];
    Fix::guess("Move `$newline` to the first line", edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn reports_each_syntax_error() {
        check(
            "hamlet",
            &[
                "$doctype 5 \n",
                "$doctype\n",
                "$doctype Strict",
                "$newline nevr\n",
                "$newline never",
                "$# a\n$newline never\nb",
                " \n$newline text\n",
            ],
            expect![[r#"
                error bad-directive "5 ": `$doctype` expects one space before its value and none after it
                  safe Replace with `$doctype 5`: "$doctype 5\n"
                error bad-directive "$doctype": expected `5`, `html`, `1.1` or `strict` after `$doctype`
                  guess Replace with `$doctype 5`: "$doctype 5\n"
                error bad-directive "Strict": expected `5`, `html`, `1.1` or `strict` after `$doctype`
                  guess Replace with `$doctype strict`: "$doctype strict"
                error bad-directive "nevr": expected `always`, `never` or `text` after `$newline`
                  guess Replace with `$newline never`: "$newline never\n"
                error bad-directive "$newline": missing line break after `$newline`
                  safe Insert a line break: "$newline never\n"
                error bad-directive "$newline": `$newline` must be the first line of the template
                  guess Move `$newline` to the first line: "$newline never\n$# a\nb"
                error bad-directive "$newline": `$newline` must be the first line of the template
                  safe Remove the whitespace before `$newline`: "$newline text\n"
            "#]],
        );
    }
}
