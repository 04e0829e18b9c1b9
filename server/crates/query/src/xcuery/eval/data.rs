//! Between the heap and finished values.

use std::cmp::Ordering;
use std::sync::Arc;

use smol_str::{SmolStr, format_smolstr};

use super::{Eval, Head, Machine, Ref, Refs, ill_typed, outside};
use crate::{Element, Stop, Value};

/// The constructors of the library's data types, each type's in its order.
const LIBRARY_CONSTRUCTORS: [&str; 7] = ["Nothing", "Just", "Left", "Right", "LT", "EQ", "GT"];

/// A string, which may have been built as an empty list.
pub(super) fn string(value: &Value) -> Eval<&str> {
    match value {
        Value::Text(text) => Ok(text),
        Value::List(items) if items.is_empty() => Ok(""),
        _ => ill_typed(),
    }
}

pub(super) fn items(value: &Value) -> Eval<Vec<Value>> {
    match value {
        Value::List(items) => Ok(items.to_vec()),
        Value::Text(text) => Ok(text.chars().map(Value::Char).collect()),
        _ => ill_typed(),
    }
}

/// A list, or a string if its items are characters.
pub(super) fn list(items: Vec<Value>) -> Value {
    let char = |item: &Value| if let Value::Char(char) = item { Some(*char) } else { None };
    let text: Option<SmolStr> = items.iter().map(char).collect();
    text.filter(|_| !items.is_empty()).map_or_else(|| Value::list(items), Value::Text)
}

/// The nodes of a value that is not part of a sample, if it is no deeper than `depth`.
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

/// What one finished value may still take.
struct Room {
    depth: usize,
    nodes: usize,
}

