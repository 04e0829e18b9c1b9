//! What is previewed: each query, and each `=*=` in a clause whose document is known.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Clauses;
use super::ast::{Clause, FLEX_EQUALS, Slot, Term};
use super::check::one_line;
use super::code::{Block, Code};
use super::export::Exporter;
use super::flow::Source;
use super::machine::{Error, Machine};
use super::matching::lower_written;
use super::store::Cell;
use crate::pattern::Variables;
use crate::program::{Documents, Match, Outcome, Query, Refusal, Target};
use crate::sample::{Node, NodeId, Sample};
use crate::syntax::Item;
use crate::{Budget, Limits, Stop, Value};

/// How long a query may run to show what its equations are given.
const TRACING_STEPS: u64 = 1_000_000;

pub(super) type Sources = FxHashMap<(usize, Slot), Source>;

pub(super) struct Preview {
    pub(super) clause: usize,
    block: Block,
    /// The variables that an answer shows.
    shown: Vec<Slot>,
    /// For an equation of a clause: where it starts, and the variable that holds the document.
    equation: Option<(usize, Slot)>,
}

/// An `=*=` with one side that is a pattern for the other.
struct Equation<'e> {
    goal: &'e Term,
    pattern: &'e Term,
    /// The index of the other side.
    side: usize,
}

impl Equation<'_> {
    fn subject(&self) -> Option<Slot> {
        self.goal.arguments()[self.side].slot()
    }
}

fn equations(clause: &Clause) -> impl Iterator<Item = Equation<'_>> {
    clause.goals().filter(|goal| goal.indicator() == Some((FLEX_EQUALS, 2))).filter_map(|goal| {
        let sides = goal.arguments();
        let faces_pattern = |side: &usize| sides[1 - side].name().is_some();
        let variable =
            [0, 1].into_iter().filter(faces_pattern).find(|&side| sides[side].slot().is_some());
        let ground = || {
            [1, 0]
                .into_iter()
                .filter(faces_pattern)
                .find(|&side| sides[side].variables().next().is_none())
        };
        variable.or_else(ground).map(|side| Equation { goal, pattern: &sides[1 - side], side })
    })
}

pub(super) fn previews(
    index: usize,
    clause: &Clause,
    item: &Item,
    sources: &Sources,
    code: &mut Code,
) -> Vec<(Preview, Query)> {
    let mut preview =
        |goal: &Term, shown_in: &Term, hidden: &FxHashSet<Slot>, equation, range, head| {
            let is_shown =
                |slot: &Slot| !clause.names[*slot].starts_with('_') && !hidden.contains(slot);
            let mentions: Vec<_> =
                shown_in.variables().filter(|(slot, _)| is_shown(slot)).collect();
            let mut seen = FxHashSet::default();
            let shown =
                mentions.iter().map(|(slot, _)| *slot).filter(|slot| seen.insert(*slot)).collect();
            let variables = mentions
                .into_iter()
                .map(|(slot, range)| (clause.names[slot].clone(), range.clone()))
                .collect();
            let block = code.compile(clause.names.len(), None, Some(goal), true);
            (
                Preview { clause: index, block, shown, equation },
                Query { name: item.name.clone(), range, head, variables },
            )
        };
    if let (None, Some(body)) = (&clause.head, &clause.body) {
        // A document that the query goes on to search would fill each of its answers.
        let counts = clause.counts();
        let is_searched = |slot: &Slot| counts[*slot] > 1 && sources.contains_key(&(index, *slot));
        let documents = (0..counts.len()).filter(is_searched).collect();
        return vec![preview(
            body,
            body,
            &documents,
            None,
            clause.range.clone(),
            item.name_range.clone(),
        )];
    }
    let known = equations(clause).filter_map(|equation| {
        let (slot, goal) = (equation.subject()?, equation.goal);
        // A `sample:` comment stands above the clause.
        let start = match sources.get(&(index, slot))? {
            Source::Sample => clause.range.start,
            Source::File(_) => goal.range.start,
        };
        let place = Some((goal.range.start, slot));
        Some(preview(
            goal,
            equation.pattern,
            &FxHashSet::default(),
            place,
            start..goal.range.end,
            goal.name_range(),
        ))
    });
    known.collect()
}

