//! Runs a query: first its patterns and guards, then the right side for each match.

use std::ops::ControlFlow;
use std::sync::Arc;

use smol_str::SmolStr;

use super::error::RunError;
use super::eval::{Env, EvalError, GivenParameters, Machine};
use super::queries::CompiledQuery;
use super::syntax::{ExprKind, Type};
use super::{Module, guard, lower};
use crate::lookup::look_up;
use crate::matcher::{self, Search};
use crate::pattern::{Kind, Pattern};
use crate::program::{Documents, Match, Outcome};
use crate::sample::Sample;
use crate::{Budget, Stop, Value};

/// The memory that a match takes besides its bindings, counted in values.
const MATCH_OVERHEAD: usize = 4;

/// A note that quotes data could differ for every match.
const MAX_NOTES: usize = 5;

/// After a timeout, building results gets the time limit divided by this.
const OVERTIME_DIVISOR: u32 = 10;

pub(super) struct QueryRun<'m> {
    module: &'m Module,
    query: &'m CompiledQuery,
    given: GivenParameters<'m>,
    machine: Machine<'m>,
    budget: &'m Budget<'m>,
    outcome: Outcome,
    /// For each match, whether its guard is known to hold.
    is_checked: Vec<bool>,
}

pub(super) fn run(
    module: &Module,
    query: &CompiledQuery,
    documents: &dyn Documents,
    budget: &Budget,
) -> Result<Outcome, RunError> {
    let offset = query.rule.head.start;
    let given = module.given_parameters(offset)?;
    let machine = Machine::new(module, documents, offset, budget);
    let mut run = QueryRun::new(module, query, &given, machine, budget);
    if query.rule.parameters.is_empty() {
        run.outcome.is_constant = true;
        let _ = run.build(&[]);
        return Ok(run.outcome);
    }
    run.find_matches(documents, usize::MAX)?;
    let Some(Stop::Time(time)) = budget.stopped() else {
        return Ok(run.build_all());
    };
    // A search that used all its time still shows what its first matches build.
    let overtime = budget.restarted(time / OVERTIME_DIVISOR);
    let machine = Machine::new(module, documents, offset, &overtime);
    let QueryRun { outcome, is_checked, .. } = run;
    Ok(QueryRun { module, query, given: &given, machine, budget: &overtime, outcome, is_checked }
        .build_all())
}

type MatchBindings<'b> = &'b [(SmolStr, Value)];

/// Returns `env` extended with the variables of a match.
pub(super) fn bind_match<'m>(
    machine: &mut Machine<'m>,
    query: &'m CompiledQuery,
    bindings: MatchBindings,
    mut env: Env,
) -> Env {
    for (name, value) in bindings {
        // The environment borrows its names, so it needs the query's copy.
        if let Some(name) = query.variables.names().iter().find(|known| *known == name) {
            env = machine.bind_value(name, value.clone(), env);
        }
    }
    env
}

/// Returns the environment of a query's guards and right side, for one match.
fn enter_rule<'m>(
    machine: &mut Machine<'m>,
    query: &'m CompiledQuery,
    given: GivenParameters<'m>,
    bindings: MatchBindings,
) -> Env {
    let mut env = machine.enter(&query.scopes, given, Env::MODULE);
    for name in &query.parameters {
        env = machine.bind_parameter(name, given, env);
    }
    bind_match(machine, query, bindings, env)
}

impl<'m> QueryRun<'m> {
    pub(super) fn new(
        module: &'m Module,
        query: &'m CompiledQuery,
        given: GivenParameters<'m>,
        machine: Machine<'m>,
        budget: &'m Budget<'m>,
    ) -> Self {
        QueryRun {
            module,
            query,
            given,
            machine,
            budget,
            outcome: Outcome::default(),
            is_checked: Vec::new(),
        }
    }

    pub(super) fn first_match(mut self, documents: &dyn Documents) -> Option<Match> {
        self.find_matches(documents, 1).ok()?;
        self.outcome.matches.pop()
    }

    fn note(&mut self, note: String) {
        if self.outcome.notes.len() < MAX_NOTES && !self.outcome.notes.contains(&note) {
            self.outcome.notes.push(note);
        }
    }

