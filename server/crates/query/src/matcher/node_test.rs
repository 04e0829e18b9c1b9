//! A pattern's required names and texts, resolved against one sample, to skip most of its nodes.

use crate::pattern::{ElementPattern, Kind, Pattern};
use crate::sample::{NameId, NodeId, Sample};
use crate::value::term::Term;

/// A necessary condition for a node to match. It ignores order.
pub(super) enum NodeTest<'a> {
    Any,
    Nothing,
    Text(&'a str),
    Element {
        name: Option<NameId>,
        attributes: Vec<(&'a str, &'a str)>,
        children: Vec<NodeTest<'a>>,
    },
}

/// The values that variables have already, by slot.
type Bound<'a> = [Option<Term<'a>>];

impl<'a> NodeTest<'a> {
    pub(super) fn new(pattern: &'a Pattern, sample: &Sample, bound: &Bound<'a>) -> Self {
        let text = match &pattern.unnamed().kind {
            Kind::Element(element) => return NodeTest::for_element(element, sample, bound),
            Kind::Text(inner) => known_text(inner, bound),
            _ => known_text(pattern, bound),
        };
        text.map_or(NodeTest::Any, NodeTest::Text)
    }

    fn for_element(element: &'a ElementPattern, sample: &Sample, bound: &Bound<'a>) -> Self {
        let name = element.name.unnamed().literal();
        let name_id = name.and_then(|name| sample.name_id(name));
        let children = required_parts(&element.children);
        let may_be_text = element.admits_text && children.is_empty();
        match (name, name_id) {
            (Some(name), None) if may_be_text => return NodeTest::Text(name),
            (Some(_), None) => return NodeTest::Nothing,
            _ if may_be_text => return NodeTest::Any,
            _ => {}
        }
        let mut children: Vec<_> = children
            .into_iter()
            .map(|child| NodeTest::new(child, sample, bound))
            .filter(|test| !matches!(test, NodeTest::Any))
            .collect();
        // A text rules out more nodes than a name does, so it is tested first.
        children.sort_by_key(|child| !child.has_text());
        let attributes = required_parts(&element.attributes)
            .into_iter()
            .filter_map(|attribute| known_attribute(attribute, bound))
            .collect();
        NodeTest::Element { name: name_id, attributes, children }
    }

    fn has_text(&self) -> bool {
        match self {
            NodeTest::Any => false,
            NodeTest::Nothing | NodeTest::Text(_) => true,
            NodeTest::Element { attributes, children, .. } => {
                !attributes.is_empty() || children.first().is_some_and(NodeTest::has_text)
            }
        }
    }

    #[inline]
    pub(super) fn passes(&self, sample: &Sample, id: NodeId) -> bool {
        match self {
            NodeTest::Any => true,
            NodeTest::Nothing => false,
            NodeTest::Text(text) => sample.text(id) == Some(text),
            NodeTest::Element { name, attributes, children } => {
                name.is_none_or(|name| sample.is_named(id, name))
                    && attributes.iter().all(|wanted| sample.attributes(id).any(|it| it == *wanted))
                    && children
                        .iter()
                        .all(|child| sample.children(id).any(|it| child.passes(sample, it)))
            }
        }
    }
}

/// Returns the text of a literal, or of a variable that is bound to one.
fn known_text<'a>(pattern: &'a Pattern, bound: &Bound<'a>) -> Option<&'a str> {
    let pattern = pattern.unnamed();
    match pattern.kind {
        Kind::Variable { slot, .. } => bound.get(slot)?.as_ref()?.text(),
        _ => pattern.literal(),
    }
}

fn known_attribute<'a>(pattern: &'a Pattern, bound: &Bound<'a>) -> Option<(&'a str, &'a str)> {
    let Kind::Tuple(pair) = &pattern.unnamed().kind else { return None };
    Some((known_text(pair.first()?, bound)?, known_text(pair.get(1)?, bound)?))
}

/// Returns the parts of a list pattern that each need an item.
fn required_parts(list: &Pattern) -> Vec<&Pattern> {
    match &list.unnamed().kind {
        Kind::Items(items) => items.required_parts().collect(),
        Kind::Concat(segments) => segments.iter().flat_map(required_parts).collect(),
        _ => Vec::new(),
    }
}
