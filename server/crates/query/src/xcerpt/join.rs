//! Evaluates one rule's body to a set of substitutions.
//!
//! The first pattern's matches stream in as the matcher finds them, so a run that is cut short has
//! answers. Every other pattern is matched once, into a table that is then probed by hash.

use std::ops::{ControlFlow, Range};

use indexmap::set::{IndexSet, Slice};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::ast::{Rule, Slot};
use super::plan::{Column, Plan, Scan, Step};
use super::pool::{Id, Pool, UNBOUND};
use super::table::{Rows, Table};
use crate::matcher::{Answer, Search};
use crate::sample::Node;
use crate::{Budget, Stop, Value};

/// The terms that the rules have built, by relation.
#[derive(Default)]
pub(super) struct Facts(FxHashMap<usize, IndexSet<Value, FxBuildHasher>>);

impl Facts {
    fn of(&self, relation: usize) -> &Slice<Value> {
        self.0.get(&relation).map_or(Slice::new(), IndexSet::as_slice)
    }

    /// Whether the term is new.
    pub(super) fn add(&mut self, relation: usize, term: Value) -> bool {
        self.0.entry(relation).or_default().insert(term)
    }
}

/// What the evaluation of a rule keeps from one round of a recursion to the next.
pub(super) struct Evaluation<'p> {
    pub(super) rule: &'p Rule,
    pub(super) plan: &'p Plan,
    /// For each origin, the documents that it reads.
    pub(super) documents: Vec<Vec<Value>>,
    tables: Vec<Table>,
    pub(super) answers: Rows,
    /// The latest stage at which a candidate was refused.
    pub(super) refusal: Option<Refused>,
}

pub(super) struct Refused {
    pub(super) stage: Stage,
    pub(super) range: Range<usize>,
    pub(super) row: Vec<Id>,
    pub(super) node: Option<Node>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Join,
    Exclusion,
    Negation,
    Condition,
}

/// What all rules of a run share.
pub(super) struct Context<'c> {
    pub(super) pool: &'c mut Pool,
    pub(super) facts: &'c Facts,
    pub(super) budget: &'c Budget<'c>,
    /// Whether the answers are shown, and so count towards the limit on matches.
    pub(super) is_shown: bool,
}

impl<'p> Evaluation<'p> {
    pub(super) fn new(rule: &'p Rule, plan: &'p Plan, documents: Vec<Vec<Value>>) -> Self {
        let tables = plan.scans.iter().map(|_| Table::default()).collect();
        Evaluation { rule, plan, documents, tables, answers: Rows::default(), refusal: None }
    }

    /// Finds all answers.
    pub(super) fn run(&mut self, context: Context) -> Result<(), Stop> {
        let mut join = Join::new(self, context);
        let mut scope = Scope::of(&join.of.plan.root, false);
        join.may_stream = true;
        Exit::stop(join.solve(&mut scope))
    }

    /// Finds the answers that use a term built since the last call.
    pub(super) fn advance(&mut self, context: Context) -> Result<(), Stop> {
        let plan = self.plan;
        let mut join = Join::new(self, context);
        let known: Vec<usize> = join.of.tables.iter().map(|table| table.rows.len()).collect();
        for (scan, known) in known.into_iter().enumerate() {
            let origin = &plan.origins[plan.scans[scan].origin];
            if origin.negated || origin.relations.is_empty() {
                continue;
            }
            join.fill(scan)?;
            join.driver = Some(scan);
            for row in known..join.of.tables[scan].rows.len() {
                Exit::stop(join.take_row(scan, row, &mut Scope::of(&plan.root, false)))?;
            }
        }
        Ok(())
    }

    /// The terms that an origin runs on: its documents, then the terms of each of its relations.
    pub(super) fn inputs<'a>(
        &'a self,
        origin: usize,
        facts: &'a Facts,
    ) -> impl Iterator<Item = &'a Value> {
        let built =
            self.plan.origins[origin].relations.iter().flat_map(|&relation| facts.of(relation));
        self.documents[origin].iter().chain(built)
    }
}

