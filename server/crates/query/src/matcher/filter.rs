//! A quick test that rules out most candidates without binding or allocating.

use super::term::{Shape, Term};
use crate::pattern::{Items, Kind, Pattern};
use crate::{Budget, Value};

/// `false` only if `term` cannot match, whatever the variables hold, or if the budget has run out.
pub(crate) fn may_match<'a>(pattern: &'a Pattern, term: &Term<'a>, budget: &Budget) -> bool {
    match &pattern.kind {
        Kind::Any | Kind::Variable { inner: None, .. } | Kind::Without(_) => true,
        Kind::Variable { inner: Some(inner), .. } | Kind::Optional(inner) => {
            may_match(inner, term, budget)
        }
        Kind::Choice(choices) => choices.iter().any(|choice| may_match(choice, term, budget)),
        Kind::Equal(value) => Term::of(value).equals(term),
        Kind::Regex(regex) => term.text().is_some_and(|text| regex.is_match(text)),
        Kind::Text(inner) => {
            term.text().is_some_and(|text| may_match(inner, &Term::Str(text), budget))
        }
        Kind::Element(element) => {
            let has_name = |name| match element.name.literal() {
                Some(literal) => literal == name,
                None => may_match(&element.name, &Term::Str(name), budget),
            };
            element.name_of(term).is_some_and(has_name)
                && may_match(&element.attributes, &term.attributes(), budget)
                && may_match(&element.children, &term.children(), budget)
        }
        Kind::Descendant(inner) => {
            spend_on_scan(term, budget) && any(term.subtree(inner.element_name()), inner, budget)
        }
        Kind::Tuple(fields) => term.shape() == Shape::Tuple && pairwise(fields, term, budget),
        Kind::Constructor(name, fields) => {
            term.shape() == Shape::Constructor(name) && pairwise(fields, term, budget)
        }
        Kind::Items(items) => term.is_list() && items_may_match(items, term, budget),
        Kind::Concat(segments) => term.is_list() && has_segments(segments, term, budget),
        Kind::Subsequence { .. } | Kind::Permutation(_) => {
            term.is_list() && has_all_parts(pattern, term, budget)
        }
    }
}

/// A scan by name yields few nodes, but passes all.
pub(super) fn spend_on_scan(term: &Term<'_>, budget: &Budget) -> bool {
    let passed = if let Term::Node(sample, id) = term { sample.subtree_size(*id) } else { 0 };
    budget.spend(passed / 16).is_ok()
}

fn required(items: &Items) -> impl Iterator<Item = &Pattern> {
    items.parts.iter().filter(|part| part.is_required())
}

fn any<'a>(terms: impl Iterator<Item = Term<'a>>, pattern: &'a Pattern, budget: &Budget) -> bool {
    terms.take_while(|_| budget.step().is_ok()).any(|term| may_match(pattern, &term, budget))
}

fn pairwise<'a>(patterns: &'a [Pattern], term: &Term<'a>, budget: &Budget) -> bool {
    let mut items = term.items();
    patterns.iter().all(|part| items.next().is_some_and(|item| may_match(part, &item, budget)))
        && items.next().is_none()
}

fn items_may_match<'a>(items: &'a Items, list: &Term<'a>, budget: &Budget) -> bool {
    if items.is_exact() {
        return pairwise(&items.parts, list, budget);
    }
    if items.rest.is_none() && list.items().nth(items.parts.len()).is_some() {
        return false;
    }
    let has_parts = if items.ordered {
        let mut remaining = list.items();
        required(items).all(|part| any(&mut remaining, part, budget))
    } else {
        required(items).all(|part| any(list.items(), part, budget))
    };
    has_parts && items.rest.as_ref().is_none_or(|rest| has_all_parts(rest, list, budget))
}

/// Whether the items that consecutive segments ask for are in `list`, in that order.
pub(super) fn has_segments<'a>(segments: &'a [Pattern], list: &Term<'a>, budget: &Budget) -> bool {
    let mut remaining = list.items();
    segments.iter().all(|segment| match (&segment.unnamed().kind, list) {
        (Kind::Items(items), _) if items.ordered => {
            required(items).all(|part| any(&mut remaining, part, budget))
        }
        (Kind::Equal(Value::Text(literal)), Term::Str(text)) => text.contains(literal.as_str()),
        _ => has_all_parts(segment, list, budget),
    })
}

/// Whether each item that a list pattern asks for is somewhere in `list`.
pub(super) fn has_all_parts<'a>(pattern: &'a Pattern, list: &Term<'a>, budget: &Budget) -> bool {
    match &pattern.unnamed().kind {
        Kind::Items(items) => {
            required(items).all(|part| any(list.items(), part, budget))
                && items.rest.as_ref().is_none_or(|rest| has_all_parts(rest, list, budget))
        }
        Kind::Concat(_) | Kind::Subsequence { .. } | Kind::Permutation(_) => {
            pattern.unnamed().inner().all(|inner| has_all_parts(inner, list, budget))
        }
        _ => true,
    }
}

impl Items {
    /// Whether part and item go together by their index.
    #[inline]
    pub(crate) fn is_exact(&self) -> bool {
        self.ordered && self.rest.is_none() && self.parts.iter().all(Pattern::is_required)
    }
}
