//! A quick test that rules out most candidates without binding or allocating.

use crate::pattern::{ElementPattern, Items, Kind, Pattern};
use crate::value::term::{Shape, Term};
use crate::{Budget, Value};

/// Scanning the arena is so quick that this many nodes count as one step.
const SCANNED_NODES_PER_STEP: usize = 16;

/// Returns `false` only if `term` cannot match under any bindings, or if the budget has run out.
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
            element.name_of(term).is_some_and(|name| name_may_match(element, name, budget))
                && may_match(&element.attributes, &term.attributes(), budget)
                && may_match(&element.children, &term.children(), budget)
        }
        Kind::Descendant(inner) => {
            spend_on_scan(term, budget)
                && any_may_match(term.subtree(inner.element_name()), inner, budget)
        }
        Kind::Tuple(fields) => term.shape() == Shape::Tuple && each_may_match(fields, term, budget),
        Kind::Constructor(name, fields) => {
            term.shape() == Shape::Constructor(name) && each_may_match(fields, term, budget)
        }
        Kind::Items(items) => term.is_list() && items_may_match(items, term, budget),
        Kind::Concat(segments) => term.is_list() && has_segments(segments, term, budget),
        Kind::Subsequence { .. } | Kind::Permutation(_) => {
            term.is_list() && has_all_parts(pattern, term, budget)
        }
    }
}

#[inline]
fn name_may_match<'a>(element: &'a ElementPattern, name: &'a str, budget: &Budget) -> bool {
    match element.name.literal() {
        Some(literal) => literal == name,
        None => may_match(&element.name, &Term::Str(name), budget),
    }
}

/// Charges for a scan of the subtree, which visits every node even if it yields few.
pub(super) fn spend_on_scan(term: &Term<'_>, budget: &Budget) -> bool {
    let scanned = if let Term::Node(sample, id) = term { sample.subtree_size(*id) } else { 0 };
    budget.spend(scanned / SCANNED_NODES_PER_STEP).is_ok()
}

fn any_may_match<'a>(
    terms: impl Iterator<Item = Term<'a>>,
    pattern: &'a Pattern,
    budget: &Budget,
) -> bool {
    terms.take_while(|_| budget.step().is_ok()).any(|term| may_match(pattern, &term, budget))
}

fn each_may_match<'a>(patterns: &'a [Pattern], term: &Term<'a>, budget: &Budget) -> bool {
    let mut items = term.items();
    patterns.iter().all(|part| items.next().is_some_and(|item| may_match(part, &item, budget)))
        && items.next().is_none()
}

fn items_may_match<'a>(items: &'a Items, list: &Term<'a>, budget: &Budget) -> bool {
    if items.is_exact() {
        return each_may_match(&items.parts, list, budget);
    }
    if items.rest.is_none() && list.items().nth(items.parts.len()).is_some() {
        return false;
    }
    let has_parts = if items.ordered {
        let mut remaining = list.items();
        items.required_parts().all(|part| any_may_match(&mut remaining, part, budget))
    } else {
        items.required_parts().all(|part| any_may_match(list.items(), part, budget))
    };
    has_parts && items.rest.as_ref().is_none_or(|rest| has_all_parts(rest, list, budget))
}

/// Whether the items that consecutive segments require are in `list`, in that order.
pub(super) fn has_segments<'a>(segments: &'a [Pattern], list: &Term<'a>, budget: &Budget) -> bool {
    let mut remaining = list.items();
    segments.iter().all(|segment| match (&segment.unnamed().kind, list) {
        (Kind::Items(items), _) if items.ordered => {
            items.required_parts().all(|part| any_may_match(&mut remaining, part, budget))
        }
        (Kind::Equal(Value::Text(literal)), Term::Str(text)) => text.contains(literal.as_str()),
        _ => has_all_parts(segment, list, budget),
    })
}

/// Whether each item that a list pattern requires is somewhere in `list`.
pub(super) fn has_all_parts<'a>(pattern: &'a Pattern, list: &Term<'a>, budget: &Budget) -> bool {
    match &pattern.unnamed().kind {
        Kind::Items(items) => {
            items.required_parts().all(|part| any_may_match(list.items(), part, budget))
                && items.rest.as_ref().is_none_or(|rest| has_all_parts(rest, list, budget))
        }
        Kind::Concat(_) | Kind::Subsequence { .. } | Kind::Permutation(_) => {
            pattern.unnamed().inner().all(|inner| has_all_parts(inner, list, budget))
        }
        _ => true,
    }
}
