//! The expressions of `is` and of comparisons.

use std::cmp::Ordering;

use super::machine::Error;
use super::store::{Cell, Store};
use crate::syntax::decimal;

#[derive(Clone, Copy)]
pub(super) enum Number {
    Int(i64),
    /// Always finite.
    Float(f64),
}

use Number::{Float, Int};

impl Number {
    pub(super) fn of(term: Cell) -> Option<Number> {
        match term {
            Cell::Int(number) => Some(Int(number)),
            Cell::Float(number) => Some(Float(number)),
            _ => None,
        }
    }

    fn float(self) -> f64 {
        match self {
            Int(number) => number as f64,
            Float(number) => number,
        }
    }

    pub(super) fn order(self, other: Number) -> Ordering {
        match (self, other) {
            (Int(left), Int(right)) => left.cmp(&right),
            _ => self.float().partial_cmp(&other.float()).unwrap_or(Ordering::Equal),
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
    /// Applies a compound term's function to the latest values.
    Apply(Cell, usize),
}

impl Store<'_> {
    pub(super) fn evaluate(&self, expression: Cell) -> Result<Number, Error> {
        if let Some(number) = Number::of(self.resolve(expression)) {
            return Ok(number);
        }
        let (mut tasks, mut values) = (vec![Task::Evaluate(expression)], Vec::new());
        while let Some(task) = tasks.pop() {
            self.step(2 * tasks.len() + values.len())?;
            match task {
                Task::Evaluate(term) => match self.settle(term)? {
                    term @ Cell::Compound { start, arity: arity @ 1.., .. } => {
                        tasks.push(Task::Apply(term, arity as usize));
                        tasks.extend(
                            self.cells(start, arity)
                                .iter()
                                .rev()
                                .map(|&operand| Task::Evaluate(operand)),
                        );
                    }
                    term => values.push(Number::of(term).ok_or_else(|| self.no_number(term))?),
                },
                Task::Apply(term, arity) => {
                    let first = values.len() - arity;
                    let value = apply(self.name(term).unwrap_or_default(), &values[first..])
                        .map_err(Error::Fault)?;
                    values.truncate(first);
                    values.push(value);
                }
            }
        }
        Ok(values[0])
    }

    fn no_number(&self, term: Cell) -> Error {
        let is_numeral = self.name(term).and_then(decimal).is_some();
        let advice =
            if is_numeral { "; text is an atom, which `atom2number` converts" } else { "" };
        Error::Fault(format!("arithmetic needs a number, not {}{advice}", self.describe(term)))
    }
}

fn apply(name: &str, operands: &[Number]) -> Result<Number, String> {
    let float = |number: f64| number.is_finite().then_some(Float(number));
    let whole = |number: f64| (number.abs() < i64::MAX as f64).then_some(Int(number as i64));
    let value = match (name, operands) {
        ("/" | "//" | "mod" | "rem", [_, divisor]) if divisor.float() == 0.0 => {
            return Err("division by zero".into());
        }
        ("+", &[Int(a), Int(b)]) => a.checked_add(b).map(Int),
        ("-", &[Int(a), Int(b)]) => a.checked_sub(b).map(Int),
        ("*", &[Int(a), Int(b)]) => a.checked_mul(b).map(Int),
        ("/", &[Int(a), Int(b)]) if a.wrapping_rem(b) == 0 => a.checked_div(b).map(Int),
        ("//", &[Int(a), Int(b)]) => a.checked_div(b).map(Int),
        ("rem", &[Int(a), Int(b)]) => Some(Int(a.wrapping_rem(b))),
        ("mod", &[Int(a), Int(b)]) => {
            let rest = a.wrapping_rem(b);
            Some(Int(if rest != 0 && (rest < 0) != (b < 0) { rest + b } else { rest }))
        }
        ("//" | "mod" | "rem", [_, _]) => return Err(format!("`{name}` needs whole numbers")),
        ("**" | "^", &[Int(a), Int(b @ 0..)]) => {
            b.try_into().ok().and_then(|b| a.checked_pow(b)).map(Int)
        }
        ("+", [a, b]) => float(a.float() + b.float()),
        ("-", [a, b]) => float(a.float() - b.float()),
        ("*", [a, b]) => float(a.float() * b.float()),
        ("/", [a, b]) => float(a.float() / b.float()),
        ("**" | "^", [a, b]) => float(a.float().powf(b.float())),
        ("min", &[a, b]) => Some(if a.order(b).is_le() { a } else { b }),
        ("max", &[a, b]) => Some(if a.order(b).is_ge() { a } else { b }),
        ("-", [Int(a)]) => a.checked_neg().map(Int),
        ("-", [Float(a)]) => float(-a),
        ("abs", [Int(a)]) => a.checked_abs().map(Int),
        ("abs", [Float(a)]) => float(a.abs()),
        ("round" | "truncate", &[a @ Int(_)]) => Some(a),
        ("round", [Float(a)]) => whole(a.round()),
        ("truncate", [Float(a)]) => whole(a.trunc()),
        _ => return Err(format!("`{name}/{}` is not an arithmetic function", operands.len())),
    };
    value.ok_or_else(|| format!("the result of `{name}` is no number that fits in 64 bits"))
}
