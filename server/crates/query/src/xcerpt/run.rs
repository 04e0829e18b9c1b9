//! Runs a rule, after running the rules that it queries: stratum by stratum, each to its fixed
//! point.

use std::collections::BTreeSet;

use offside_text::spelling::{closest, did_you_mean};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::ast::Slot;
use super::construct::TermBuilder;
use super::evaluation::{Evaluation, Facts, RunContext};
use super::join;
use super::lower::{QueryTerm, RootLabel};
use super::pool::{ValueId, ValuePool, measure};
use super::rules::Rules;
use crate::lookup::{LookupError, look_up};
use crate::pattern::Variables;
use crate::program::{Documents, Match, Outcome, Target};
use crate::{Budget, Limits, Stop, Value};

/// A budget polls for cancellation about this often, which is when a recursion charges the run.
const STEPS_PER_POLL: usize = 1024;

/// Why a rule cannot run.
#[derive(Debug, thiserror::Error)]
pub(super) enum RunError {
    #[error("rule `{name}` has an error: {message}")]
    InvalidRule { name: String, message: String },
    #[error(transparent)]
    MissingDocument(#[from] LookupError),
    #[error("no rule constructs `{label}`{}", did_you_mean(Some(.suggestion)))]
    MisspeltLabel { label: SmolStr, suggestion: String },
    #[error("no rule constructs `{label}`; {missing_sample}")]
    UnknownLabel { label: SmolStr, missing_sample: LookupError },
}

impl RunError {
    /// Returns the text for [`Outcome::error`], and marks the lookup that caused it, if any.
    pub(super) fn report(&self, documents: &dyn Documents) -> String {
        match self {
            RunError::MissingDocument(lookup)
            | RunError::UnknownLabel { missing_sample: lookup, .. } => lookup.report(documents),
            RunError::InvalidRule { .. } | RunError::MisspeltLabel { .. } => {}
        }
        self.to_string()
    }
}

/// A `CONSTRUCT` rule that runs because another rule queries its results.
struct Producer<'p> {
    relation: usize,
    evaluation: Evaluation<'p>,
}

/// One run of a rule.
pub(super) struct Runner<'p> {
    program: &'p Rules,
    documents: &'p dyn Documents,
    pool: ValuePool,
    facts: Facts,
    /// The relations that may lack terms, because they or their dependencies stopped early.
    incomplete: FxHashSet<usize>,
    /// The first limit that was reached.
    stop: Option<Stop>,
    /// Whether a recursion exceeded the limit on nesting or memory.
    is_endless: bool,
    /// Why a query term had nothing to run on. This is reported only if the rule has no answer,
    /// because another branch of an `or` may provide one.
    missing_input: Option<RunError>,
}

impl<'p> Runner<'p> {
    pub(super) fn new(program: &'p Rules, documents: &'p dyn Documents) -> Self {
        Runner {
            program,
            documents,
            pool: ValuePool::default(),
            facts: Facts::default(),
            incomplete: FxHashSet::default(),
            stop: None,
            is_endless: false,
            missing_input: None,
        }
    }

    pub(super) fn run(mut self, rule: usize, budget: &Budget) -> Result<Outcome, RunError> {
        let mut evaluation = self.start_evaluation(rule)?;
        self.run_dependencies(&evaluation, budget)?;
        if !self.negates_incomplete_relation(&evaluation) {
            let context = RunContext { is_shown: true, ..self.context(budget) };
            let stop = join::find_all(&mut evaluation, context).err();
            self.stop = self.stop.or(stop);
        }

        let mut outcome = Outcome::default();
        let max_answers = budget.limits().endless_matches;
        if let Some(stop) = self.stop
            && self.is_endless
            && evaluation.answers.len() > max_answers
        {
            evaluation.answers.truncate(max_answers);
            outcome.notes.push(format!("a recursion did not reach a fixed point: {stop}"));
            self.stop = Some(Stop::Endless(max_answers));
        }
        if self.stop != Some(Stop::Cancelled) {
            outcome.matches = self.matches(&evaluation);
            // The results for the answers so far are built even if the search used up the budget.
            let fresh_budget = Budget::new(*budget.limits());
            let stop = self.add_results(&evaluation, &fresh_budget, &mut outcome).err();
            self.stop = self.stop.or(stop);
        }
        if outcome.matches.is_empty() && self.stop.is_none() {
            outcome.error = self.missing_input.map(|error| error.report(self.documents));
            outcome.refusal =
                evaluation.rejection.map(|it| it.explain(evaluation.rule, &self.pool));
        }
        outcome.stop = self.stop;
        Ok(outcome)
    }

