//! Explains why a rule has no answer although its patterns match.

use std::collections::BTreeSet;
use std::ops::Range;

use super::ast::{Rule, Slot};
use super::pool::{ValueId, ValuePool};
use crate::program::Refusal;
use crate::sample::Node;

const MAX_SHOWN_BINDINGS: usize = 4;
const MAX_VALUE_CHARS: usize = 40;

/// A candidate answer that failed a test.
pub(super) struct Rejection {
    pub(super) stage: Stage,
    /// The part of the rule that rejected it.
    pub(super) range: Range<usize>,
    pub(super) row: Vec<ValueId>,
    pub(super) node: Option<Node>,
}

/// The tests that an answer must pass. Failing a later one makes a better explanation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Join,
    Exclusion,
    Negation,
    Condition,
}

impl Rejection {
    pub(super) fn explain(&self, rule: &Rule, pool: &ValuePool) -> Refusal {
        let reason = match self.stage {
            Stage::Join => {
                "each pattern matches, but never with the same values for their shared variables"
            }
            Stage::Exclusion => "a `without` rejected every match",
            Stage::Negation => "a `not` rejected every match",
            Stage::Condition => "the `WHERE` condition rejected every match",
        };
        let bindings = self.relevant_bindings(rule, pool);
        let message = if bindings.is_empty() {
            reason.to_owned()
        } else {
            format!("{reason}; the first candidate has {}", bindings.join(", "))
        };
        Refusal { message, range: self.range.clone(), node: self.node.clone() }
    }

    /// Returns `X = value` for the variables in the part of the rule that rejected the candidate.
    fn relevant_bindings(&self, rule: &Rule, pool: &ValuePool) -> Vec<String> {
        let slots: BTreeSet<Slot> = rule
            .mentions
            .iter()
            .filter(|variable| self.range.contains(&variable.range.start))
            .map(|variable| variable.slot)
            .collect();
        slots
            .into_iter()
            .filter_map(|slot| {
                let value = pool.value(self.row[slot])?.abridged(MAX_VALUE_CHARS);
                Some(format!("{} = {value}", rule.names[slot]))
            })
            .take(MAX_SHOWN_BINDINGS)
            .collect()
    }
}