enum Exit {
    Stop(Stop),
    /// A negated query has an answer.
    Witness,
}

impl From<Stop> for Exit {
    fn from(stop: Stop) -> Exit {
        Exit::Stop(stop)
    }
}

impl Exit {
    fn stop(flow: Flow) -> Result<(), Stop> {
        if let Err(Exit::Stop(stop)) = flow { Err(stop) } else { Ok(()) }
    }
}

type Flow = Result<(), Exit>;

/// What is left to do of a body, or of a negated part of it.
struct Scope<'p> {
    agenda: Vec<&'p Step>,
    /// Steps that bind nothing. They wait until all else has bound its variables.
    filters: Vec<&'p Step>,
    is_negated: bool,
}

impl<'p> Scope<'p> {
    fn of(step: &'p Step, is_negated: bool) -> Self {
        let mut scope = Scope { agenda: Vec::new(), filters: Vec::new(), is_negated };
        scope.add(step);
        scope
    }

    fn add(&mut self, step: &'p Step) {
        match step {
            Step::And(steps) => steps.iter().for_each(|step| self.add(step)),
            Step::Not(..) | Step::Verify(_) | Step::Apart { .. } => self.filters.push(step),
            Step::Scan(_) | Step::Or(_) => self.agenda.push(step),
        }
    }
}

struct Join<'j, 'p> {
    of: &'j mut Evaluation<'p>,
    context: Context<'j>,
    row: Vec<Id>,
    /// The slots bound so far, for undoing.
    trail: Vec<Slot>,
    node: Option<Node>,
    /// The scan whose new row this search started from.
    driver: Option<usize>,
    /// No choice has been made yet, so the next scan is visited only once.
    may_stream: bool,
    depth: usize,
}

impl<'j, 'p> Join<'j, 'p> {
    fn new(of: &'j mut Evaluation<'p>, context: Context<'j>) -> Self {
        let row = vec![UNBOUND; of.plan.width];
        Join {
            of,
            context,
            row,
            trail: Vec::new(),
            node: None,
            driver: None,
            may_stream: false,
            depth: 0,
        }
    }

    fn solve(&mut self, scope: &mut Scope<'p>) -> Flow {
        let budget = self.context.budget;
        budget.spend(scope.agenda.len() + 1)?;
        if scope.agenda.is_empty() {
            return self.finish(scope);
        }
        if self.depth > budget.limits().nesting {
            return Err(Stop::Nesting(budget.limits().nesting).into());
        }
        // Taking a step that shares a variable with those taken avoids a cross product.
        let position = scope.agenda.iter().position(|step| self.is_tied(step)).unwrap_or(0);
        let step = scope.agenda.remove(position);
        self.depth += 1;
        let flow = match step {
            Step::Scan(scan) if self.driver == Some(*scan) => self.solve(scope),
            Step::Scan(scan) if self.may_stream => self.stream(*scan, scope),
            Step::Scan(scan) => self.probe(*scan, scope),
            Step::Or(branches) => self.branch(branches, scope),
            _ => unreachable!("`Scope::add` keeps all else off the agenda"),
        };
        self.depth -= 1;
        scope.agenda.insert(position, step);
        flow
    }

    fn is_tied(&self, step: &Step) -> bool {
        let scans = match step {
            Step::Scan(scan) => *scan..scan + 1,
            Step::Or(branches) => branches[0].1.clone(),
            _ => 0..0,
        };
        // The slots after the named ones stand for places, and a common parent narrows nothing.
        let named = self.of.rule.names.len();
        let mut columns = self.of.plan.scans[scans].iter().flat_map(|scan| &scan.columns);
        columns.any(|column| column.slot < named && self.row[column.slot] != UNBOUND)
    }

    fn branch(&mut self, branches: &'p [(Step, Range<usize>)], scope: &mut Scope<'p>) -> Flow {
        let driven = branches
            .iter()
            .position(|(_, scans)| self.driver.is_some_and(|it| scans.contains(&it)));
        let (steps, filters) = (scope.agenda.len(), scope.filters.len());
        for (branch, _) in driven.map_or(branches, |index| &branches[index..=index]) {
            scope.add(branch);
            let flow = self.solve(scope);
            scope.agenda.truncate(steps);
            scope.filters.truncate(filters);
            flow?;
        }
        Ok(())
    }

