//! Compares values as numbers or as strings, for `WHERE` and `order by`.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::ast::{Comparison, Condition, Operand};
use super::pool::{ValueId, ValuePool};
use crate::syntax::parse_decimal;
use crate::{Budget, Stop, Value};

/// This much text costs about the time of one step, or the memory of one value.
pub(super) const BYTES_PER_BUDGET_UNIT: usize = 48;

/// Returns a text, or all the text inside an element. It is truncated if the budget runs out.
pub(super) fn text_of<'v>(value: &'v Value, budget: &Budget) -> Cow<'v, str> {
    let text = match value.as_text() {
        Some(text) => Cow::Borrowed(text),
        None => {
            let mut text = String::new();
            append_text(value, &mut text, budget);
            Cow::Owned(text)
        }
    };
    // If this exhausts the budget, the caller's next step fails.
    let _ = budget.spend(text.len() / BYTES_PER_BUDGET_UNIT);
    text
}

fn append_text(value: &Value, text: &mut String, budget: &Budget) {
    text.push_str(value.as_text().unwrap_or_default());
    for child in value.children() {
        if budget.step().is_err() {
            return;
        }
        append_text(&child, text, budget);
    }
}

#[derive(Clone, Copy)]
struct Decimal {
    rounded: f64,
    /// Distinguishes long integers, such as identifiers, that round to the same float.
    rounding_error: i128,
}

impl Decimal {
    fn parse(text: &str) -> Option<Decimal> {
        // Adding zero turns -0 into 0.
        let rounded = parse_decimal(text)? + 0.0;
        let rounding_error = match text.trim().parse::<i128>() {
            Ok(exact) => exact.saturating_sub(rounded as i128),
            Err(_) => 0,
        };
        Some(Decimal { rounded, rounding_error })
    }

    fn compare(self, other: Decimal) -> Ordering {
        self.rounded.total_cmp(&other.rounded).then(self.rounding_error.cmp(&other.rounding_error))
    }
}

/// Sorts numbers by value, and before all other text.
pub(super) struct SortKey<'a> {
    number: Option<Decimal>,
    text: Cow<'a, str>,
}

impl<'a> SortKey<'a> {
    pub(super) fn new(value: &'a Value, budget: &Budget) -> Result<Self, Stop> {
        let text = text_of(value, budget);
        let allocated_bytes = match &text {
            Cow::Owned(text) => text.len(),
            Cow::Borrowed(_) => 0,
        };
        budget.hold(allocated_bytes / BYTES_PER_BUDGET_UNIT)?;
        Ok(SortKey { number: Decimal::parse(&text), text })
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        match (self.number, other.number) {
            (Some(left), Some(right)) => left.compare(right),
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (None, None) => self.text.cmp(&other.text),
        }
    }
}

impl Condition {
    pub(super) fn is_true(&self, row: &[ValueId], pool: &ValuePool, budget: &Budget) -> bool {
        match self {
            Condition::And(parts) => parts.iter().all(|part| part.is_true(row, pool, budget)),
            Condition::Or(parts) => parts.iter().any(|part| part.is_true(row, pool, budget)),
            Condition::Not(inner) => !inner.is_true(row, pool, budget),
            Condition::Compare(comparison) => {
                let left = comparison.left.text(row, pool, budget);
                let right = comparison.right.text(row, pool, budget);
                left.zip(right).is_some_and(|(left, right)| comparison.accepts(&left, &right))
            }
        }
    }
}

impl Comparison {
    /// Compares the operands' texts. A literal operand decides whether they count as numbers.
    fn accepts(&self, left: &str, right: &str) -> bool {
        let numbers = Decimal::parse(left).zip(Decimal::parse(right));
        let ordering = match (&self.left, &self.right) {
            (Operand::Number(_), _) | (_, Operand::Number(_)) => match numbers {
                Some((left, right)) => left.compare(right),
                // Other text differs from a number but is neither less nor greater: only `!=` is
                // true.
                None => return self.orderings == [Ordering::Less, Ordering::Greater],
            },
            (Operand::Text(_), _) | (_, Operand::Text(_)) => left.cmp(right),
            (Operand::Variable(_), Operand::Variable(_)) => match numbers {
                Some((left, right)) => left.compare(right),
                None => left.cmp(right),
            },
        };
        self.orderings.contains(&ordering)
    }
}

impl Operand {
    /// Returns `None` for an unbound variable.
    fn text<'a>(
        &'a self,
        row: &[ValueId],
        pool: &'a ValuePool,
        budget: &Budget,
    ) -> Option<Cow<'a, str>> {
        match self {
            Operand::Variable(slot) => pool.value(row[*slot]).map(|value| text_of(value, budget)),
            Operand::Text(text) | Operand::Number(text) => Some(Cow::Borrowed(text)),
        }
    }
}
