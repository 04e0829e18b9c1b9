//! Arithmetic, rounding and `read`. Types are not inferred, so an integer may stand for a float.

use smol_str::format_smolstr;

use super::{Eval, EvalError, ill_typed, unsupported};
use crate::Value;

/// How much of an unreadable text a message shows.
const MAX_QUOTED_CHARS: usize = 30;

pub(super) fn to_float(value: &Value) -> Eval<f64> {
    match *value {
        Value::Int(number) => Ok(number as f64),
        Value::Float(number) => Ok(number),
        _ => ill_typed(),
    }
}

fn overflow<T>() -> Eval<T> {
    unsupported("an integer of more than 64 bits")
}

pub(super) fn arithmetic(operator: &str, left: &Value, right: &Value) -> Eval<Value> {
    if operator != "/"
        && let (&Value::Int(left), &Value::Int(right)) = (left, right)
    {
        return integer_arithmetic(operator, left, right).map(Value::Int);
    }
    let left = to_float(left)?;
    let right = to_float(right)?;
    Ok(Value::Float(match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        _ => return ill_typed(),
    }))
}

fn integer_arithmetic(operator: &str, left: i64, right: i64) -> Eval<i64> {
    let result = match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        _ if right == 0 => return Err(EvalError::Raised("division by zero".into())),
        "div" if rounds_up(left, right) => Some(left / right - 1),
        "mod" if rounds_up(left, right) => Some(left % right + right),
        "quot" | "div" => left.checked_div(right),
        _ => left.checked_rem(right),
    };
    result.map_or_else(overflow, Ok)
}

/// Whether Rust's division, which rounds towards zero, differs from `div`, which rounds down.
fn rounds_up(left: i64, right: i64) -> bool {
    left.checked_rem(right).is_some_and(|rest| rest != 0 && (rest < 0) != (right < 0))
}

pub(super) fn rounded(function: &str, number: f64) -> Eval<Value> {
    let whole = match function {
        "truncate" => number.trunc(),
        "floor" => number.floor(),
        "ceiling" => number.ceil(),
        _ => number.round_ties_even(),
    };
    if whole.abs() < i64::MAX as f64 { Ok(Value::Int(whole as i64)) } else { overflow() }
}

/// The result of `read` depends on a type, which the text reveals only for a number.
pub(super) fn read_number(text: &str) -> Eval<Value> {
    let numeral = text.trim();
    let digits = numeral.strip_prefix('-').unwrap_or(numeral);
    if !digits.is_empty() && digits.chars().all(is_digit) {
        return numeral.parse().map(Value::Int).or_else(|_| overflow());
    }
    match numeral.parse() {
        Ok(number) if digits.starts_with(is_digit) && digits.ends_with(is_digit) => {
            Ok(Value::Float(number))
        }
        _ => {
            let quoted = Value::text(text).abridged(MAX_QUOTED_CHARS);
            unsupported(format_smolstr!("`read` of {quoted}"))
        }
    }
}

fn is_digit(char: char) -> bool {
    char.is_ascii_digit()
}