    fn stream(&mut self, scan: usize, scope: &mut Scope<'p>) -> Flow {
        let scan = &self.of.plan.scans[scan];
        let subjects: Vec<Value> =
            self.of.inputs(scan.origin, self.context.facts).cloned().collect();
        self.may_stream = false;
        let flow = each_match(scan, &subjects, self.context.budget, |answer| {
            let values = values_of(scan, answer, self.context.pool, self.context.budget)?;
            let mark = self.trail.len();
            scan.columns.iter().zip(values).for_each(|(column, id)| _ = self.bind(column.slot, id));
            self.proceed(mark, answer.node(), scope)
        });
        self.may_stream = true;
        flow
    }

    fn probe(&mut self, scan: usize, scope: &mut Scope<'p>) -> Flow {
        self.fill(scan)?;
        let Scan { columns, origin, .. } = &self.of.plan.scans[scan];
        let known = columns
            .iter()
            .enumerate()
            .filter(|(_, it)| it.is_certain && self.row[it.slot] != UNBOUND);
        let (columns, key): (Vec<usize>, Vec<Id>) =
            known.map(|(at, column)| (at, self.row[column.slot])).unzip();
        let mut cursor = self.of.tables[scan].find(&columns, &key);
        if cursor.is_none() && !scope.is_negated && !self.of.tables[scan].rows.is_empty() {
            self.refuse(Stage::Join, &self.of.plan.origins[*origin].pattern.range);
        }
        while let Some(current) = cursor {
            self.take_row(scan, current.row, scope)?;
            cursor = self.of.tables[scan].next(current);
        }
        Ok(())
    }

    /// Adds to a scan's table the matches in the terms that it has not seen.
    fn fill(&mut self, index: usize) -> Result<(), Stop> {
        let Context { pool, facts, budget, .. } = &mut self.context;
        let scan = &self.of.plan.scans[index];
        let relations = &self.of.plan.origins[scan.origin].relations;
        let Table { rows, consumed, .. } = &mut self.of.tables[index];
        let mut add = |answer: &Answer| {
            let values = values_of(scan, answer, pool, budget)?;
            if let indexmap::map::Entry::Vacant(entry) = rows.entry(values) {
                budget.hold(scan.columns.len() + 1)?;
                entry.insert(answer.node());
            }
            Ok(())
        };
        if consumed.is_empty() {
            consumed.resize(relations.len().max(1), 0);
            Exit::stop(each_match(scan, &self.of.documents[scan.origin], budget, &mut add))?;
        }
        for (&relation, consumed) in relations.iter().zip(consumed) {
            let all = facts.of(relation);
            let new = &all[std::mem::replace(consumed, all.len())..];
            if !new.is_empty() {
                Exit::stop(each_match(scan, new, budget, &mut add))?;
            }
        }
        Ok(())
    }

    fn take_row(&mut self, scan: usize, row: usize, scope: &mut Scope<'p>) -> Flow {
        self.context.budget.step()?;
        let mark = self.trail.len();
        for (at, column) in self.of.plan.scans[scan].columns.iter().enumerate() {
            if !self.bind(column.slot, self.of.tables[scan].rows.keys()[row][at]) {
                self.undo(mark);
                return Ok(());
            }
        }
        let node = if self.node.is_none() { self.of.tables[scan].rows[row].clone() } else { None };
        self.proceed(mark, node, scope)
    }

    /// Solves the rest of the scope, then undoes the bindings made since `mark`.
    fn proceed(&mut self, mark: usize, node: Option<Node>, scope: &mut Scope<'p>) -> Flow {
        let is_first = self.node.is_none();
        if is_first {
            self.node = node;
        }
        let flow = self.solve(scope);
        if is_first {
            self.node = None;
        }
        self.undo(mark);
        flow
    }

