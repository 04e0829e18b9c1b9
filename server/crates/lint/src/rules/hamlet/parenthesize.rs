//! Adds the parentheses that Hamlet needs to an expression that is written as in Haskell.

use offside_markup::hamlet::is_operator_char;

/// Grouping is recursive and takes quadratic time.
const MAX_WORDS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

/// Returns `expression` with each operation in parentheses, and with prefix calls for backticks.
///
/// Returns `None` if an operand is missing or the grouping depends on an unknown operator.
pub(super) fn parenthesize(expression: &str) -> Option<String> {
    let words = top_level_words(expression);
    if words.len() > MAX_WORDS {
        return None;
    }
    group(&words)
}

/// Splits `text` at the spaces outside brackets and strings.
fn top_level_words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut word_start = 0;
    let mut depth = 0usize;
    let mut in_string = false;
    let mut is_escaped = false;
    for (index, c) in text.char_indices() {
        match c {
            _ if is_escaped => is_escaped = false,
            '\\' if in_string => is_escaped = true,
            '"' => in_string = !in_string,
            _ if in_string => {}
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            ' ' if depth == 0 => {
                words.push(&text[word_start..index]);
                word_start = index + 1;
            }
            _ => {}
        }
    }
    words.push(&text[word_start..]);
    words.retain(|word| !word.is_empty());
    words
}

fn group(words: &[&str]) -> Option<String> {
    if words.is_empty() {
        return None;
    }
    let operators: Vec<usize> = (0..words.len()).filter(|&i| is_operator(words[i])).collect();
    let index = match operators[..] {
        [] => return Some(words.join(" ")),
        [only] => only,
        _ => outermost_operator(words, &operators)?,
    };
    let operator = words[index];
    let left = operand(&words[..index], operator, Side::Left)?;
    let right = operand(&words[index + 1..], operator, Side::Right)?;
    Some(match backticked_function(operator) {
        Some(function) => format!("{function} {left} {right}"),
        None => format!("{left} {operator} {right}"),
    })
}

/// Returns the index of the operator that is applied last.
fn outermost_operator(words: &[&str], operators: &[usize]) -> Option<usize> {
    let mut ranked = Vec::new();
    for &index in operators {
        let (precedence, associativity) = fixity(words[index])?;
        let distance_from_edge = match associativity {
            Side::Left => words.len() - index,
            Side::Right => index,
        };
        ranked.push(((precedence, distance_from_edge), index));
    }
    ranked.into_iter().min().map(|(_, index)| index)
}

fn operand(words: &[&str], operator: &str, side: Side) -> Option<String> {
    let text = group(words)?;
    let is_argument = backticked_function(operator).is_some();
    // `$` is the only operator whose right operand may contain another.
    let is_nested_operation =
        words.iter().any(|word| is_operator(word)) && (side == Side::Left || operator != "$");
    Some(match words {
        // Without the space, Hamlet would read the content of the parentheses as one name.
        [list] if side == Side::Left && !is_argument && list.starts_with('[') => {
            format!("( {text})")
        }
        [_, _, ..] if is_nested_operation || is_argument => format!("({text})"),
        _ => text,
    })
}

fn is_operator(word: &str) -> bool {
    word.starts_with('`') || word.chars().all(is_operator_char)
}

fn backticked_function(operator: &str) -> Option<&str> {
    operator.strip_prefix('`')?.strip_suffix('`')
}

/// Returns the precedence and associativity of an operator from the Prelude.
fn fixity(operator: &str) -> Option<(u8, Side)> {
    Some(match operator {
        "$" => (0, Side::Right),
        "||" => (2, Side::Right),
        "&&" => (3, Side::Right),
        "==" | "/=" | "<" | "<=" | ">" | ">=" | "`elem`" | "`notElem`" | "<$>" | "<*>" => {
            (4, Side::Left)
        }
        ":" | "++" => (5, Side::Right),
        "+" | "-" => (6, Side::Left),
        "<>" => (6, Side::Right),
        "*" | "/" | "`div`" | "`mod`" | "`quot`" | "`rem`" => (7, Side::Left),
        "^" => (8, Side::Right),
        "." => (9, Side::Right),
        "!!" => (9, Side::Left),
        _ => return None,
    })
}
