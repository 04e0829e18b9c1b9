use std::ops::Range;

use offside_markup::hamlet::{Expression, Refusal, code_of, is_operator_char};
use offside_markup::{At, Span};
use offside_text::display::quoted;
use offside_text::edit::TextEdit;

use crate::check::{Fix, NodeContext, Report};
use crate::rules::rule;

rule! {
    /// An expression is not in the subset of Haskell that Hamlet reads.
    ///
    /// ## Why
    ///
    /// An expression applies functions to names, literals, lists, tuples and parenthesized
    /// expressions. It has one operator at most, with spaces around it, or any number of `$`, and
    /// it stays on its line.
    ///
    /// There are no lambdas, ranges, sections, records, backticks or character literals. Compute
    /// those in Haskell and name the result.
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

pub(crate) fn report(node: NodeContext, refusal: Refusal, span: Span, report: &mut Report) {
    let (at, range, written) = (node.at, node.at.locate(span), node.at.slice(span));
    let shown = quoted(written);
    let (before, after) = (&at.source()[..span.start as usize], &at.source()[span.end as usize..]);
    let message = match refusal {
        Refusal::UnclosedInterpolation => "this interpolation is never closed by `}`".into(),
        Refusal::EmptyInterpolation => "an interpolation needs an expression".into(),
        Refusal::LineBreakInExpression => "an expression cannot go on in the next line".into(),
        Refusal::UnclosedBracket => format!("this {shown} is never closed"),
        Refusal::UnclosedString => "this string is never closed".into(),
        Refusal::BadEscape => {
            format!("Hamlet does not know {shown}; its escapes are `\\n \\r \\b \\t \\\\ \\\" \\'`")
        }
        Refusal::SecondOperator => "an expression has one operator at most; add parentheses".into(),
        Refusal::UnspacedOperator => format!("{shown} needs a space on each side"),
        Refusal::MissingOperand => format!("{shown} needs an operand on each side"),
        Refusal::AfterLeadingBracket => {
            "nothing may follow a list or a tuple that starts an expression, not even a blank"
                .into()
        }
        Refusal::Backticks => "Hamlet has no backticks; write the function first".into(),
        Refusal::NestedInterpolation => {
            "this is an expression already; leave the braces out".into()
        }
        Refusal::TrailingComma => "an expression must follow this comma".into(),
        _ => match written {
            "\\" | "->" => "Hamlet has no lambdas; name the function in Haskell".into(),
            ".." => "Hamlet has no ranges; use `enumFromTo`".into(),
            "{" => "Hamlet has no record syntax in expressions".into(),
            "()" => "Hamlet has no `()` in expressions".into(),
            "=" => "a comparison is written `==`".into(),
            _ if before.ends_with('\'') => "Hamlet has no character literals".into(),
            _ if written.trim().is_empty() => {
                "only spaces may part the words of an expression".into()
            }
            _ => format!("{shown} does not fit in this expression"),
        },
    };
    let replace = |text: &str| [TextEdit::replace(range.clone(), text)];
    let added = report.add(&RULE, range.clone(), message).fix(|_| match refusal {
        Refusal::UnclosedInterpolation => {
            let is_closable = written.split_once('{').is_some_and(|(_, code)| parses(node, code));
            Fix::guess("Insert `}`", [TextEdit::insert(range.end, "}")]).filter(|_| is_closable)
        }
        Refusal::LineBreakInExpression => {
            let is_tight = after.starts_with(['}', ']', ')']) || before.ends_with(['{', '[', '(']);
            Fix::safe("Join the lines", replace(if is_tight { "" } else { " " }))
        }
        Refusal::UnspacedOperator => {
            let pad = |is_spaced| if is_spaced { "" } else { " " };
            let spaced =
                [pad(before.ends_with(' ')), written, pad(after.starts_with(' '))].concat();
            Fix::guess("Add the spaces", replace(&spaced))
        }
        Refusal::NestedInterpolation => {
            let inner = written[2..].strip_suffix('}')?.trim();
            let inner = if inner.contains(' ') { format!("({inner})") } else { inner.into() };
            Fix::guess("Remove the braces", replace(&inner))
        }
        Refusal::TrailingComma => Fix::safe("Remove the comma", {
            [TextEdit::delete(range.start..range.end + after.len() - after.trim_start().len())]
        }),
        Refusal::AfterLeadingBracket if after.starts_with(['}', ')', ']', ',', ':']) => {
            Fix::safe("Remove the blank", replace(""))
        }
        Refusal::BadExpression if written == "=" => Fix::guess("Write `==`", replace("==")),
        _ => rewritten(node, refusal, range.clone()),
    });
    added.fix(|_| {
        let opener = at.parts().map(|part| (part.kind.opener(), at.locate(part.span)));
        let (opener, whole) = opener.filter(|(_, part)| part.contains(&range.start)).last()?;
        let is_prose = opener == "_{" || refusal == Refusal::EmptyInterpolation;
        let escape = TextEdit::insert(whole.start + 1, "\\");
        Fix::guess("Keep it as text", [escape]).filter(|_| is_prose && at.element().is_none())
    });
}

fn parses(node: NodeContext, code: &str) -> bool {
    Expression::parse(code, node.dialect.max_depth).is_some()
}

/// The whole expression written so that Hamlet takes it.
fn rewritten(node: NodeContext, refusal: Refusal, fault: Range<usize>) -> Option<Fix> {
    let (text, whole) = expression_at(node.at, fault.start)?;
    let (title, new) = match refusal {
        Refusal::SecondOperator | Refusal::Backticks | Refusal::AfterLeadingBracket => {
            ("Rewrite it with parentheses", parenthesized(text)?)
        }
        Refusal::UnclosedBracket => {
            let closer = if text[fault.start - whole.start..].starts_with('[') { "]" } else { ")" };
            ("Close it", format!("{text}{closer}"))
        }
        Refusal::UnclosedString => ("Close it", format!("{text}\"")),
        _ => return None,
    };
    Fix::guess(title, [TextEdit::replace(whole, &new)]).filter(|_| parses(node, &new))
}

fn expression_at(at: At<'_>, offset: usize) -> Option<(&str, Range<usize>)> {
    let code =
        code_of(at).into_iter().find(|code| !code.is_pattern && code.range().contains(&offset))?;
    Some((code.text, code.range()))
}

/// How tightly the Prelude's operator binds, and whether to the right.
fn fixity(operator: &str) -> Option<(u8, bool)> {
    Some(match operator {
        "$" => (0, true),
        "||" => (2, true),
        "&&" => (3, true),
        "==" | "/=" | "<" | "<=" | ">" | ">=" | "`elem`" | "`notElem`" | "<$>" | "<*>" => {
            (4, false)
        }
        ":" | "++" => (5, true),
        "+" | "-" => (6, false),
        "<>" => (6, true),
        "*" | "/" | "`div`" | "`mod`" | "`quot`" | "`rem`" => (7, false),
        "^" => (8, true),
        "." => (9, true),
        "!!" => (9, false),
        _ => return None,
    })
}

/// The words of `text` that stand outside brackets and strings.
fn words(text: &str) -> Vec<&str> {
    let (mut depth, mut in_string, mut is_escaped) = (0usize, false, false);
    let parts_words = |c: char| {
        match c {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' if in_string => is_escaped = true,
            '"' => in_string = !in_string,
            '(' | '[' if !in_string => depth += 1,
            ')' | ']' if !in_string => depth = depth.saturating_sub(1),
            _ => return c == ' ' && depth == 0 && !in_string,
        }
        false
    };
    text.split(parts_words).filter(|word| !word.is_empty()).collect()
}

/// `text` with each operation in parentheses, where the operators' fixities are known.
fn parenthesized(text: &str) -> Option<String> {
    const MOST_WORDS: usize = 200;
    Some(words(text)).filter(|words| words.len() <= MOST_WORDS).and_then(|words| grouped(&words))
}

fn grouped(words: &[&str]) -> Option<String> {
    let is_operator = |word: &str| word.starts_with('`') || word.chars().all(is_operator_char);
    let operators: Vec<usize> = (0..words.len()).filter(|&i| is_operator(words[i])).collect();
    let loosest = match operators[..] {
        [] => return Some(words.join(" ")).filter(|joined| !joined.is_empty()),
        [only] => only,
        _ => {
            let rank = |&i: &usize| {
                let (level, is_right) = fixity(words[i])?;
                Some((level, if is_right { i } else { words.len() - i }, i))
            };
            operators.iter().map(rank).collect::<Option<Vec<_>>>()?.into_iter().min()?.2
        }
    };
    let (operator, left, right) = (words[loosest], &words[..loosest], &words[loosest + 1..]);
    let function = operator.strip_prefix('`').and_then(|name| name.strip_suffix('`'));
    let side = |words: &[&str], is_left: bool| {
        let text = grouped(words)?;
        let is_compound =
            words.iter().any(|word| is_operator(word)) && (is_left || operator != "$");
        Some(match words {
            // Without the blanks, Hamlet would take the parentheses' content for a name.
            [only] if is_left && function.is_none() && only.starts_with('[') => {
                format!("( {text})")
            }
            [_, _, ..] if is_compound || function.is_some() => format!("({text})"),
            _ => text,
        })
    };
    let (left, right) = (side(left, true)?, side(right, false)?);
    Some(match function {
        Some(function) => format!("{function} {left} {right}"),
        None => format!("{left} {operator} {right}"),
    })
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
                error bad-expression "$": an expression has one operator at most; add parentheses
                  guess Rewrite it with parentheses: "#{(show . length) $ xs}"
                error bad-expression "||": an expression has one operator at most; add parentheses
                  guess Rewrite it with parentheses: "$if (a && b) || (n > 1)\n  c"
                error bad-expression "\n  ": an expression cannot go on in the next line
                  safe Join the lines: "#{join [\"a\", \"b\"]}"
                error bad-expression "+": `+` needs a space on each side
                  guess Add the spaces: "#{n + 1}"
                error bad-expression "+": `+` needs a space on each side
                  guess Add the spaces: "a_{i + 1}"
                  guess Keep it as text: "a_\\{i+1}"
                error bad-expression "`div`": Hamlet has no backticks; write the function first
                  guess Rewrite it with parentheses: "#{div n 2}"
                error bad-expression "#{key}": this is an expression already; leave the braces out
                  guess Remove the braces: "<a href=@{LoafR key}>a"
                error bad-expression "#{who": this interpolation is never closed by `}`
                  guess Insert `}`: "Hi #{who}, welcome"
                error bad-expression "#{}": an interpolation needs an expression
                  guess Keep it as text: "#\\{}"
                error bad-expression ",": an expression must follow this comma
                  safe Remove the comma: "#{f [1, 2]}"
                error bad-expression " ": nothing may follow a list or a tuple that starts an expression, not even a blank
                  safe Remove the blank: "#{[1]}"
                error bad-expression " ": nothing may follow a list or a tuple that starts an expression, not even a blank
                  guess Rewrite it with parentheses: "#{( [1]) ++ xs}"
                error bad-expression "(": this `(` is never closed
                  guess Close it: "#{f (a b)}"
                error bad-expression "\"": this string is never closed
                  guess Close it: "#{f \"a\"}"
                error bad-expression "\\x": Hamlet does not know `\x`; its escapes are `\n \r \b \t \\ \" \'`
                error bad-expression "+": `+` needs an operand on each side
                error bad-expression "..": Hamlet has no ranges; use `enumFromTo`
                error bad-expression ",": Hamlet has no character literals
                warning not-haskell "=": a comparison is written `==`
                  guess Write `==`: "$if a == b\n  c"
                error bad-expression "\\": Hamlet has no lambdas; name the function in Haskell
                error bad-expression "()": Hamlet has no `()` in expressions
            "##]],
        );
    }
}
