//! Expressions and patterns that Hamlet accepts and GHC rejects.

use std::ops::Range;

use offside_base::haskell::{KEYWORDS, is_variable_name};
use offside_markup::hamlet::{
    Code, Expression, Form, Pattern, code_of, is_name_char, is_operator_char, is_upper,
};
use offside_markup::{At, Keyword, PartKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::token::{is_line_comment, keyword};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet accepts this code, but the Haskell that it generates does not compile.
    ///
    /// ## Why
    ///
    /// Hamlet does not know Haskell's keywords, so it parses `if`, `::` and `'x'` as names. It also
    /// parses anything in parentheses that contains no space as a single name: `(n+1)`, `(-1)`,
    /// `(T.pack)`. GHC then rejects these names, with an error that points at the whole template.
    ///
    /// A `$case` without any `$of` needs the `EmptyCase` extension.
    ///
    /// ## Bad
    ///
    /// ```hamlet
    /// <p>#{show (count+1)}
    /// ```
    ///
    /// ## Good
    ///
    /// ```hamlet
    /// <p>#{show (count + 1)}
    /// ```
    pub(crate) static RULE = "not-haskell", Warning;
}

const RESERVED_OPERATORS: [&str; 10] = ["..", "::", "=", "\\", "|", "<-", "->", "@", "~", "=>"];

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    let at = node.at;
    let mut has_invalid_name = false;
    for code in code_of(at) {
        if code.is_pattern {
            check_pattern(node, code, report);
            continue;
        }
        let Some(expression) = Expression::parse(code.text, node.dialect.max_depth) else {
            continue;
        };
        // After one invalid name, the rest of the expression is not parsed as intended.
        if let Some(invalid) = expression.walk().find(|part| is_invalid(at, &part.form)) {
            report_invalid(node, code, invalid, report);
            has_invalid_name = true;
        }
    }
    if keyword(at) == Some(Keyword::Case)
        && !has_invalid_name
        && at.child_nodes().all(is_line_comment)
    {
        report.add(&RULE, at.token_range(), "empty `$case`: expected an indented `$of` branch");
    }
    check_embedded_numbers(at, report);
}

fn check_pattern(node: NodeContext, code: Code, report: &mut Report) {
    let Some(pattern) = Pattern::parse(code.text, node.dialect.max_depth) else { return };
    for binder in pattern.binders() {
        if !is_variable_name(binder.name) && !is_operator(binder.name) {
            let message = format!("{} is not a valid Haskell variable name", quoted(binder.name));
            report.add(&RULE, code.locate(&binder.range), message);
        }
    }
}

/// Finds LaTeX such as `x^{2}` and `a_{1}`.
fn check_embedded_numbers(at: At, report: &mut Report) {
    for part in at.text_parts() {
        let expected = match part.kind {
            PartKind::Node => "a template",
            PartKind::Message => "a message",
            _ => continue,
        };
        if part.value.is_empty() || !part.value.bytes().all(|byte| byte.is_ascii_digit()) {
            continue;
        }
        let range = at.locate(part.span);
        let written = quoted(at.slice(part.span));
        let message = format!("expected {expected} in {written}, found a number");
        report.add(&RULE, range.clone(), message).fix(|_| {
            Fix::guess("Escape the interpolation", [TextEdit::insert(range.start + 1, "\\")])
        });
    }
}

/// Whether this is a name or an operator that GHC rejects.
fn is_invalid(at: At, form: &Form) -> bool {
    match *form {
        Form::Name(name) => !name.contains('.') && !is_name(name),
        // Haskell could define these two operators, but they are almost certainly mistakes.
        Form::Operator("$#") => at.control().is_some(),
        Form::Operator("!=") => true,
        Form::Operator(name) => !is_operator(name),
        Form::Enclosed(name) => {
            !is_name(name) && !is_operator(name) && !is_qualified_constructor(name)
        }
        _ => false,
    }
}

fn is_name(name: &str) -> bool {
    is_variable_name(name) || (name.starts_with(is_upper) && name.chars().all(is_name_char))
}

fn is_operator(name: &str) -> bool {
    let is_comment = name.len() > 1 && name.bytes().all(|byte| byte == b'-');
    name.chars().all(is_operator_char) && !RESERVED_OPERATORS.contains(&name) && !is_comment
}

fn is_qualified_constructor(name: &str) -> bool {
    name.split('.').all(|segment| segment.starts_with(is_upper) && is_name(segment))
}

