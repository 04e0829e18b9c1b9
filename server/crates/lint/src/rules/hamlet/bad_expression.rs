//! Syntax errors in the expressions of interpolations and control lines.

use offside_markup::hamlet::{Code, Expression, Refusal, code_of};
use offside_markup::{At, Span};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::parenthesize::parenthesize;
use super::token::{source_after, source_before};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An expression is malformed, or uses Haskell syntax that Hamlet does not support.
    ///
    /// ## Why
    ///
    /// Hamlet supports a subset of Haskell: functions applied to names, literals, lists, tuples and
    /// parenthesized expressions. An expression may contain one operator, with a space on each
    /// side, or any number of `$`. It cannot span lines.
    ///
    /// Lambdas, ranges, operator sections, record syntax, backticks and character literals are not
    /// supported. Compute the value in Haskell and refer to it by name.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p>#{show . length $ loaves}
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p>#{(show . length) $ loaves}
    /// ```
    pub(crate) static RULE = "bad-expression", Error;
}

pub(crate) fn report(node: NodeContext, error: Refusal, span: Span, report: &mut Report) {
    let at = node.at;
    report
        .add(&RULE, at.locate(span), message(error, source_before(at, span), at.slice(span)))
        .fix(|_| fix_expression(node, error, span))
        .fix(|_| escape_interpolation(at, error, span));
}

