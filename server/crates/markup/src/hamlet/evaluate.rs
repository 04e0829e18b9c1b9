//! Expressions and patterns over JSON data.
//!
//! An array is a list or a tuple, `null` is `Nothing` and anything else `Just`. Constructors are as
//! aeson writes them: a string without arguments, else an object with a `"tag"`.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::scope::Code;
use super::{Expression, Form, Pattern, functions, is_upper};
use crate::Unfilled;

pub(super) type Datum<'a> = Cow<'a, Value>;

/// A value, or why there is none. Like Haskell, only using it makes that an error.
pub(super) type Outcome<'a> = Result<Datum<'a>, Unfilled>;

enum Binding<'a> {
    Named(&'a str, Outcome<'a>),
    /// The record of a `{..}`.
    Fields(Outcome<'a>),
}

pub(super) struct Evaluator<'a> {
    data: &'a Value,
    scope: Vec<Binding<'a>>,
    max_depth: usize,
    /// The work and the bytes that may still be spent.
    pub budget: usize,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(data: &'a Value, max_depth: usize, budget: usize) -> Evaluator<'a> {
        Evaluator { data, scope: vec![], max_depth, budget }
    }

    pub(super) fn spend(&mut self, amount: usize) {
        self.budget = self.budget.saturating_sub(amount);
    }

    pub(super) fn mark(&self) -> usize {
        self.scope.len()
    }

    pub(super) fn unbind_to(&mut self, mark: usize) {
        self.scope.truncate(mark);
    }

    pub(super) fn evaluate(&mut self, code: Code<'a>) -> Outcome<'a> {
        self.spend(code.text.len());
        match Expression::parse(code.text, self.max_depth) {
            Some(expression) => self.value(code, &expression, false),
            None => Err(unfilled(code, "this is no expression")),
        }
    }

    /// Charges for a value that was built or copied, so that none can grow without bound.
    fn charged(&mut self, code: Code, datum: Datum<'a>) -> Outcome<'a> {
        let Cow::Owned(value) = &datum else { return Ok(datum) };
        let mut waiting = vec![(value, 0)];
        while let Some((value, depth)) = waiting.pop() {
            self.spend(size_of::<Value>() + value.as_str().map_or(0, str::len));
            if depth > self.max_depth || self.budget == 0 {
                return Err(unfilled(code, "this value nests deeper than `limits.nesting` allows"));
            }
            match value {
                Value::Array(items) => waiting.extend(items.iter().map(|item| (item, depth + 1))),
                Value::Object(fields) => waiting.extend(fields.values().map(|v| (v, depth + 1))),
                _ => {}
            }
        }
        Ok(datum)
    }

    fn bound(&mut self, name: &str) -> Option<Outcome<'a>> {
        self.spend(self.scope.len() / 16);
        self.scope.iter().rev().find_map(|binding| match binding {
            Binding::Named(bound, outcome) => (*bound == name).then(|| outcome.clone()),
            Binding::Fields(Ok(record)) => field(record, name).map(Ok),
            Binding::Fields(Err(why)) => self.data.get(name).is_none().then(|| Err(why.clone())),
        })
    }

    /// `is_operand` lets a constructor that the data lacks stand for itself.
    fn value(&mut self, code: Code, expression: &Expression<'a>, is_operand: bool) -> Outcome<'a> {
        let text = &code.text[expression.range.clone()];
        let here = Code { text, start: code.start + expression.range.start, ..code };
        if let Some(outcome) = expression.variable().and_then(|name| self.bound(name)) {
            return self.charged(here, outcome?);
        }
        let is_literal = matches!(expression.form, Form::Number(_) | Form::String(_));
        if let Some(given) = self.data.get(text).filter(|_| !is_literal) {
            return Ok(Cow::Borrowed(given));
        }
        let built = match &expression.form {
            Form::Name(name) | Form::Enclosed(name) | Form::Operator(name) => match *name {
                "True" | "otherwise" => json!(true),
                "False" => json!(false),
                "Nothing" => Value::Null,
                _ if is_operand && unqualified(name).starts_with(is_upper) => {
                    json!(unqualified(name))
                }
                _ => return Err(missing(here)),
            },
            Form::Number(digits) => functions::number(digits),
            Form::String(string) => json!(string),
            Form::List(items) | Form::Tuple(items) => {
                let copy = |item| {
                    let item = self.value(code, item, is_operand)?.into_owned();
                    self.charged(here, Cow::Owned(item)).map(Cow::into_owned)
                };
                Value::Array(items.iter().map(copy).collect::<Result<_, _>>()?)
            }
            Form::Fields(record, names) => {
                let record = self.value(code, record, false)?;
                let found = names.iter().try_fold(record, |record, name| field(&record, name));
                return found.ok_or_else(|| missing(here));
            }
            Form::Apply(atoms) => {
                let result = self.apply(code, atoms).map_err(|why| why.unwrap_or(missing(here)))?;
                return self.charged(here, result);
            }
        };
        self.charged(here, Cow::Owned(built))
    }

    /// The error is `None` where the function is unknown, or not for such arguments.
    fn apply(
        &mut self,
        code: Code,
        atoms: &[Expression<'a>],
    ) -> Result<Datum<'a>, Option<Unfilled>> {
        let (name, arguments) = match atoms {
            [Expression { form: Form::Name(name) | Form::Enclosed(name), .. }, rest @ ..]
            | [Expression { form: Form::Operator(name), .. }, rest @ ..] => {
                (unqualified(name), rest)
            }
            _ => return Err(None),
        };
        if name.starts_with(is_upper) && name != "Just" {
            return Err(None);
        }
        let mut values = vec![];
        for argument in arguments {
            values.push(self.value(
                code,
                argument,
                matches!(name, "==" | "/=" | "elem" | "Just"),
            )?);
            if let ("&&", [Value::Bool(false)]) | ("||", [Value::Bool(true)]) =
                (name, std::slice::from_ref(&*values[0]))
            {
                return Ok(values.remove(0));
            }
        }
        let selected = values.first().filter(|_| values.len() == 1).and_then(|v| field(v, name));
        selected.or_else(|| functions::apply(name, values)).ok_or(None)
    }

    /// Binds the pattern's variables, unless the value is known not to fit.
    pub(super) fn bind(&mut self, code: Code<'a>, value: &Outcome<'a>) -> bool {
        self.spend(code.text.len());
        let Some(pattern) = Pattern::parse(code.text, self.max_depth) else { return true };
        let mark = self.mark();
        let fits = match value {
            Ok(value) => self.fit(code, &pattern, value),
            Err(why) => {
                if pattern.binds_unnamed() {
                    self.scope.push(Binding::Fields(Err(why.clone())));
                }
                let binders = pattern.binders();
                self.scope.extend(binders.map(|b| Binding::Named(b.name, Err(why.clone()))));
                true
            }
        };
        if fits {
            // Of two binders of one name, Hamlet uses the first.
            self.scope[mark..].reverse();
            self.scope[mark..].sort_by_key(|binding| matches!(binding, Binding::Named(..)));
        } else {
            self.unbind_to(mark);
        }
        fits
    }

    fn fit_all(&mut self, code: Code, patterns: &[Pattern<'a>], values: &[Datum<'a>]) -> bool {
        patterns.len() == values.len()
            && patterns.iter().zip(values).all(|(pattern, value)| self.fit(code, pattern, value))
    }

    fn fit(&mut self, code: Code, pattern: &Pattern<'a>, value: &Datum<'a>) -> bool {
        if let Pattern::Variable(binder) | Pattern::As(binder, _) = pattern {
            let copy = self.charged(code, value.clone());
            self.scope.push(Binding::Named(binder.name, copy));
        }
        match pattern {
            Pattern::Wildcard | Pattern::Variable(_) => true,
            Pattern::As(_, inner) => self.fit(code, inner, value),
            Pattern::Integer(digits) => functions::equal(value, &functions::number(digits)),
            Pattern::Tuple(parts) | Pattern::List(parts) => {
                value.as_array().is_some_and(|all| all.len() == parts.len())
                    && self.fit_all(code, parts, &items(value))
            }
            Pattern::Constructor(name, parts) => arguments(name, parts.len(), value)
                .is_some_and(|values| self.fit_all(code, parts, &values)),
            Pattern::Record { constructor, fields, has_wildcard } => {
                if *has_wildcard {
                    let copy = self.charged(code, value.clone());
                    self.scope.push(Binding::Fields(copy));
                }
                has_tag(value, constructor)
                    && fields.iter().all(|(name, pattern)| {
                        field(value, name).is_some_and(|value| self.fit(code, pattern, &value))
                    })
            }
        }
    }
}

pub(super) fn unfilled(code: Code, reason: impl Into<String>) -> Unfilled {
    Unfilled { range: code.range(), reason: reason.into() }
}

fn missing(code: Code) -> Unfilled {
    unfilled(code, format!("the data has no value for `{}`", code.text))
}

fn unqualified(mut name: &str) -> &str {
    while let Some((_, rest)) = name.split_once('.').filter(|_| name.starts_with(is_upper)) {
        name = rest;
    }
    name
}

fn field<'a>(record: &Datum<'a>, name: &str) -> Option<Datum<'a>> {
    match record {
        Cow::Borrowed(record) => record.get(name).map(Cow::Borrowed),
        Cow::Owned(record) => record.get(name).cloned().map(Cow::Owned),
    }
}

