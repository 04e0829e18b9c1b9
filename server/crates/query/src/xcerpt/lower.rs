//! Lowers query terms to patterns for the shared matcher.

use std::ops::Range;

use smol_str::SmolStr;

use super::ast::{BodyTerm, Children, Label, Rule, Term, TermKind};
use crate::pattern::{self, Pattern};
use crate::program::Resource;

/// A lowered query term of a rule's body, and the inputs that it runs on.
pub(super) struct QueryTerm {
    pub(super) pattern: Pattern,
    pub(super) root: RootLabel,
    pub(super) is_negated: bool,
    pub(super) resource: Option<Resource>,
    /// The relations whose terms it may match, which the dependency graph fills in. With neither
    /// these nor a resource, it runs on the samples.
    pub(super) relations: Vec<usize>,
}

/// The label that a query term requires of its input.
pub(super) enum RootLabel {
    /// The input itself has this label.
    Exact(Label),
    /// The input contains an element with this label, at any depth.
    Descendant(SmolStr),
    Any,
}

/// Whether lowering keeps the `without` parts of a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exclusions {
    Keep,
    Drop,
}

impl Exclusions {
    fn keeps(self, term: &Term) -> bool {
        self == Exclusions::Keep || !term.is_without()
    }
}

/// Returns a rule's query terms, in source order.
pub(super) fn lower_body(rule: &Rule) -> Vec<QueryTerm> {
    rule.body_terms()
        .into_iter()
        .map(|BodyTerm { term, resource, is_negated }| QueryTerm {
            pattern: lower_term(term, Exclusions::Keep),
            root: root_label(term),
            is_negated,
            resource: resource.cloned(),
            relations: Vec::new(),
        })
        .collect()
}

fn root_label(term: &Term) -> RootLabel {
    if let Some(label) = term.root_label() {
        return RootLabel::Exact(label.clone());
    }
    let mut inner = term;
    while let TermKind::Descendant(next) | TermKind::Restriction(_, next) = &inner.kind {
        inner = next;
    }
    match inner.root_label() {
        Some(label) => RootLabel::Descendant(label.name.clone()),
        None => RootLabel::Any,
    }
}

pub(super) fn lower_term(term: &Term, exclusions: Exclusions) -> Pattern {
    let boxed = |term| Box::new(lower_term(term, exclusions));
    let range = term.range.clone();
    let kind = match &term.kind {
        TermKind::Element(label, children) => {
            return lower_element(label, children, range, exclusions);
        }
        TermKind::Text(text) => return Pattern::string(text, range),
        TermKind::Regex(regex) => pattern::Kind::Regex(regex.clone()),
        TermKind::Wildcard => pattern::Kind::Any,
        TermKind::Variable(variable) => {
            pattern::Kind::Variable { slot: variable.slot, inner: None }
        }
        TermKind::Restriction(variable, term) => {
            pattern::Kind::Variable { slot: variable.slot, inner: Some(boxed(term)) }
        }
        TermKind::Descendant(term) => pattern::Kind::Descendant(boxed(term)),
        TermKind::Optional { term, .. } => pattern::Kind::Optional(boxed(term)),
        TermKind::Without(term) => pattern::Kind::Without(boxed(term)),
        // These are reported as misplaced, so their rule never runs.
        TermKind::Attributes(_) | TermKind::Group(_) => pattern::Kind::Any,
    };
    Pattern::new(kind, range)
}

fn lower_element(
    label: &Label,
    children: &Children,
    range: Range<usize>,
    exclusions: Exclusions,
) -> Pattern {
    let brackets = children.brackets;
    let mut attributes = Pattern::any();
    let mut terms = Vec::new();
    for child in children.terms.iter().filter(|child| exclusions.keeps(child)) {
        match &child.kind {
            TermKind::Attributes(list) => attributes = lower_attributes(list, exclusions),
            _ => terms.push(child),
        }
    }
    if !brackets.is_ordered {
        // One match is enough for a part without variables. The matcher takes that shortcut only
        // for the parts at the end of the list.
        terms.sort_by_cached_key(|term| term.bound_variables().next().is_none());
    }
    let parts = terms.into_iter().map(|term| lower_term(term, exclusions)).collect();
    let list_range = children.range.clone().unwrap_or_default();
    let list = Pattern::items(parts, brackets.is_ordered, brackets.is_partial, list_range);
    let name = Pattern::string(&label.name, label.range.clone());
    let mut pattern = Pattern::element(name, attributes, list, range);
    if let pattern::Kind::Element(element) = &mut pattern.kind {
        element.needs_order = brackets.is_ordered;
    }
    pattern
}

fn lower_attributes(list: &Children, exclusions: Exclusions) -> Pattern {
    let parts = list.terms.iter().filter(|it| exclusions.keeps(it)).map(lower_attribute).collect();
    let is_ordered = false;
    let range = list.range.clone().unwrap_or_default();
    Pattern::items(parts, is_ordered, list.brackets.is_partial, range)
}

fn lower_attribute(term: &Term) -> Pattern {
    let kind = match &term.kind {
        TermKind::Optional { term, .. } => pattern::Kind::Optional(Box::new(lower_attribute(term))),
        TermKind::Without(term) => pattern::Kind::Without(Box::new(lower_attribute(term))),
        TermKind::Element(label, children) => {
            let value = match children.terms.first() {
                Some(value) => lower_term(value, Exclusions::Keep),
                None => Pattern::any(),
            };
            pattern::Kind::Tuple(vec![Pattern::string(&label.name, label.range.clone()), value])
        }
        _ => pattern::Kind::Any,
    };
    Pattern::new(kind, term.range.clone())
}
