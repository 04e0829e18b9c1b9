//! Matches arguments: constructor patterns lazily, functional patterns with the matcher.

use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

use super::compare::Class;
use super::data::TUPLE;
use super::search::Answers;
use super::{Cell, CellId, Env, Eval, EvalError, Head, Machine};
use crate::pattern::{Pattern, Variables};
use crate::xcuery::lower::{self, MissingArguments};
use crate::xcuery::syntax::{Expr, ExprKind, Function, Rule};
use crate::{Budget, Stop, Value, matcher};

/// Beyond this, comparing all pairs of rules costs more than trying each.
const MAX_RULES_TO_COMPARE: usize = 1_000;

/// The memory that an answer takes besides its variables, counted in values.
const ANSWER_OVERHEAD: usize = 2;

/// Whether more than one rule may apply to a call, which then has the values of all.
pub(super) fn has_overlapping_rules(function: &Function) -> bool {
    !function.is_rigid && *function.overlaps.get_or_init(|| may_overlap(&function.rules))
}

fn may_overlap(rules: &[Arc<Rule>]) -> bool {
    rules.len() > MAX_RULES_TO_COMPARE
        || rules.iter().enumerate().any(|(index, rule)| {
            rules[index + 1..]
                .iter()
                .any(|later| !any_excludes(&rule.parameters, &later.parameters))
        })
}

/// Returns whether a list pattern matches only empty lists or only non-empty ones, if either.
fn is_empty_list(pattern: &Expr) -> Option<bool> {
    match (&pattern.kind, &pattern.spine().0.kind) {
        (ExprKind::List(items), _) => Some(items.is_empty()),
        (ExprKind::Literal(Value::Text(text)), _) => Some(text.is_empty()),
        (_, ExprKind::Constructor(name)) if name == ":" => Some(false),
        _ => None,
    }
}

fn any_excludes(left: &[Expr], right: &[Expr]) -> bool {
    left.iter().zip(right).any(|(left, right)| excludes(left, right))
}

/// Whether no value matches both patterns.
fn excludes(left: &Expr, right: &Expr) -> bool {
    if let (Some(left), Some(right)) = (is_empty_list(left), is_empty_list(right))
        && left != right
    {
        return true;
    }
    let (left_head, left_fields) = left.spine();
    let (right_head, right_fields) = right.spine();
    match (&left_head.kind, &right_head.kind) {
        (ExprKind::As(_, left), _) => excludes(left, right),
        (_, ExprKind::As(_, right)) => excludes(left, right),
        (ExprKind::Literal(left), ExprKind::Literal(right)) => left != right,
        (ExprKind::Constructor(left), ExprKind::Constructor(right)) => {
            left != right || any_excludes(left_fields, right_fields)
        }
        (ExprKind::Tuple(left), ExprKind::Tuple(right))
        | (ExprKind::List(left), ExprKind::List(right)) => {
            left.len() != right.len() || any_excludes(left, right)
        }
        _ => false,
    }
}

/// The bindings that one left side has made, on top of those around it.
struct PatternEnv {
    outer: Env,
    env: Env,
}

impl<'m> Machine<'m> {
    /// Returns `env` extended with the patterns' variables, if all patterns match.
    pub(super) fn match_all(
        &mut self,
        patterns: &'m [Expr],
        cells: &[CellId],
        env: Env,
    ) -> Eval<Option<Env>> {
        let mut bound = PatternEnv { outer: env, env };
        if self.match_each(patterns, cells, &mut bound)? { Ok(Some(bound.env)) } else { Ok(None) }
    }