    /// Returns the value that a `with:` comment sets for a parameter.
    fn given_value(&mut self, name: &str) -> Result<Option<Value>, RunError> {
        if !self.query.rule.parameters.iter().any(|parameter| parameter.name() == Some(name)) {
            return Ok(None);
        }
        let Some((_, expr)) = self.given.iter().rfind(|(known, _)| known == name) else {
            return Ok(None);
        };
        let mut values = Vec::new();
        let result =
            self.machine.collect(&mut values, 2, |machine| machine.eval(expr, Env::MODULE));
        result.map_err(|error| RunError::ParameterWithoutValue(name.into(), error))?;
        if values.len() > 1 {
            Err(RunError::AmbiguousParameter(name.into()))
        } else {
            Ok(values.pop())
        }
    }

    /// Adds to `preset` the strings that the guard requires, as in `name == "Ada"`. The search then
    /// skips all other nodes without evaluating anything.
    fn narrowed(&mut self, preset: &[Option<Value>]) -> Vec<Option<Value>> {
        let mut narrowed = preset.to_vec();
        for (slot, other) in guard::required_equations(self.module, self.query) {
            let value = match &other.kind {
                ExprKind::Literal(value) => Some(value.clone()),
                ExprKind::Name(name) => self.given_value(name).ok().flatten(),
                _ => None,
            };
            if narrowed[slot].is_none() && matches!(value, Some(Value::Text(_))) {
                narrowed[slot] = value;
            }
        }
        narrowed
    }

    fn find_matches(
        &mut self,
        documents: &dyn Documents,
        max_matches: usize,
    ) -> Result<(), RunError> {
        let query = self.query;
        if let Some(error) = &query.error {
            return Err(RunError::Pattern(error.clone()));
        }
        let samples = look_up(documents, query.rule.head.start, None)?;
        if query.runs_on_lists {
            self.note("the pattern is for a list, so it is tried inside every element".into());
        }
        let names = query.variables.names().iter();
        let preset = names.map(|name| self.given_value(name)).collect::<Result<Vec<_>, _>>()?;
        let narrowed = self.narrowed(&preset);
        self.search(&samples, &narrowed, max_matches);
        if !self.outcome.matches.is_empty() {
            self.outcome.refusal = None;
        } else if narrowed != preset && self.outcome.stop.is_none() {
            self.find_rejected_match(&samples, &preset);
        }
        Ok(())
    }

    /// Finds a match that the guard rejects. The narrowed search found none, so any match will do.
    fn find_rejected_match(&mut self, samples: &[Arc<Sample>], preset: &[Option<Value>]) {
        let query = self.query;
        let _ = for_each_match(query, samples, preset, self.budget, |found| {
            self.outcome.refusal.get_or_insert_with(|| guard::rejection(query, found));
            ControlFlow::Break(())
        });
    }