impl Clauses {
    fn samples(
        &self,
        source: &Source,
        at: usize,
        documents: &dyn Documents,
    ) -> Result<Vec<Arc<Sample>>, String> {
        match source {
            Source::File(file) => documents.find(file.range.start, Some(&file.name)),
            Source::Sample => documents.find(at, None),
        }
    }

    pub(super) fn run_preview(
        &self,
        preview: &Preview,
        documents: &dyn Documents,
        budget: &Budget,
    ) -> Result<Outcome, String> {
        if let Some(fault) = self.analysis.first_error_in(&self.clauses[preview.clause].range) {
            return Err(fault.message.clone());
        }
        let inputs = match preview.equation {
            None => vec![None],
            Some((at, slot)) => {
                let samples =
                    self.samples(&self.sources[&(preview.clause, slot)], at, documents)?;
                samples.into_iter().map(|sample| Some((slot, sample))).collect()
            }
        };
        let mut outcome = Outcome::default();
        for input in inputs {
            let mut machine = Machine::new(self, documents, budget);
            machine.start(&preview.block);
            if let Some((slot, sample)) = input {
                let root = machine.adopt(sample);
                machine.store.bind(slot as u32, root);
            }
            let ended = self.collect(preview, &mut machine, &mut outcome);
            let last_by_path: indexmap::IndexMap<String, Value> =
                machine.writes.drain(..).collect();
            outcome.writes.extend(last_by_path);
            match ended {
                Ok(()) if outcome.matches.is_empty() => {
                    outcome.refusal = self.refusal(preview, &machine, documents)
                }
                Ok(()) => outcome.refusal = None,
                Err(Error::Stop(stop)) => return Ok(Outcome { stop: Some(stop), ..outcome }),
                Err(Error::Fault(message)) => {
                    let goal = one_line(&self.text[self.code.sites[machine.site as usize].clone()]);
                    return Ok(Outcome {
                        error: Some(format!("in `{goal}`: {message}")),
                        ..outcome
                    });
                }
            }
        }
        Ok(outcome)
    }

    /// No one can tell whether a search ends. One that looks endless goes on for a while after the
    /// limit for endless searches, and is cut to that limit only if it still has not ended.
    fn collect(
        &self,
        preview: &Preview,
        machine: &mut Machine,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        let most = machine.store.budget.limits().endless_matches;
        let mut deadline = None;
        let ended = loop {
            match self.next_match(preview, machine, outcome) {
                Ok(true) => {}
                Ok(false) => break Ok(()),
                Err(error) => break Err(error),
            }
            let work = machine.store.work();
            if let Some(grace) = machine.grace().filter(|_| outcome.matches.len() > most)
                && work > *deadline.get_or_insert(work + u64::from(grace))
            {
                break Err(Stop::Endless(most).into());
            }
        };
        if deadline.is_some() && matches!(ended, Err(Error::Stop(stop)) if stop != Stop::Cancelled)
        {
            outcome.matches.truncate(most);
            outcome.results.truncate(outcome.matches.last().map_or(0, |last| last.results.end));
            return Err(Stop::Endless(most).into());
        }
        ended
    }

