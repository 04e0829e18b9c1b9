//! Evaluates lazy data to finished values, within the limits on depth and size.

use std::sync::Arc;

use smol_str::SmolStr;

use super::data::to_str;
use super::{CellId, Eval, Head, Machine, ill_typed, unsupported};
use crate::{Element, Stop, Value};

/// Counts the nodes of a value, or returns `None` if it is deeper than `depth`. A node of a sample
/// counts as one, since it is shared.
fn size(value: &Value, depth: usize) -> Option<usize> {
    let inner: &[Value] = match value {
        Value::Element(element) => &element.children,
        Value::List(items) | Value::Tuple(items) => items,
        Value::Constructor(term) => &term.1,
        Value::Text(text) | Value::TextNode(text) => {
            return Some(1 + text.len() / size_of::<Value>());
        }
        _ => return Some(1),
    };
    let depth = depth.checked_sub(1)?;
    inner.iter().try_fold(1, |total, item| Some(total + size(item, depth)?))
}

/// The depth and size that are left for one finished value.
struct Allowance {
    depth: usize,
    nodes: usize,
}

impl<'m> Machine<'m> {
    /// Evaluates a cell completely, for a function that only inspects it.
    pub(super) fn value(&mut self, cell: CellId) -> Eval<Value> {
        match self.force(cell)? {
            Head::Data(value) => Ok(value),
            head => self.normalize(head),
        }
    }

    /// Evaluates `head` completely, and rejects a value that is too deep or too large to print.
    pub(super) fn normalize(&mut self, head: Head<'m>) -> Eval<Value> {
        if let Head::Data(value @ (Value::Bool(_) | Value::Node(_))) = head {
            return Ok(value);
        }
        let limits = self.budget.limits();
        // An element's children are a list, so each element takes two levels.
        self.normalize_within(
            head,
            &mut Allowance { depth: limits.nesting.saturating_mul(2) + 2, nodes: limits.values },
        )
    }

    fn charge(&mut self, value: &Value, allowance: &mut Allowance) -> Eval<()> {
        let size =
            size(value, allowance.depth).ok_or(Stop::Nesting(self.budget.limits().nesting))?;
        self.charge_nodes(size, allowance)
    }

    fn charge_nodes(&mut self, nodes: usize, allowance: &mut Allowance) -> Eval<()> {
        allowance.nodes =
            allowance.nodes.checked_sub(nodes).ok_or(Stop::Values(self.budget.limits().values))?;
        Ok(self.budget.spend(nodes)?)
    }

    fn normalize_within(&mut self, head: Head<'m>, allowance: &mut Allowance) -> Eval<Value> {
        self.charge_nodes(1, allowance)?;
        allowance.depth =
            allowance.depth.checked_sub(1).ok_or(Stop::Nesting(self.budget.limits().nesting))?;
        let value = self.nested(|machine| match head {
            Head::Data(value) => machine.charge(&value, allowance).map(|()| value),
            Head::Cons(..) | Head::Packed { .. } => machine.normalize_list(head, allowance),
            Head::Tuple(fields) => {
                Ok(Value::Tuple(machine.normalize_cells(&fields, allowance)?.into()))
            }
            Head::Constructor(name, fields) => {
                construct(name, machine.normalize_cells(&fields, allowance)?)
            }
            _ => unsupported("a function as a value"),
        });
        allowance.depth += 1;
        value
    }

    fn normalize_cell(&mut self, cell: CellId, allowance: &mut Allowance) -> Eval<Value> {
        let head = self.force(cell)?;
        self.normalize_within(head, allowance)
    }

    fn normalize_cells(&mut self, cells: &[CellId], allowance: &mut Allowance) -> Eval<Vec<Value>> {
        cells.iter().map(|&cell| self.normalize_cell(cell, allowance)).collect()
    }

    fn normalize_list(&mut self, mut head: Head<'m>, allowance: &mut Allowance) -> Eval<Value> {
        let mut text = String::new();
        let mut items = Vec::new();
        loop {
            let (packed, from, tail) = match head {
                Head::Cons(first, rest) => {
                    match self.normalize_cell(first, allowance)? {
                        Value::Char(char) => text.push(char),
                        item => items.push(item),
                    }
                    head = self.force(rest)?;
                    continue;
                }
                Head::Packed { items, from, tail } => (items, from, tail),
                Head::Data(items) => (items, 0, None),
                _ => return ill_typed(),
            };
            self.charge(&packed, allowance)?;
            match &packed {
                Value::Text(packed) => text.push_str(&packed[from..]),
                Value::List(packed) => items.extend_from_slice(&packed[from..]),
                _ => return ill_typed(),
            }
            match tail {
                Some(tail) => head = self.force(tail)?,
                None if items.is_empty() => return Ok(Value::text(text)),
                None if text.is_empty() => return Ok(Value::list(items)),
                None => return ill_typed(),
            }
        }
    }
}

fn construct(name: &str, fields: Vec<Value>) -> Eval<Value> {
    match (name, fields.as_slice()) {
        ("XText", [text]) => Ok(Value::TextNode(to_str(text)?.into())),
        ("XElem", [name, Value::List(attributes), Value::List(children)])
            if children.iter().all(is_xml) =>
        {
            let attributes = attributes.iter().map(to_attribute).collect::<Eval<_>>()?;
            let name = to_str(name)?.into();
            Ok(Element { name, attributes, children: children.to_vec(), unordered: false }.into())
        }
        ("XText" | "XElem" | ":", _) => ill_typed(),
        _ => Ok(Value::Constructor(Arc::new((name.into(), fields)))),
    }
}

fn is_xml(value: &Value) -> bool {
    matches!(value, Value::Node(_) | Value::Element(_) | Value::TextNode(_))
}

fn to_attribute(pair: &Value) -> Eval<(SmolStr, SmolStr)> {
    match pair {
        Value::Tuple(pair) if pair.len() == 2 => {
            Ok((to_str(&pair[0])?.into(), to_str(&pair[1])?.into()))
        }
        _ => ill_typed(),
    }
}
