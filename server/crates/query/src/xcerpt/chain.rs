//! Runs a rule: first the rules that it queries, stratum by stratum, each to its fixed point.

use rustc_hash::FxHashSet;

use super::Rules;
use super::construct::Builder;
use super::join::{Context, Evaluation, Facts, Refused, Stage};
use super::lower::{Origin, Root};
use super::pool::{Id, Pool, measure};
use crate::pattern::Variables;
use crate::program::{Documents, Match, Outcome, Refusal, Target};
use crate::syntax::did_you_mean;
use crate::{Budget, Limits, Stop, Value};

/// A recursion's budget reports to the run's about this often.
const STEPS_PER_REPORT: usize = 1024;
const MOST_SHOWN_VALUES: usize = 4;
const LONGEST_SHOWN_VALUE: usize = 40;

pub(super) struct Chain<'p> {
    program: &'p Rules,
    documents: &'p dyn Documents,
    pool: Pool,
    facts: Facts,
    /// The relations that may lack terms.
    cut: FxHashSet<usize>,
    stop: Option<Stop>,
    /// A recursion outgrew the limits on nesting or memory.
    is_endless: bool,
    /// Why a query had nothing to run on. That is no fault under `not` or in a branch of `or`.
    starved: Option<String>,
}

impl<'p> Chain<'p> {
    pub(super) fn new(program: &'p Rules, documents: &'p dyn Documents) -> Self {
        Chain {
            program,
            documents,
            pool: Pool::default(),
            facts: Facts::default(),
            cut: FxHashSet::default(),
            stop: None,
            is_endless: false,
            starved: None,
        }
    }

    pub(super) fn run(mut self, rule: usize, budget: &Budget) -> Result<Outcome, String> {
        let mut evaluation = self.prepare(rule, budget)?;
        if self.is_sound(&evaluation) {
            let stop = evaluation.run(self.context(budget, true)).err();
            self.stop = self.stop.or(stop);
        }
        let mut outcome = Outcome::default();
        let most = budget.limits().endless_matches;
        if let Some(stop) = self.stop.filter(|_| self.is_endless && evaluation.answers.len() > most)
        {
            evaluation.answers.truncate(most);
            outcome.notes.push(format!("a recursion reached no fixed point: {stop}"));
            self.stop = Some(Stop::Endless(most));
        }
        if self.stop != Some(Stop::Cancelled) {
            // The answers so far are built even when the search has used up the budget.
            let stop =
                self.present(&evaluation, &Budget::new(*budget.limits()), &mut outcome).err();
            self.stop = self.stop.or(stop);
        }
        if outcome.matches.is_empty() && self.stop.is_none() {
            outcome.error = self.starved.take();
            outcome.refusal =
                evaluation.refusal.as_ref().map(|refused| self.explain(&evaluation, refused));
        }
        Ok(Outcome { stop: self.stop, ..outcome })
    }

    pub(super) fn targets(mut self, rule: usize, budget: &Budget) -> Result<Vec<Target>, String> {
        let evaluation = self.prepare(rule, budget)?;
        let mut variables = Variables::default();
        evaluation.rule.names.iter().for_each(|name| _ = variables.slot(name));
        let origins =
            evaluation.plan.origins.iter().enumerate().filter(|(_, origin)| !origin.negated);
        let target = |(index, origin): (usize, &Origin)| Target {
            pattern: origin.pattern.clone(),
            variables: variables.clone(),
            subjects: evaluation.inputs(index, &self.facts).cloned().collect(),
        };
        Ok(origins.map(target).collect())
    }

