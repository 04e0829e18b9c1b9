use offside_base::edits::shift_right;
use offside_markup::hamlet::Refusal;
use offside_markup::{Keyword, Span};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;
use offside_text::lines::line_break_len;

use super::neighbours::{keyword, sibling_after, token_end};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// A control line's pattern, arrow or ending is not as Hamlet wants it.
    ///
    /// ## Why
    ///
    /// `$forall`, `$maybe` and `$with` take `pattern <- expression`, and only `$with` takes
    /// several, on one line. Nothing follows `$else`, `$nothing` or the pattern of `$of`, not even
    /// a comment. Patterns are variables, integers, constructors, records, tuples and lists: there
    /// are no strings and no infix constructors.
    ///
    /// `$with` reads on into an unindented next line, so it needs an indented body.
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

pub(crate) fn report(node: NodeContext, refusal: Refusal, span: Span, report: &mut Report) {
    let (at, range) = (node.at, node.at.locate(span));
    let (written, keyword) = (at.slice(span), keyword(at).unwrap_or(Keyword::Unknown));
    let name = keyword.name();
    let replace =
        |title: &str, text: &str| Fix::guess(title, [TextEdit::replace(range.clone(), text)]);
    let pattern = at.control().and_then(|control| control.clauses.last()?.pattern);
    let (message, fix) = match (refusal, written) {
        (Refusal::MissingArgument, "<-") => ("an expression must follow `<-`".into(), None),
        (Refusal::MissingArgument, _) => {
            let wanted = match keyword {
                Keyword::Of => "a pattern",
                Keyword::Forall | Keyword::Maybe | Keyword::With => "`pattern <- expression`",
                _ => "an expression",
            };
            (format!("{wanted} must follow `{name}`"), None)
        }
        (Refusal::MissingArrow, "=" | "in" | "←" | "->" | ":" | "<=" | ":=") => (
            format!("`{name}` binds with `<-`, not {}", quoted(written)),
            replace("Write `<-`", "<-"),
        ),
        (Refusal::MissingArrow, ",") => {
            let arrow = at.source()[span.start as usize..].find("<-");
            let fix = pattern.zip(arrow).and_then(|(pattern, arrow)| {
                let end = at.source()[..span.start as usize + arrow].trim_end().len();
                let (start, end) = (at.locate(pattern).start, at.start + end);
                Fix::guess(
                    "Make it a tuple",
                    [TextEdit::insert(start, "("), TextEdit::insert(end, ")")],
                )
            });
            ("a tuple pattern needs parentheses".into(), fix)
        }
        (Refusal::MissingArrow, _) if pattern == Some(span) => {
            let named = TextEdit::insert(range.start, "value <- ");
            (
                format!("`{name}` takes `pattern <- expression`"),
                Fix::guess("Bind it to a name", [named]),
            )
        }
        (Refusal::MissingArrow, _) => {
            (format!("`<-` must follow the pattern, but {} does", quoted(written)), None)
        }
        (Refusal::TextAfterControl, _) => after_control(node, keyword, span),
        (Refusal::DanglingComma, _) => {
            report.add(&RULE, range.clone(), "all bindings of a `$with` stand on one line").fix(
                |cx| {
                    let next = at.child(0).or_else(|| sibling_after(cx, at));
                    match next.filter(|next| next.text().contains("<-") && next.control().is_none())
                    {
                        Some(next) => {
                            let gap = range.end..next.token_range().start;
                            Fix::guess("Join the lines", [TextEdit::replace(gap, " ")])
                        }
                        None => replace("Remove the comma", ""),
                    }
                },
            );
            return;
        }
        (Refusal::WithAtEnd, _) => ("`$with` cannot end a template; give it a body".into(), None),
        (Refusal::WithReadsOn, _) => {
            let message =
                "`$with` takes the unindented line after it for more bindings; indent its body";
            report.add(&RULE, range, message).fix(|cx| {
                let columns = at.column() + cx.settings.format.indent as u32;
                let next = cx.block.root().path_to(token_end(at)).pop();
                Fix::guess("Indent the next line", shift_right(cx, next, columns))
            });
            return;
        }
        (_, ":") => ("a pattern has no infix `:`; write `(:) first rest`".into(), None),
        _ if written.starts_with('"') => {
            ("a pattern cannot be a string; compare with `$if` and `==`".into(), None)
        }
        _ => (format!("{} does not fit in this pattern", quoted(written)), None),
    };
    report.add(&RULE, range, message).fix(|_| fix);
}