/// Describes an error that covers `text`, which follows `before`.
pub(crate) fn message(error: Refusal, before: &str, text: &str) -> String {
    let written = quoted(text);
    match error {
        Refusal::UnclosedInterpolation => "unclosed interpolation: expected `}`".into(),
        Refusal::EmptyInterpolation => "empty interpolation: expected an expression".into(),
        Refusal::LineBreakInExpression => "an expression cannot span multiple lines".into(),
        Refusal::UnclosedBracket => format!("unclosed {written}"),
        Refusal::UnclosedString => "unclosed string literal".into(),
        Refusal::BadEscape => {
            format!(r#"unknown escape {written}; Hamlet supports `\n \r \b \t \\ \" \'`"#)
        }
        Refusal::SecondOperator => {
            "Hamlet allows only one operator per expression; add parentheses".into()
        }
        Refusal::UnspacedOperator => format!("missing space: {written} needs one on each side"),
        Refusal::MissingOperand => format!("missing operand: {written} needs one on each side"),
        Refusal::AfterLeadingBracket => {
            "nothing may follow a list or tuple that starts an expression, not even a space".into()
        }
        Refusal::Backticks => "Hamlet does not support backticks; put the function first".into(),
        Refusal::NestedInterpolation => {
            "unexpected interpolation inside an expression; remove the braces".into()
        }
        Refusal::TrailingComma => "expected an expression after `,`".into(),
        _ => unexpected_token_message(before, text),
    }
}

fn unexpected_token_message(before: &str, text: &str) -> String {
    match text {
        "\\" | "->" => "Hamlet does not support lambdas; define the function in Haskell".into(),
        ".." => "Hamlet does not support ranges; use `enumFromTo`".into(),
        "{" => "Hamlet does not support record syntax in expressions".into(),
        "()" => "Hamlet does not support `()` in expressions".into(),
        "=" => "unexpected `=`; use `==` to compare".into(),
        _ if before.ends_with('\'') => "Hamlet does not support character literals".into(),
        written if written.trim().is_empty() => {
            "unexpected whitespace: only ordinary spaces are allowed in an expression".into()
        }
        written => format!("unexpected {} in an expression", quoted(written)),
    }
}

fn fix_expression(node: NodeContext, error: Refusal, span: Span) -> Option<Fix> {
    let at = node.at;
    let range = at.locate(span);
    match error {
        Refusal::UnclosedInterpolation => close_interpolation(node, span),
        Refusal::UnclosedBracket if at.slice(span).starts_with('[') => close(node, span, ']'),
        Refusal::UnclosedBracket => close(node, span, ')'),
        Refusal::UnclosedString => close(node, span, '"'),
        Refusal::LineBreakInExpression => join_lines(at, span),
        Refusal::UnspacedOperator => add_spaces(at, span),
        Refusal::NestedInterpolation => remove_braces(at, span),
        Refusal::TrailingComma => remove_comma(at, span),
        Refusal::AfterLeadingBracket
            if source_after(at, span).starts_with(['}', ')', ']', ',', ':']) =>
        {
            Fix::safe("Remove the trailing space", [TextEdit::delete(range)])
        }
        Refusal::AfterLeadingBracket | Refusal::SecondOperator => {
            regroup(node, span, "Add parentheses")
        }
        Refusal::Backticks => regroup(node, span, "Rewrite as a prefix call"),
        Refusal::BadExpression if at.slice(span) == "=" => {
            Fix::guess("Replace with `==`", [TextEdit::replace(range, "==")])
        }
        _ => None,
    }
}

fn close_interpolation(node: NodeContext, span: Span) -> Option<Fix> {
    let (_, code) = node.at.slice(span).split_once('{')?;
    if !is_valid(node, code) {
        return None;
    }
    Fix::guess("Insert the missing `}`", [TextEdit::insert(node.at.locate(span).end, "}")])
}

fn close(node: NodeContext, opener: Span, closer: char) -> Option<Fix> {
    let code = expression_around(node.at, opener)?;
    let closed = format!("{}{closer}", code.text);
    replace_if_valid(node, code, closed, &format!("Insert the missing `{closer}`"))
}

fn regroup(node: NodeContext, span: Span, title: &str) -> Option<Fix> {
    let code = expression_around(node.at, span)?;
    replace_if_valid(node, code, parenthesize(code.text)?, title)
}

fn join_lines(at: At, line_break: Span) -> Option<Fix> {
    let is_next_to_bracket = source_before(at, line_break).ends_with(['{', '[', '('])
        || source_after(at, line_break).starts_with(['}', ']', ')']);
    let separator = if is_next_to_bracket { "" } else { " " };
    Fix::safe("Join the lines", [TextEdit::replace(at.locate(line_break), separator)])
}

fn add_spaces(at: At, operator: Span) -> Option<Fix> {
    let left = if source_before(at, operator).ends_with(' ') { "" } else { " " };
    let right = if source_after(at, operator).starts_with(' ') { "" } else { " " };
    let spaced = [left, at.slice(operator), right].concat();
    Fix::guess("Add spaces around the operator", [TextEdit::replace(at.locate(operator), spaced)])
}

fn remove_braces(at: At, interpolation: Span) -> Option<Fix> {
    let inner = at.slice(interpolation)["#{".len()..].strip_suffix('}')?.trim();
    let argument = if inner.contains(' ') { format!("({inner})") } else { inner.to_owned() };
    Fix::guess("Remove the inner braces", [TextEdit::replace(at.locate(interpolation), argument)])
}

fn remove_comma(at: At, comma: Span) -> Option<Fix> {
    let range = at.locate(comma);
    let after = source_after(at, comma);
    let spaces = after.len() - after.trim_start().len();
    Fix::safe("Remove the trailing comma", [TextEdit::delete(range.start..range.end + spaces)])
}

/// Turns the interpolation into text where it may well be prose, such as LaTeX's `a_{i+1}`.
fn escape_interpolation(at: At, error: Refusal, span: Span) -> Option<Fix> {
    if at.element().is_some() {
        return None;
    }
    let offset = at.locate(span).start;
    let part = at.parts().filter(|part| at.locate(part.span).contains(&offset)).last()?;
    if part.kind.opener() != "_{" && error != Refusal::EmptyInterpolation {
        return None;
    }
    Fix::guess("Escape the interpolation", [TextEdit::insert(at.locate(part.span).start + 1, "\\")])
}

fn expression_around(at: At<'_>, span: Span) -> Option<Code<'_>> {
    let offset = at.locate(span).start;
    code_of(at).into_iter().find(|code| !code.is_pattern && code.range().contains(&offset))
}

fn replace_if_valid(node: NodeContext, old: Code, new: String, title: &str) -> Option<Fix> {
    if !is_valid(node, &new) {
        return None;
    }
    Fix::guess(title, [TextEdit::replace(old.range(), new)])
}

fn is_valid(node: NodeContext, expression: &str) -> bool {
    Expression::parse(expression, node.dialect.max_depth).is_some()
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
                "#{show . length $ xs}",
                "$if a && b || n > 1\n  c",
                "#{join [\"a\",\n  \"b\"]}",
                "#{n+1}",
                "a_{i+1}",
                "#{n `div` 2}",
                "<a href=@{LoafR #{key}}>a",
                "Hi #{who, welcome",
                "#{}",
                "#{f [1, 2,]}",
                "#{[1] }",
                "#{[1] ++ xs}",
                "#{f (a b}",
                "#{f \"a}",
                "#{\"\\x41\"}",
                "#{map (+ 1) xs}",
                "$forall n <- [1..3]\n  a",
                "#{split ',' s}",
                "$if a = b\n  c",
                "#{map (\\x -> x) y}",
                "#{f ()}",
            ],
            expect![[r##"
                error bad-expression "$": Hamlet allows only one operator per expression; add parentheses
                  guess Add parentheses: "#{(show . length) $ xs}"
                error bad-expression "||": Hamlet allows only one operator per expression; add parentheses
                  guess Add parentheses: "$if (a && b) || (n > 1)\n  c"
                error bad-expression "\n  ": an expression cannot span multiple lines
                  safe Join the lines: "#{join [\"a\", \"b\"]}"
                error bad-expression "+": missing space: `+` needs one on each side
                  guess Add spaces around the operator: "#{n + 1}"
                error bad-expression "+": missing space: `+` needs one on each side
                  guess Add spaces around the operator: "a_{i + 1}"
                  guess Escape the interpolation: "a_\\{i+1}"
                error bad-expression "`div`": Hamlet does not support backticks; put the function first
                  guess Rewrite as a prefix call: "#{div n 2}"
                error bad-expression "#{key}": unexpected interpolation inside an expression; remove the braces
                  guess Remove the inner braces: "<a href=@{LoafR key}>a"
                error bad-expression "#{who": unclosed interpolation: expected `}`
                  guess Insert the missing `}`: "Hi #{who}, welcome"
                error bad-expression "#{}": empty interpolation: expected an expression
                  guess Escape the interpolation: "#\\{}"
                error bad-expression ",": expected an expression after `,`
                  safe Remove the trailing comma: "#{f [1, 2]}"
                error bad-expression " ": nothing may follow a list or tuple that starts an expression, not even a space
                  safe Remove the trailing space: "#{[1]}"
                error bad-expression " ": nothing may follow a list or tuple that starts an expression, not even a space
                  guess Add parentheses: "#{( [1]) ++ xs}"
                error bad-expression "(": unclosed `(`
                  guess Insert the missing `)`: "#{f (a b)}"
                error bad-expression "\"": unclosed string literal
                  guess Insert the missing `"`: "#{f \"a\"}"
                error bad-expression "\\x": unknown escape `\x`; Hamlet supports `\n \r \b \t \\ \" \'`
                error bad-expression "+": missing operand: `+` needs one on each side
                error bad-expression "..": Hamlet does not support ranges; use `enumFromTo`
                error bad-expression ",": Hamlet does not support character literals
                warning not-haskell "=": unexpected `=`; use `==` to compare
                  guess Replace with `==`: "$if a == b\n  c"
                error bad-expression "\\": Hamlet does not support lambdas; define the function in Haskell
                error bad-expression "()": Hamlet does not support `()` in expressions
            "##]],
        );
    }
}