impl<'m> Machine<'m> {
    /// The first item and the rest of a list, unless it is empty.
    pub(super) fn uncons(&mut self, list: Head<'m>) -> Eval<Option<(Ref, Ref)>> {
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

    /// The fields of a value if it is built with `constructor`; the empty name is that of tuples.
    pub(super) fn fields(&mut self, head: Head<'m>, constructor: &str) -> Eval<Option<Refs>> {
        let fields = match (head, constructor) {
            (list, ":") => {
                return Ok(self.uncons(list)?.map(|cells| Refs::from(<[Ref; 2]>::from(cells))));
            }
            (Head::Tuple(fields), "") => return Ok(Some(fields)),
            (Head::Constructor(name, fields), _) => {
                return Ok((name == constructor).then_some(fields));
            }
            (Head::Data(Value::Tuple(fields)), "") => Some(fields.to_vec()),
            (Head::Data(Value::Constructor(term)), _) => {
                (term.0 == constructor).then(|| term.1.clone())
            }
            (Head::Data(node), "XText") => node.as_text().map(|text| vec![Value::text(text)]),
            (Head::Data(node), "XElem") => node.name().map(|name| {
                let pair =
                    |(key, value)| Value::Tuple(Arc::new([Value::text(key), Value::text(value)]));
                vec![
                    Value::text(name),
                    Value::list(node.attributes().map(pair)),
                    Value::list(node.children()),
                ]
            }),
            _ => return ill_typed(),
        };
        Ok(fields.map(|fields| fields.into_iter().map(|it| self.done(Head::Data(it))).collect()))
    }

    /// Evaluates a cell to the end, for a function that only looks at it.
    pub(super) fn value(&mut self, cell: Ref) -> Eval<Value> {
        match self.force(cell)? {
            Head::Data(value) => Ok(value),
            head => self.normalize(head),
        }
    }

    /// Evaluates to the end, refusing a value that is too deep or too large to print.
    pub(super) fn normalize(&mut self, head: Head<'m>) -> Eval<Value> {
        if let Head::Data(value @ (Value::Bool(_) | Value::Node(_))) = head {
            return Ok(value);
        }
        let limits = self.budget.limits();
        // An element's children are a list, so each element takes two levels.
        self.finished(
            head,
            &mut Room { depth: limits.nesting.saturating_mul(2) + 2, nodes: limits.values },
        )
    }

    fn take(&mut self, value: &Value, room: &mut Room) -> Eval<()> {
        let limits = self.budget.limits();
        let size = size(value, room.depth).ok_or(Stop::Nesting(limits.nesting))?;
        room.nodes = room.nodes.checked_sub(size).ok_or(Stop::Values(limits.values))?;
        Ok(self.budget.spend(size)?)
    }

    fn finished(&mut self, head: Head<'m>, room: &mut Room) -> Eval<Value> {
        self.take(&Value::Bool(true), room)?;
        room.depth =
            room.depth.checked_sub(1).ok_or(Stop::Nesting(self.budget.limits().nesting))?;
        let value = self.nested(|machine| match head {
            Head::Data(value) => machine.take(&value, room).map(|()| value),
            Head::Cons(..) | Head::Packed { .. } => machine.finished_list(head, room),
            Head::Tuple(fields) => Ok(Value::Tuple(machine.finished_all(&fields, room)?.into())),
            Head::Constructor(name, fields) => {
                construct(name, machine.finished_all(&fields, room)?)
            }
            _ => outside("a function as a value"),
        });
        room.depth += 1;
        value
    }

    fn finished_all(&mut self, cells: &[Ref], room: &mut Room) -> Eval<Vec<Value>> {
        let finish = |&cell| self.force(cell).and_then(|head| self.finished(head, room));
        cells.iter().map(finish).collect()
    }

    fn finished_list(&mut self, mut head: Head<'m>, room: &mut Room) -> Eval<Value> {
        let (mut text, mut items) = (String::new(), Vec::new());
        loop {
            let (packed, from, tail) = match head {
                Head::Cons(first, rest) => {
                    match self.force(first).and_then(|first| self.finished(first, room))? {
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
            self.take(&packed, room)?;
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

    /// Refuses a constructor of the module's whose type has its own instance of `class`.
    pub(super) fn check_derived(&self, constructor: &str, class: &str) -> Eval<usize> {
        let index = match self.module.constructors.get(constructor) {
            Some(own) => {
                let is_plain = !(own.is_record && class == "Show");
                (is_plain && own.derives.iter().any(|it| it == class) || class == "Data")
                    .then_some(own.index)
            }
            None => LIBRARY_CONSTRUCTORS.iter().position(|&name| name == constructor),
        };
        index.map_or_else(
            || outside(format_smolstr!("the `{class}` instance for `{constructor}`")),
            Ok,
        )
    }

    /// Compares as the derived instances of `class` do.
    pub(super) fn compare(&self, left: &Value, right: &Value, class: &str) -> Eval<Ordering> {
        let all = |left: &[Value], right: &[Value]| {
            let mut orders = left.iter().zip(right).map(|(l, r)| self.compare(l, r, class));
            let unequal = orders.find(|order| *order != Ok(Ordering::Equal));
            unequal.unwrap_or(Ok(left.len().cmp(&right.len())))
        };
        match (left, right) {
            (Value::List(left), Value::List(right)) | (Value::Tuple(left), Value::Tuple(right)) => {
                all(left, right)
            }
            (Value::Text(left), Value::Text(right)) => Ok(left.cmp(right)),
            (Value::Text(_), Value::List(_)) | (Value::List(_), Value::Text(_)) => {
                Ok(string(left)?.cmp(string(right)?))
            }
            (Value::Constructor(left), Value::Constructor(right)) => {
                let order =
                    self.check_derived(&left.0, class)?.cmp(&self.check_derived(&right.0, class)?);
                if order.is_eq() { all(&left.1, &right.1) } else { Ok(order) }
            }
            // A literal such as `1` may stand for a float.
            (&Value::Int(left), Value::Float(_)) => Ok(Value::Float(left as f64).cmp(right)),
            (Value::Float(_), &Value::Int(right)) => Ok(left.cmp(&Value::Float(right as f64))),
            _ => Ok(left.cmp(right)),
        }
    }
}

fn construct(name: &str, fields: Vec<Value>) -> Eval<Value> {
    let attribute = |pair: &Value| match pair {
        Value::Tuple(pair) if pair.len() == 2 => {
            Ok((string(&pair[0])?.into(), string(&pair[1])?.into()))
        }
        _ => ill_typed(),
    };
    match (name, fields.as_slice()) {
        ("XText", [text]) => Ok(Value::TextNode(string(text)?.into())),
        ("XElem", [name, Value::List(attributes), Value::List(children)]) => {
            let is_node = |child: &Value| {
                matches!(child, Value::Node(_) | Value::Element(_) | Value::TextNode(_))
            };
            if !children.iter().all(is_node) {
                return ill_typed();
            }
            let attributes = attributes.iter().map(attribute).collect::<Eval<_>>()?;
            let (name, children) = (string(name)?.into(), children.to_vec());
            Ok(Element { name, attributes, children, unordered: false }.into())
        }
        ("XText" | "XElem" | ":", _) => ill_typed(),
        _ => Ok(Value::Constructor(Arc::new((name.into(), fields)))),
    }
}