fn after_control(node: NodeContext, keyword: Keyword, span: Span) -> (String, Option<Fix>) {
    let (at, range, name) = (node.at, node.at.locate(span), keyword.name());
    let (written, before) = (at.slice(span), &at.source()[..span.start as usize]);
    let gap = range.start - (before.len() - before.trim_end().len())..range.start;
    let lead = at.lead();
    let line_break = &lead[..line_break_len(lead)];
    let line_break = if line_break.is_empty() { "\n" } else { line_break };
    let column = at.child(0).map_or(at.column() + 2, |child| child.column());
    let new_line = format!("{line_break}{}", " ".repeat(column as usize));
    if keyword == Keyword::Else && written.starts_with("if ") {
        return (
            "this is spelt `$elseif`".into(),
            Fix::safe("Write `$elseif`", [TextEdit::delete(gap)]),
        );
    }
    if written.starts_with(',') {
        return (format!("`{name}` takes one binding; nest a second `{name}`"), None);
    }
    let body = written.trim_start_matches("->").trim_start_matches(':').trim_start();
    let edit = TextEdit::replace(
        gap.start..range.end - body.len(),
        if body.is_empty() { "" } else { &new_line },
    );
    let title = if body.is_empty() { "Remove it" } else { "Move it to its own line" };
    (
        format!("the line must end here: what `{name}` holds goes on the lines below"),
        Fix::guess(title, [edit]),
    )
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::check;

    #[test]
    fn finds_and_mends() {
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
                error bad-control-line "=": `$with` binds with `<-`, not `=`
                  guess Write `<-`: "$with a <- b\n  #{a}"
                error bad-control-line ",": a tuple pattern needs parentheses
                  guess Make it a tuple: "$forall (k, v) <- m\n  a"
                error bad-control-line "nick": `$maybe` takes `pattern <- expression`
                  guess Bind it to a name: "$maybe value <- nick\n  a"
                error bad-control-line "x": `<-` must follow the pattern, but `x` does
                error bad-control-line "$if": an expression must follow `$if`
                error bad-control-line "<-": an expression must follow `<-`
                error bad-control-line ",": all bindings of a `$with` stand on one line
                  guess Join the lines: "$with a <- b, c <- d\n  e"
                error bad-control-line "$with": `$with` takes the unindented line after it for more bindings; indent its body
                  guess Indent the next line: "$with a <- b\n  Hello there\n"
                error bad-control-line "$with": `$with` cannot end a template; give it a body
                error bad-control-line "if c": this is spelt `$elseif`
                  safe Write `$elseif`: "$if a\n  b\n$elseif c\n  d"
                error bad-control-line "$# c": the line must end here: what `$else` holds goes on the lines below
                  guess Move it to its own line: "$if a\n  b\n$else\n  $# c\n  d"
                error bad-control-line "-> c": the line must end here: what `$of` holds goes on the lines below
                  guess Move it to its own line: "$case a\n  $of B\n    c"
                error bad-control-line ":": a pattern has no infix `:`; write `(:) first rest`
                error bad-control-line "\"c\"": a pattern cannot be a string; compare with `$if` and `==`
                error bad-control-line ", c <- d": `$maybe` takes one binding; nest a second `$maybe`
            "#]],
        );
    }
}
