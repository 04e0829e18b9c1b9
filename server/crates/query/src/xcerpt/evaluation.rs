//! The state of a run: the terms constructed so far, and each rule's tables and answers.

use indexmap::set::{IndexSet, Slice};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::ast::Rule;
use super::plan::Plan;
use super::pool::ValuePool;
use super::rejection::Rejection;
use super::table::{Rows, Table};
use crate::{Budget, Value};

/// The terms that the rules have constructed, by relation.
#[derive(Default)]
pub(super) struct Facts(FxHashMap<usize, IndexSet<Value, FxBuildHasher>>);

impl Facts {
    pub(super) fn of(&self, relation: usize) -> &Slice<Value> {
        self.0.get(&relation).map_or(Slice::new(), IndexSet::as_slice)
    }

    /// Adds a term, and returns whether it is new.
    pub(super) fn insert(&mut self, relation: usize, term: Value) -> bool {
        self.0.entry(relation).or_default().insert(term)
    }
}

/// What all rules of a run share.
pub(super) struct RunContext<'c> {
    pub(super) pool: &'c mut ValuePool,
    pub(super) facts: &'c Facts,
    pub(super) budget: &'c Budget<'c>,
    /// Whether the answers are shown to the user, and so count towards the limit on matches.
    pub(super) is_shown: bool,
}

/// The state of one rule, which lasts from one round of a recursion to the next.
pub(super) struct Evaluation<'p> {
    pub(super) rule: &'p Rule,
    pub(super) plan: &'p Plan,
    /// The documents that each query term reads.
    pub(super) documents: Vec<Vec<Value>>,
    /// The matches of each scan.
    pub(super) tables: Vec<Table>,
    pub(super) answers: Rows,
    /// The first of the rejected candidates that got furthest.
    pub(super) rejection: Option<Rejection>,
}

impl<'p> Evaluation<'p> {
    pub(super) fn new(rule: &'p Rule, plan: &'p Plan, documents: Vec<Vec<Value>>) -> Self {
        let tables = plan.scans.iter().map(|_| Table::default()).collect();
        Evaluation { rule, plan, documents, tables, answers: Rows::default(), rejection: None }
    }

    /// Returns the values that a query term runs on: its documents, then its relations' terms.
    pub(super) fn inputs<'a>(
        &'a self,
        term: usize,
        facts: &'a Facts,
    ) -> impl Iterator<Item = &'a Value> {
        let relations = &self.plan.terms[term].relations;
        let constructed = relations.iter().flat_map(|&relation| facts.of(relation));
        self.documents[term].iter().chain(constructed)
    }
}
