//! A borrowed view of a value, so that matching copies nothing until it has an answer.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use smol_str::SmolStr;

use super::Value;
use crate::sample::{Attributes, Children, Node, NodeId, Sample};

#[derive(Clone)]
pub(crate) enum Term<'a> {
    Node(&'a Arc<Sample>, NodeId),
    Children(&'a Arc<Sample>, NodeId),
    Attributes(&'a Arc<Sample>, NodeId),
    Attribute(&'a str, &'a str),
    Str(&'a str),
    Char(char),
    /// Any value that no other variant stands for.
    Value(&'a Value),
    Values(&'a [Value]),
    Pairs(&'a [(SmolStr, SmolStr)]),
    Slice(Slice<'a>),
}

/// A list with access by index.
#[derive(Clone)]
pub(crate) struct Slice<'a> {
    all: Rc<[Term<'a>]>,
    range: Range<u32>,
    /// Whether it is part of a string, so that it converts to a string even when it is empty.
    is_string: bool,
}

impl<'a> Slice<'a> {
    pub(crate) fn items(&self) -> &[Term<'a>] {
        &self.all[self.range.start as usize..self.range.end as usize]
    }

    pub(crate) fn subslice(&self, range: Range<usize>) -> Slice<'a> {
        let start = self.range.start;
        Slice { range: start + range.start as u32..start + range.end as u32, ..self.clone() }
    }

    /// Returns the list of the items at `indices`.
    pub(crate) fn pick(&self, indices: impl Iterator<Item = usize>) -> Term<'a> {
        let all: Rc<[_]> = indices.map(|index| self.items()[index].clone()).collect();
        Term::Slice(Slice { range: 0..all.len() as u32, all, is_string: self.is_string })
    }
}

/// A term without the terms inside it. Values sort in the order of these variants.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Shape<'a> {
    Variable(&'a str),
    Bool(bool),
    Int(i64),
    /// The bits, arranged to sort as the numbers do.
    Float(i64),
    Char(char),
    Text(&'a str),
    Element(&'a str),
    List,
    Tuple,
    Constructor(&'a str),
}

impl<'a> Term<'a> {
    #[inline]
    pub(crate) fn of(value: &'a Value) -> Term<'a> {
        match value {
            Value::Node(node) => Term::Node(&node.sample, node.id),
            Value::Text(text) => Term::Str(text),
            Value::Char(char) => Term::Char(*char),
            _ => Term::Value(value),
        }
    }

    #[inline]
    pub(crate) fn text(&self) -> Option<&'a str> {
        match *self {
            Term::Node(sample, id) => sample.text(id),
            Term::Str(text) => Some(text),
            Term::Value(Value::TextNode(text)) => Some(text),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn name(&self) -> Option<&'a str> {
        match *self {
            Term::Node(sample, id) => sample.tag(id),
            Term::Value(Value::Element(element)) => Some(&element.name),
            _ => None,
        }
    }

    /// Returns the name of an element or an attribute.
    pub(crate) fn label(&self) -> Option<&'a str> {
        if let Term::Attribute(name, _) = self { Some(name) } else { self.name() }
    }

    pub(crate) fn is_unordered(&self) -> bool {
        matches!(self, Term::Value(Value::Element(element)) if element.unordered)
    }

    #[inline]
    pub(crate) fn attributes(&self) -> Term<'a> {
        match *self {
            Term::Node(sample, id) => Term::Attributes(sample, id),
            Term::Value(Value::Element(element)) => Term::Pairs(&element.attributes),
            _ => Term::Values(&[]),
        }
    }

    #[inline]
    pub(crate) fn children(&self) -> Term<'a> {
        match *self {
            Term::Node(sample, id) => Term::Children(sample, id),
            Term::Value(Value::Element(element)) => Term::Values(&element.children),
            _ => Term::Values(&[]),
        }
    }

    #[inline]
    pub(crate) fn is_list(&self) -> bool {
        match self {
            Term::Value(value) => matches!(value, Value::List(_)),
            Term::Node(..) | Term::Attribute(..) | Term::Char(_) => false,
            _ => true,
        }
    }

    pub(crate) fn shape(&self) -> Shape<'a> {
        if let Some(text) = self.text() {
            return Shape::Text(text);
        }
        if let Some(name) = self.name() {
            return Shape::Element(name);
        }
        match *self {
            Term::Char(char) => Shape::Char(char),
            Term::Attribute(..) | Term::Value(Value::Tuple(_)) => Shape::Tuple,
            Term::Value(Value::Variable(name)) => Shape::Variable(name),
            Term::Value(Value::Bool(truth)) => Shape::Bool(*truth),
            Term::Value(Value::Int(number)) => Shape::Int(*number),
            Term::Value(Value::Float(number)) => {
                let bits = number.to_bits().cast_signed();
                Shape::Float(if bits < 0 { i64::MIN - bits } else { bits })
            }
            Term::Value(Value::Constructor(term)) => Shape::Constructor(&term.0),
            _ => Shape::List,
        }
    }

    /// Returns the items of a list or string, or the fields of a tuple or constructor.
    #[inline]
    pub(crate) fn items(&self) -> TermIter<'a> {
        match *self {
            Term::Children(sample, id) => TermIter::Children(sample, sample.children(id)),
            Term::Attributes(sample, id) => TermIter::Attributes(sample.attributes(id)),
            Term::Attribute(name, value) => TermIter::Pair([name, value].into_iter()),
            Term::Str(text) => TermIter::Chars(text.chars()),
            Term::Value(Value::List(items) | Value::Tuple(items)) => TermIter::Values(items.iter()),
            Term::Value(Value::Constructor(term)) => TermIter::Values(term.1.iter()),
            Term::Values(items) => TermIter::Values(items.iter()),
            Term::Pairs(pairs) => TermIter::Pairs(pairs.iter()),
            Term::Slice(ref slice) => TermIter::Slice(slice.clone()),
            Term::Node(..) | Term::Char(_) | Term::Value(_) => TermIter::Values([].iter()),
        }
    }

    pub(crate) fn to_slice(&self) -> Slice<'a> {
        if let Term::Slice(slice) = self {
            return slice.clone();
        }
        let all: Rc<[_]> = self.items().collect();
        Slice { range: 0..all.len() as u32, all, is_string: matches!(self, Term::Str(_)) }
    }

    /// Returns the term and its descendants in document order. Given a `name`, it may skip nodes
    /// that have another.
    pub(crate) fn subtree(&self, name: Option<&'a str>) -> Box<dyn Iterator<Item = Term<'a>> + 'a> {
        if let Term::Node(sample, id) = *self {
            return Box::new(sample.subtree(id, name).map(move |id| Term::Node(sample, id)));
        }
        let mut pending: Vec<Box<dyn Iterator<Item = Term<'a>>>> =
            vec![Box::new(self.children().items())];
        let below = std::iter::from_fn(move || {
            loop {
                let Some(next) = pending.last_mut()?.next() else {
                    pending.pop();
                    continue;
                };
                pending.push(Box::new(next.children().items()));
                return Some(next);
            }
        });
        Box::new(std::iter::once(self.clone()).chain(below))
    }

    /// Returns the sample node that this term is, starts with or belongs to.
    pub(crate) fn node(&self) -> Option<Node> {
        match *self {
            Term::Node(sample, id) | Term::Attributes(sample, id) => {
                Some(Node { sample: sample.clone(), id })
            }
            Term::Children(..) | Term::Slice(_) => self.items().next()?.node(),
            _ => None,
        }
    }

    pub(crate) fn to_value(&self) -> Value {
        match *self {
            Term::Node(sample, id) => Value::Node(Node { sample: sample.clone(), id }),
            Term::Attribute(name, value) => {
                Value::Tuple(Arc::new([Value::text(name), Value::text(value)]))
            }
            Term::Str(text) => Value::text(text),
            Term::Char(char) => Value::Char(char),
            Term::Value(value) => value.clone(),
            Term::Slice(ref slice) if slice.is_string => {
                let chars = slice.items().iter().filter_map(|item| match item {
                    Term::Char(char) => Some(*char),
                    _ => None,
                });
                Value::Text(chars.collect())
            }
            _ => Value::list(self.items().map(|item| item.to_value())),
        }
    }
}

#[derive(Clone)]
pub(crate) enum TermIter<'a> {
    Children(&'a Arc<Sample>, Children<'a>),
    Attributes(Attributes<'a>),
    Pair(std::array::IntoIter<&'a str, 2>),
    Chars(std::str::Chars<'a>),
    Values(std::slice::Iter<'a, Value>),
    Pairs(std::slice::Iter<'a, (SmolStr, SmolStr)>),
    Slice(Slice<'a>),
}

impl<'a> Iterator for TermIter<'a> {
    type Item = Term<'a>;

    #[inline]
    fn next(&mut self) -> Option<Term<'a>> {
        match self {
            TermIter::Children(sample, ids) => ids.next().map(|id| Term::Node(sample, id)),
            TermIter::Attributes(all) => {
                all.next().map(|(name, value)| Term::Attribute(name, value))
            }
            TermIter::Pair(both) => both.next().map(Term::Str),
            TermIter::Chars(chars) => chars.next().map(Term::Char),
            TermIter::Values(values) => values.next().map(Term::of),
            TermIter::Pairs(pairs) => {
                pairs.next().map(|(name, value)| Term::Attribute(name, value))
            }
            TermIter::Slice(slice) => {
                slice.range.next().map(|index| slice.all[index as usize].clone())
            }
        }
    }
}
