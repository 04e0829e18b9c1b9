//! Conditions and `order by`: values as numbers or strings.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::ast::{Condition, Operand};
use super::pool::{Id, Pool};
use crate::Value;
use crate::syntax::decimal;

/// A text, or all the text inside an element.
pub(super) fn text_of(value: &Value) -> Cow<'_, str> {
    fn collect(value: &Value, text: &mut String) {
        text.push_str(value.as_text().unwrap_or_default());
        value.children().for_each(|child| collect(&child, text));
    }
    value.as_text().map(Cow::Borrowed).unwrap_or_else(|| {
        let mut text = String::new();
        collect(value, &mut text);
        Cow::Owned(text)
    })
}

#[derive(Clone, Copy)]
struct Number {
    approximate: f64,
    /// Tells apart long whole numbers, such as identifiers, that round to one float.
    excess: i128,
}

impl Number {
    fn read(text: &str) -> Option<Number> {
        // Adding zero turns -0 into 0.
        let approximate = decimal(text)? + 0.0;
        let excess = text
            .trim()
            .parse::<i128>()
            .map_or(0, |whole| whole.saturating_sub(approximate as i128));
        Some(Number { approximate, excess })
    }

    fn order(self, other: Number) -> Ordering {
        self.approximate.total_cmp(&other.approximate).then(self.excess.cmp(&other.excess))
    }
}

/// Sorts numbers by size, and before all other text.
pub(super) struct SortKey<'a> {
    number: Option<Number>,
    text: Cow<'a, str>,
}

impl<'a> SortKey<'a> {
    pub(super) fn of(value: &'a Value) -> Self {
        let text = text_of(value);
        SortKey { number: Number::read(&text), text }
    }

    pub(super) fn order(&self, other: &Self) -> Ordering {
        match (self.number, other.number) {
            (Some(left), Some(right)) => left.order(right),
            (None, None) => self.text.cmp(&other.text),
            (left, right) => left.is_none().cmp(&right.is_none()),
        }
    }
}

impl Condition {
    pub(super) fn holds(&self, row: &[Id], pool: &Pool) -> bool {
        match self {
            Condition::And(parts) => parts.iter().all(|part| part.holds(row, pool)),
            Condition::Or(parts) => parts.iter().any(|part| part.holds(row, pool)),
            Condition::Not(inner) => !inner.holds(row, pool),
            Condition::Compare(left, orders, right) => {
                let (Some(left_text), Some(right_text)) =
                    (left.text(row, pool), right.text(row, pool))
                else {
                    return false;
                };
                let has = |test: fn(&Operand) -> bool| test(left) || test(right);
                let wants_numbers = has(|operand| matches!(operand, Operand::Number(_)));
                let wants_text =
                    !wants_numbers && has(|operand| matches!(operand, Operand::Text(_)));
                match Number::read(&left_text).zip(Number::read(&right_text)) {
                    Some((left, right)) if !wants_text => orders.contains(&left.order(right)),
                    // Other text differs from a number, but is neither less nor greater.
                    None if wants_numbers => *orders == [Ordering::Less, Ordering::Greater],
                    _ => orders.contains(&left_text.cmp(&right_text)),
                }
            }
        }
    }
}

impl Operand {
    fn text<'a>(&'a self, row: &[Id], pool: &'a Pool) -> Option<Cow<'a, str>> {
        match self {
            Operand::Variable(slot) => pool.value(row[*slot]).map(text_of),
            Operand::Text(text) | Operand::Number(text) => Some(Cow::Borrowed(text)),
        }
    }
}
