//! What patterns run on, what variables are bound to, and what queries build.

mod print;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smol_str::SmolStr;

use crate::matcher::term::{Shape, Term};
use crate::sample::Node;

pub use print::printable;

/// An immutable value that is cheap to clone.
///
/// Equality, order and hash go by structure: a node of a sample equals the same element built by a
/// query, and the three kinds of text are alike. Text sorts before elements.
#[derive(Clone, Debug)]
pub enum Value {
    /// An element or a text of a sample.
    Node(Node),
    Element(Arc<Element>),
    /// A string or an atom.
    Text(SmolStr),
    /// A built text node, in a language that tells it from a string.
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

    /// The characters of a string or a text node.
    pub fn as_text(&self) -> Option<&str> {
        Term::of(self).text()
    }

    /// An element's name.
    pub fn name(&self) -> Option<&str> {
        Term::of(self).name()
    }

    /// An element's attributes; none for any other value.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        Term::of(self).attributes().items().filter_map(|attribute| match attribute {
            Term::Attribute(name, value) => Some((name, value)),
            _ => None,
        })
    }

    /// An element's children; none for any other value.
    pub fn children(&self) -> impl Iterator<Item = Value> {
        Term::of(self).children().items().map(|child| child.to_value())
    }

    /// The value's place in a sample, or that of the first item of a list.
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

impl Term<'_> {
    pub(crate) fn compare(&self, other: &Term<'_>) -> Ordering {
        if let (Term::Node(a, left), Term::Node(b, right)) = (self, other)
            && left == right
            && Arc::ptr_eq(a, b)
        {
            return Ordering::Equal;
        }
        let shape = self.shape();
        shape.cmp(&other.shape()).then_with(|| match shape {
            Shape::Element(_) => compare_items(&self.attributes(), &other.attributes())
                .then_with(|| compare_items(&self.children(), &other.children())),
            Shape::List | Shape::Tuple | Shape::Constructor(_) => compare_items(self, other),
            _ => Ordering::Equal,
        })
    }

    fn hash_structure<H: Hasher>(&self, state: &mut H) {
        let shape = self.shape();
        shape.hash(state);
        match shape {
            Shape::Element(_) => {
                self.attributes().hash_structure(state);
                self.children().hash_structure(state);
            }
            Shape::List | Shape::Tuple | Shape::Constructor(_) => {
                self.items().for_each(|item| item.hash_structure(state));
                state.write_u8(0);
            }
            _ => {}
        }
    }
}

pub(crate) fn compare_items(left: &Term<'_>, right: &Term<'_>) -> Ordering {
    let (mut left, mut right) = (left.items(), right.items());
    loop {
        match (left.next(), right.next()) {
            (Some(left), Some(right)) => match left.compare(&right) {
                Ordering::Equal => {}
                order => return order,
            },
            (left, right) => return left.is_some().cmp(&right.is_some()),
        }
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        Term::of(self).compare(&Term::of(other))
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Term::of(self).hash_structure(state);
    }
}