    fn search(&mut self, samples: &[Arc<Sample>], preset: &[Option<Value>], max_matches: usize) {
        let result = for_each_match(self.query, samples, preset, self.budget, |found| {
            self.outcome.stop = self.add_match(found).err();
            let is_done = self.outcome.stop.is_some() || self.outcome.matches.len() >= max_matches;
            if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.outcome.stop = self.outcome.stop.or(result.err());
    }

    /// Adds a match of the patterns unless the guards reject it.
    fn add_match(&mut self, found: Match) -> Result<(), Stop> {
        let query = self.query;
        let mut is_checked = true;
        if query.rule.branches.iter().any(|branch| branch.guard.is_some()) {
            let mut passes = Vec::new();
            let result = self.machine.collect(&mut passes, 1, |machine| {
                let env = enter_rule(machine, query, self.given, &found.bindings);
                machine.guard(&query.rule, env)
            });
            match result {
                Err(EvalError::Stop(stop)) => return Err(stop),
                Err(error) => {
                    is_checked = false;
                    self.note(format!("the guard was not checked: {error}"));
                }
                Ok(()) if passes.is_empty() => {
                    self.outcome.refusal.get_or_insert_with(|| guard::rejection(query, found));
                    return Ok(());
                }
                Ok(()) => {}
            }
        }
        self.budget.admit(self.outcome.matches.len())?;
        self.budget.hold(match_size(&found))?;
        self.outcome.unchecked += usize::from(!is_checked);
        self.is_checked.push(is_checked);
        self.outcome.matches.push(found);
        Ok(())
    }

    /// Builds the results of every match whose guard is known to hold.
    fn build_all(mut self) -> Outcome {
        let mut matches = std::mem::take(&mut self.outcome.matches);
        let count = matches.len();
        for (index, found) in matches.iter_mut().enumerate() {
            let first = self.outcome.results.len();
            let is_stopped = self.is_checked[index] && self.build(&found.bindings).is_break();
            found.results = first..self.outcome.results.len();
            if is_stopped {
                if index + 1 < count {
                    self.note(format!("results were built only up to match {}", index + 1));
                }
                break;
            }
        }
        Outcome { matches, ..self.outcome }
    }

    /// Adds the values of the right side, and breaks if a limit is reached.
    fn build(&mut self, bindings: MatchBindings) -> ControlFlow<()> {
        let query = self.query;
        let limits = self.budget.limits();
        let mut values = Vec::new();
        let result =
            self.machine.collect(&mut values, limits.matches.saturating_add(1), |machine| {
                let env = enter_rule(machine, query, self.given, bindings);
                machine.right_side(&query.rule, env)
            });
        let stop = match result {
            Err(EvalError::Stop(stop)) => Some(stop),
            _ if values.len() > limits.matches => {
                values.pop();
                Some(Stop::Matches(limits.matches))
            }
            Err(error) => {
                self.note(format!("no result: {error}"));
                None
            }
            Ok(()) if values.is_empty() => {
                self.note("no result: the right-hand side fails because no rule applies".into());
                None
            }
            Ok(()) => None,
        };
        let stop = stop.or(self.budget.hold(values.len()).err());
        self.outcome
            .results
            .extend(values.into_iter().map(|value| with_declared_type(value, &query.result)));
        self.outcome.stop = self.outcome.stop.or(stop);
        if stop.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Calls `on_match` for each match of the query's patterns, ignoring its guards.
fn for_each_match(
    query: &CompiledQuery,
    samples: &[Arc<Sample>],
    preset: &[Option<Value>],
    budget: &Budget,
    mut on_match: impl FnMut(Match) -> ControlFlow<()>,
) -> Result<(), Stop> {
    let pattern = Pattern::new(Kind::Tuple(query.patterns.clone()), 0..0);
    let focus = pattern.inner().next().map_or(&pattern, matcher::anchor);
    let search = Search::new(&pattern).focus(focus).given(preset);
    let written: Vec<_> = lower::written_variables(&query.variables).collect();
    let mut flow = ControlFlow::Continue(());
    for sample in samples {
        let subject = Value::Tuple(query.patterns.iter().map(|_| sample.root().into()).collect());
        search.run(&subject, budget, |answer| {
            let mut bindings = Vec::with_capacity(written.len());
            bindings.extend(
                written.iter().filter_map(|&(slot, name)| Some((name.clone(), answer.get(slot)?))),
            );
            flow = on_match(Match { node: answer.node(), bindings, results: 0..0 });
            flow
        })?;
        if flow.is_break() {
            break;
        }
    }
    Ok(())
}

/// Estimates the memory that a match takes, counted in values.
fn match_size(found: &Match) -> usize {
    let sizes = found.bindings.iter().map(|(_, value)| match value {
        Value::List(items) => 2 + items.len() / 2,
        _ => 1,
    });
    MATCH_OVERHEAD + sizes.sum::<usize>()
}

/// Turns empty lists into empty strings where the signature has a string.
fn with_declared_type(value: Value, declared: &Type) -> Value {
    match (&value, declared) {
        (Value::List(items), Type::String) if items.is_empty() => Value::text(""),
        (Value::List(items), Type::List(item)) => {
            Value::list(items.iter().map(|it| with_declared_type(it.clone(), item)))
        }
        (Value::Tuple(fields), Type::Tuple(types)) if fields.len() == types.len() => Value::Tuple(
            fields
                .iter()
                .zip(types)
                .map(|(it, field)| with_declared_type(it.clone(), field))
                .collect(),
        ),
        _ => value,
    }
}
