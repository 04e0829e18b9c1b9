//! Syntax errors in control lines such as `$forall` and `$if`.

use std::ops::Range;

use offside_base::BlockContext;
use offside_base::edits::shift_right;
use offside_markup::hamlet::Refusal;
use offside_markup::{At, Keyword, Span};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::lines::line_break_len;

use super::neighbours::sibling_after;
use super::token::{keyword, source_before, token_end};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A control line such as `$forall` or `$if` has a syntax error.
    ///
    /// ## Why
    ///
    /// `$forall`, `$maybe` and `$with` expect `pattern <- expression`. Only `$with` accepts several
    /// bindings, and they must be on one line. Nothing may follow `$else`, `$nothing` or the
    /// pattern of `$of` on the same line, not even a comment.
    ///
    /// A pattern is a variable, an integer, a constructor, a record, a tuple or a list. String
    /// patterns and infix constructors are not supported.
    ///
    /// `$with` needs an indented body, because Hamlet parses an unindented next line as more
    /// bindings.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// $with total = price loaf
    ///   <p>#{total}
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// $with total <- price loaf
    ///   <p>#{total}
    /// ```
    pub(crate) static RULE = "bad-control-line", Error;
}

pub(crate) fn report(node: NodeContext, error: Refusal, span: Span, report: &mut Report) {
    let at = node.at;
    let range = at.locate(span);
    let keyword = keyword(at).unwrap_or(Keyword::Unknown);
    match error {
        Refusal::MissingArgument => {
            report.add(&RULE, range, missing_argument_message(keyword, at.slice(span)));
        }
        Refusal::MissingArrow => report_missing_arrow(at, keyword, span, report),
        Refusal::TextAfterControl => report_trailing_text(at, keyword, span, report),
        Refusal::DanglingComma => {
            let message =
                "expected a binding after `,`: all bindings of `$with` must be on one line";
            report.add(&RULE, range.clone(), message).fix(|cx| fix_dangling_comma(cx, at, range));
        }
        Refusal::WithAtEnd => {
            report.add(
                &RULE,
                range,
                "expected a body after `$with`, found the end of the template",
            );
        }
        Refusal::WithReadsOn => {
            let message =
                "`$with` needs an indented body: the next line is parsed as more bindings";
            report.add(&RULE, range, message).fix(|cx| indent_next_line(cx, at));
        }
        _ => {
            report.add(&RULE, range, bad_pattern_message(at.slice(span)));
        }
    }
}

fn missing_argument_message(keyword: Keyword, written: &str) -> String {
    if written == "<-" {
        return "expected an expression after `<-`".to_owned();
    }
    let expected = match keyword {
        Keyword::Of => "a pattern",
        Keyword::Forall | Keyword::Maybe | Keyword::With => "`pattern <- expression`",
        _ => "an expression",
    };
    format!("expected {expected} after `{}`", keyword.name())
}

fn bad_pattern_message(written: &str) -> String {
    if written == ":" {
        "infix `:` is not supported in patterns; write `(:) first rest`".to_owned()
    } else if written.starts_with('"') {
        "string patterns are not supported; compare with `$if` and `==`".to_owned()
    } else {
        format!("unexpected {} in a pattern", quoted(written))
    }
}

fn report_missing_arrow(at: At, keyword: Keyword, span: Span, report: &mut Report) {
    let range = at.locate(span);
    let name = keyword.name();
    let written = at.slice(span);
    let pattern = at.control().and_then(|control| control.clauses.last()?.pattern);
    match written {
        "=" | "in" | "←" | "->" | ":" | "<=" | ":=" => {
            let message =
                format!("expected `<-` in this `{name}` binding, found {}", quoted(written));
            report
                .add(&RULE, range.clone(), message)
                .fix(|_| Fix::guess("Replace with `<-`", [TextEdit::replace(range, "<-")]));
        }
        "," => {
            report
                .add(&RULE, range, "missing parentheses around a tuple pattern")
                .fix(|_| parenthesize_pattern(at, pattern?, span));
        }
        _ if pattern == Some(span) => {
            let message = format!("missing `<-`: `{name}` expects `pattern <- expression`");
            report.add(&RULE, range.clone(), message).fix(|_| {
                Fix::guess("Insert `value <-`", [TextEdit::insert(range.start, "value <- ")])
            });
        }
        _ => {
            let message = format!("expected `<-` after the pattern, found {}", quoted(written));
            report.add(&RULE, range, message);
        }
    }
}

fn report_trailing_text(at: At, keyword: Keyword, span: Span, report: &mut Report) {
    let range = at.locate(span);
    let name = keyword.name();
    let written = at.slice(span);
    let space_before = at.start + source_before(at, span).trim_end().len()..range.start;
    if keyword == Keyword::Else && written.starts_with("if ") {
        report
            .add(&RULE, range, "expected `$elseif`, found `$else if`")
            .fix(|_| Fix::safe("Replace with `$elseif`", [TextEdit::delete(space_before)]));
    } else if written.starts_with(',') {
        let message = format!("`{name}` accepts only one binding; nest a second `{name}`");
        report.add(&RULE, range, message);
    } else {
        let message = format!("expected the end of the line: the body of `{name}` goes below it");
        report.add(&RULE, range, message).fix(|_| move_body_below(at, space_before.start, span));
    }
}

