//! From query terms to patterns of the common matcher.

use std::ops::Range;

use smol_str::SmolStr;

use super::ast::{Body, Children, Kind, Label, Rule, Term};
use crate::pattern::{self, Pattern};
use crate::program::Resource;

/// A query term as it is written, and what it runs on.
pub(super) struct Origin {
    pub(super) pattern: Pattern,
    pub(super) resource: Option<Resource>,
    pub(super) negated: bool,
    pub(super) root: Root,
    /// The relations whose terms it may match. With neither these nor a resource, it reads the samples.
    pub(super) relations: Vec<usize>,
}

/// What a query term asks of the outermost label.
pub(super) enum Root {
    Label(SmolStr, Range<usize>),
    /// An element with this label, at any depth.
    Holding(SmolStr),
    Any,
}

/// A rule's query terms, in source order.
pub(super) fn origins(rule: &Rule) -> Vec<Origin> {
    let mut origins = Vec::new();
    let mut pending: Vec<_> = rule.body.iter().map(|body| (body, None, false)).collect();
    while let Some((body, resource, negated)) = pending.pop() {
        match body {
            Body::And(parts) | Body::Or(parts) => {
                pending.extend(parts.iter().rev().map(|part| (part, resource, negated)));
            }
            Body::Not(body, _) => pending.push((body, resource, true)),
            Body::In(resource, body) => pending.push((body, Some(resource), negated)),
            Body::Term(term) => origins.push(Origin {
                pattern: lower(term, true),
                resource: resource.cloned(),
                negated,
                root: root(term),
                relations: Vec::new(),
            }),
        }
    }
    origins
}

fn root(term: &Term) -> Root {
    let mut inner = term;
    while let Kind::Descendant(next) | Kind::Restriction(_, next) = &inner.kind {
        inner = next;
    }
    match (term.root_label(), inner.root_label()) {
        (Some(label), _) => Root::Label(label.name.clone(), label.range.clone()),
        (None, Some(label)) => Root::Holding(label.name.clone()),
        (None, None) => Root::Any,
    }
}

pub(super) fn lower(term: &Term, with_exclusions: bool) -> Pattern {
    let inner = |term| Box::new(lower(term, with_exclusions));
    let range = term.range.clone();
    let kind = match &term.kind {
        Kind::Element(label, children) => return element(label, children, range, with_exclusions),
        Kind::Text(text) => return Pattern::string(text, range),
        Kind::Regex(regex) => pattern::Kind::Regex(regex.clone()),
        Kind::Variable(variable) => pattern::Kind::Variable { slot: variable.slot, inner: None },
        Kind::Restriction(variable, term) => {
            pattern::Kind::Variable { slot: variable.slot, inner: Some(inner(term)) }
        }
        Kind::Descendant(term) => pattern::Kind::Descendant(inner(term)),
        Kind::Optional { term, .. } => pattern::Kind::Optional(inner(term)),
        Kind::Without(term) => pattern::Kind::Without(inner(term)),
        // But for the wildcard these are misplaced, and their rule does not run.
        Kind::Wildcard | Kind::Attributes(_) | Kind::Group(_) => pattern::Kind::Any,
    };
    Pattern::new(kind, range)
}

fn element(
    label: &Label,
    children: &Children,
    range: Range<usize>,
    with_exclusions: bool,
) -> Pattern {
    let is_kept = |term: &&Term| with_exclusions || !matches!(term.kind, Kind::Without(_));
    let mut attributes = Pattern::any();
    let mut terms = Vec::new();
    for child in children.terms.iter().filter(is_kept) {
        match &child.kind {
            Kind::Attributes(list) => {
                let parts = list.terms.iter().filter(is_kept).map(attribute).collect();
                attributes = Pattern::items(
                    parts,
                    false,
                    list.partial,
                    list.range.clone().unwrap_or_default(),
                );
            }
            _ => terms.push(child),
        }
    }
    if !children.ordered {
        // Parts without a variable need only be served in one way, which the matcher sees if they come last.
        terms.sort_by_cached_key(|term| term.bound_variables().next().is_none());
    }
    let parts = terms.into_iter().map(|term| lower(term, with_exclusions)).collect();
    let list = Pattern::items(
        parts,
        children.ordered,
        children.partial,
        children.range.clone().unwrap_or_default(),
    );
    let mut pattern = Pattern::element(
        Pattern::string(&label.name, label.range.clone()),
        attributes,
        list,
        range,
    );
    if let pattern::Kind::Element(element) = &mut pattern.kind {
        element.needs_order = children.ordered;
    }
    pattern
}

fn attribute(term: &Term) -> Pattern {
    let kind = match &term.kind {
        Kind::Optional { term, .. } => pattern::Kind::Optional(Box::new(attribute(term))),
        Kind::Without(term) => pattern::Kind::Without(Box::new(attribute(term))),
        Kind::Element(label, children) => {
            let value =
                children.terms.first().map_or_else(Pattern::any, |value| lower(value, true));
            pattern::Kind::Tuple(vec![Pattern::string(&label.name, label.range.clone()), value])
        }
        _ => pattern::Kind::Any,
    };
    Pattern::new(kind, term.range.clone())
}
