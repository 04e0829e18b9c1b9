//! Solves an `=*=` between a pattern and a document with the shared matcher.
//!
//! The matcher pushes its answers to a callback, while the solver pulls them one at a time. They
//! are therefore fetched in growing batches, for each of which the matcher starts again.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::index::{AtomIndices, searched_child};
use super::{Goal, Machine};
use crate::clpflex::lower::{RuntimePattern, lower_runtime_term};
use crate::clpflex::store::{Cell, NodeRef};
use crate::pattern::Pattern;
use crate::sample::{Node, NodeId, Sample};
use crate::{Budget, Stop, Value, matcher};

const MIN_BATCH_ANSWERS: usize = 64;
const MAX_BATCH_CELLS: usize = 1 << 22;
/// A batch has this many times as many answers as all batches before it.
const BATCH_GROWTH: usize = 3;

/// The answers of a batch that are on the heap and have not been tried yet.
#[derive(Clone, Copy)]
pub(super) struct StoredAnswers {
    /// The address of the pattern's variables.
    variables: u32,
    variable_count: u32,
    /// The address of the next answer.
    next: u32,
    end: u32,
}

impl Machine<'_> {
    /// Binds the variables of `term` to its first match on `subject` after `skip` others, and
    /// returns whether there is one. Returns `None` if the matcher cannot solve this equation.
    pub(super) fn try_matcher(
        &mut self,
        term: Cell,
        subject: Cell,
        skip: u32,
    ) -> Result<Option<bool>, Stop> {
        let Cell::Compound { .. } = term else { return Ok(None) };
        let Cell::Node(element) = subject else { return Ok(None) };
        let Some(RuntimePattern { pattern, variables }) = lower_runtime_term(&self.store, term)?
        else {
            return Ok(None);
        };

        let max_answers = MAX_BATCH_CELLS / (variables.len() + 1);
        let capacity = (skip as usize * BATCH_GROWTH).clamp(MIN_BATCH_ANSWERS, max_answers);
        let mut batch = Batch {
            document: element.document,
            sample: &self.store.documents[element.document as usize],
            budget: self.store.budget,
            variable_count: variables.len(),
            to_skip: skip as usize,
            to_take: capacity,
            cells: Vec::new(),
        };
        let used_index = self.store.have_same_functor(term, subject)
            && batch.search_with_index(&pattern, element, &mut self.indices)?;
        if !used_index {
            batch.search(&pattern, element.id, None)?;
        }

        let is_full = batch.is_full();
        let answers = batch.cells;
        if answers.is_empty() {
            return Ok(Some(false));
        }
        if is_full {
            let skip = skip.saturating_add(capacity as u32);
            self.push_choice(Goal::FetchAnswers { pattern: term, subject, skip });
        }
        let variable_count = variables.len() as u32;
        let variables = self.store.alloc(&variables);
        let next = self.store.alloc(&answers);
        let end = next + answers.len() as u32;
        self.take_answer(StoredAnswers { variables, variable_count, next, end });
        Ok(Some(true))
    }

    /// Binds the pattern's variables to the next answer, and leaves a choice point for the others.
    pub(super) fn take_answer(&mut self, answers: StoredAnswers) {
        let values = answers.next + 1;
        let following = values + answers.variable_count;
        if following < answers.end {
            self.push_choice(Goal::TakeAnswer(StoredAnswers { next: following, ..answers }));
        }
        if let Cell::Node(node) = self.store.get(answers.next) {
            self.registers.node.get_or_insert(node);
        }
        for slot in 0..answers.variable_count {
            if let Cell::Var(variable) = self.store.get(answers.variables + slot) {
                self.store.bind(variable, self.store.get(values + slot));
            }
        }
    }
}

/// Collects some of the matcher's answers.
struct Batch<'b> {
    document: u32,
    sample: &'b Arc<Sample>,
    budget: &'b Budget<'b>,
    variable_count: usize,
    to_skip: usize,
    to_take: usize,
    /// For each answer, its node and then the value of each variable.
    cells: Vec<Cell>,
}

/// The values of `Before` and `After` in `name(Before, child, After)`.
#[derive(Clone, Copy)]
struct OtherChildren {
    before: Cell,
    after: Cell,
}

impl Batch<'_> {
    fn is_full(&self) -> bool {
        self.to_take == 0
    }

    /// Searches only the children that the index lists. Returns `false` if no index applies.
    fn search_with_index(
        &mut self,
        pattern: &Pattern,
        element: NodeRef,
        indices: &mut AtomIndices,
    ) -> Result<bool, Stop> {
        let sample = self.sample;
        let Some(child_pattern) = searched_child(pattern) else { return Ok(false) };
        let Some(children) = indices.candidates(element, sample, child_pattern, self.budget)?
        else {
            return Ok(false);
        };
        let first = sample.children(element.id).next().unwrap_or(element.id);
        let end = sample.after(element.id);
        for child in children {
            let others = OtherChildren {
                before: Cell::siblings(self.document, first, child),
                after: Cell::siblings(self.document, sample.after(child), end),
            };
            self.search(child_pattern, child, Some(others))?;
            if self.is_full() {
                break;
            }
        }
        Ok(true)
    }

    /// Adds the matches on one node until the batch is full. `others` has the values of the first
    /// and the last variable if they are outside `pattern`.
    fn search(
        &mut self,
        pattern: &Pattern,
        id: NodeId,
        others: Option<OtherChildren>,
    ) -> Result<(), Stop> {
        let subject = Value::Node(Node { sample: self.sample.clone(), id });
        matcher::for_each(pattern, &subject, self.budget, |answer| {
            if self.to_skip > 0 {
                self.to_skip -= 1;
                return ControlFlow::Continue(());
            }
            self.cells.push(self.node(answer.node().map_or(id, |node| node.id)));
            for slot in 0..self.variable_count {
                let value = match others {
                    Some(others) if slot == 0 => others.before,
                    Some(others) if slot + 1 == self.variable_count => others.after,
                    _ => self.sequence(answer.ends(slot)),
                };
                self.cells.push(value);
            }
            self.to_take -= 1;
            if self.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(())
    }

    fn node(&self, id: NodeId) -> Cell {
        Cell::Node(NodeRef { document: self.document, id })
    }

    /// Returns the siblings from a first to a last one, inclusive.
    fn sequence(&self, ends: Option<(NodeId, NodeId)>) -> Cell {
        match ends {
            None => Cell::EMPTY,
            Some((first, last)) if first == last => self.node(first),
            Some((first, last)) => Cell::siblings(self.document, first, self.sample.after(last)),
        }
    }
}
