//! Runs a preview and collects its answers.

use std::ops::{ControlFlow, Range};

use indexmap::IndexMap;
use offside_text::display::one_line;

use super::clauses::Clauses;
use super::error::{GoalError, SolveError};
use super::machine::Machine;
use super::preview::Preview;
use super::store::{Cell, Exporter};
use super::targets::targets;
use crate::program::{Documents, Match, Outcome, Refusal, Target};
use crate::{Budget, Stop, Value, matcher};

const MAX_GOAL_CHARS: usize = 60;

pub(super) fn run(
    program: &Clauses,
    preview: &Preview,
    documents: &dyn Documents,
    budget: &Budget,
) -> Outcome {
    if let Some(error) = program.analysis.first_error_in(&program.clauses[preview.clause].range) {
        return Outcome { error: Some(error.message.clone()), ..Outcome::default() };
    }
    let mut runner = Runner { program, preview, documents, budget, outcome: Outcome::default() };
    let Some(equation) = &preview.equation else {
        let _ = runner.run_machine(runner.start_machine());
        return runner.outcome;
    };
    let samples = match equation.source.load(equation.start, documents) {
        Ok(samples) => samples,
        Err(error) => {
            error.report(documents);
            return Outcome { error: Some(error.to_string()), ..Outcome::default() };
        }
    };
    for sample in samples {
        let mut machine = runner.start_machine();
        let root = machine.add_document(sample);
        machine.store.bind(equation.subject as u32, root);
        if runner.run_machine(machine).is_break() {
            break;
        }
    }
    runner.outcome
}

struct Runner<'r> {
    program: &'r Clauses,
    preview: &'r Preview,
    documents: &'r dyn Documents,
    budget: &'r Budget<'r>,
    outcome: Outcome,
}

impl<'r> Runner<'r> {
    fn start_machine(&self) -> Machine<'r> {
        Machine::new(&self.program.code, &self.preview.block, self.documents, self.budget)
    }

    /// Adds all that `machine` finds to the outcome. Breaks if a limit or an error ends the run.
    fn run_machine(&mut self, mut machine: Machine) -> ControlFlow<()> {
        let result = self.collect_matches(&mut machine);
        let last_write_by_path: IndexMap<String, Value> = machine.writes.drain(..).collect();
        self.outcome.writes.extend(last_write_by_path);
        match result {
            Ok(()) => {
                let has_failed = self.outcome.matches.is_empty();
                self.outcome.refusal =
                    if has_failed { self.explain_failure(&machine) } else { None };
                return ControlFlow::Continue(());
            }
            Err(SolveError::Stop(stop)) => self.outcome.stop = Some(stop),
            Err(SolveError::Goal(error)) => {
                if let GoalError::MissingDocument(lookup) = &*error {
                    lookup.report(self.documents);
                }
                let goal = self.goal_text(self.program.code.range_of(machine.latest_site));
                self.outcome.error = Some(format!("in `{goal}`: {error}"));
            }
        }
        ControlFlow::Break(())
    }

    /// Whether a search ends is undecidable. One that looks endless gets a grace period after it
    /// has reached the limit for endless searches, and is truncated to that limit only if it does
    /// not end.
    fn collect_matches(&mut self, machine: &mut Machine) -> Result<(), SolveError> {
        let max_matches = self.budget.limits().endless_matches;
        let mut deadline = None;
        loop {
            match self.add_next_match(machine) {
                Ok(true) => {}
                Ok(false) => return Ok(()),
                Err(SolveError::Stop(stop)) if deadline.is_some() && stop != Stop::Cancelled => {
                    break;
                }
                Err(error) => return Err(error),
            }
            if self.outcome.matches.len() > max_matches
                && let Some(grace_steps) = machine.grace_steps()
            {
                let steps = machine.store.steps();
                if steps > *deadline.get_or_insert(steps + u64::from(grace_steps)) {
                    break;
                }
            }
        }
        let Outcome { matches, results, .. } = &mut self.outcome;
        matches.truncate(max_matches);
        results.truncate(matches.last().map_or(0, |last| last.results.end));
        Err(Stop::Endless(max_matches).into())
    }

    /// Returns `false` if there are no more answers.
    fn add_next_match(&mut self, machine: &mut Machine) -> Result<bool, SolveError> {
        let Outcome { matches, results, .. } = &mut self.outcome;
        let first_write = machine.writes.len();
        let first_result = results.len();
        let has_answer = machine.next_answer();
        // The documents that `pro2xml` wrote are shown even if the search failed afterwards.
        results.extend(machine.writes[first_write..].iter().map(|(_, document)| document.clone()));
        if !has_answer? {
            return Ok(false);
        }
        self.budget.admit(matches.len())?;
        self.budget.hold(1)?;
        let names = &self.program.clauses[self.preview.clause].names;
        let mut exporter = Exporter::new(&machine.store);
        let mut bindings = Vec::with_capacity(self.preview.shown.len());
        for &slot in &self.preview.shown {
            bindings.push((names[slot].clone(), exporter.export(Cell::Var(slot as u32))?));
        }
        let node = machine.matched_node().map(|node| machine.store.node(node));
        matches.push(Match { node, bindings, results: first_result..results.len() });
        Ok(true)
    }

    /// Names the goal that got furthest. Returns `None` if that goal has a pattern without a match,
    /// because the search for a near miss explains that better.
    fn explain_failure(&self, machine: &Machine) -> Option<Refusal> {
        let furthest = machine.furthest?;
        let range = self.program.code.range_of(furthest.site);
        for target in targets(self.program, self.preview, self.documents, self.budget) {
            if !has_match(&target, self.budget) && range.contains(&target.pattern.range.start) {
                return None;
            }
        }
        let message = format!("`{}` has no answer", self.goal_text(range.clone()));
        Some(Refusal { message, range, node: furthest.node.map(|node| machine.store.node(node)) })
    }

    fn goal_text(&self, range: Range<usize>) -> String {
        one_line(&self.program.text[range], MAX_GOAL_CHARS)
    }
}

fn has_match(target: &Target, budget: &Budget) -> bool {
    let mut has_match = false;
    for subject in &target.subjects {
        // A search that runs out of budget counts as one without a match.
        let _ = matcher::for_each(&target.pattern, subject, budget, |_| {
            has_match = true;
            ControlFlow::Break(())
        });
    }
    has_match
}
