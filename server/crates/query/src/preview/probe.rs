//! Finds what one part of a pattern matched.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::matcher::Search;
use crate::pattern::{Kind, Pattern};
use crate::program::{Match, Outcome, Program, Target};
use crate::sample::Node;
use crate::{Budget, Value};

#[derive(Clone, Debug, Default)]
pub struct Probed {
    /// Each distinct value with the node that is or contains it, in the order of the matches.
    pub found: Vec<(Value, Option<Node>)>,
    pub is_complete: bool,
}

/// Returns the smallest sub-pattern at `offset`, and the target that contains it.
pub fn sub_pattern_at(targets: &[Target], offset: usize) -> Option<(&Target, &Pattern)> {
    let all =
        targets.iter().flat_map(|target| target.pattern.walk().map(move |inner| (target, inner)));
    let (target, mut found) = all
        .filter(|(_, inner)| inner.range.contains(&offset))
        .min_by_key(|(_, inner)| inner.range.len())?;
    // Lowering may wrap a pattern in others that have the same range.
    while let (Kind::Descendant(_) | Kind::Items(_), Some(inner)) =
        (&found.kind, found.inner().next())
        && inner.range == found.range
    {
        found = inner;
    }
    // A literal name only ever matches itself, so its element is more informative.
    let element = target.pattern.walk().find(|outer| is_literal_name_of(found, outer));
    Some((target, element.unwrap_or(found)))
}

fn is_literal_name_of(name: &Pattern, pattern: &Pattern) -> bool {
    name.literal().is_some()
        && matches!(&pattern.kind, Kind::Element(element) if std::ptr::eq(&element.name, name))
}

/// Returns what `part` of the target's pattern matched in the matches of `outcome`.
#[expect(clippy::mutable_key_type, reason = "a sample's line index is not hashed")]
pub fn probe(
    program: &dyn Program,
    target: &Target,
    part: &Pattern,
    outcome: &Outcome,
    budget: &Budget,
) -> Probed {
    let mut probed = Probed { found: Vec::new(), is_complete: outcome.stop.is_none() };
    let Some(first_match) = outcome.matches.first() else { return probed };

    // Guards and joins drop some answers of the pattern. The bindings show which ones remain.
    let shared = shared_variables(target, first_match);
    let remaining: FxHashSet<Vec<Option<Value>>> = outcome
        .matches
        .iter()
        .map(|found| shared.iter().map(|(_, name)| binding(found, name).cloned()).collect())
        .collect();

    let is_variable = matches!(part.kind, Kind::Variable { .. });
    let max_answers = budget.limits().matches;
    let mut answers = 0;
    let mut seen = FxHashSet::default();
    let search = Search::new(&target.pattern).focus(part).distinct();
    for subject in &target.subjects {
        let result = search.run(subject, budget, |answer| {
            let bindings: Vec<_> = shared
                .iter()
                .map(|&(slot, _)| answer.get(slot).map(|value| program.present(value)))
                .collect();
            if remaining.contains(&bindings)
                && let Some(value) = answer.focused()
            {
                let value = if is_variable { program.present(value) } else { value };
                let node = answer.node();
                if seen.insert(identity(&value, &node)) {
                    probed.found.push((value, node));
                }
                answers += 1;
            }
            if answers > max_answers { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if result.is_err() || answers > max_answers {
            probed.is_complete = false;
            break;
        }
    }
    probed
}

/// Returns the slot and name of each variable that occurs in the target's pattern and in `found`.
fn shared_variables<'t>(target: &'t Target, found: &Match) -> Vec<(usize, &'t SmolStr)> {
    let mut own_slots = FxHashSet::default();
    for inner in target.pattern.walk() {
        if let Kind::Variable { slot, .. } = inner.kind {
            own_slots.insert(slot);
        }
    }
    let names = target.variables.names().iter().enumerate();
    names
        .filter(|(slot, name)| own_slots.contains(slot) && binding(found, name).is_some())
        .collect()
}

fn binding<'m>(found: &'m Match, name: &str) -> Option<&'m Value> {
    found.bindings.iter().find(|(known, _)| known == name).map(|(_, value)| value)
}

/// Returns a key for removing duplicates. A node needs only its id, which is quicker to hash.
fn identity(value: &Value, node: &Option<Node>) -> (Option<Node>, Option<Value>) {
    match value {
        Value::Node(_) => (node.clone(), None),
        _ => (node.clone(), Some(value.clone())),
    }
}
