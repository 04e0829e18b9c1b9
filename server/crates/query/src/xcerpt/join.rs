//! Evaluates one rule's body to a set of substitutions.
//!
//! The first pattern's matches are streamed as the matcher finds them, so a run that stops early
//! still has answers. Every other pattern is matched once, into a table that is then probed by
//! hash.

use std::ops::{ControlFlow, Range};

use super::ast::Slot;
use super::evaluation::{Evaluation, RunContext};
use super::plan::{Branch, Step};
use super::pool::{UNBOUND, ValueId};
use super::rejection::{Rejection, Stage};
use super::scan::{add_matches, for_each_match, intern_row};
use super::table::Table;
use crate::matcher::Search;
use crate::sample::Node;
use crate::{Stop, Value};

/// Finds all answers of a rule.
pub(super) fn find_all(evaluation: &mut Evaluation, context: RunContext) -> Result<(), Stop> {
    let mut scope = Scope::new(&evaluation.plan.root);
    let mut join = Join::new(evaluation, context);
    join.may_stream = true;
    only_stop(join.solve(&mut scope))
}

/// Finds the answers that use a term constructed since the last call (semi-naive evaluation).
pub(super) fn find_new(evaluation: &mut Evaluation, context: RunContext) -> Result<(), Stop> {
    let plan = evaluation.plan;
    let old_counts: Vec<usize> = evaluation.tables.iter().map(|table| table.rows.len()).collect();
    let mut join = Join::new(evaluation, context);
    for (scan, old_count) in old_counts.into_iter().enumerate() {
        let term = &plan.terms[plan.scans[scan].term];
        if term.is_negated || term.relations.is_empty() {
            continue;
        }
        join.fill_table(scan)?;
        join.driving_scan = Some(scan);
        for row in old_count..join.evaluation.tables[scan].rows.len() {
            only_stop(join.try_row(scan, row, &mut Scope::new(&plan.root)))?;
        }
    }
    Ok(())
}

/// Why a search returned before it had tried everything.
enum Interrupt {
    Stop(Stop),
    /// A negated query has an answer, and one is enough.
    FoundNegated,
}

impl From<Stop> for Interrupt {
    fn from(stop: Stop) -> Interrupt {
        Interrupt::Stop(stop)
    }
}

type JoinResult = Result<(), Interrupt>;

fn only_stop(result: JoinResult) -> Result<(), Stop> {
    match result {
        Err(Interrupt::Stop(stop)) => Err(stop),
        Ok(()) | Err(Interrupt::FoundNegated) => Ok(()),
    }
}

/// The remaining steps of a body, or of a negated part of it.
#[derive(Default)]
struct Scope<'p> {
    /// The steps that bind variables.
    agenda: Vec<&'p Step>,
    /// The steps that only test variables, and so run after the agenda.
    filters: Vec<&'p Step>,
    is_negated: bool,
}

impl<'p> Scope<'p> {
    fn new(step: &'p Step) -> Self {
        let mut scope = Scope::default();
        scope.add(step);
        scope
    }

    fn negated(step: &'p Step) -> Self {
        Scope { is_negated: true, ..Scope::new(step) }
    }

    fn add(&mut self, step: &'p Step) {
        match step {
            Step::And(steps) => steps.iter().for_each(|step| self.add(step)),
            Step::Scan(_) | Step::Or(_) => self.agenda.push(step),
            Step::Not(..) | Step::Verify(_) | Step::DistinctChildren { .. } => {
                self.filters.push(step);
            }
        }
    }
}

/// A backtracking search for the answers of one rule.
struct Join<'j, 'p> {
    evaluation: &'j mut Evaluation<'p>,
    context: RunContext<'j>,
    /// The current bindings, by slot.
    row: Vec<ValueId>,
    /// The slots in the order in which they were bound, for backtracking.
    trail: Vec<Slot>,
    /// The first document node that the current bindings came from.
    node: Option<Node>,
    /// In [`find_new`], the scan whose new row is already bound.
    driving_scan: Option<usize>,
    /// Whether no choice has been made yet. The next scan then runs only once and needs no table.
    may_stream: bool,
    depth: usize,
}

impl<'j, 'p> Join<'j, 'p> {
    fn new(evaluation: &'j mut Evaluation<'p>, context: RunContext<'j>) -> Self {
        Join {
            row: vec![UNBOUND; evaluation.plan.slot_count],
            evaluation,
            context,
            trail: Vec::new(),
            node: None,
            driving_scan: None,
            may_stream: false,
            depth: 0,
        }
    }

