//! The few Haskell functions that `render` knows, and how Haskell prints values.

use std::borrow::Cow;
use std::cmp::Ordering;

use serde_json::{Number, Value, json};

use super::evaluate::{Datum, items};

/// An integer too large for a number stays text, which prints the same.
pub(super) fn number(digits: &str) -> Value {
    if let Ok(integer) = digits.parse::<i64>() {
        return json!(integer);
    }
    let decimal = digits.parse().ok().filter(|_| digits.contains('.')).and_then(Number::from_f64);
    decimal.map_or_else(
        || {
            let (sign, magnitude) = digits.split_at(usize::from(digits.starts_with('-')));
            json!([sign, magnitude.trim_start_matches('0')].concat())
        },
        Value::Number,
    )
}

/// The text that `#{…}` escapes, if the value has one.
pub(super) fn text(value: &Value) -> Option<Cow<'_, str>> {
    Some(match value {
        Value::String(text) => text.into(),
        Value::Bool(truth) => if *truth { "True" } else { "False" }.into(),
        Value::Number(number) if number.is_f64() => double(number.as_f64()?).into(),
        Value::Number(number) => number.to_string().into(),
        _ => return None,
    })
}

fn double(value: f64) -> String {
    if value == 0.0 || (0.1..1e7).contains(&value.abs()) {
        return format!("{value:?}");
    }
    let written = format!("{value:e}");
    if written.contains('.') { written } else { written.replace('e', ".0e") }
}

fn order(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::String(a), Value::String(b)) => Some(a.cmp(b)),
        _ => match a.as_i64().zip(b.as_i64()) {
            Some((a, b)) => Some(a.cmp(&b)),
            None => a.as_f64()?.partial_cmp(&b.as_f64()?),
        },
    }
}

pub(super) fn equal(a: &Value, b: &Value) -> bool {
    order(a, b).map_or_else(|| a == b, Ordering::is_eq)
}

fn arithmetic(operator: &str, a: &Value, b: &Value) -> Option<Value> {
    if let Some((a, b)) = a.as_i64().zip(b.as_i64()).filter(|_| operator != "/") {
        let result = match operator {
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            _ => a.checked_mul(b),
        };
        return result.map(Value::from);
    }
    let (a, b) = (a.as_f64()?, b.as_f64()?);
    let result = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        _ => a / b,
    };
    Number::from_f64(result).map(Value::Number)
}

fn length(value: &Value) -> Option<usize> {
    value.as_array().map(Vec::len).or_else(|| Some(value.as_str()?.chars().count()))
}

/// `None` where the function is unknown, or not for such arguments.
pub(super) fn apply<'a>(name: &str, mut arguments: Vec<Datum<'a>>) -> Option<Datum<'a>> {
    let values: Vec<&Value> = arguments.iter().map(|argument| &**argument).collect();
    let result = match (name, values.as_slice()) {
        ("Just" | "pack" | "unpack" | "toHtml", [_]) => return arguments.pop(),
        ("fromMaybe", [_, maybe]) => {
            let index = usize::from(!maybe.is_null());
            return Some(arguments.swap_remove(index));
        }
        ("fst" | "snd", [Value::Array(pair)]) if pair.len() == 2 => {
            return Some(items(&arguments[0]).swap_remove(usize::from(name == "snd")));
        }
        ("not", [Value::Bool(truth)]) => json!(!truth),
        ("null", [value]) => json!(length(value)? == 0),
        ("length", [value]) => json!(length(value)?),
        ("isJust" | "isNothing", [maybe]) => json!(maybe.is_null() == (name == "isNothing")),
        ("show", [value]) if !value.is_string() => json!(text(value)?),
        ("show", [Value::String(text)]) if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) => {
            json!(values[0].to_string())
        }
        ("reverse", [Value::Array(all)]) => all.iter().rev().cloned().collect(),
        ("zip", [Value::Array(a), Value::Array(b)]) => a.iter().zip(b).map(|p| json!(p)).collect(),
        ("elem", [item, Value::Array(all)]) => json!(all.iter().any(|other| equal(item, other))),
        ("&&", [Value::Bool(a), Value::Bool(b)]) => json!(*a && *b),
        ("||", [Value::Bool(a), Value::Bool(b)]) => json!(*a || *b),
        ("==" | "/=", [a, b]) => json!(equal(a, b) == (name == "==")),
        ("<", [a, b]) => json!(order(a, b)?.is_lt()),
        ("<=", [a, b]) => json!(order(a, b)?.is_le()),
        (">", [a, b]) => json!(order(a, b)?.is_gt()),
        (">=", [a, b]) => json!(order(a, b)?.is_ge()),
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