    fn match_each(
        &mut self,
        patterns: &'m [Expr],
        cells: &[CellId],
        bound: &mut PatternEnv,
    ) -> Eval<bool> {
        for (pattern, &cell) in patterns.iter().zip(cells) {
            if !self.nested(|machine| machine.matches(pattern, cell, bound))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn matches(&mut self, pattern: &'m Expr, cell: CellId, bound: &mut PatternEnv) -> Eval<bool> {
        let (head, arguments) = pattern.spine();
        let (constructor, patterns) = match &head.kind {
            ExprKind::Wildcard => return Ok(true),
            ExprKind::Name(name) if arguments.is_empty() => {
                return self.match_variable(name, cell, bound);
            }
            ExprKind::As(name, inner) => {
                return Ok(self.matches(name, cell, bound)? && self.matches(inner, cell, bound)?);
            }
            ExprKind::Literal(Value::Text(text)) => {
                let mut chars = text.chars();
                return self.match_items(cell, text.chars().count(), |machine, item| {
                    Ok(Some(machine.value(item)?) == chars.next().map(Value::Char))
                });
            }
            ExprKind::Literal(literal) => {
                let value = self.value(cell)?;
                return Ok(self.compare(literal, &value, Class::Data)?.is_eq());
            }
            ExprKind::List(patterns) => {
                let mut remaining = patterns.chunks(1);
                return self.match_items(cell, patterns.len(), |machine, item| {
                    machine.match_each(remaining.next().unwrap_or_default(), &[item], bound)
                });
            }
            ExprKind::Tuple(patterns) => (TUPLE, patterns.as_slice()),
            ExprKind::Constructor(name) => (name.as_str(), arguments),
            _ => return self.match_functional(pattern, cell, bound),
        };
        let head = self.force(cell)?;
        match self.fields(head, constructor)? {
            Some(fields) if fields.len() == patterns.len() => {
                self.match_each(patterns, &fields, bound)
            }
            Some(_) => super::ill_typed(),
            None => Ok(false),
        }
    }

    /// Whether a list has exactly `count` items, all of which pass.
    fn match_items(
        &mut self,
        mut list: CellId,
        count: usize,
        mut passes: impl FnMut(&mut Self, CellId) -> Eval<bool>,
    ) -> Eval<bool> {
        for _ in 0..count {
            let head = self.force(list)?;
            match self.uncons(head)? {
                Some((first, rest)) if passes(self, first)? => list = rest,
                _ => return Ok(false),
            }
        }
        Ok(match self.force(list)? {
            Head::Cons(..) | Head::Packed { .. } => false,
            head => self.uncons(head)?.is_none(),
        })
    }

    /// Binds `name`, or compares the values if the same left side has bound it already.
    fn match_variable(
        &mut self,
        name: &'m str,
        cell: CellId,
        bound: &mut PatternEnv,
    ) -> Eval<bool> {
        let mut env = bound.env;
        while env != bound.outer {
            let frame = &self.frames[env.0 as usize];
            if frame.name == name {
                let earlier = self.value(frame.value)?;
                let value = self.value(cell)?;
                return Ok(self.compare(&earlier, &value, Class::Data)?.is_eq());
            }
            env = frame.outer;
        }
        bound.env = self.bind(name, cell, bound.env);
        Ok(true)
    }

    fn match_functional(
        &mut self,
        expr: &'m Expr,
        cell: CellId,
        bound: &mut PatternEnv,
    ) -> Eval<bool> {
        let lowered = self.lower_cached(expr, bound.outer)?;
        let (pattern, variables) = &*lowered;
        let names = variables.names();
        let subject = self.value(cell)?;
        let budget = self.budget;
        let answer = self.choose_answer(|| all_answers(pattern, names.len(), &subject, budget))?;
        let Some(mut values) = answer else { return Ok(false) };
        let mut variables = Vec::new();
        expr.variables(&mut |name, _| variables.push(name));
        for name in variables {
            let slot = names.iter().position(|known| known == name);
            if let Some(value) = slot.and_then(|slot| values[slot].take()) {
                let cell = self.done(Head::Data(value));
                if !self.match_variable(name, cell, bound)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn lower_cached(&mut self, expr: &'m Expr, env: Env) -> Eval<Rc<(Pattern, Variables)>> {
        if let Some(lowered) = self.lowered.get(&std::ptr::from_ref(expr)) {
            return Ok(lowered.clone());
        }
        let mut variables = Variables::default();
        let nesting = self.budget.limits().nesting;
        let resolve = |name: &str| self.function(name, env);
        let pattern =
            lower::lower(expr, &resolve, &mut variables, nesting, MissingArguments::Reject)
                .map_err(|error| EvalError::Unsupported(error.to_string().into()))?;
        let lowered = Rc::new((pattern, variables));
        self.lowered.insert(expr, lowered.clone());
        Ok(lowered)
    }

    /// Resolves a name to a local or top-level function of the module.
    fn function(&self, name: &str, env: Env) -> Option<&'m Function> {
        match self.local(name, env).map(|cell| &self.cells[cell.0 as usize]) {
            Ok(Cell::Done(Head::Function(function, _, arguments))) if arguments.is_empty() => {
                Some(function)
            }
            Err(Env::MODULE) => self.module.top.function(name),
            _ => None,
        }
    }
}

fn all_answers(pattern: &Pattern, slots: usize, subject: &Value, budget: &Budget) -> Eval<Answers> {
    let max_values = budget.limits().values;
    let max_answers = max_values / (slots + ANSWER_OVERHEAD);
    let mut answers = Vec::new();
    matcher::for_each(pattern, subject, budget, |answer| {
        answers.push((0..slots).map(|slot| answer.get(slot)).collect());
        if answers.len() > max_answers { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    if answers.len() > max_answers {
        return Err(Stop::Values(max_values).into());
    }
    Ok(answers.into())
}