    fn next_match(
        &self,
        preview: &Preview,
        machine: &mut Machine,
        outcome: &mut Outcome,
    ) -> Result<bool, Error> {
        let (written, first_result) = (machine.writes.len(), outcome.results.len());
        let found = machine.next_answer();
        outcome
            .results
            .extend(machine.writes[written..].iter().map(|(_, document)| document.clone()));
        if !found? {
            return Ok(false);
        }
        machine.store.budget.admit(outcome.matches.len())?;
        machine.store.budget.hold(1)?;
        let names = &self.clauses[preview.clause].names;
        let mut exporter = Exporter::new(&machine.store);
        let binding =
            |&slot: &Slot| Ok((names[slot].clone(), exporter.value(Cell::Var(slot as u32))?));
        let bindings =
            preview.shown.iter().map(binding).collect::<Result<Vec<(SmolStr, Value)>, Stop>>()?;
        let node = machine.registers.node.map(|place| node(machine, place));
        outcome.matches.push(Match {
            node,
            bindings,
            results: first_result..outcome.results.len(),
        });
        Ok(true)
    }

    /// Names the goal that got furthest, unless that is a pattern with a near miss to tell of.
    fn refusal(
        &self,
        preview: &Preview,
        machine: &Machine,
        documents: &dyn Documents,
    ) -> Option<Refusal> {
        let furthest = machine.furthest?;
        let range = self.code.sites[furthest.site as usize].clone();
        let budget = machine.store.budget;
        let is_miss = |target: &Target| {
            let mut has_match = false;
            for subject in &target.subjects {
                let _ = crate::matcher::for_each(&target.pattern, subject, budget, |_| {
                    has_match = true;
                    std::ops::ControlFlow::Break(())
                });
            }
            !has_match && range.contains(&target.pattern.range.start)
        };
        if self.preview_targets(preview, documents, budget).iter().any(is_miss) {
            return None;
        }
        let message = format!("`{}` has no answer", one_line(&self.text[range.clone()]));
        Some(Refusal { message, range, node: furthest.node.map(|place| node(machine, place)) })
    }

    pub(super) fn preview_targets(
        &self,
        preview: &Preview,
        documents: &dyn Documents,
        budget: &Budget,
    ) -> Vec<Target> {
        let clause = &self.clauses[preview.clause];
        let negations = clause.goals().filter(|goal| goal.indicator() == Some(("\\+", 1)));
        let negated: Vec<_> = negations.map(|goal| &goal.range).collect();
        let is_wanted = |equation: &Equation| match preview.equation {
            Some((at, _)) => equation.goal.range.start == at,
            None => !negated.iter().any(|range| range.contains(&equation.goal.range.start)),
        };
        let equations: Vec<Equation> = equations(clause).filter(is_wanted).collect();
        let source = |equation: &Equation| self.sources.get(&(preview.clause, equation.subject()?));

        // What the other equations are given shows only by running the query.
        let tracing = Budget::new(Limits {
            steps: TRACING_STEPS.min(budget.limits().steps),
            ..*budget.limits()
        });
        let mut machine = Machine::new(self, documents, &tracing);
        let unknown = equations.iter().filter(|equation| source(equation).is_none());
        machine.traced =
            unknown.map(|it| (it.goal.range.start, (it.side as u32, Vec::new()))).collect();
        machine.start(&preview.block);
        while !machine.traced.is_empty() && matches!(machine.next_answer(), Ok(true)) {}

        let target = |equation: &Equation| {
            let at = equation.goal.range.start;
            let subjects = match source(equation) {
                Some(source) => self
                    .samples(source, at, documents)
                    .ok()?
                    .iter()
                    .map(|it| it.root().into())
                    .collect(),
                None => machine
                    .traced
                    .remove(&at)
                    .map(|(_, seen)| seen)
                    .filter(|seen| !seen.is_empty())?,
            };
            let mut variables = Variables::default();
            Some(Target {
                pattern: lower_written(equation.pattern, clause, &mut variables)?,
                variables,
                subjects,
            })
        };
        equations.iter().filter_map(target).collect()
    }
}

fn node(machine: &Machine, (document, id): (u32, NodeId)) -> Node {
    Node { sample: machine.store.documents[document as usize].clone(), id }
}
