use offside_base::haskell::{KEYWORDS, is_variable_name};
use offside_markup::hamlet::{
    Code, Expression, Form, Pattern, code_of, is_name_char, is_operator_char, is_upper,
};
use offside_markup::{Keyword, PartKind};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use super::neighbours::{is_remark, keyword};
use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// Hamlet reads this, but the Haskell that it makes of it does not compile.
    ///
    /// ## Why
    ///
    /// Hamlet knows no keywords, so it takes `if`, `::` and `'x'` for names. It also takes anything
    /// between parentheses that holds no blank for one name: `(n+1)`, `(-1)`, `(T.pack)`. GHC then
    /// refuses those names, with a message about the whole template.
    ///
    /// A `$case` without an `$of` needs the extension `EmptyCase`.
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

fn is_name(name: &str) -> bool {
    is_variable_name(name) || (name.starts_with(is_upper) && name.chars().all(is_name_char))
}

fn is_operator(name: &str) -> bool {
    let is_comment = name.len() > 1 && name.bytes().all(|byte| byte == b'-');
    name.chars().all(is_operator_char) && !RESERVED_OPERATORS.contains(&name) && !is_comment
}

pub(crate) fn check(node: NodeContext, report: &mut Report) {
    let at = node.at;
    let mut is_refused = false;
    for code in code_of(at) {
        if code.is_pattern {
            pattern(node, code, report);
        } else if let Some(whole) = Expression::parse(code.text, node.dialect.max_depth) {
            // After one such name, the rest of the expression is not what it seems.
            is_refused |= whole.walk().any(|expression| name(node, code, expression, report));
        }
    }
    if keyword(at) == Some(Keyword::Case) && at.child_nodes().all(is_remark) && !is_refused {
        report.add(&RULE, at.token_range(), "this `$case` has no `$of` indented under it");
    }
    let is_number = |code: &str| !code.is_empty() && code.bytes().all(|byte| byte.is_ascii_digit());
    let embeds = at
        .text_parts()
        .iter()
        .filter(|part| matches!(part.kind, PartKind::Node | PartKind::Message));
    for part in embeds.filter(|part| is_number(&part.value)) {
        let range = at.locate(part.span);
        let what = if part.kind == PartKind::Node { "a template" } else { "a message" };
        let message =
            format!("{} inserts {what}, which a number is not", quoted(at.slice(part.span)));
        report
            .add(&RULE, range.clone(), message)
            .fix(|_| Fix::guess("Keep it as text", [TextEdit::insert(range.start + 1, "\\")]));
    }
}

fn pattern(node: NodeContext, code: Code, report: &mut Report) {
    let Some(pattern) = Pattern::parse(code.text, node.dialect.max_depth) else { return };
    for binder in pattern
        .binders()
        .filter(|binder| !is_variable_name(binder.name) && !is_operator(binder.name))
    {
        let message = format!("{} cannot be the name of a Haskell variable", quoted(binder.name));
        report.add(&RULE, code.locate(&binder.range), message);
    }
}

/// True if `expression` is a name that GHC refuses.
fn name(node: NodeContext, code: Code, expression: &Expression, report: &mut Report) -> bool {
    let range = code.locate(&expression.range);
    let to_end =
        code.start + code.text[..expression.range.start].trim_end().len()..code.range().end;
    let (message, fix) = match expression.form {
        Form::Name(name) if name.contains('.') || is_name(name) => return false,
        Form::Name("of") if to_end.end == range.end && keyword(node.at) == Some(Keyword::Case) => {
            ("`$case` takes no `of`".into(), Fix::safe("Remove it", [TextEdit::delete(to_end)]))
        }
        Form::Name("if") => {
            ("Hamlet has no `if` in expressions; use `$if` lines, or `bool`".into(), None)
        }
        Form::Name(name) if name.starts_with('\'') => {
            ("Hamlet has no character literals".into(), None)
        }
        Form::Name(name) => {
            (format!("Hamlet takes {} for a variable, which it cannot be", quoted(name)), None)
        }
        Form::Operator("$#") if node.at.control().is_some() => (
            "a comment needs a line of its own; here `$#` is an operator".into(),
            Fix::guess("Remove the comment", [TextEdit::delete(to_end)]),
        ),
        Form::Operator("!=") => (
            "Haskell writes this `/=`".into(),
            Fix::guess("Write `/=`", [TextEdit::replace(range.clone(), "/=")]),
        ),
        Form::Operator("=") => (
            "a comparison is written `==`".into(),
            Fix::guess("Write `==`", [TextEdit::replace(range.clone(), "==")]),
        ),
        Form::Operator(name) if is_operator(name) => return false,
        Form::Operator(name) => {
            (format!("Hamlet takes {} for a function, which it cannot be", quoted(name)), None)
        }
        Form::Enclosed(name) if is_name(name) || is_operator(name) => return false,
        Form::Enclosed(name)
            if name.split('.').all(|it| it.starts_with(is_upper) && is_name(it)) =>
        {
            return false;
        }
        Form::Enclosed(name) => {
            let message = format!(
                "without a blank in the parentheses, Hamlet takes {} for one name",
                quoted(name)
            );
            let around = range.start - 1..range.end + 1;
            let fix = spaced(node, name).and_then(|new| {
                Fix::safe(format!("Write `{new}`"), [TextEdit::replace(around, new)])
            });
            (message, fix)
        }
        _ => return false,
    };
    report.add(&RULE, range, message).fix(|_| fix);
    true
}

/// What stands in for `(name)` and is read as Haskell reads that.
fn spaced(node: NodeContext, name: &str) -> Option<String> {
    let parses = |text: &String| Expression::parse(text, node.dialect.max_depth).is_some();
    let operator = name.find(is_operator_char).filter(|&start| start > 0).map(|start| {
        let (left, rest) = name.split_at(start);
        let right = rest.trim_start_matches(is_operator_char);
        format!("({left} {} {right})", &rest[..rest.len() - right.len()])
    });
    let whole =
        Some(format!("( {name})")).filter(|_| !KEYWORDS.contains(&name) && !name.contains('\''));
    whole.into_iter().chain(operator).find(parses)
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
                warning not-haskell "n+1": without a blank in the parentheses, Hamlet takes `n+1` for one name
                  safe Write `(n + 1)`: "#{f (n + 1)}"
                warning not-haskell "-1": without a blank in the parentheses, Hamlet takes `-1` for one name
                  safe Write `( -1)`: "#{f ( -1)}"
                warning not-haskell "+1": without a blank in the parentheses, Hamlet takes `+1` for one name
                warning not-haskell "if": Hamlet has no `if` in expressions; use `$if` lines, or `bool`
                warning not-haskell "'x'": Hamlet has no character literals
                warning not-haskell "::": Hamlet takes `::` for a function, which it cannot be
                warning not-haskell "$#": a comment needs a line of its own; here `$#` is an operator
                  guess Remove the comment: "$if a\n  c"
                warning not-haskell "!=": Haskell writes this `/=`
                  guess Write `/=`: "$if a /= b\n  c"
                warning not-haskell "of": `$case` takes no `of`
                  safe Remove it: "$case a\n  $of B\n    c"
                warning not-haskell "$case a": this `$case` has no `$of` indented under it
                warning not-haskell "type": `type` cannot be the name of a Haskell variable
                warning not-haskell "^{2}": `^{2}` inserts a template, which a number is not
                  guess Keep it as text: "x^\\{2}"
            "##]],
        );
        quiet("hamlet", &["#{(a) (+) (M.C) (:) M.f a' _b 名} #{a <> b}"]);
    }
}
