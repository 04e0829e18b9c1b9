//! Operations on lists and constructors, which may be lazy cells or finished values.

use std::sync::Arc;

use smol_str::SmolStr;

use super::{CellId, CellIds, Env, Eval, Head, Machine, Work, ill_typed};
use crate::Value;

/// The constructor name that stands for tuples of any size.
pub(super) const TUPLE: &str = "";

/// Returns the text of a string, which may have been built as an empty list.
pub(super) fn to_str(value: &Value) -> Eval<&str> {
    match value {
        Value::Text(text) => Ok(text),
        Value::List(items) if items.is_empty() => Ok(""),
        _ => ill_typed(),
    }
}

pub(super) fn to_items(value: &Value) -> Eval<Vec<Value>> {
    match value {
        Value::List(items) => Ok(items.to_vec()),
        Value::Text(text) => Ok(text.chars().map(Value::Char).collect()),
        _ => ill_typed(),
    }
}

/// Returns a list, or a string if its items are characters.
pub(super) fn to_list(items: Vec<Value>) -> Value {
    match items.iter().map(as_char).collect::<Option<SmolStr>>() {
        Some(text) if !items.is_empty() => Value::Text(text),
        _ => Value::list(items),
    }
}

fn as_char(value: &Value) -> Option<char> {
    match value {
        Value::Char(char) => Some(*char),
        _ => None,
    }
}

impl<'m> Machine<'m> {
    /// Returns the first item and the rest of a list, unless it is empty.
    pub(super) fn uncons(&mut self, list: Head<'m>) -> Eval<Option<(CellId, CellId)>> {
        let (items, from, tail) = match list {
            Head::Cons(first, rest) => return Ok(Some((first, rest))),
            Head::Data(items) => (items, 0, None),
            Head::Packed { items, from, tail } => (items, from, tail),
            _ => return ill_typed(),
        };
        let (first, length) = match &items {
            Value::Text(text) => {
                let first = text[from..].chars().next();
                (first.map(|char| (Value::Char(char), from + char.len_utf8())), text.len())
            }
            Value::List(items) => {
                (items.get(from).map(|item| (item.clone(), from + 1)), items.len())
            }
            _ => return ill_typed(),
        };
        let Some((first, from)) = first else { return Ok(None) };
        let rest = match (tail, &items) {
            _ if from < length => self.done(Head::Packed { items, from, tail }),
            (Some(tail), _) => tail,
            (None, Value::Text(_)) => self.done(Head::Data(Value::text(""))),
            (None, _) => self.done(Head::Data(Value::List(Default::default()))),
        };
        Ok(Some((self.done(Head::Data(first)), rest)))
    }

    /// Returns the fields of a value, if it is built with `constructor`.
    pub(super) fn fields(&mut self, head: Head<'m>, constructor: &str) -> Eval<Option<CellIds>> {
        let values = match (head, constructor) {
            (list, ":") => return Ok(self.uncons(list)?.map(|(first, rest)| [first, rest].into())),
            (Head::Tuple(fields), TUPLE) => return Ok(Some(fields)),
            (Head::Constructor(name, fields), _) if name == constructor => return Ok(Some(fields)),
            (Head::Constructor(..), _) => None,
            (Head::Data(Value::Tuple(fields)), TUPLE) => Some(fields.to_vec()),
            (Head::Data(Value::Constructor(term)), _) if term.0 == constructor => {
                Some(term.1.clone())
            }
            (Head::Data(Value::Constructor(_)), _) => None,
            (Head::Data(node), "XText") => node.as_text().map(|text| vec![Value::text(text)]),
            (Head::Data(node), "XElem") => element_fields(&node),
            _ => return ill_typed(),
        };
        let Some(values) = values else { return Ok(None) };
        Ok(Some(values.into_iter().map(|value| self.done(Head::Data(value))).collect()))
    }

    pub(super) fn append(&mut self, left: CellId, right: CellId) -> Eval<Head<'m>> {
        let (items, from) = match self.force(left)? {
            Head::Data(Value::Text(text)) if !text.is_empty() => (Value::Text(text), 0),
            Head::Data(Value::List(items)) if !items.is_empty() => (Value::List(items), 0),
            Head::Packed { items, from, tail: None } => (items, from),
            Head::Packed { items, from, tail: Some(tail) } => {
                let tail = Some(self.thunk(Work::Append(tail, right), Env::LIBRARY));
                return Ok(Head::Packed { items, from, tail });
            }
            list => {
                let Some((first, rest)) = self.uncons(list)? else { return self.force(right) };
                let rest = self.thunk(Work::Append(rest, right), Env::LIBRARY);
                return Ok(Head::Cons(first, rest));
            }
        };
        Ok(Head::Packed { items, from, tail: Some(right) })
    }

    pub(super) fn length(&mut self, mut list: CellId) -> Eval<usize> {
        let mut length = 0;
        loop {
            self.tick()?;
            let (count, tail) = match self.force(list)? {
                Head::Cons(_, tail) => (1, Some(tail)),
                Head::Packed { items, from, tail } => (packed_len(&items, from)?, tail),
                Head::Data(items) => (packed_len(&items, 0)?, None),
                _ => return ill_typed(),
            };
            length += count;
            match tail {
                Some(tail) => list = tail,
                None => return Ok(length),
            }
        }
    }
}

fn packed_len(items: &Value, from: usize) -> Eval<usize> {
    match items {
        Value::Text(text) => Ok(text[from..].chars().count()),
        Value::List(items) => Ok(items.len() - from),
        _ => ill_typed(),
    }
}

/// Returns the fields of `XElem name attributes children`, if `node` is an element.
fn element_fields(node: &Value) -> Option<Vec<Value>> {
    let name = Value::text(node.name()?);
    let attributes = node
        .attributes()
        .map(|(key, value)| Value::Tuple(Arc::new([Value::text(key), Value::text(value)])));
    Some(vec![name, Value::list(attributes), Value::list(node.children())])
}
