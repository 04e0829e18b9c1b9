//! What patterns run on, what variables are bound to, and what queries build.

mod compare;
mod print;
pub(crate) mod term;

use std::sync::Arc;

use smol_str::SmolStr;

use crate::sample::{Builder, Node};
use term::Term;

/// An immutable value that is cheap to clone.
///
/// Equality, order and hash are structural: a node of a sample equals the same element built by a
/// query, and the three kinds of text are equal. Text sorts before elements.
#[derive(Clone, Debug)]
pub enum Value {
    /// An element or a text of a sample.
    Node(Node),
    Element(Arc<Element>),
    /// A string or an atom.
    Text(SmolStr),
    /// A built text node, in a language that distinguishes it from a string.
    TextNode(SmolStr),
    Char(char),
    Int(i64),
    Float(f64),
    Bool(bool),
    /// A list or a sequence.
    List(Arc<[Value]>),
    Tuple(Arc<[Value]>),
    /// A value of a data type that is not XML, such as `Just 1`.
    Constructor(Arc<(SmolStr, Vec<Value>)>),
    /// A variable that an answer leaves unbound.
    Variable(SmolStr),
}

/// An element that a query built.
#[derive(Clone, Debug, Default)]
pub struct Element {
    pub name: SmolStr,
    pub attributes: Vec<(SmolStr, SmolStr)>,
    pub children: Vec<Value>,
    /// The children have no order of their own. Comparisons ignore this.
    pub unordered: bool,
}

impl Value {
    pub fn text(text: impl Into<SmolStr>) -> Value {
        Value::Text(text.into())
    }

    pub fn list(items: impl IntoIterator<Item = Value>) -> Value {
        Value::List(items.into_iter().collect())
    }

    /// An element with ordered children and no attributes.
    pub fn element(name: impl Into<SmolStr>, children: Vec<Value>) -> Value {
        Element { name: name.into(), children, ..Element::default() }.into()
    }

    /// Returns the characters of a string or a text node.
    pub fn as_text(&self) -> Option<&str> {
        Term::of(self).text()
    }

    /// Returns an element's name.
    pub fn name(&self) -> Option<&str> {
        Term::of(self).name()
    }

    /// Returns an element's attributes, and nothing for any other value.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        Term::of(self).attributes().items().filter_map(|attribute| match attribute {
            Term::Attribute(name, value) => Some((name, value)),
            _ => None,
        })
    }

    /// Returns an element's children, and nothing for any other value.
    pub fn children(&self) -> impl Iterator<Item = Value> {
        Term::of(self).children().items().map(|child| child.to_value())
    }

    /// Returns the sample node that this value is or, for a list, that its first item is.
    pub fn node(&self) -> Option<&Node> {
        match self {
            Value::Node(node) => Some(node),
            Value::List(items) => items.first()?.node(),
            _ => None,
        }
    }
}

impl From<Element> for Value {
    fn from(element: Element) -> Value {
        Value::Element(Arc::new(element))
    }
}

impl From<Node> for Value {
    fn from(node: Node) -> Value {
        Value::Node(node)
    }
}

impl Builder {
    /// Adds a constructed element or text, all of whose nodes are located at `offset`.
    pub fn value(&mut self, value: &Value, offset: usize) {
        if let Some(name) = value.name() {
            self.open(name, offset);
            for (name, value) in value.attributes() {
                self.attribute(name, value, offset..offset);
            }
            for child in value.children() {
                self.value(&child, offset);
            }
            self.close();
        } else if let Some(text) = value.as_text() {
            self.text(text, offset..offset);
        }
    }
}
