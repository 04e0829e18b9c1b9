//! A pattern's names and texts, looked up in one sample, to pass over most nodes of a large one.

use super::term::Term;
use crate::pattern::{Kind, Pattern};
use crate::sample::{NameId, NodeId, Sample};

/// A sieve pays for its making from this many nodes on.
pub(super) const WORTHWHILE: usize = 8;

/// What a node must have, in any order, if it is to match.
pub(super) enum Sieve<'a> {
    Any,
    Nothing,
    Text(&'a str),
    Element { name: Option<NameId>, attributes: Vec<(&'a str, &'a str)>, children: Vec<Sieve<'a>> },
}

impl<'a> Sieve<'a> {
    /// `bound` has the values that variables have already, by slot.
    pub(super) fn new(pattern: &'a Pattern, sample: &Sample, bound: &[Option<Term<'a>>]) -> Self {
        let pattern = pattern.unnamed();
        let text = |pattern: &'a Pattern| match pattern.unnamed().kind {
            Kind::Variable { slot, .. } => bound.get(slot)?.as_ref()?.text(),
            _ => pattern.unnamed().literal(),
        };
        let pair = |attribute: &'a Pattern| match &attribute.unnamed().kind {
            Kind::Tuple(pair) => Some((text(pair.first()?)?, text(pair.get(1)?)?)),
            _ => None,
        };
        match &pattern.kind {
            Kind::Text(inner) => text(inner).map_or(Sieve::Any, Sieve::Text),
            Kind::Element(element) => {
                let name = element.name.unnamed().literal();
                let (attributes, children) =
                    (required(&element.attributes), required(&element.children));
                let id = name.map(|name| sample.name_id(name));
                match (name, id) {
                    (Some(name), Some(None)) if element.admits_text && children.is_empty() => {
                        Sieve::Text(name)
                    }
                    _ if element.admits_text && children.is_empty() => Sieve::Any,
                    (_, Some(None)) => Sieve::Nothing,
                    _ => {
                        let children =
                            children.into_iter().map(|child| Sieve::new(child, sample, bound));
                        let mut children: Vec<_> =
                            children.filter(|it| !matches!(it, Sieve::Any)).collect();
                        // A text rules out more than a name does.
                        children.sort_by_key(|child| !child.has_text());
                        let attributes = attributes.into_iter().filter_map(pair).collect();
                        Sieve::Element { name: id.flatten(), attributes, children }
                    }
                }
            }
            _ => text(pattern).map_or(Sieve::Any, Sieve::Text),
        }
    }

    fn has_text(&self) -> bool {
        match self {
            Sieve::Any => false,
            Sieve::Nothing | Sieve::Text(_) => true,
            Sieve::Element { attributes, children, .. } => {
                !attributes.is_empty() || children.first().is_some_and(Sieve::has_text)
            }
        }
    }

    #[inline]
    pub(super) fn passes(&self, sample: &Sample, id: NodeId) -> bool {
        match self {
            Sieve::Any => true,
            Sieve::Nothing => false,
            Sieve::Text(text) => sample.text(id) == Some(text),
            Sieve::Element { name, attributes, children } => {
                name.is_none_or(|name| sample.is_named(id, name))
                    && attributes.iter().all(|wanted| sample.attributes(id).any(|it| it == *wanted))
                    && children
                        .iter()
                        .all(|child| sample.children(id).any(|it| child.passes(sample, it)))
            }
        }
    }
}

/// The parts of a list pattern that each need an item.
fn required(list: &Pattern) -> Vec<&Pattern> {
    match &list.unnamed().kind {
        Kind::Items(items) => items.parts.iter().filter(|part| part.is_required()).collect(),
        Kind::Concat(segments) => segments.iter().flat_map(required).collect(),
        _ => Vec::new(),
    }
}