    pub(super) fn targets(mut self, rule: usize, budget: &Budget) -> Result<Vec<Target>, RunError> {
        let evaluation = self.start_evaluation(rule)?;
        self.run_dependencies(&evaluation, budget)?;
        let mut variables = Variables::default();
        for name in &evaluation.rule.names {
            variables.slot(name);
        }
        let mut targets = Vec::new();
        for (index, term) in evaluation.plan.terms.iter().enumerate() {
            if !term.is_negated {
                targets.push(Target {
                    pattern: term.pattern.clone(),
                    variables: variables.clone(),
                    subjects: evaluation.inputs(index, &self.facts).cloned().collect(),
                });
            }
        }
        Ok(targets)
    }

    /// Checks that a rule has no error, and loads its documents.
    fn start_evaluation(&mut self, index: usize) -> Result<Evaluation<'p>, RunError> {
        let Rules { rules, plans, analysis, .. } = self.program;
        if let Some(error) = analysis.first_error_in(&rules[index].range) {
            let name = analysis.items[index].name.clone();
            return Err(RunError::InvalidRule { name, message: error.message.clone() });
        }
        let mut documents = Vec::new();
        for term in &plans[index].terms {
            documents.push(self.load_documents(term)?);
        }
        Ok(Evaluation::new(&rules[index], &plans[index], documents))
    }

    fn load_documents(&mut self, term: &QueryTerm) -> Result<Vec<Value>, RunError> {
        let samples = if let Some(resource) = &term.resource {
            look_up(self.documents, resource.range.start, Some(&resource.name))?
        } else if term.relations.is_empty() {
            look_up(self.documents, term.pattern.range.start, None).unwrap_or_else(|error| {
                if !term.is_negated && self.missing_input.is_none() {
                    self.missing_input = Some(self.missing_input_error(term, error));
                }
                Vec::new()
            })
        } else {
            Vec::new()
        };
        Ok(samples.iter().map(|sample| Value::from(sample.root())).collect())
    }

    fn missing_input_error(&self, term: &QueryTerm, missing_sample: LookupError) -> RunError {
        let RootLabel::Exact(label) = &term.root else {
            return RunError::MissingDocument(missing_sample);
        };
        let label = label.name.clone();
        let known = self.program.graph.relations.iter().filter_map(|it| it.label.as_deref());
        match closest(&label, known) {
            Some(similar) => RunError::MisspeltLabel { label, suggestion: similar.to_owned() },
            None => RunError::UnknownLabel { label, missing_sample },
        }
    }

    /// Constructs the terms that a rule queries.
    fn run_dependencies(&mut self, rule: &Evaluation, budget: &Budget) -> Result<(), RunError> {
        // All documents are loaded first. Loading pauses the run's clock, but would not pause that
        // of the recursion budget.
        let mut strata = Vec::new();
        for stratum in self.program.graph.strata_needed_by(&rule.plan.terms) {
            strata.push((stratum, self.start_producers(stratum)?));
        }
        let charge_run = || budget.spend(STEPS_PER_POLL).is_err();
        let recursion_budget = Budget::cancellable(recursion_limits(budget.limits()), &charge_run);

        let graph = &self.program.graph;
        for (stratum, mut producers) in strata {
            let relations = &graph.strata[stratum];
            let has_incomplete_input =
                graph.dependencies_of(relations).any(|id| self.incomplete.contains(&id));
            producers.retain(|producer| !self.negates_incomplete_relation(&producer.evaluation));
            let result = if graph.is_recursive(stratum) {
                let result = self.run_to_fixed_point(&mut producers, &recursion_budget);
                self.is_endless |= matches!(result, Err(Stop::Nesting(_) | Stop::Values(_)));
                result
            } else {
                self.run_round(&mut producers, Round::First, budget).map(drop)
            };
            if has_incomplete_input || result.is_err() {
                self.incomplete.extend(relations);
            }
            self.stop = self.stop.or(budget.stopped()).or(result.err());
        }
        Ok(())
    }

    fn start_producers(&mut self, stratum: usize) -> Result<Vec<Producer<'p>>, RunError> {
        let graph = &self.program.graph;
        let mut producers = Vec::new();
        for &relation in &graph.strata[stratum] {
            for &rule in &graph.relations[relation].rules {
                producers.push(Producer { relation, evaluation: self.start_evaluation(rule)? });
            }
        }
        Ok(producers)
    }

    /// Such a rule must not run: it would treat a term that is not constructed yet as absent.
    fn negates_incomplete_relation(&self, evaluation: &Evaluation) -> bool {
        let negated = evaluation.plan.terms.iter().filter(|term| term.is_negated);
        negated.flat_map(|term| &term.relations).any(|id| self.incomplete.contains(id))
    }

    fn run_to_fixed_point(
        &mut self,
        producers: &mut [Producer],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut round = Round::First;
        while self.run_round(producers, round, budget)? {
            round = Round::Later;
        }
        Ok(())
    }

    /// Runs each producer once, and returns whether any of them constructed a new term.
    fn run_round(
        &mut self,
        producers: &mut [Producer],
        round: Round,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut has_new_terms = false;
        for Producer { relation, evaluation } in producers {
            if round == Round::Later && evaluation.rule.body.is_none() {
                continue;
            }
            budget.step()?;
            let old_count = evaluation.answers.len();
            match round {
                Round::First => join::find_all(evaluation, self.context(budget))?,
                Round::Later => join::find_new(evaluation, self.context(budget))?,
            }
            let new_rows: Vec<&[ValueId]> =
                evaluation.answers[old_count..].keys().map(AsRef::as_ref).collect();
            let mut terms = Vec::new();
            let mut builder = TermBuilder { pool: &mut self.pool, budget, is_queried: true };
            // The terms built before a limit was reached are still added.
            let built = builder.build(&evaluation.rule.head, &new_rows, &mut terms);
            for term in terms {
                measure(&term, budget)?;
                has_new_terms |= self.facts.insert(*relation, term);
            }
            built?;
        }
        Ok(has_new_terms)
    }

    fn context<'c>(&'c mut self, budget: &'c Budget) -> RunContext<'c> {
        RunContext { pool: &mut self.pool, facts: &self.facts, budget, is_shown: false }
    }

    fn matches(&self, evaluation: &Evaluation) -> Vec<Match> {
        let rule = evaluation.rule;
        let slots: BTreeSet<Slot> = rule.binders().map(|variable| variable.slot).collect();
        let mut matches = Vec::with_capacity(evaluation.answers.len());
        for (row, node) in &evaluation.answers {
            let mut bindings = Vec::new();
            for &slot in &slots {
                if let Some(value) = self.pool.value(row[slot]) {
                    bindings.push((rule.names[slot].clone(), value.clone()));
                }
            }
            matches.push(Match { node: node.clone(), bindings, results: 0..0 });
        }
        matches
    }

    /// Builds the rule's head. If each match has a result of its own, links the two.
    fn add_results(
        &mut self,
        evaluation: &Evaluation,
        budget: &Budget,
        outcome: &mut Outcome,
    ) -> Result<(), Stop> {
        let rule = evaluation.rule;
        let rows: Vec<&[ValueId]> = evaluation.answers.keys().map(AsRef::as_ref).collect();
        let mut builder = TermBuilder { pool: &mut self.pool, budget, is_queried: false };
        builder.build(&rule.head, &rows, &mut outcome.results)?;
        if rule.first_group().is_none() && outcome.results.len() == outcome.matches.len() {
            for (index, found) in outcome.matches.iter_mut().enumerate() {
                found.results = index..index + 1;
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Round {
    First,
    Later,
}

/// A recursion may never end, so it leaves a quarter of the budget to the rules that query it.
fn recursion_limits(limits: &Limits) -> Limits {
    Limits {
        time: limits.time / 4 * 3,
        steps: limits.steps / 4 * 3,
        values: limits.values / 4 * 3,
        ..*limits
    }
}
