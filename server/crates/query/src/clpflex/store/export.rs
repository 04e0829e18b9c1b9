//! Converts terms of the store to the [`Value`]s that previews show.

use offside_text::names::is_name;
use rustc_hash::FxHashMap;

use super::{Cell, Store};
use crate::clpflex::error::{GoalError, SolveError};
use crate::{Stop, Value};

const MAX_DESCRIPTION_CHARS: usize = 40;

/// Converts the terms of one answer, and numbers its unbound variables `_1`, `_2` and so on.
pub(crate) struct Exporter<'e> {
    store: &'e Store<'e>,
    variable_numbers: FxHashMap<u32, usize>,
    /// Whether `f()` is an element, as it must be in a document, instead of the atom `f`.
    keeps_empty_elements: bool,
}

impl<'e> Exporter<'e> {
    pub(crate) fn new(store: &'e Store<'e>) -> Self {
        Exporter { store, variable_numbers: FxHashMap::default(), keeps_empty_elements: false }
    }

    pub(crate) fn export(&mut self, term: Cell) -> Result<Value, Stop> {
        self.term(term, 0)
    }

    fn term(&mut self, term: Cell, depth: usize) -> Result<Value, Stop> {
        let store = self.store;
        let max_nesting = store.budget.limits().nesting;
        if depth > max_nesting {
            return Err(Stop::Nesting(max_nesting));
        }
        store.budget.hold(1)?;
        store.step(0)?;
        let term = store.normalize(term)?;
        let name = store.name(term).unwrap_or_default();
        Ok(match term {
            Cell::Int(number) => Value::Int(number),
            Cell::Float(number) => Value::Float(number),
            Cell::Atom(_) => Value::text(name),
            Cell::Compound { .. } => {
                let children = self.subterms(store.items(store.arguments(term))?, depth)?;
                if children.is_empty() && !self.keeps_empty_elements {
                    Value::text(name)
                } else {
                    Value::element(name, children)
                }
            }
            Cell::Node(node) => {
                store.budget.hold(store.sample(node.document).subtree_size(node.id) - 1)?;
                without_attributes(Value::Node(store.node(node)))
            }
            Cell::Sequence { .. } | Cell::Siblings { .. } => {
                Value::list(self.subterms(store.items(term)?, depth)?)
            }
            Cell::Nil | Cell::Cons(_) => self.list(term, depth)?,
            Cell::Var(variable) | Cell::Unbound { nonempty_in: variable } => {
                self.variable(variable)
            }
        })
    }

    fn subterms(&mut self, terms: Vec<Cell>, depth: usize) -> Result<Vec<Value>, Stop> {
        terms.into_iter().map(|term| self.term(term, depth + 1)).collect()
    }

    /// A list with an open tail, `[a | T]`, becomes the element `|([a], T)`.
    fn list(&mut self, list: Cell, depth: usize) -> Result<Value, Stop> {
        let (items, tail) = self.store.list_items(list)?;
        let items = Value::list(self.subterms(items, depth)?);
        if tail == Cell::Nil {
            return Ok(items);
        }
        Ok(Value::element("|", vec![items, self.term(tail, depth + 1)?]))
    }

    fn variable(&mut self, address: u32) -> Value {
        let next = self.variable_numbers.len() + 1;
        let number = self.variable_numbers.entry(address).or_insert(next);
        Value::Variable(format!("_{number}").into())
    }
}

/// Removes all attributes, because terms have none. A subtree that has none stays a node of its
/// sample, and so keeps its location.
pub(crate) fn without_attributes(value: Value) -> Value {
    let Value::Node(node) = &value else { return value };
    let Some(name) = node.sample.tag(node.id) else { return value };
    let children: Vec<Value> = value.children().map(without_attributes).collect();
    let are_children_unchanged = children.iter().all(|child| matches!(child, Value::Node(_)));
    if are_children_unchanged && value.attributes().next().is_none() {
        return value;
    }
    Value::element(name, children)
}

impl Store<'_> {
    /// Formats a term for an error message.
    pub(crate) fn describe(&self, term: Cell) -> String {
        match Exporter::new(self).export(term) {
            Ok(Value::Variable(_)) => "an unbound variable".to_owned(),
            Ok(value) => value.abridged(MAX_DESCRIPTION_CHARS),
            Err(_) => "a term that cannot be shown".to_owned(),
        }
    }

    /// Converts a term to a value that a pattern can run on, if it is named and has no variables.
    pub(crate) fn export_subject(&self, term: Cell) -> Result<Option<Value>, Stop> {
        let term = self.normalize(term)?;
        if let Cell::Node(node) = term {
            return Ok(Some(Value::Node(self.node(node))));
        }
        if self.name(term).is_none() || !self.is_ground(term)? {
            return Ok(None);
        }
        Exporter::new(self).export(term).map(Some)
    }

    /// Converts a term to a well-formed document.
    pub(crate) fn export_document(&self, term: Cell) -> Result<Value, SolveError> {
        let mut exporter = Exporter { keeps_empty_elements: true, ..Exporter::new(self) };
        let root = match exporter.export(term)? {
            Value::Text(name) => Value::element(name, Vec::new()),
            other => other,
        };
        let is_element = root.name().is_some();
        let mut content = Vec::new();
        add_xml_content(root, &mut content)?;
        match content.pop() {
            Some(root) if is_element => Ok(root),
            _ => Err(GoalError::InvalidRoot { found: self.describe(term) }.into()),
        }
    }
}

/// Appends `value` as XML content: lists are spliced in, and numbers become text.
fn add_xml_content(value: Value, content: &mut Vec<Value>) -> Result<(), GoalError> {
    match value {
        Value::Variable(_) => return Err(GoalError::UnboundInDocument),
        Value::List(items) => {
            for item in items.iter() {
                add_xml_content(item.clone(), content)?;
            }
        }
        Value::Int(_) | Value::Float(_) => content.push(Value::text(value.to_string())),
        Value::Element(element) => {
            let mut children = Vec::new();
            for child in &element.children {
                add_xml_content(child.clone(), &mut children)?;
            }
            if !is_name(&element.name) {
                let found = Value::text(element.name.clone()).abridged(MAX_DESCRIPTION_CHARS);
                return Err(GoalError::InvalidElementName { found });
            }
            content.push(Value::element(element.name.clone(), children));
        }
        _ => content.push(value),
    }
    Ok(())
}
