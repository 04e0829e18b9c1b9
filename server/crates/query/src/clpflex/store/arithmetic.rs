//! Evaluates the arithmetic expressions of `is` and of comparisons.

use std::cmp::Ordering;

use super::{Cell, Store};
use crate::clpflex::error::{GoalError, SolveError};
use crate::syntax::parse_decimal;
use Number::{Float, Int};

#[derive(Clone, Copy)]
pub(crate) enum Number {
    Int(i64),
    /// Always finite.
    Float(f64),
}

impl Number {
    pub(crate) fn of(term: Cell) -> Option<Number> {
        match term {
            Cell::Int(number) => Some(Int(number)),
            Cell::Float(number) => Some(Float(number)),
            _ => None,
        }
    }

    fn to_f64(self) -> f64 {
        match self {
            Int(number) => number as f64,
            Float(number) => number,
        }
    }

    pub(crate) fn compare(self, other: Number) -> Ordering {
        match (self, other) {
            (Int(left), Int(right)) => left.cmp(&right),
            _ => self.to_f64().partial_cmp(&other.to_f64()).unwrap_or(Ordering::Equal),
        }
    }
}

impl From<Number> for Cell {
    fn from(number: Number) -> Cell {
        match number {
            Int(number) => Cell::Int(number),
            Float(number) => Cell::Float(number),
        }
    }
}

enum Task {
    Evaluate(Cell),
    /// Replaces the last `arity` values with the result of the function that `term` names.
    Apply {
        term: Cell,
        arity: usize,
    },
}

impl Store<'_> {
    /// Evaluates `expression` with an explicit stack, because it may be arbitrarily deep.
    pub(crate) fn evaluate(&self, expression: Cell) -> Result<Number, SolveError> {
        if let Some(number) = Number::of(self.resolve(expression)) {
            return Ok(number);
        }
        let mut tasks = vec![Task::Evaluate(expression)];
        let mut values = Vec::new();
        while let Some(task) = tasks.pop() {
            self.step(2 * tasks.len() + values.len())?;
            match task {
                Task::Evaluate(term) => match self.normalize(term)? {
                    term @ Cell::Compound { start, arity: arity @ 1.., .. } => {
                        tasks.push(Task::Apply { term, arity: arity as usize });
                        let operands = self.cells(start, arity).iter().copied();
                        tasks.extend(operands.rev().map(Task::Evaluate));
                    }
                    term => values.push(Number::of(term).ok_or_else(|| self.not_a_number(term))?),
                },
                Task::Apply { term, arity } => {
                    let first = values.len() - arity;
                    let value = apply(self.name(term).unwrap_or_default(), &values[first..])?;
                    values.truncate(first);
                    values.push(value);
                }
            }
        }
        Ok(values[0])
    }

    fn not_a_number(&self, term: Cell) -> GoalError {
        let found = self.describe(term);
        if self.name(term).and_then(parse_decimal).is_some() {
            GoalError::NumericAtom { found }
        } else {
            GoalError::NotANumber { found }
        }
    }
}

fn apply(name: &str, operands: &[Number]) -> Result<Number, GoalError> {
    let value = match (name, operands) {
        ("/" | "//" | "mod" | "rem", [_, divisor]) if divisor.to_f64() == 0.0 => {
            return Err(GoalError::DivisionByZero);
        }
        ("+", &[Int(a), Int(b)]) => a.checked_add(b).map(Int),
        ("-", &[Int(a), Int(b)]) => a.checked_sub(b).map(Int),
        ("*", &[Int(a), Int(b)]) => a.checked_mul(b).map(Int),
        ("/", &[Int(a), Int(b)]) if a.wrapping_rem(b) == 0 => a.checked_div(b).map(Int),
        ("//", &[Int(a), Int(b)]) => a.checked_div(b).map(Int),
        ("rem", &[Int(a), Int(b)]) => Some(Int(a.wrapping_rem(b))),
        ("mod", &[Int(a), Int(b)]) => Some(Int(floored_remainder(a, b))),
        ("//" | "mod" | "rem", [_, _]) => {
            return Err(GoalError::NotIntegers { function: name.to_owned() });
        }
        ("**" | "^", &[Int(a), Int(b @ 0..)]) => {
            b.try_into().ok().and_then(|b| a.checked_pow(b)).map(Int)
        }
        ("+", [a, b]) => checked_float(a.to_f64() + b.to_f64()),
        ("-", [a, b]) => checked_float(a.to_f64() - b.to_f64()),
        ("*", [a, b]) => checked_float(a.to_f64() * b.to_f64()),
        ("/", [a, b]) => checked_float(a.to_f64() / b.to_f64()),
        ("**" | "^", [a, b]) => checked_float(a.to_f64().powf(b.to_f64())),
        ("min", &[a, b]) => Some(if a.compare(b).is_le() { a } else { b }),
        ("max", &[a, b]) => Some(if a.compare(b).is_ge() { a } else { b }),
        ("-", [Int(a)]) => a.checked_neg().map(Int),
        ("-", [Float(a)]) => checked_float(-a),
        ("abs", [Int(a)]) => a.checked_abs().map(Int),
        ("abs", [Float(a)]) => checked_float(a.abs()),
        ("round" | "truncate", &[a @ Int(_)]) => Some(a),
        ("round", [Float(a)]) => checked_int(a.round()),
        ("truncate", [Float(a)]) => checked_int(a.trunc()),
        _ => {
            let function = name.to_owned();
            return Err(GoalError::UnknownFunction { function, arity: operands.len() });
        }
    };
    value.ok_or_else(|| GoalError::OutOfRange { function: name.to_owned() })
}

/// Returns the remainder that has the sign of `divisor`.
fn floored_remainder(dividend: i64, divisor: i64) -> i64 {
    let remainder = dividend.wrapping_rem(divisor);
    if remainder != 0 && (remainder < 0) != (divisor < 0) { remainder + divisor } else { remainder }
}

fn checked_float(number: f64) -> Option<Number> {
    if number.is_finite() { Some(Float(number)) } else { None }
}

fn checked_int(number: f64) -> Option<Number> {
    if number.abs() < i64::MAX as f64 { Some(Int(number as i64)) } else { None }
}
