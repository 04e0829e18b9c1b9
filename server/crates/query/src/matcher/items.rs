//! Matches a list whose parts each take one item.
//!
//! A part takes an item only if the later parts can still get theirs, so a list that cannot match
//! fails without trying every arrangement.

use std::ops::Range;
use std::sync::Arc;

use super::assignment::first_unassigned;
use super::backtrack::{Flow, Matcher, Next};
use super::filter::{has_all_parts, may_match};
use super::node_test::NodeTest;
use super::sequences::LengthBounds;
use crate::pattern::{Items, Kind, Pattern};
use crate::value::term::{Slice, Term, TermIter};

/// From this many parts on, a dead end costs more than an exact test of each candidate.
const MANY_PARTS: usize = 4;

/// In a list up to this length, trying each item costs less than listing each part's candidates.
const MAX_SHORT_LIST_LEN: usize = 24;

/// The state of assigning one list's items to parts.
struct Selection<'s, 'a> {
    items: &'a Items,
    list: &'s Slice<'a>,
    /// For each part, the indices of the items that it may take, ascending.
    candidates: &'s [Vec<usize>],
    /// For each part so far, the item that it took.
    chosen: Vec<Option<usize>>,
    taken: Vec<bool>,
}

impl Selection<'_, '_> {
    /// Returns the first index that the next part may take.
    fn position(&self) -> usize {
        if !self.items.ordered {
            return 0;
        }
        self.chosen.iter().rev().flatten().next().map_or(0, |last| last + 1)
    }

    /// Returns the items that a part must not match if it took none.
    fn gap_of(&self, part: usize) -> Range<usize> {
        if !self.items.ordered {
            return 0..self.taken.len();
        }
        let before = self.chosen[..part].iter().rev().flatten().next();
        let after = self.chosen[part..].iter().flatten().next();
        before.map_or(0, |index| index + 1)..after.copied().unwrap_or(self.taken.len())
    }

    fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.taken.len()).filter(|&index| !self.taken[index])
    }

    /// Returns the candidates of each required part that has not chosen yet.
    fn open_candidates(&self) -> Vec<&[usize]> {
        (self.chosen.len()..self.items.parts.len())
            .filter(|&part| self.items.parts[part].is_required())
            .map(|part| self.candidates[part].as_slice())
            .collect()
    }
}

impl<'a> Matcher<'a> {
    pub(super) fn match_items(
        &mut self,
        items: &'a Items,
        list: &Term<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        if self.is_simple_subsequence(items) && list.items().nth(MAX_SHORT_LIST_LEN).is_none() {
            return self.match_in_order(&items.parts, list.items(), next);
        }
        let list = &list.to_slice();
        let length = list.items().len();
        if items.rest.is_none() && length > items.parts.len() {
            return Flow::Continue(());
        }
        if items.rest.as_ref().is_some_and(|rest| !self.rest_may_match(items, rest, list)) {
            return Flow::Continue(());
        }
        let mut candidates = Vec::with_capacity(items.parts.len());
        for part in &items.parts {
            let found = self.candidates(items, part, list);
            self.step()?;
            if found.is_empty() && part.is_required() {
                return Flow::Continue(());
            }
            candidates.push(found);
        }
        if items.ordered {
            leave_room_for_later_parts(items, &mut candidates);
        }
        let chosen = Vec::with_capacity(items.parts.len());
        let taken = vec![false; length];
        self.select(&mut Selection { items, list, candidates: &candidates, chosen, taken }, next)
    }

    /// Whether `items` is a few required parts in order, among other items that do not matter.
    #[inline]
    fn is_simple_subsequence(&self, items: &Items) -> bool {
        items.ordered
            && !self.distinct
            && items.parts.len() < MANY_PARTS
            && items.parts.iter().all(Pattern::is_required)
            && items.rest.as_deref().is_some_and(|rest| self.is_ignored(rest))
    }

    #[inline]
    fn is_ignored(&self, rest: &Pattern) -> bool {
        matches!(rest.kind, Kind::Any) && !self.is_focus(rest)
    }

    fn match_in_order(
        &mut self,
        parts: &'a [Pattern],
        mut items: TermIter<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        let Some((part, later)) = parts.split_first() else { return next(self) };
        let name = part.element_name();
        while let Some(item) = items.next() {
            if name.is_some_and(|name| item.name() != Some(name)) {
                continue;
            }
            // Avoid enumerating a part's many matches if the later parts have no items.
            if !later.is_empty() && !matches_at_most_once(part) && !self.may_follow(later, &items) {
                break;
            }
            self.match_term(part, &item, &mut |matcher| {
                matcher.match_in_order(later, items.clone(), next)
            })?;
        }
        Flow::Continue(())
    }

    fn may_follow(&self, parts: &'a [Pattern], items: &TermIter<'a>) -> bool {
        let mut remaining = items.clone();
        parts.iter().all(|part| remaining.any(|item| may_match(part, &item, self.budget)))
    }

