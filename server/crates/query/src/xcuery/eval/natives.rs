//! The library functions that cannot be written in Curry, or would be slow there.

use std::cmp::Ordering;
use std::rc::Rc;

use offside_text::entities::{html_text, replace_references};
use smol_str::format_smolstr;

use super::compare::Class;
use super::data::{to_items, to_list, to_str};
use super::numbers::{arithmetic, read_number, rounded, to_float};
use super::{Cell, CellId, Eval, EvalError, Head, Machine, ill_typed, unsupported};
use crate::Value;
use crate::lookup::look_up;
use crate::sample::{self, Options};
use crate::value::term::Term;

/// Returns the number of arguments of a native function, or `None` if there is no such function.
pub(super) fn arity(name: &str) -> Option<usize> {
    Some(match name {
        "length" | "show" | "read" | "error" | "ord" | "chr" | "sort" | "textOf" | "tagOf"
        | "parseXmlString" | "truncate" | "round" | "floor" | "ceiling" | "sqrt" | "toFloat"
        | "htmlText" | "primEvaluated" | "primChoice" | "primSample" | "primCode" | "set0" => 1,
        "+" | "-" | "*" | "/" | "div" | "mod" | "quot" | "rem" | "==" | "===" | "compare"
        | "++" | "primSet" | "primStep" => 2,
        _ => return None,
    })
}

fn text_of(nodes: &Value) -> Value {
    let all = Term::of(nodes).items().flat_map(|node| node.subtree(None));
    let texts: Vec<&str> = all.filter_map(|node| node.text()).filter(|it| !it.is_empty()).collect();
    Value::text(texts.join(" "))
}

impl<'m> Machine<'m> {
    pub(super) fn native(&mut self, name: &'m str, arguments: &[CellId]) -> Eval<Head<'m>> {
        let value = match (name, arguments) {
            ("++", &[left, right]) => return self.append(left, right),
            ("primSet", &[function, argument]) => self.all_values(function, &[argument])?,
            ("set0", &[constant]) => {
                let values = self.all_values(constant, &[])?;
                return Ok(Head::Constructor("Values", [self.done(Head::Data(values))].into()));
            }
            ("primChoice", _) => Value::Bool(self.choose(2) == 0),
            ("primEvaluated", &[cell]) => self.force(cell).map(|_| Value::Bool(true))?,
            ("length", &[list]) => Value::Int(self.length(list)? as i64),
            (_, &[only]) => {
                let value = self.value(only)?;
                self.unary(name, &value)?
            }
            (_, &[left, right]) => {
                let left = self.value(left)?;
                let right = self.value(right)?;
                return self.binary(name, &left, &right);
            }
            _ => return ill_typed(),
        };
        Ok(Head::Data(value))
    }

    fn binary(&mut self, name: &str, left: &Value, right: &Value) -> Eval<Head<'m>> {
        let value = match name {
            "==" => Value::Bool(self.compare(left, right, Class::Eq)?.is_eq()),
            "===" => Value::Bool(self.compare(left, right, Class::Data)?.is_eq()),
            "compare" => {
                let constructor = match self.compare(left, right, Class::Ord)? {
                    Ordering::Less => "LT",
                    Ordering::Equal => "EQ",
                    Ordering::Greater => "GT",
                };
                return Ok(Head::Constructor(constructor, Rc::default()));
            }
            "primStep" => {
                let code = arithmetic("+", left, &self.unary("primCode", right)?)?;
                if matches!(right, Value::Char(_)) { self.unary("chr", &code)? } else { code }
            }
            _ => arithmetic(name, left, right)?,
        };
        Ok(Head::Data(value))
    }

    /// Returns the values of a set function. The choices made in evaluating `function` itself
    /// belong to the set, so its thunk is evaluated again in each run.
    fn all_values(&mut self, function: CellId, arguments: &[CellId]) -> Eval<Value> {
        let mut values = Vec::new();
        self.collect(&mut values, usize::MAX, |machine| {
            let function = match machine.cells[function.0 as usize] {
                Cell::Thunk { work, env, .. } => machine.perform(work, env)?,
                Cell::Done(ref head) => head.clone(),
            };
            machine.apply(function, arguments).and_then(|step| machine.finish(step))
        })?;
        Ok(to_list(values))
    }

    fn unary(&mut self, name: &str, value: &Value) -> Eval<Value> {
        Ok(match (name, value) {
            ("show", _) => Value::text(self.show(value)?),
            ("read", _) => read_number(to_str(value)?)?,
            ("error", _) => return Err(EvalError::Raised(to_str(value)?.into())),
            ("ord" | "primCode", &Value::Char(char)) => Value::Int(u32::from(char).into()),
            ("primCode", Value::Int(_) | Value::Float(_)) => value.clone(),
            ("chr", &Value::Int(code)) => match u32::try_from(code).ok().and_then(char::from_u32) {
                Some(char) => Value::Char(char),
                None => return unsupported(format_smolstr!("`chr {code}`")),
            },
            ("sort", Value::Text(text)) if text.is_empty() => value.clone(),
            ("sort", _) => to_list(self.sorted(to_items(value)?)?),
            ("textOf", Value::List(_)) => text_of(value),
            ("tagOf", _) => Value::text(value.name().unwrap_or_default()),
            ("parseXmlString", _) => self.parse_xml(to_str(value)?)?,
            ("htmlText", _) => {
                Value::TextNode(replace_references(to_str(value)?, html_text).into())
            }
            ("sqrt", _) => Value::Float(to_float(value)?.sqrt()),
            ("toFloat", _) => Value::Float(to_float(value)?),
            ("truncate" | "round" | "floor" | "ceiling", _) => rounded(name, to_float(value)?)?,
            ("primSample", _) => match look_up(self.documents, self.offset, Some(to_str(value)?)) {
                Ok(samples) => samples[self.choose(samples.len())].root().into(),
                Err(error) => return Err(EvalError::MissingDocument(Box::new(error))),
            },
            _ => return ill_typed(),
        })
    }

    fn parse_xml(&self, source: &str) -> Eval<Value> {
        let nesting = self.budget.limits().nesting;
        let options = Options { as_curry: true, nesting, ..Options::default() };
        match sample::read("string", source.to_owned(), &options) {
            Ok(loaded) => Ok(Value::list([loaded.sample.root().into()])),
            Err(error) => unsupported(format_smolstr!("`parseXmlString`: {error}")),
        }
    }
}
