//! Matching arguments: constructor patterns lazily, functional patterns with the matcher.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::search::Answers;
use super::{Cell, Env, Eval, Halt, Head, Machine, Ref};
use crate::pattern::Variables;
use crate::xcuery::lower;
use crate::xcuery::syntax::{Expr, ExprKind, Function};
use crate::{Stop, Value, matcher};

/// Beyond this, comparing all pairs of rules costs more than trying each.
const MOST_RULES_TO_COMPARE: usize = 1_000;

/// Whether more than one rule may apply to a call, which then has the values of all.
pub(super) fn has_overlapping_rules(function: &Function) -> bool {
    let rules = &function.rules;
    let overlaps_later = |index: usize| {
        rules[index + 1..]
            .iter()
            .any(|later| !any_excludes(&rules[index].parameters, &later.parameters))
    };
    let find = || rules.len() > MOST_RULES_TO_COMPARE || (0..rules.len()).any(overlaps_later);
    !function.is_rigid && *function.overlaps.get_or_init(find)
}

fn any_excludes(left: &[Expr], right: &[Expr]) -> bool {
    left.iter().zip(right).any(|(left, right)| excludes(left, right))
}

/// Whether no value matches both patterns.
fn excludes(left: &Expr, right: &Expr) -> bool {
    let is_empty = |pattern: &Expr| match (&pattern.kind, &pattern.spine().0.kind) {
        (ExprKind::List(items), _) => Some(items.is_empty()),
        (ExprKind::Literal(Value::Text(text)), _) => Some(text.is_empty()),
        (_, ExprKind::Constructor(name)) if name == ":" => Some(false),
        _ => None,
    };
    if is_empty(left).zip(is_empty(right)).is_some_and(|(left, right)| left != right) {
        return true;
    }
    let ((left_head, left_fields), (right_head, right_fields)) = (left.spine(), right.spine());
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
struct Bound {
    outer: Env,
    env: Env,
}

impl<'m> Machine<'m> {
    /// `env` with the patterns' variables, if all match.
    pub(super) fn match_all(
        &mut self,
        patterns: &'m [Expr],
        cells: &[Ref],
        env: Env,
    ) -> Eval<Option<Env>> {
        let mut bound = Bound { outer: env, env };
        Ok(self.match_each(patterns, cells, &mut bound)?.then_some(bound.env))
    }

    fn match_each(&mut self, patterns: &'m [Expr], cells: &[Ref], bound: &mut Bound) -> Eval<bool> {
        for (pattern, &cell) in patterns.iter().zip(cells) {
            if !self.nested(|machine| machine.matches(pattern, cell, bound))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn matches(&mut self, pattern: &'m Expr, cell: Ref, bound: &mut Bound) -> Eval<bool> {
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
                return Ok(self.compare(literal, &value, "Data")?.is_eq());
            }
            ExprKind::List(patterns) => {
                let mut remaining = patterns.chunks(1);
                return self.match_items(cell, patterns.len(), |machine, item| {
                    machine.match_each(remaining.next().unwrap_or_default(), &[item], bound)
                });
            }
            ExprKind::Tuple(patterns) => ("", patterns.as_slice()),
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

    /// Whether a list has just `count` items, all of which pass.
    fn match_items(
        &mut self,
        mut list: Ref,
        count: usize,
        mut passes: impl FnMut(&mut Self, Ref) -> Eval<bool>,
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

    fn match_variable(&mut self, name: &'m str, cell: Ref, bound: &mut Bound) -> Eval<bool> {
        let mut env = bound.env;
        while env != bound.outer {
            let frame = &self.frames[env.0 as usize];
            if frame.name == name {
                let (earlier, value) = (self.value(frame.value)?, self.value(cell)?);
                return Ok(self.compare(&earlier, &value, "Data")?.is_eq());
            }
            env = frame.outer;
        }
        bound.env = self.bind(name, cell, bound.env);
        Ok(true)
    }

    fn match_functional(&mut self, expr: &'m Expr, cell: Ref, bound: &mut Bound) -> Eval<bool> {
        let lowered = match self.lowered.get(&std::ptr::from_ref(expr)) {
            Some(lowered) => lowered.clone(),
            None => {
                let mut variables = Variables::default();
                let functions = |name: &str| self.function(name, bound.outer);
                let pattern = lower::lower(
                    expr,
                    &functions,
                    &mut variables,
                    self.budget.limits().nesting,
                    false,
                )
                .map_err(|what| Halt::Outside(what.into()))?;
                self.lowered.entry(expr).or_insert(Rc::new((pattern, variables))).clone()
            }
        };
        let (pattern, names) = (&lowered.0, lowered.1.names());
        let (subject, budget) = (self.value(cell)?, self.budget);
        let find = || {
            let (mut answers, most) = (Vec::new(), budget.limits().values / (names.len() + 2));
            matcher::for_each(pattern, &subject, budget, |answer| {
                answers.push((0..names.len()).map(|slot| answer.get(slot)).collect());
                if answers.len() > most {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            })?;
            let is_cut = answers.len() > most;
            if is_cut {
                Err(Stop::Values(budget.limits().values).into())
            } else {
                Ok(Answers::from(answers))
            }
        };
        let Some(mut values) = self.choose_answer(find)? else { return Ok(false) };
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

    /// The function of the module's that a name means.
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
