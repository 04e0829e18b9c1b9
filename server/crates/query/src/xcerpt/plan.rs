//! Plans how the patterns of a rule's body are joined.

use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Body, Rule, Slot, Term};
use super::lower::{Exclusions, QueryTerm, lower_term};
use super::split::Splitter;
use crate::pattern::{self, Pattern};

/// A rule's body, ready to run.
pub(super) struct Plan {
    pub(super) root: Step,
    pub(super) scans: Vec<Scan>,
    pub(super) terms: Vec<QueryTerm>,
    /// The rule's variables come first, then the slots that connect the parts of split patterns.
    pub(super) slot_count: usize,
}

pub(super) enum Step {
    /// An index into [`Plan::scans`].
    Scan(usize),
    And(Vec<Step>),
    Or(Vec<Branch>),
    Not(Box<Step>, Range<usize>),
    /// Matches the whole pattern of this one of [`Plan::terms`], once all its variables are bound.
    Verify(usize),
    /// Checks that the parts of a split pattern matched different children.
    DistinctChildren {
        /// The slots that contain the children's positions.
        slots: Range<Slot>,
        /// Whether the children must also be in the order of the slots.
        is_ordered: bool,
        range: Range<usize>,
    },
}

pub(super) struct Branch {
    pub(super) step: Step,
    /// The scans inside `step`.
    pub(super) scans: Range<usize>,
}

/// A pattern whose matches form one table.
pub(super) struct Scan {
    pub(super) pattern: Pattern,
    /// The index in [`Plan::terms`] of the term that the pattern comes from.
    pub(super) term: usize,
    pub(super) columns: Vec<Column>,
}

pub(super) struct Column {
    pub(super) slot: Slot,
    /// Only a column that every match binds can be a join key.
    pub(super) is_always_bound: bool,
    /// Whether it contains a node's position in its document instead of its value.
    pub(super) is_position: bool,
}

impl Plan {
    pub(super) fn new(rule: &Rule, terms: Vec<QueryTerm>) -> Plan {
        let mut plan = Plan {
            root: Step::And(Vec::new()),
            scans: Vec::new(),
            terms,
            slot_count: rule.names.len(),
        };
        let bound = rule
            .body_terms()
            .iter()
            .flat_map(|it| it.term.bound_variables())
            .map(|variable| variable.slot)
            .collect();
        if let Some(body) = &rule.body {
            plan.root = plan.add_body(body, &bound);
        }
        plan
    }

    fn add_body(&mut self, body: &Body, bound: &FxHashSet<Slot>) -> Step {
        match body {
            Body::And(parts) => {
                Step::And(parts.iter().map(|part| self.add_body(part, bound)).collect())
            }
            Body::Or(branches) => {
                Step::Or(branches.iter().map(|branch| self.add_branch(branch, bound)).collect())
            }
            Body::Not(body, range) => {
                Step::Not(Box::new(self.add_body(body, bound)), range.clone())
            }
            Body::In(_, body) => self.add_body(body, bound),
            Body::Term(term) => self.add_term(term, bound),
        }
    }

    fn add_branch(&mut self, body: &Body, bound: &FxHashSet<Slot>) -> Branch {
        let first_scan = self.scans.len();
        let step = self.add_body(body, bound);
        Branch { step, scans: first_scan..self.scans.len() }
    }

    fn add_term(&mut self, term: &Term, bound: &FxHashSet<Slot>) -> Step {
        // Terms are added in source order, and each has at least one scan.
        let index = self.scans.last().map_or(0, |last| last.term + 1);
        let mut steps = Vec::new();
        let whole = if has_premature_exclusion(term, bound) {
            steps.push(Step::Verify(index));
            lower_term(term, Exclusions::Drop)
        } else {
            self.terms[index].pattern.clone()
        };

        let parent_slot = self.slot_count;
        let has_positions = self.terms[index].relations.is_empty();
        let splitter = Splitter { parent_slot, has_positions };
        let patterns = match splitter.split(&whole) {
            None => vec![whole],
            Some(split) => {
                self.slot_count += 1;
                if has_positions {
                    self.slot_count += split.parts.len();
                    steps.push(Step::DistinctChildren {
                        slots: parent_slot + 1..self.slot_count,
                        is_ordered: split.is_ordered,
                        range: term.range.clone(),
                    });
                }
                split.parts
            }
        };

        for pattern in patterns {
            let mut columns = columns(&pattern);
            for column in &mut columns {
                column.is_position = has_positions && column.slot >= parent_slot;
            }
            steps.push(Step::Scan(self.scans.len()));
            self.scans.push(Scan { pattern, term: index, columns });
        }
        Step::And(steps)
    }
}

/// Whether the matcher would test a `without` in `term` too early.
///
/// It tests one at the end of the enclosing list. That is too early if the `without` contains one
/// of the `bound` variables that is bound only outside that list, or by another term.
fn has_premature_exclusion(term: &Term, bound: &FxHashSet<Slot>) -> bool {
    let mut binder_offsets: FxHashMap<Slot, Vec<usize>> = FxHashMap::default();
    for variable in term.bound_variables() {
        binder_offsets.entry(variable.slot).or_default().push(variable.range.start);
    }
    for list in term.walk_until(Term::is_without) {
        let exclusions = list.subterms().into_iter().filter(|child| child.is_without());
        for variable in exclusions.flat_map(Term::variables) {
            let is_bound_in_list = binder_offsets
                .get(&variable.slot)
                .is_some_and(|offsets| any_in_range(offsets, &list.range));
            if bound.contains(&variable.slot) && !is_bound_in_list {
                return true;
            }
        }
    }
    false
}

fn any_in_range(sorted_offsets: &[usize], range: &Range<usize>) -> bool {
    let first = sorted_offsets.partition_point(|&offset| offset < range.start);
    sorted_offsets.get(first).is_some_and(|offset| range.contains(offset))
}

/// Returns a column for each variable that a match of `pattern` may bind.
fn columns(pattern: &Pattern) -> Vec<Column> {
    let mut is_always_bound = IndexMap::<Slot, bool>::new();
    let mut pending = vec![(pattern, true)];
    while let Some((pattern, is_required)) = pending.pop() {
        match pattern.kind {
            pattern::Kind::Without(_) => continue,
            pattern::Kind::Variable { slot, .. } => {
                *is_always_bound.entry(slot).or_default() |= is_required;
            }
            _ => {}
        }
        let is_required = is_required && pattern.is_required();
        pending.extend(pattern.inner().map(|inner| (inner, is_required)));
    }
    is_always_bound
        .into_iter()
        .map(|(slot, is_always_bound)| Column { slot, is_always_bound, is_position: false })
        .collect()
}
