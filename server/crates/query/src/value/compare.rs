//! Structural equality, order and hashing of values.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::Value;
use super::term::{Shape, Term};

impl Term<'_> {
    /// Tests for equality, treating a string as the list of its characters.
    pub(crate) fn equals(&self, other: &Term<'_>) -> bool {
        match (self.text(), other.text()) {
            (Some(left), Some(right)) => left == right,
            _ if self.is_list() && other.is_list() => compare_items(self, other).is_eq(),
            _ => self.compare(other).is_eq(),
        }
    }

    fn compare(&self, other: &Term<'_>) -> Ordering {
        if let (Term::Node(sample, id), Term::Node(other_sample, other_id)) = (self, other)
            && id == other_id
            && Arc::ptr_eq(sample, other_sample)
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

fn compare_items(left: &Term<'_>, right: &Term<'_>) -> Ordering {
    let mut left = left.items();
    let mut right = right.items();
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