/// Encloses everything from the start of `pattern` to the `<-` after `comma`.
fn parenthesize_pattern(at: At, pattern: Span, comma: Span) -> Option<Fix> {
    let comma = comma.start as usize;
    let arrow = comma + at.source()[comma..].find("<-")?;
    let start = at.locate(pattern).start;
    let end = at.start + at.source()[..arrow].trim_end().len();
    let edits = [TextEdit::insert(start, "("), TextEdit::insert(end, ")")];
    Fix::guess("Add parentheses around the pattern", edits)
}

fn fix_dangling_comma(cx: BlockContext, at: At, comma: Range<usize>) -> Option<Fix> {
    match at.child(0).or_else(|| sibling_after(cx, at)) {
        Some(next) if next.text().contains("<-") && next.control().is_none() => {
            let gap = comma.end..next.token_range().start;
            Fix::guess("Join the lines", [TextEdit::replace(gap, " ")])
        }
        _ => Fix::guess("Remove the trailing comma", [TextEdit::delete(comma)]),
    }
}

fn indent_next_line(cx: BlockContext, at: At) -> Option<Fix> {
    let columns = at.column() + cx.settings.format.indent as u32;
    let next = cx.block.root().path_to(token_end(at)).pop();
    Fix::guess("Indent the next line", shift_right(cx, next, columns))
}

/// Moves `trailing` to a new line, without the `->` or `:` that other languages put before a body.
fn move_body_below(at: At, control_end: usize, trailing: Span) -> Option<Fix> {
    const DEFAULT_INDENT: u32 = 2;

    let body = at.slice(trailing).trim_start_matches("->").trim_start_matches(':').trim_start();
    let separator = control_end..at.locate(trailing).end - body.len();
    if body.is_empty() {
        return Fix::guess("Remove the trailing text", [TextEdit::delete(separator)]);
    }
    let line_break = match line_break_len(at.lead()) {
        0 => "\n",
        len => &at.lead()[..len],
    };
    let column = at.child(0).map_or(at.column() + DEFAULT_INDENT, |child| child.column());
    let new_line = format!("{line_break}{}", " ".repeat(column as usize));
    Fix::guess("Move the text to its own line", [TextEdit::replace(separator, new_line)])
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
                "$with a = b\n  #{a}",
                "$forall k, v <- m\n  a",
                "$maybe nick\n  a",
                "$forall f x <- y\n  a",
                "$if\n  <p>a",
                "$forall a <-\n  <p>a",
                "$with a <- b,\n      c <- d\n  e",
                "$with a <- b\nHello there\n",
                "$with a <- b\n",
                "$if a\n  b\n$else if c\n  d",
                "$if a\n  b\n$else $# c\n  d",
                "$case a\n  $of B -> c",
                "$case a\n  $of (x:_)\n    b\n  $of \"c\"\n    d",
                "$maybe a <- b, c <- d\n  e",
            ],
            expect![[r#"
                error bad-control-line "=": expected `<-` in this `$with` binding, found `=`
                  guess Replace with `<-`: "$with a <- b\n  #{a}"
                error bad-control-line ",": missing parentheses around a tuple pattern
                  guess Add parentheses around the pattern: "$forall (k, v) <- m\n  a"
                error bad-control-line "nick": missing `<-`: `$maybe` expects `pattern <- expression`
                  guess Insert `value <-`: "$maybe value <- nick\n  a"
                error bad-control-line "x": expected `<-` after the pattern, found `x`
                error bad-control-line "$if": expected an expression after `$if`
                error bad-control-line "<-": expected an expression after `<-`
                error bad-control-line ",": expected a binding after `,`: all bindings of `$with` must be on one line
                  guess Join the lines: "$with a <- b, c <- d\n  e"
                error bad-control-line "$with": `$with` needs an indented body: the next line is parsed as more bindings
                  guess Indent the next line: "$with a <- b\n  Hello there\n"
                error bad-control-line "$with": expected a body after `$with`, found the end of the template
                error bad-control-line "if c": expected `$elseif`, found `$else if`
                  safe Replace with `$elseif`: "$if a\n  b\n$elseif c\n  d"
                error bad-control-line "$# c": expected the end of the line: the body of `$else` goes below it
                  guess Move the text to its own line: "$if a\n  b\n$else\n  $# c\n  d"
                error bad-control-line "-> c": expected the end of the line: the body of `$of` goes below it
                  guess Move the text to its own line: "$case a\n  $of B\n    c"
                error bad-control-line ":": infix `:` is not supported in patterns; write `(:) first rest`
                error bad-control-line "\"c\"": string patterns are not supported; compare with `$if` and `==`
                error bad-control-line ", c <- d": `$maybe` accepts only one binding; nest a second `$maybe`
            "#]],
        );
    }
}
