//! The few Haskell functions that `render` knows, and how Haskell prints values.

use std::borrow::Cow;
use std::cmp::Ordering;

use serde_json::{Number, Value, json};

use super::data::{CowValue, items};

/// Parses a numeric literal. An integer that overflows becomes a string, which prints the same.
pub(super) fn parse_number(digits: &str) -> Value {
    if let Ok(integer) = digits.parse::<i64>() {
        return json!(integer);
    }
    if digits.contains('.')
        && let Some(decimal) = digits.parse().ok().and_then(Number::from_f64)
    {
        return Value::Number(decimal);
    }
    let (sign, magnitude) = digits.split_at(usize::from(digits.starts_with('-')));
    json!([sign, magnitude.trim_start_matches('0')].concat())
}

/// Returns the text that `#{…}` prints for `value`, before escaping.
pub(super) fn to_text(value: &Value) -> Option<Cow<'_, str>> {
    Some(match value {
        Value::String(text) => text.into(),
        Value::Bool(true) => "True".into(),
        Value::Bool(false) => "False".into(),
        Value::Number(number) if number.is_f64() => show_double(number.as_f64()?).into(),
        Value::Number(number) => number.to_string().into(),
        _ => return None,
    })
}

/// Formats `value` like Haskell's `show`, which uses an exponent for small and large numbers.
fn show_double(value: f64) -> String {
    if value == 0.0 || (0.1..1e7).contains(&value.abs()) {
        return format!("{value:?}");
    }
    let written = format!("{value:e}");
    if written.contains('.') { written } else { written.replace('e', ".0e") }
}

fn compare(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::String(a), Value::String(b)) => Some(a.cmp(b)),
        _ => match a.as_i64().zip(b.as_i64()) {
            Some((a, b)) => Some(a.cmp(&b)),
            None => a.as_f64()?.partial_cmp(&b.as_f64()?),
        },
    }
}

pub(super) fn equal(a: &Value, b: &Value) -> bool {
    compare(a, b).map_or_else(|| a == b, Ordering::is_eq)
}

fn arithmetic(operator: &str, a: &Value, b: &Value) -> Option<Value> {
    if operator != "/"
        && let Some((a, b)) = a.as_i64().zip(b.as_i64())
    {
        let result = match operator {
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            _ => a.checked_mul(b),
        };
        return result.map(Value::from);
    }
    let a = a.as_f64()?;
    let b = b.as_f64()?;
    let result = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        _ => a / b,
    };
    Number::from_f64(result).map(Value::Number)
}

fn length(value: &Value) -> Option<usize> {
    match value {
        Value::Array(list) => Some(list.len()),
        Value::String(text) => Some(text.chars().count()),
        _ => None,
    }
}

/// Returns `None` if the function is unknown, or is not defined for these arguments.
pub(super) fn apply<'a>(name: &str, mut arguments: Vec<CowValue<'a>>) -> Option<CowValue<'a>> {
    let values: Vec<&Value> = arguments.iter().map(|argument| &**argument).collect();
    let result = match (name, values.as_slice()) {
        ("Just" | "pack" | "unpack" | "toHtml", [_]) => return arguments.pop(),
        ("fromMaybe", [_, Value::Null]) => return Some(arguments.swap_remove(0)),
        ("fromMaybe", [_, _]) => return arguments.pop(),
        ("fst", [Value::Array(pair)]) if pair.len() == 2 => {
            return Some(items(&arguments[0]).swap_remove(0));
        }
        ("snd", [Value::Array(pair)]) if pair.len() == 2 => return items(&arguments[0]).pop(),
        ("not", [Value::Bool(truth)]) => json!(!truth),
        ("null", [value]) => json!(length(value)? == 0),
        ("length", [value]) => json!(length(value)?),
        ("isJust", [maybe]) => json!(!maybe.is_null()),
        ("isNothing", [maybe]) => json!(maybe.is_null()),
        ("show", [value]) if !value.is_string() => json!(to_text(value)?),
        // Haskell and JSON quote a string the same way only if it is printable ASCII.
        ("show", [Value::String(text)]) if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) => {
            json!(values[0].to_string())
        }
        ("reverse", [Value::Array(list)]) => list.iter().rev().cloned().collect(),
        ("zip", [Value::Array(a), Value::Array(b)]) => a.iter().zip(b).map(|p| json!(p)).collect(),
        ("elem", [item, Value::Array(list)]) => json!(list.iter().any(|other| equal(item, other))),
        ("&&", [Value::Bool(a), Value::Bool(b)]) => json!(*a && *b),
        ("||", [Value::Bool(a), Value::Bool(b)]) => json!(*a || *b),
        ("==", [a, b]) => json!(equal(a, b)),
        ("/=", [a, b]) => json!(!equal(a, b)),
        ("<", [a, b]) => json!(compare(a, b)?.is_lt()),
        ("<=", [a, b]) => json!(compare(a, b)?.is_le()),
        (">", [a, b]) => json!(compare(a, b)?.is_gt()),
        (">=", [a, b]) => json!(compare(a, b)?.is_ge()),
        ("+" | "-" | "*" | "/", [a, b]) => arithmetic(name, a, b)?,
        ("++" | "<>", [Value::String(a), Value::String(b)]) => json!(format!("{a}{b}")),
        ("++" | "<>", [Value::Array(a), Value::Array(b)]) => a.iter().chain(b).cloned().collect(),
        (":", [first, Value::Array(rest)]) => {
            std::iter::once(*first).chain(rest).cloned().collect()
        }
        _ => return None,
    };
    Some(Cow::Owned(result))
}