    /// Finds every way to complete the current bindings. Leaves `scope` as it was.
    fn solve(&mut self, scope: &mut Scope<'p>) -> JoinResult {
        let budget = self.context.budget;
        budget.spend(scope.agenda.len() + 1)?;
        if scope.agenda.is_empty() {
            return self.finish(scope);
        }
        if self.depth > budget.limits().nesting {
            return Err(Stop::Nesting(budget.limits().nesting).into());
        }
        // Preferring a step with a bound variable avoids a cross product.
        let next = scope.agenda.iter().position(|step| self.has_bound_variable(step)).unwrap_or(0);
        let step = scope.agenda.remove(next);
        self.depth += 1;
        let result = match step {
            Step::Scan(scan) if self.driving_scan == Some(*scan) => self.solve(scope),
            Step::Scan(scan) if self.may_stream => self.stream(*scan, scope),
            Step::Scan(scan) => self.probe(*scan, scope),
            Step::Or(branches) => self.try_branches(branches, scope),
            _ => unreachable!("`Scope::add` puts only scans and `or` on the agenda"),
        };
        self.depth -= 1;
        scope.agenda.insert(next, step);
        result
    }

    fn has_bound_variable(&self, step: &Step) -> bool {
        let scans = match step {
            Step::Scan(scan) => *scan..scan + 1,
            Step::Or(branches) => branches[0].scans.clone(),
            _ => return false,
        };
        // The later slots belong to split patterns. A common parent does not narrow the search.
        let variable_count = self.evaluation.rule.names.len();
        self.evaluation.plan.scans[scans]
            .iter()
            .flat_map(|scan| &scan.columns)
            .any(|column| column.slot < variable_count && self.row[column.slot] != UNBOUND)
    }

    fn try_branches(&mut self, mut branches: &'p [Branch], scope: &mut Scope<'p>) -> JoinResult {
        // Only the branch that contains the driving scan can use its new row.
        if let Some(scan) = self.driving_scan
            && let Some(branch) = branches.iter().find(|branch| branch.scans.contains(&scan))
        {
            branches = std::slice::from_ref(branch);
        }
        let agenda_len = scope.agenda.len();
        let filters_len = scope.filters.len();
        for branch in branches {
            scope.add(&branch.step);
            let result = self.solve(scope);
            scope.agenda.truncate(agenda_len);
            scope.filters.truncate(filters_len);
            result?;
        }
        Ok(())
    }

    /// Continues with each match of a scan, as the matcher finds it.
    fn stream(&mut self, scan: usize, scope: &mut Scope<'p>) -> JoinResult {
        let scan = &self.evaluation.plan.scans[scan];
        let subjects: Vec<Value> =
            self.evaluation.inputs(scan.term, self.context.facts).cloned().collect();
        self.may_stream = false;
        let result = for_each_match(scan, &subjects, self.context.budget, |answer| {
            let values = intern_row(scan, answer, self.context.pool, self.context.budget)?;
            let mark = self.trail.len();
            for (column, value) in scan.columns.iter().zip(values) {
                // This is the first scan, so there is no binding to conflict with.
                self.bind(column.slot, value);
            }
            self.solve_then_undo(mark, answer.node(), scope)
        });
        self.may_stream = true;
        result
    }

    /// Continues with each row of a scan's table that agrees with the current bindings.
    fn probe(&mut self, scan: usize, scope: &mut Scope<'p>) -> JoinResult {
        self.fill_table(scan)?;
        let plan = self.evaluation.plan;
        let (key_columns, key): (Vec<usize>, Vec<ValueId>) = plan.scans[scan]
            .columns
            .iter()
            .enumerate()
            .filter(|(_, column)| column.is_always_bound && self.row[column.slot] != UNBOUND)
            .map(|(index, column)| (index, self.row[column.slot]))
            .unzip();
        let table = &mut self.evaluation.tables[scan];
        let mut cursor = table.find(&key_columns, &key);
        if cursor.is_none() && !scope.is_negated && !table.rows.is_empty() {
            self.reject(Stage::Join, &plan.terms[plan.scans[scan].term].pattern.range);
        }
        while let Some(current) = cursor {
            self.try_row(scan, current.row, scope)?;
            cursor = self.evaluation.tables[scan].next(current);
        }
        Ok(())
    }

    /// Adds to a scan's table the matches in the inputs that it has not seen yet.
    fn fill_table(&mut self, index: usize) -> Result<(), Stop> {
        let RunContext { pool, facts, budget, .. } = &mut self.context;
        let scan = &self.evaluation.plan.scans[index];
        let relations = &self.evaluation.plan.terms[scan.term].relations;
        let Table { rows, seen_counts, .. } = &mut self.evaluation.tables[index];
        if seen_counts.is_none() {
            *seen_counts = Some(vec![0; relations.len()]);
            add_matches(rows, scan, &self.evaluation.documents[scan.term], pool, budget)?;
        }
        for (&relation, seen_count) in relations.iter().zip(seen_counts.iter_mut().flatten()) {
            let terms = facts.of(relation);
            let new_terms = &terms[*seen_count..];
            *seen_count = terms.len();
            if !new_terms.is_empty() {
                add_matches(rows, scan, new_terms, pool, budget)?;
            }
        }
        Ok(())
    }

