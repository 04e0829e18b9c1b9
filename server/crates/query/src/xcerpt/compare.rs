//! Conditions and `order by`: values as numbers or strings.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::ast::{Condition, Operand};
use super::pool::{Id, Pool};
use crate::syntax::decimal;
use crate::{Budget, Stop, Value};

/// About as much text takes the time of a step, or the memory of a value.
pub(super) const BYTES_PER_UNIT: usize = 48;

/// A text, or all the text inside an element. It is cut short once the budget has run out.
pub(super) fn text_of<'v>(value: &'v Value, budget: &Budget) -> Cow<'v, str> {
    fn collect(value: &Value, text: &mut String, budget: &Budget) {
        text.push_str(value.as_text().unwrap_or_default());
        let children = value.children().take_while(|_| budget.step().is_ok());
        children.for_each(|child| collect(&child, text, budget));
    }
    let text = value.as_text().map(Cow::Borrowed).unwrap_or_else(|| {
        let mut text = String::new();
        collect(value, &mut text, budget);
        Cow::Owned(text)
    });
    // The caller's next step fails if this does.
    let _ = budget.spend(text.len() / BYTES_PER_UNIT);
    text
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
    pub(super) fn of(value: &'a Value, budget: &Budget) -> Result<Self, Stop> {
        let text = text_of(value, budget);
        budget.hold(if let Cow::Owned(text) = &text { text.len() / BYTES_PER_UNIT } else { 0 })?;
        Ok(SortKey { number: Number::read(&text), text })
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
    pub(super) fn holds(&self, row: &[Id], pool: &Pool, budget: &Budget) -> bool {
        match self {
            Condition::And(parts) => parts.iter().all(|part| part.holds(row, pool, budget)),
            Condition::Or(parts) => parts.iter().any(|part| part.holds(row, pool, budget)),
            Condition::Not(inner) => !inner.holds(row, pool, budget),
            Condition::Compare(left, orders, right) => {
                let (Some(left_text), Some(right_text)) =
                    (left.text(row, pool, budget), right.text(row, pool, budget))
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
    fn text<'a>(&'a self, row: &[Id], pool: &'a Pool, budget: &Budget) -> Option<Cow<'a, str>> {
        match self {
            Operand::Variable(slot) => pool.value(row[*slot]).map(|value| text_of(value, budget)),
            Operand::Text(text) | Operand::Number(text) => Some(Cow::Borrowed(text)),
        }
    }
}
