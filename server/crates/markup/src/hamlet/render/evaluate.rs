//! Evaluates expressions and matches patterns against JSON data.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::data::{CowValue, constructor_arguments, field, has_tag, items};
use super::error::{EvalError, EvalErrorKind};
use super::functions;
use crate::hamlet::{Code, Expression, Form, Pattern, is_upper};

/// Looking up a variable costs one unit of the budget for this many bindings in scope.
const BINDINGS_PER_UNIT: usize = 16;

/// A value, or why there is none. As in Haskell, an error only counts once the value is used.
pub(super) type EvalResult<'a> = Result<CowValue<'a>, EvalError<'a>>;

enum Binding<'a> {
    Named(&'a str, EvalResult<'a>),
    /// The record of a `{..}`.
    Fields(EvalResult<'a>),
}

/// What a constructor such as `Calm` evaluates to if the data has no value for it.
#[derive(Clone, Copy, PartialEq)]
enum UnknownConstructor {
    Error,
    /// Its name as a string, so that `mood == Calm` can be decided.
    ItsName,
}

pub(super) struct Evaluator<'a> {
    data: &'a Value,
    scope: Vec<Binding<'a>>,
    max_depth: usize,
    /// The remaining limit on work and bytes together.
    budget: usize,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(data: &'a Value, max_depth: usize, budget: usize) -> Evaluator<'a> {
        Evaluator { data, scope: vec![], max_depth, budget }
    }

    pub(super) fn spend(&mut self, amount: usize) {
        self.budget = self.budget.saturating_sub(amount);
    }

    pub(super) fn is_over_budget(&self) -> bool {
        self.budget == 0
    }

    /// Returns the number of bindings, for a later [`Self::truncate_scope`].
    pub(super) fn scope_len(&self) -> usize {
        self.scope.len()
    }

    pub(super) fn truncate_scope(&mut self, len: usize) {
        self.scope.truncate(len);
    }

    pub(super) fn evaluate(&mut self, code: Code<'a>) -> EvalResult<'a> {
        self.spend(code.text.len());
        match Expression::parse(code.text, self.max_depth) {
            Some(expression) => self.value(code, &expression, UnknownConstructor::Error),
            None => Err(EvalError::new(EvalErrorKind::InvalidExpression, code.range())),
        }
    }

    /// Charges the budget for a value that was built or copied, so that none grows without bound.
    fn charge(&mut self, code: Code, value: CowValue<'a>) -> EvalResult<'a> {
        let Cow::Owned(owned) = &value else { return Ok(value) };
        let mut stack = vec![(owned, 0)];
        while let Some((next, depth)) = stack.pop() {
            self.spend(size_of::<Value>() + next.as_str().map_or(0, str::len));
            if depth > self.max_depth || self.is_over_budget() {
                return Err(EvalError::new(EvalErrorKind::TooDeep, code.range()));
            }
            match next {
                Value::Array(items) => stack.extend(items.iter().map(|item| (item, depth + 1))),
                Value::Object(fields) => stack.extend(fields.values().map(|v| (v, depth + 1))),
                _ => {}
            }
        }
        Ok(value)
    }

    /// Returns the value of a variable that the template binds.
    fn look_up(&mut self, name: &str) -> Option<EvalResult<'a>> {
        self.spend(self.scope.len() / BINDINGS_PER_UNIT);
        self.scope.iter().rev().find_map(|binding| match binding {
            Binding::Named(bound, value) if *bound == name => Some(value.clone()),
            Binding::Fields(Ok(record)) => field(record, name).map(Ok),
            // Any name that the data lacks could be a field of the missing record.
            Binding::Fields(Err(error)) if self.data.get(name).is_none() => {
                Some(Err(error.clone()))
            }
            Binding::Named(..) | Binding::Fields(Err(_)) => None,
        })
    }

    /// Evaluates `expression`, which was parsed from `code`.
    fn value(
        &mut self,
        code: Code<'a>,
        expression: &Expression<'a>,
        unknown: UnknownConstructor,
    ) -> EvalResult<'a> {
        let text = &code.text[expression.range.clone()];
        let here = Code { text, start: code.start + expression.range.start, ..code };
        if let Some(bound) = expression.variable().and_then(|name| self.look_up(name)) {
            return self.charge(here, bound?);
        }
        // The data can provide the value of any expression, under a key that is its text.
        let is_literal = matches!(expression.form, Form::Number(_) | Form::String(_));
        if !is_literal && let Some(given) = self.data.get(text) {
            return Ok(Cow::Borrowed(given));
        }
        let built = match &expression.form {
            Form::Name(name) | Form::Enclosed(name) | Form::Operator(name) => {
                constant(name, unknown).ok_or_else(|| EvalError::missing_value(here))?
            }
            Form::Number(digits) => functions::parse_number(digits),
            Form::String(string) => json!(string),
            Form::List(items) | Form::Tuple(items) => {
                let mut values = vec![];
                for item in items {
                    let copy = Cow::Owned(self.value(code, item, unknown)?.into_owned());
                    values.push(self.charge(here, copy)?.into_owned());
                }
                Value::Array(values)
            }
            Form::Fields(record, names) => {
                let record = self.value(code, record, UnknownConstructor::Error)?;
                let found = names.iter().try_fold(record, |record, name| field(&record, name));
                return found.ok_or_else(|| EvalError::missing_value(here));
            }
            Form::Apply(atoms) => {
                let result = self.apply(code, atoms)?;
                return self.charge(here, result.ok_or_else(|| EvalError::missing_value(here))?);
            }
        };
        self.charge(here, Cow::Owned(built))
    }

    /// Returns `Ok(None)` if the function is unknown, or is not defined for these arguments.
    fn apply(
        &mut self,
        code: Code<'a>,
        atoms: &[Expression<'a>],
    ) -> Result<Option<CowValue<'a>>, EvalError<'a>> {
        let [function, arguments @ ..] = atoms else { return Ok(None) };
        let (Form::Name(name) | Form::Enclosed(name) | Form::Operator(name)) = function.form else {
            return Ok(None);
        };
        let name = unqualified(name);
        if name.starts_with(is_upper) && name != "Just" {
            return Ok(None);
        }
        let unknown = match name {
            "==" | "/=" | "elem" | "Just" => UnknownConstructor::ItsName,
            _ => UnknownConstructor::Error,
        };
        let mut values = vec![];
        for argument in arguments {
            let value = self.value(code, argument, unknown)?;
            if values.is_empty() && short_circuits(name, &value) {
                return Ok(Some(value));
            }
            values.push(value);
        }
        // A function of one argument may be a field selector.
        if let [record] = &values[..]
            && let Some(selected) = field(record, name)
        {
            return Ok(Some(selected));
        }
        Ok(functions::apply(name, values))
    }

    /// Binds the variables of the pattern `code`. Returns `false`, and binds nothing, if `value` is
    /// known not to match.
    pub(super) fn try_bind(&mut self, code: Code<'a>, value: &EvalResult<'a>) -> bool {
        self.spend(code.text.len());
        let Some(pattern) = Pattern::parse(code.text, self.max_depth) else { return true };
        let outer_len = self.scope_len();
        match value {
            Ok(value) => {
                if !self.match_pattern(code, &pattern, value) {
                    self.truncate_scope(outer_len);
                    return false;
                }
            }
            Err(error) => self.bind_to_error(&pattern, error),
        }
        // Lookup starts at the end. Hamlet prefers the first binder of a name, and any to a `{..}`.
        let bindings = &mut self.scope[outer_len..];
        bindings.reverse();
        bindings.sort_by_key(|binding| matches!(binding, Binding::Named(..)));
        true
    }

    fn bind_to_error(&mut self, pattern: &Pattern<'a>, error: &EvalError<'a>) {
        if pattern.binds_unnamed() {
            self.scope.push(Binding::Fields(Err(error.clone())));
        }
        for binder in pattern.binders() {
            self.scope.push(Binding::Named(binder.name, Err(error.clone())));
        }
    }

    fn match_all(&mut self, code: Code, patterns: &[Pattern<'a>], values: &[CowValue<'a>]) -> bool {
        patterns.len() == values.len()
            && patterns
                .iter()
                .zip(values)
                .all(|(pattern, value)| self.match_pattern(code, pattern, value))
    }

    /// Returns whether `value` matches, and adds bindings on the way even if it does not.
    fn match_pattern(&mut self, code: Code, pattern: &Pattern<'a>, value: &CowValue<'a>) -> bool {
        if let Pattern::Variable(binder) | Pattern::As(binder, _) = pattern {
            let copy = self.charge(code, value.clone());
            self.scope.push(Binding::Named(binder.name, copy));
        }
        match pattern {
            Pattern::Wildcard | Pattern::Variable(_) => true,
            Pattern::As(_, inner) => self.match_pattern(code, inner, value),
            Pattern::Integer(digits) => functions::equal(value, &functions::parse_number(digits)),
            Pattern::Tuple(patterns) | Pattern::List(patterns) => {
                value.as_array().is_some_and(|list| list.len() == patterns.len())
                    && self.match_all(code, patterns, &items(value))
            }
            Pattern::Constructor(name, patterns) => {
                constructor_arguments(name, patterns.len(), value)
                    .is_some_and(|values| self.match_all(code, patterns, &values))
            }
            Pattern::Record { constructor, fields, has_wildcard } => {
                if *has_wildcard {
                    let copy = self.charge(code, value.clone());
                    self.scope.push(Binding::Fields(copy));
                }
                has_tag(value, constructor)
                    && fields.iter().all(|(name, pattern)| {
                        field(value, name)
                            .is_some_and(|value| self.match_pattern(code, pattern, &value))
                    })
            }
        }
    }
}

/// Returns the value of a name that neither the template nor the data defines.
fn constant(name: &str, unknown: UnknownConstructor) -> Option<Value> {
    match name {
        "True" | "otherwise" => Some(json!(true)),
        "False" => Some(json!(false)),
        "Nothing" => Some(Value::Null),
        _ if unknown == UnknownConstructor::ItsName && unqualified(name).starts_with(is_upper) => {
            Some(json!(unqualified(name)))
        }
        _ => None,
    }
}

fn short_circuits(operator: &str, left: &Value) -> bool {
    matches!((operator, left), ("&&", Value::Bool(false)) | ("||", Value::Bool(true)))
}

fn unqualified(mut name: &str) -> &str {
    while name.starts_with(is_upper)
        && let Some((_, rest)) = name.split_once('.')
    {
        name = rest;
    }
    name
}
