//! Running a query: first its matches and guards, then what each match builds.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::eval::{Env, Given, Halt, Machine};
use super::queries::Query;
use super::syntax::{Expr, ExprKind, Scope, Type};
use super::{Module, lower};
use crate::matcher::{self, Search};
use crate::pattern::{Kind, Pattern};
use crate::program::{Documents, Match, Outcome, Refusal};
use crate::sample::Sample;
use crate::{Budget, Stop, Value};

/// Beside its bindings, a match takes the room of about this many values.
const MATCH_SIZE: usize = 4;

struct Run<'m> {
    module: &'m Module,
    query: &'m Query,
    given: Given<'m>,
    machine: Machine<'m>,
    budget: &'m Budget<'m>,
    outcome: Outcome,
    /// For each match, whether its guard is known to hold.
    is_checked: Vec<bool>,
}

impl Module {
    pub(super) fn outcome(
        &self,
        query: &Query,
        documents: &dyn Documents,
        budget: &Budget,
    ) -> Result<Outcome, String> {
        let offset = query.rule.head.start;
        let given = self.given(offset)?;
        let mut run =
            Run::new(self, query, &given, Machine::new(self, documents, offset, budget), budget);
        if query.rule.parameters.is_empty() {
            run.outcome.is_constant = true;
            run.build(&[]);
        } else {
            run.find_matches(documents, usize::MAX)?;
            if let Some(Stop::Time(time)) = budget.stopped() {
                // A search that used all its time still shows what its first matches build.
                let overtime = budget.restarted(time / 10);
                let machine = Machine::new(self, documents, offset, &overtime);
                let Run { outcome, is_checked, .. } = run;
                let mut run = Run {
                    outcome,
                    is_checked,
                    ..Run::new(self, query, &given, machine, &overtime)
                };
                run.build_all();
                return Ok(run.outcome);
            }
            run.build_all();
        }
        Ok(run.outcome)
    }

    /// The first value of an expression that stands in `scopes`.
    pub(super) fn first_value(
        &self,
        expr: &Expr,
        scopes: &[Scope],
        offset: usize,
        documents: &dyn Documents,
        budget: &Budget,
    ) -> Result<Value, String> {
        let given = self.given(offset)?;
        let machine = || Machine::new(self, documents, offset, budget);
        let evaluate = |matches: &[Option<(&Query, Match)>]| {
            let mut values = Vec::new();
            machine().collect(&mut values, 1, |machine| {
                let mut env = Env::MODULE;
                for (index, scope) in scopes.iter().enumerate() {
                    env = machine.enter(std::slice::from_ref(scope), &given, env);
                    if let Some(Some((query, first))) = matches.get(index) {
                        env = bind(machine, query, &first.bindings, env);
                    }
                }
                machine.eval(expr, env)
            })?;
            values.pop().ok_or(Halt::Fail(0))
        };
        let first_match = |scope: &Scope| {
            let Scope::Parameters(rule) = scope else { return None };
            let query = self.queries.iter().find(|query| Arc::ptr_eq(&query.rule, rule))?;
            let mut run = Run::new(self, query, &given, machine(), budget);
            run.find_matches(documents, 1).ok()?;
            Some((query, run.outcome.matches.pop()?))
        };
        let value = match evaluate(&[]) {
            Err(Halt::Needs(_)) => evaluate(&scopes.iter().map(first_match).collect::<Vec<_>>()),
            value => value,
        };
        value.map_err(|halt| halt.to_string())
    }
}

type Bindings<'b> = &'b [(smol_str::SmolStr, Value)];

fn bind<'m>(machine: &mut Machine<'m>, query: &'m Query, bindings: Bindings, env: Env) -> Env {
    bindings.iter().fold(env, |env, (name, value)| {
        let name = query.variables.names().iter().find(|known| *known == name);
        name.map_or(env, |name| machine.bind_value(name, value.clone(), env))
    })
}

/// The scope of a query's guards and right side, for one match.
fn enter<'m>(
    machine: &mut Machine<'m>,
    query: &'m Query,
    given: Given<'m>,
    bindings: Bindings,
) -> Env {
    let env = machine.enter(&query.scopes, given, Env::MODULE);
    let env =
        query.parameters.iter().fold(env, |env, name| machine.bind_parameter(name, given, env));
    bind(machine, query, bindings, env)
}