fn report_invalid(node: NodeContext, code: Code, invalid: &Expression, report: &mut Report) {
    let range = code.locate(&invalid.range);
    let rest = code.start + code.text[..invalid.range.start].trim_end().len()..code.range().end;
    match invalid.form {
        Form::Name("of") if rest.end == range.end && keyword(node.at) == Some(Keyword::Case) => {
            report
                .add(&RULE, range, "unexpected `of`: `$case` takes only an expression")
                .fix(|_| Fix::safe("Remove `of`", [TextEdit::delete(rest)]));
        }
        Form::Name(name) => {
            report.add(&RULE, range, invalid_name_message(name));
        }
        Form::Operator("$#") => {
            report
                .add(
                    &RULE,
                    range,
                    "`$#` is parsed as an operator here; a comment needs its own line",
                )
                .fix(|_| Fix::guess("Remove the comment", [TextEdit::delete(rest)]));
        }
        Form::Operator("!=") => {
            let message = "unknown operator `!=`; Haskell uses `/=` for inequality";
            report.add(&RULE, range.clone(), message).fix(|_| replace_operator(range, "/="));
        }
        Form::Operator("=") => {
            let message = "unexpected `=`; use `==` to compare";
            report.add(&RULE, range.clone(), message).fix(|_| replace_operator(range, "=="));
        }
        Form::Operator(name) => {
            let name = quoted(name);
            let message = format!("{name} is parsed as a function, but is not a valid operator");
            report.add(&RULE, range, message);
        }
        Form::Enclosed(name) => {
            let message = format!(
                "{} is parsed as a single name, because the parentheses contain no space",
                quoted(name)
            );
            report.add(&RULE, range.clone(), message).fix(|_| add_spaces(node, name, range));
        }
        _ => {}
    }
}

fn invalid_name_message(name: &str) -> String {
    if name == "if" {
        "Hamlet does not support `if` expressions; use `$if` or `bool`".to_owned()
    } else if name.starts_with('\'') {
        "Hamlet does not support character literals".to_owned()
    } else {
        format!("{} is parsed as a variable, but is not a valid variable name", quoted(name))
    }
}

fn replace_operator(range: Range<usize>, operator: &str) -> Option<Fix> {
    Fix::guess(format!("Replace with `{operator}`"), [TextEdit::replace(range, operator)])
}

/// Rewrites `(content)` so that Hamlet parses it as Haskell does.
fn add_spaces(node: NodeContext, content: &str, range: Range<usize>) -> Option<Fix> {
    let spaced = [with_leading_space(content), with_spaced_operator(content)]
        .into_iter()
        .flatten()
        .find(|candidate| Expression::parse(candidate, node.dialect.max_depth).is_some())?;
    let with_parentheses = range.start - 1..range.end + 1;
    Fix::safe(format!("Replace with `{spaced}`"), [TextEdit::replace(with_parentheses, spaced)])
}

fn with_leading_space(content: &str) -> Option<String> {
    if KEYWORDS.contains(&content) || content.contains('\'') {
        return None;
    }
    Some(format!("( {content})"))
}

fn with_spaced_operator(content: &str) -> Option<String> {
    let (left, rest) = content.split_at(content.find(is_operator_char)?);
    if left.is_empty() {
        return None;
    }
    let right = rest.trim_start_matches(is_operator_char);
    let operator = &rest[..rest.len() - right.len()];
    Some(format!("({left} {operator} {right})"))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::tests::harness::{check, quiet};

    #[test]
    fn reports_what_ghc_rejects() {
        check(
            "hamlet",
            &[
                "#{f (n+1)}",
                "#{f (-1)}",
                "#{map (+1) xs}",
                "#{if a then b else c}",
                "#{pad 'x'}",
                "#{show (1 :: Int)}",
                "$if a $# b\n  c",
                "$if a != b\n  c",
                "$case a of\n  $of B\n    c",
                "$case a",
                "$forall type <- a\n  b",
                "x^{2}",
            ],
            expect![[r##"
                warning not-haskell "n+1": `n+1` is parsed as a single name, because the parentheses contain no space
                  safe Replace with `(n + 1)`: "#{f (n + 1)}"
                warning not-haskell "-1": `-1` is parsed as a single name, because the parentheses contain no space
                  safe Replace with `( -1)`: "#{f ( -1)}"
                warning not-haskell "+1": `+1` is parsed as a single name, because the parentheses contain no space
                warning not-haskell "if": Hamlet does not support `if` expressions; use `$if` or `bool`
                warning not-haskell "'x'": Hamlet does not support character literals
                warning not-haskell "::": `::` is parsed as a function, but is not a valid operator
                warning not-haskell "$#": `$#` is parsed as an operator here; a comment needs its own line
                  guess Remove the comment: "$if a\n  c"
                warning not-haskell "!=": unknown operator `!=`; Haskell uses `/=` for inequality
                  guess Replace with `/=`: "$if a /= b\n  c"
                warning not-haskell "of": unexpected `of`: `$case` takes only an expression
                  safe Remove `of`: "$case a\n  $of B\n    c"
                warning not-haskell "$case a": empty `$case`: expected an indented `$of` branch
                warning not-haskell "type": `type` is not a valid Haskell variable name
                warning not-haskell "^{2}": expected a template in `^{2}`, found a number
                  guess Escape the interpolation: "x^\\{2}"
            "##]],
        );
    }

    #[test]
    fn allows_valid_names_and_operators() {
        quiet("hamlet", &["#{(a) (+) (M.C) (:) M.f a' _b 名} #{a <> b}"]);
    }
}