    /// Whether the slot can take the value.
    fn bind(&mut self, slot: Slot, id: Id) -> bool {
        if self.row[slot] == UNBOUND {
            self.row[slot] = id;
            self.trail.push(slot);
        }
        id == UNBOUND || self.row[slot] == id
    }

    fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|slot| self.row[slot] = UNBOUND);
    }

    fn finish(&mut self, scope: &Scope<'p>) -> Flow {
        for filter in &scope.filters {
            let (stage, range) = match filter {
                Step::Not(step, range) if self.has_answer(step)? => (Stage::Negation, range),
                Step::Verify(origin) if !self.verify(*origin)? => {
                    (Stage::Exclusion, &self.of.plan.origins[*origin].pattern.range)
                }
                Step::Apart { places, ordered, range } if !self.are_apart(places, *ordered) => {
                    (Stage::Join, range)
                }
                _ => continue,
            };
            if !scope.is_negated {
                self.refuse(stage, range);
            }
            return Ok(());
        }
        if scope.is_negated {
            return Err(Exit::Witness);
        }
        let rule = self.of.rule;
        let row = &self.row[..rule.names.len()];
        if let Some((condition, range)) = &rule.condition
            && !condition.holds(row, self.context.pool, self.context.budget)
        {
            self.refuse(Stage::Condition, range);
        } else if !self.of.answers.contains_key(row) {
            if self.context.is_shown {
                self.context.budget.admit(self.of.answers.len())?;
            }
            self.context.budget.hold(row.len() + 1)?;
            self.of.answers.insert(row.into(), self.node.clone());
        }
        Ok(())
    }

    fn has_answer(&mut self, step: &'p Step) -> Result<bool, Stop> {
        let may_stream = std::mem::take(&mut self.may_stream);
        let flow = self.solve(&mut Scope::of(step, true));
        self.may_stream = may_stream;
        let found = matches!(flow, Err(Exit::Witness));
        Exit::stop(flow).map(|()| found)
    }

    fn are_apart(&self, places: &Range<Slot>, ordered: bool) -> bool {
        let place = |&id| self.context.pool.place(id).map(Node::id);
        let mut nodes: Vec<_> = self.row[places.clone()].iter().map(place).collect();
        if !ordered {
            nodes.sort_unstable();
        }
        nodes.is_sorted_by(|a, b| a < b)
    }

    fn verify(&self, origin: usize) -> Result<bool, Stop> {
        let given: Vec<_> =
            self.row.iter().map(|&id| self.context.pool.value(id).cloned()).collect();
        let search = Search::new(&self.of.plan.origins[origin].pattern).given(&given);
        for subject in self.of.inputs(origin, self.context.facts) {
            let mut found = false;
            search.run(subject, self.context.budget, |_| {
                found = true;
                ControlFlow::Break(())
            })?;
            if found {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn refuse(&mut self, stage: Stage, range: &Range<usize>) {
        if self.of.refusal.as_ref().is_none_or(|earlier| earlier.stage < stage) {
            let (row, node) = (self.row.clone(), self.node.clone());
            self.of.refusal = Some(Refused { stage, range: range.clone(), row, node });
        }
    }
}

fn each_match<'v>(
    scan: &Scan,
    subjects: impl IntoIterator<Item = &'v Value>,
    budget: &Budget,
    mut on_match: impl FnMut(&Answer) -> Flow,
) -> Flow {
    let search = Search::new(&scan.pattern).distinct();
    for subject in subjects {
        let mut flow = Ok(());
        search.run(subject, budget, |answer| {
            flow = on_match(answer);
            if flow.is_err() || scan.columns.is_empty() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        flow?;
    }
    Ok(())
}

fn values_of(
    scan: &Scan,
    answer: &Answer,
    pool: &mut Pool,
    budget: &Budget,
) -> Result<Box<[Id]>, Stop> {
    let value = |column: &Column| match answer.get(column.slot) {
        Some(Value::Node(node)) if column.is_place => Ok(pool.intern_place(node)),
        Some(value) => pool.intern(value, budget),
        None => Ok(UNBOUND),
    };
    scan.columns.iter().map(value).collect()
}