impl<'m> Run<'m> {
    fn new(
        module: &'m Module,
        query: &'m Query,
        given: Given<'m>,
        machine: Machine<'m>,
        budget: &'m Budget<'m>,
    ) -> Self {
        Run {
            module,
            query,
            given,
            machine,
            budget,
            outcome: Outcome::default(),
            is_checked: Vec::new(),
        }
    }

    fn note(&mut self, note: String) {
        // A note that quotes data could differ for every match.
        if self.outcome.notes.len() < 5 && !self.outcome.notes.contains(&note) {
            self.outcome.notes.push(note);
        }
    }

    /// The value that a comment gives to a parameter.
    fn given_value(&mut self, name: &str) -> Result<Option<Value>, String> {
        let is_parameter = self.query.rule.parameters.iter().any(|it| it.name() == Some(name));
        let Some((_, expr)) = self.given.iter().rfind(|(known, _)| is_parameter && known == name)
        else {
            return Ok(None);
        };
        let mut values = Vec::new();
        let result =
            self.machine.collect(&mut values, 2, |machine| machine.eval(expr, Env::MODULE));
        result.map_err(|halt| format!("`{name}` has no value: {halt}"))?;
        if values.len() > 1 {
            Err(format!("`{name}` has several values"))
        } else {
            Ok(values.pop())
        }
    }

    /// `preset` with the strings that the guard demands of variables, as in `name == "Ada"`. The
    /// search then passes over all other nodes without evaluating anything.
    fn narrowed(&mut self, preset: &[Option<Value>]) -> Vec<Option<Value>> {
        let mut narrowed = preset.to_vec();
        for (slot, other) in self.query.demands(self.module) {
            let value = match &other.kind {
                ExprKind::Literal(value) => Some(value.clone()),
                ExprKind::Name(name) => self.given_value(name).ok().flatten(),
                _ => None,
            };
            narrowed[slot] =
                narrowed[slot].take().or(value.filter(|it| matches!(it, Value::Text(_))));
        }
        narrowed
    }

    fn find_matches(&mut self, documents: &dyn Documents, wanted: usize) -> Result<(), String> {
        let query = self.query;
        if let Some(what) = &query.obstacle {
            return Err(format!("the preview cannot run {what}"));
        }
        let samples = documents.find(query.rule.head.start, None)?;
        if query.runs_on_lists {
            self.note("the pattern is for a list, so it is tried inside every element".into());
        }
        let names = query.variables.names().iter();
        let preset = names.map(|name| self.given_value(name)).collect::<Result<Vec<_>, _>>()?;
        let narrowed = self.narrowed(&preset);
        self.search(&samples, &narrowed, |outcome| outcome.matches.len() >= wanted);
        if !self.outcome.matches.is_empty() {
            self.outcome.refusal = None;
        } else if narrowed != preset && self.outcome.stop.is_none() {
            self.find_refusal(&samples, &preset);
        }
        Ok(())
    }

    /// After a narrowed search without a match: any match of the patterns is one that is refused.
    fn find_refusal(&mut self, samples: &[Arc<Sample>], preset: &[Option<Value>]) {
        let query = self.query;
        let _ = for_each_match(query, samples, preset, self.budget, |found| {
            self.outcome.refusal.get_or_insert_with(|| refusal(query, found));
            ControlFlow::Break(())
        });
    }