    fn rest_may_match(&self, items: &'a Items, rest: &'a Pattern, list: &Slice<'a>) -> bool {
        LengthBounds::of_items(items).contains(list.items().len())
            && has_all_parts(rest, &Term::Slice(list.clone()), self.budget)
    }

    /// Returns the indices in `list` that `part`, one of `items`, may take.
    fn candidates(&mut self, items: &Items, part: &'a Pattern, list: &Slice<'a>) -> Vec<usize> {
        let list = list.items();
        if matches!(part.kind, Kind::Without(_)) || self.budget.spend(list.len()).is_err() {
            return Vec::new();
        }
        // A negation cannot be tested yet, because later bindings can change its result.
        let is_exact =
            items.parts.len() >= MANY_PARTS && !part.contains(&|inner| !inner.is_required());
        let test = match list {
            [Term::Node(sample, _), ..] if list.len() > MAX_SHORT_LIST_LEN => {
                Some((*sample, NodeTest::new(part, sample, &self.bound)))
            }
            _ => None,
        };
        let mut candidates = Vec::new();
        for (index, item) in list.iter().enumerate() {
            if let (Term::Node(own_sample, id), Some((sample, test))) = (item, &test)
                && Arc::ptr_eq(own_sample, sample)
                && !test.passes(sample, *id)
            {
                continue;
            }
            let is_candidate = if is_exact {
                self.matches(part, item)
            } else {
                may_match(part, item, self.budget)
            };
            if is_candidate {
                candidates.push(index);
            }
        }
        candidates
    }

    /// Tries each item for the next part.
    fn select(&mut self, selection: &mut Selection<'_, 'a>, next: Next<'_, 'a>) -> Flow {
        let Selection { items, list, candidates, .. } = *selection;
        let index = selection.chosen.len();
        let Some(part) = items.parts.get(index) else {
            return self.finish(selection, next);
        };
        let mut remaining = items.parts[index..].iter().chain(items.rest.as_deref());
        if remaining.all(|part| self.needs_one_match(part)) {
            let found = self.succeeds(|matcher, next| matcher.select(selection, next));
            return if found { next(self) } else { Flow::Continue(()) };
        }
        if !items.ordered
            && index + 1 < items.parts.len()
            && first_unassigned(&selection.open_candidates(), &selection.taken, self.budget)
                .is_some()
        {
            return self.step();
        }
        let position = selection.position();
        let first = candidates[index].partition_point(|&item| item < position);
        for &item in &candidates[index][first..] {
            if items.ordered && items.rest.is_none() && item != position {
                break;
            }
            if std::mem::replace(&mut selection.taken[item], true) {
                continue;
            }
            selection.chosen.push(Some(item));
            let flow = self.match_term(part, &list.items()[item], &mut |matcher| {
                matcher.select(selection, next)
            });
            selection.chosen.pop();
            selection.taken[item] = false;
            flow?;
        }
        if !part.is_required() {
            selection.chosen.push(None);
            let flow = self.nested(|matcher| matcher.select(selection, next));
            selection.chosen.pop();
            flow?;
        }
        Flow::Continue(())
    }

    /// Checks the parts that took no item, and the items that no part took.
    fn finish(&mut self, selection: &Selection<'_, 'a>, next: Next<'_, 'a>) -> Flow {
        for (index, part) in selection.items.parts.iter().enumerate() {
            if let (Kind::Optional(inner) | Kind::Without(inner), None) =
                (&part.kind, selection.chosen[index])
            {
                for item in selection.gap_of(index).filter(|&item| !selection.taken[item]) {
                    self.step()?;
                    if self.matches(inner, &selection.list.items()[item]) {
                        return Flow::Continue(());
                    }
                }
            }
        }
        match selection.items.rest.as_deref() {
            None if selection.free().next().is_some() => Flow::Continue(()),
            Some(rest) if !self.is_ignored(rest) => {
                let _ = self.budget.spend(selection.taken.len());
                self.match_term(rest, &selection.list.pick(selection.free()), next)
            }
            _ => next(self),
        }
    }
}

/// Whether a pattern matches in one way at most. It returns `false` when in doubt.
fn matches_at_most_once(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Any | Kind::Equal(_) | Kind::Variable { inner: None, .. } => true,
        Kind::Text(inner) => matches_at_most_once(inner),
        Kind::Items(items) => {
            items.rest.is_none()
                && items.parts.len() < 2
                && items.parts.iter().all(matches_at_most_once)
        }
        Kind::Element(element) => [&element.children, &element.attributes, &element.name]
            .into_iter()
            .all(matches_at_most_once),
        _ => false,
    }
}

/// Drops the candidates of ordered parts that are too far right for the later parts to follow.
fn leave_room_for_later_parts(items: &Items, candidates: &mut [Vec<usize>]) {
    let mut limit = usize::MAX;
    for (part, candidates) in items.parts.iter().zip(candidates).rev() {
        candidates.truncate(candidates.partition_point(|&item| item < limit));
        if part.is_required() {
            limit = candidates.last().copied().unwrap_or(0);
        }
    }
}