    /// Builds the terms that a rule queries.
    fn prepare(&mut self, rule: usize, budget: &Budget) -> Result<Evaluation<'p>, String> {
        let evaluation = self.open(rule)?;
        let graph = &self.program.graph;
        // Reading documents stops the run's clock, but would not stop the one below.
        let mut strata = Vec::new();
        for stratum in graph.needed_by(evaluation.plan) {
            let mut rules = Vec::new();
            for &relation in &graph.strata[stratum] {
                for &rule in &graph.relations[relation].rules {
                    rules.push((relation, self.open(rule)?));
                }
            }
            strata.push((stratum, rules));
        }
        // A recursion may never end, so it leaves a quarter of the budget to the rules that query it.
        let report = || budget.spend(STEPS_PER_REPORT).is_err();
        let limits = *budget.limits();
        let (time, steps, values) =
            (limits.time / 4 * 3, limits.steps / 4 * 3, limits.values / 4 * 3);
        let recursion = Budget::cancellable(Limits { time, steps, values, ..limits }, &report);
        for (stratum, mut rules) in strata {
            let relations = &graph.strata[stratum];
            let mut needs = relations.iter().flat_map(|&relation| &graph.relations[relation].needs);
            let needs_cut = needs.any(|need| self.cut.contains(need));
            rules.retain(|(_, rule)| self.is_sound(rule));
            let is_recursive = graph.is_recursive(stratum);
            let stop = self
                .saturate(&mut rules, is_recursive, if is_recursive { &recursion } else { budget })
                .err();
            self.is_endless |=
                is_recursive && matches!(stop, Some(Stop::Nesting(_) | Stop::Values(_)));
            if needs_cut || stop.is_some() {
                self.cut.extend(relations);
            }
            self.stop = self.stop.or(budget.stopped()).or(stop);
        }
        Ok(evaluation)
    }

    /// What a relation lacks only because it was cut short must not pass for absent.
    fn is_sound(&self, evaluation: &Evaluation) -> bool {
        let negated = evaluation.plan.origins.iter().filter(|origin| origin.negated);
        negated.flat_map(|origin| &origin.relations).all(|relation| !self.cut.contains(relation))
    }

    fn saturate(
        &mut self,
        rules: &mut [(usize, Evaluation)],
        is_recursive: bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        for round in 0.. {
            let mut has_grown = false;
            for (relation, evaluation) in rules.iter_mut() {
                if round > 0 && evaluation.rule.body.is_none() {
                    continue;
                }
                budget.step()?;
                let known = evaluation.answers.len();
                let context = self.context(budget, false);
                if round == 0 { evaluation.run(context) } else { evaluation.advance(context) }?;
                let rows: Vec<&[Id]> =
                    evaluation.answers[known..].keys().map(AsRef::as_ref).collect();
                let mut terms = Vec::new();
                let mut builder = Builder { pool: &mut self.pool, budget, is_chained: true };
                let built = builder.build(&evaluation.rule.head, &rows, &mut terms);
                for term in terms {
                    measure(&term, budget)?;
                    has_grown |= self.facts.add(*relation, term);
                }
                built?;
            }
            if !(is_recursive && has_grown) {
                break;
            }
        }
        Ok(())
    }

    fn context<'c>(&'c mut self, budget: &'c Budget, is_shown: bool) -> Context<'c> {
        Context { pool: &mut self.pool, facts: &self.facts, budget, is_shown }
    }

    /// Finds a rule's documents.
    fn open(&mut self, index: usize) -> Result<Evaluation<'p>, String> {
        let (rule, plan) = (&self.program.rules[index], &self.program.plans[index]);
        if let Some(fault) = self.program.analysis.first_error_in(&rule.range) {
            return Err(format!(
                "`{}` has an error: {}",
                self.program.analysis.items[index].name, fault.message
            ));
        }
        let mut documents = Vec::new();
        for origin in &plan.origins {
            let samples = match &origin.resource {
                Some(resource) => {
                    self.documents.find(resource.range.start, Some(&resource.name))?
                }
                None if origin.relations.is_empty() => self
                    .documents
                    .find(origin.pattern.range.start, None)
                    .unwrap_or_else(|message| {
                        self.starve(origin, &message);
                        Vec::new()
                    }),
                None => Vec::new(),
            };
            documents.push(samples.iter().map(|sample| Value::from(sample.root())).collect());
        }
        Ok(Evaluation::new(rule, plan, documents))
    }

    fn starve(&mut self, origin: &Origin, no_sample: &str) {
        if origin.negated || self.starved.is_some() {
            return;
        }
        let labels =
            self.program.graph.relations.iter().filter_map(|relation| relation.label.as_deref());
        self.starved = Some(match &origin.root {
            Root::Label(label, _) => match did_you_mean(label, labels) {
                (Some(_), advice) => format!("no rule constructs `{label}`{advice}"),
                (None, _) => format!("no rule constructs `{label}`; {no_sample}"),
            },
            _ => no_sample.to_owned(),
        });
    }

    fn present(
        &mut self,
        evaluation: &Evaluation,
        budget: &Budget,
        outcome: &mut Outcome,
    ) -> Result<(), Stop> {
        let rule = evaluation.rule;
        let mut slots: Vec<usize> = rule.binders().map(|variable| variable.slot).collect();
        slots.sort_unstable();
        slots.dedup();
        for (row, node) in &evaluation.answers {
            let binding = |&slot: &usize| {
                Some((rule.names[slot].clone(), self.pool.value(row[slot])?.clone()))
            };
            let bindings = slots.iter().filter_map(binding).collect();
            outcome.matches.push(Match { node: node.clone(), bindings, results: 0..0 });
        }
        let rows: Vec<&[Id]> = evaluation.answers.keys().map(AsRef::as_ref).collect();
        let mut builder = Builder { pool: &mut self.pool, budget, is_chained: false };
        builder.build(&rule.head, &rows, &mut outcome.results)?;
        if rule.grouping().is_none() && outcome.results.len() == outcome.matches.len() {
            outcome
                .matches
                .iter_mut()
                .enumerate()
                .for_each(|(index, found)| found.results = index..index + 1);
        }
        Ok(())
    }

    fn explain(&self, evaluation: &Evaluation, refused: &Refused) -> Refusal {
        let rule = evaluation.rule;
        let mut slots: Vec<usize> = rule
            .mentions
            .iter()
            .filter(|it| refused.range.contains(&it.range.start))
            .map(|it| it.slot)
            .collect();
        slots.sort_unstable();
        slots.dedup();
        let binding = |slot: usize| {
            let value = self.pool.value(refused.row[slot])?.abridged(LONGEST_SHOWN_VALUE);
            Some(format!("{} = {value}", rule.names[slot]))
        };
        let reason = match refused.stage {
            Stage::Join => "each pattern matches, but they never agree on their common variables",
            Stage::Exclusion => "a `without` refused every match",
            Stage::Negation => "`not` refused every match",
            Stage::Condition => "the `WHERE` condition refused every match",
        };
        let example: Vec<String> =
            slots.into_iter().filter_map(binding).take(MOST_SHOWN_VALUES).collect();
        let message = match example.is_empty() {
            true => reason.to_owned(),
            false => format!("{reason}, the first with {}", example.join(", ")),
        };
        Refusal { message, range: refused.range.clone(), node: refused.node.clone() }
    }
}