    fn search(
        &mut self,
        samples: &[Arc<Sample>],
        preset: &[Option<Value>],
        is_enough: impl Fn(&Outcome) -> bool,
    ) {
        let result = for_each_match(self.query, samples, preset, self.budget, |found| {
            self.outcome.stop = self.offer(found).err();
            let is_done = self.outcome.stop.is_some() || is_enough(&self.outcome);
            if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.outcome.stop = self.outcome.stop.or(result.err());
    }

    /// Keeps a match of the patterns unless the guards refuse it.
    fn offer(&mut self, found: Match) -> Result<(), Stop> {
        let (query, given) = (self.query, self.given);

        let mut is_checked = true;
        if query.rule.branches.iter().any(|branch| branch.guard.is_some()) {
            let mut passes = Vec::new();
            let result = self.machine.collect(&mut passes, 1, |machine| {
                let env = enter(machine, query, given, &found.bindings);
                machine.guard(&query.rule, env)
            });
            match result {
                Err(Halt::Stop(stop)) => return Err(stop),
                Err(halt) => {
                    is_checked = false;
                    self.note(format!("the guard is unchecked: {halt}"));
                }
                Ok(()) if passes.is_empty() => {
                    self.outcome.refusal.get_or_insert_with(|| refusal(query, found));
                    return Ok(());
                }
                Ok(()) => {}
            }
        }
        self.budget.admit(self.outcome.matches.len())?;
        let size = |(_, value): &(_, Value)| {
            if let Value::List(items) = value { 2 + items.len() / 2 } else { 1 }
        };
        self.budget.hold(MATCH_SIZE + found.bindings.iter().map(size).sum::<usize>())?;
        self.outcome.unchecked += usize::from(!is_checked);
        self.is_checked.push(is_checked);
        self.outcome.matches.push(found);
        Ok(())
    }

    fn build_all(&mut self) {
        let mut matches = std::mem::take(&mut self.outcome.matches);
        let count = matches.len();
        for (index, found) in matches.iter_mut().enumerate() {
            let first = self.outcome.results.len();
            let goes_on = !self.is_checked[index] || self.build(&found.bindings);
            found.results = first..self.outcome.results.len();
            if !goes_on {
                if index + 1 < count {
                    self.note(format!("results were built up to match {} only", index + 1));
                }
                break;
            }
        }
        self.outcome.matches = matches;
    }

    /// Adds the values of the right side, and tells whether there is room for more.
    fn build(&mut self, bindings: Bindings) -> bool {
        let (query, given, limits) = (self.query, self.given, self.budget.limits());
        let mut values = Vec::new();
        let result =
            self.machine.collect(&mut values, limits.matches.saturating_add(1), |machine| {
                let env = enter(machine, query, given, bindings);
                machine.right_side(&query.rule, env)
            });
        let stop = match result {
            Err(Halt::Stop(stop)) => Some(stop),
            _ if values.len() > limits.matches => {
                values.pop().map(|_| Stop::Matches(limits.matches))
            }
            Err(halt) => {
                self.note(format!("no result: {halt}"));
                None
            }
            Ok(()) if values.is_empty() => {
                self.note("no result: the right side fails, as no rule applies".into());
                None
            }
            Ok(()) => None,
        };
        let stop = stop.or(self.budget.hold(values.len()).err());
        self.outcome.results.extend(values.into_iter().map(|value| typed(value, &query.result)));
        self.outcome.stop = self.outcome.stop.or(stop);
        stop.is_none()
    }
}

/// Calls `on_match` for each match of the query's patterns, whatever its guards say.
fn for_each_match(
    query: &Query,
    samples: &[Arc<Sample>],
    preset: &[Option<Value>],
    budget: &Budget,
    mut on_match: impl FnMut(Match) -> ControlFlow<()>,
) -> Result<(), Stop> {
    let pattern = Pattern::new(Kind::Tuple(query.patterns.clone()), 0..0);
    let focus = pattern.inner().next().map_or(&pattern, matcher::anchor);
    let search = Search::new(&pattern).focus(focus).given(preset);
    let (written, mut flow) =
        (lower::written(&query.variables).collect::<Vec<_>>(), ControlFlow::Continue(()));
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

fn refusal(query: &Query, refused: Match) -> Refusal {
    let guards =
        || query.rule.branches.iter().filter_map(|branch| Some(&branch.guard.as_ref()?.range));
    let range = guards()
        .next()
        .zip(guards().next_back())
        .map_or(0..0, |(first, last)| first.start..last.end);
    let shown = refused
        .bindings
        .iter()
        .take(3)
        .map(|(name, value)| format!("{name} = {}", value.abridged(40)));
    let mut message = "the pattern matches, but the guard refuses".to_owned();
    if !refused.bindings.is_empty() {
        message = format!("{message} {}", shown.collect::<Vec<_>>().join(", "));
    }
    Refusal { message, range, node: refused.node }
}

/// Turns empty lists into empty strings where the signature has a string.
fn typed(value: Value, declared: &Type) -> Value {
    match (&value, declared) {
        (Value::List(items), Type::String) if items.is_empty() => Value::text(""),
        (Value::List(items), Type::List(item)) => {
            Value::list(items.iter().map(|it| typed(it.clone(), item)))
        }
        (Value::Tuple(fields), Type::Tuple(types)) if fields.len() == types.len() => Value::Tuple(
            fields.iter().zip(types).map(|(it, field)| typed(it.clone(), field)).collect(),
        ),
        _ => value,
    }
}