/// What a loop visits: a list's items, a map's values, or what a `Maybe` holds.
pub(super) fn items<'a>(value: &Datum<'a>) -> Vec<Datum<'a>> {
    match value {
        Cow::Borrowed(Value::Array(items)) => items.iter().map(Cow::Borrowed).collect(),
        Cow::Owned(Value::Array(items)) => items.iter().cloned().map(Cow::Owned).collect(),
        _ if value.is_null() => vec![],
        _ => vec![value.clone()],
    }
}

/// An object without a `"tag"` fits any constructor.
fn has_tag(value: &Value, constructor: &str) -> bool {
    match value {
        Value::Object(fields) => fields.get("tag").is_none_or(|tag| tag == constructor),
        _ => value == constructor,
    }
}

/// The arguments of `value`, if that constructor made it.
fn arguments<'a>(constructor: &str, count: usize, value: &Datum<'a>) -> Option<Vec<Datum<'a>>> {
    match (constructor, &**value) {
        ("True" | "False", Value::Bool(truth)) => {
            (*truth == (constructor == "True")).then(Vec::new)
        }
        ("Nothing", _) => value.is_null().then(Vec::new),
        ("Just", _) => (!value.is_null()).then(|| vec![value.clone()]),
        (":", Value::Array(all)) => {
            let rest = Value::Array(all.get(1..)?.to_vec());
            Some(vec![items(value).swap_remove(0), Cow::Owned(rest)])
        }
        (",", Value::Array(_)) => Some(items(value)),
        (_, Value::Array(all)) if count > 1 && all.len() == count => Some(items(value)),
        (_, Value::Object(_) | Value::String(_)) if has_tag(value, constructor) => {
            let contents = field(value, "contents").or_else(|| field(value, constructor));
            match (count, contents, &**value) {
                (0, ..) => Some(vec![]),
                (1, Some(contents), _) => Some(vec![contents]),
                (_, Some(contents), _) => Some(items(&contents)),
                (_, None, Value::Object(fields)) if !matches!(constructor, "Left" | "Right") => {
                    let names = fields.keys().filter(|name| *name != "tag");
                    Some(names.filter_map(|name| field(value, name)).collect())
                }
                _ => None,
            }
        }
        _ => None,
    }
}
