//! From terms of the store to values.

use offside_markup::text::is_name;
use rustc_hash::FxHashMap;

use super::machine::Error;
use super::store::{Cell, Store};
use crate::sample::Node;
use crate::{Stop, Value};

const LONGEST_DESCRIPTION: usize = 40;

/// Turns the terms of one answer into values, and numbers its unbound variables.
pub(super) struct Exporter<'e> {
    store: &'e Store<'e>,
    variables: FxHashMap<u32, usize>,
    /// Whether `f()` stays an element, as it must in a document.
    keeps_empty_elements: bool,
}

impl<'e> Exporter<'e> {
    pub(super) fn new(store: &'e Store<'e>) -> Self {
        Exporter { store, variables: FxHashMap::default(), keeps_empty_elements: false }
    }

    pub(super) fn value(&mut self, term: Cell) -> Result<Value, Stop> {
        self.nested(term, 0)
    }

    fn nested(&mut self, term: Cell, depth: usize) -> Result<Value, Stop> {
        let store = self.store;
        let nesting = store.budget.limits().nesting;
        if depth > nesting {
            return Err(Stop::Nesting(nesting));
        }
        store.budget.hold(1)?;
        store.step(0)?;
        let term = store.settle(term)?;
        let name = store.name(term).unwrap_or_default();
        Ok(match term {
            Cell::Int(number) => Value::Int(number),
            Cell::Float(number) => Value::Float(number),
            Cell::Atom(_) => Value::text(name),
            Cell::Compound { .. } => match self.all(store.items(store.arguments(term))?, depth)? {
                children if children.is_empty() && !self.keeps_empty_elements => Value::text(name),
                children => Value::element(name, children),
            },
            Cell::Node { document, id } => {
                let sample = &store.documents[document as usize];
                store.budget.hold(sample.subtree_size(id) - 1)?;
                without_attributes(Value::Node(Node { sample: sample.clone(), id }))
            }
            Cell::Sequence { .. } | Cell::Siblings { .. } => {
                Value::list(self.all(store.items(term)?, depth)?)
            }
            Cell::Nil | Cell::Cons(_) => match store.list_items(term)? {
                (items, Cell::Nil) => Value::list(self.all(items, depth)?),
                (items, tail) => Value::element(
                    "|",
                    vec![Value::list(self.all(items, depth)?), self.nested(tail, depth + 1)?],
                ),
            },
            Cell::Var(variable) | Cell::Free { filled_in: variable } => {
                let next = self.variables.len() + 1;
                Value::Variable(
                    format!("_{}", self.variables.entry(variable).or_insert(next)).into(),
                )
            }
        })
    }

    fn all(&mut self, terms: Vec<Cell>, depth: usize) -> Result<Vec<Value>, Stop> {
        terms.into_iter().map(|term| self.nested(term, depth + 1)).collect()
    }
}

/// A term has no attributes. What has none in the sample keeps its place there.
pub(super) fn without_attributes(value: Value) -> Value {
    match &value {
        Value::Node(node) if node.sample.tag(node.id).is_some() => {
            let children: Vec<Value> = value.children().map(without_attributes).collect();
            let is_bare = value.attributes().next().is_none();
            if is_bare && children.iter().all(|child| matches!(child, Value::Node(_))) {
                return value;
            }
            Value::element(value.name().unwrap_or_default(), children)
        }
        _ => value,
    }
}

impl Store<'_> {
    /// A term in a message.
    pub(super) fn describe(&self, term: Cell) -> String {
        match Exporter::new(self).value(term) {
            Ok(Value::Variable(_)) => "an unbound variable".to_owned(),
            Ok(value) => value.abridged(LONGEST_DESCRIPTION),
            Err(_) => "this term".to_owned(),
        }
    }

    /// A term as a value that a pattern can run on, unless it has variables.
    pub(super) fn subject(&self, term: Cell) -> Result<Option<Value>, Stop> {
        match self.settle(term)? {
            Cell::Node { document, id } => Ok(Some(Value::Node(Node {
                sample: self.documents[document as usize].clone(),
                id,
            }))),
            term if self.name(term).is_none() || self.any_variable(term, |_| true)? => Ok(None),
            term => Exporter::new(self).value(term).map(Some),
        }
    }

    /// A term as a well-formed document.
    pub(super) fn document(&self, term: Cell) -> Result<Value, Error> {
        let value = Exporter { keeps_empty_elements: true, ..Exporter::new(self) }.value(term)?;
        let value = match value {
            Value::Text(name) => Value::element(name, Vec::new()),
            other => other,
        };
        let mut roots = Vec::new();
        let refuse = |what: String| Error::Fault(format!("`pro2xml` cannot write {what}"));
        let is_element = value.name().is_some();
        add_content(value, &mut roots).map_err(refuse)?;
        roots
            .pop()
            .filter(|_| is_element)
            .ok_or_else(|| refuse(format!("{}, which is no element", self.describe(term))))
    }
}

/// Splices lists, and spells numbers.
fn add_content(value: Value, content: &mut Vec<Value>) -> Result<(), String> {
    match value {
        Value::Variable(_) => return Err("an unbound variable".to_owned()),
        Value::List(items) => {
            items.iter().try_for_each(|item| add_content(item.clone(), content))?
        }
        Value::Int(_) | Value::Float(_) => content.push(Value::text(value.to_string())),
        Value::Element(element) => {
            let mut children = Vec::new();
            element
                .children
                .iter()
                .try_for_each(|child| add_content(child.clone(), &mut children))?;
            if !is_name(&element.name) {
                return Err(format!(
                    "an element named {}",
                    Value::text(element.name.clone()).abridged(LONGEST_DESCRIPTION)
                ));
            }
            content.push(Value::element(element.name.clone(), children));
        }
        _ => content.push(value),
    }
    Ok(())
}