    /// Continues with one row of a scan's table, unless it conflicts with the current bindings.
    fn try_row(&mut self, scan: usize, row: usize, scope: &mut Scope<'p>) -> JoinResult {
        self.context.budget.step()?;
        let mark = self.trail.len();
        for (index, column) in self.evaluation.plan.scans[scan].columns.iter().enumerate() {
            let value = self.evaluation.tables[scan].rows.keys()[row][index];
            if !self.bind(column.slot, value) {
                self.undo(mark);
                return Ok(());
            }
        }
        let node = match self.node {
            None => self.evaluation.tables[scan].rows[row].clone(),
            Some(_) => None,
        };
        self.solve_then_undo(mark, node, scope)
    }

    /// Solves the rest of the scope, then undoes the bindings made since `mark`.
    fn solve_then_undo(
        &mut self,
        mark: usize,
        node: Option<Node>,
        scope: &mut Scope<'p>,
    ) -> JoinResult {
        let is_first_node = self.node.is_none();
        if is_first_node {
            self.node = node;
        }
        let result = self.solve(scope);
        if is_first_node {
            self.node = None;
        }
        self.undo(mark);
        result
    }

    /// Binds `slot` if it is unbound. Returns `false` if it already has a different value.
    fn bind(&mut self, slot: Slot, value: ValueId) -> bool {
        if self.row[slot] == UNBOUND {
            self.row[slot] = value;
            self.trail.push(slot);
        }
        value == UNBOUND || self.row[slot] == value
    }

    fn undo(&mut self, mark: usize) {
        for slot in self.trail.drain(mark..) {
            self.row[slot] = UNBOUND;
        }
    }

    /// Applies the filters once the agenda is empty.
    fn finish(&mut self, scope: &Scope<'p>) -> JoinResult {
        for filter in &scope.filters {
            let (stage, range) = match filter {
                Step::Not(step, range) if self.has_answer(step)? => (Stage::Negation, range),
                Step::Verify(term) if !self.matches_whole_term(*term)? => {
                    (Stage::Exclusion, &self.evaluation.plan.terms[*term].pattern.range)
                }
                Step::DistinctChildren { slots, is_ordered, range }
                    if !self.are_distinct(slots, *is_ordered) =>
                {
                    (Stage::Join, range)
                }
                _ => continue,
            };
            if !scope.is_negated {
                self.reject(stage, range);
            }
            return Ok(());
        }
        if scope.is_negated {
            return Err(Interrupt::FoundNegated);
        }
        Ok(self.record_answer()?)
    }

    /// Adds the current bindings to the answers, if they are new and satisfy the rule's condition.
    fn record_answer(&mut self) -> Result<(), Stop> {
        let rule = self.evaluation.rule;
        let budget = self.context.budget;
        let row = &self.row[..rule.names.len()];
        if let Some((condition, range)) = &rule.condition
            && !condition.is_true(row, self.context.pool, budget)
        {
            self.reject(Stage::Condition, range);
            return Ok(());
        }
        let answers = &mut self.evaluation.answers;
        if !answers.contains_key(row) {
            if self.context.is_shown {
                budget.admit(answers.len())?;
            }
            budget.hold(row.len() + 1)?;
            answers.insert(row.into(), self.node.clone());
        }
        Ok(())
    }

    fn has_answer(&mut self, negated: &'p Step) -> Result<bool, Stop> {
        let may_stream = std::mem::take(&mut self.may_stream);
        let result = self.solve(&mut Scope::negated(negated));
        self.may_stream = may_stream;
        match result {
            Ok(()) => Ok(false),
            Err(Interrupt::FoundNegated) => Ok(true),
            Err(Interrupt::Stop(stop)) => Err(stop),
        }
    }

    fn are_distinct(&self, slots: &Range<Slot>, is_ordered: bool) -> bool {
        let mut nodes: Vec<_> = self.row[slots.clone()]
            .iter()
            .map(|&id| self.context.pool.node_at(id).map(Node::id))
            .collect();
        if !is_ordered {
            nodes.sort_unstable();
        }
        nodes.is_sorted_by(|a, b| a < b)
    }

    /// Whether a query term, including its `without` parts, matches with the current bindings.
    fn matches_whole_term(&self, term: usize) -> Result<bool, Stop> {
        let bindings: Vec<_> =
            self.row.iter().map(|&id| self.context.pool.value(id).cloned()).collect();
        let search = Search::new(&self.evaluation.plan.terms[term].pattern).given(&bindings);
        for subject in self.evaluation.inputs(term, self.context.facts) {
            let mut has_match = false;
            search.run(subject, self.context.budget, |_| {
                has_match = true;
                ControlFlow::Break(())
            })?;
            if has_match {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn reject(&mut self, stage: Stage, range: &Range<usize>) {
        if self.evaluation.rejection.as_ref().is_none_or(|earlier| earlier.stage < stage) {
            self.evaluation.rejection = Some(Rejection {
                stage,
                range: range.clone(),
                row: self.row.clone(),
                node: self.node.clone(),
            });
        }
    }
}
