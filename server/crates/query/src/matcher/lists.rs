//! Matching lists. A part takes an item only if the later parts can still be served, so a list
//! that cannot match fails without trying arrangements.

use std::ops::Range;
use std::sync::Arc;

use super::assignment::first_unserved;
use super::filter::may_match;
use super::sieve::Sieve;
use super::term::{Iter, Slice, Term};
use super::{Flow, Matcher, Next};
use crate::Value;
use crate::pattern::{Items, Kind, Pattern};

/// From this many parts on, a dead end costs more than an exact test of each candidate.
const MANY_PARTS: usize = 4;

/// In a list up to this length, trying each item costs less than planning does.
const SHORT_LIST: usize = 24;

/// The state of handing out one list's items.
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
    /// Where the next part's item may start.
    fn position(&self) -> usize {
        let last = self.chosen.iter().rev().flatten().next();
        last.filter(|_| self.items.ordered).map_or(0, |last| last + 1)
    }

    /// The items among which a part that took none must find no match.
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
}

impl<'a> Matcher<'a> {
    pub(super) fn items(&mut self, items: &'a Items, list: &Term<'a>, next: Next<'_, 'a>) -> Flow {
        let ignores_rest =
            |rest: &Pattern| matches!(rest.kind, Kind::Any) && !std::ptr::eq(rest, self.focus);
        let is_simple = items.ordered
            && !self.distinct
            && items.parts.len() < MANY_PARTS
            && items.parts.iter().all(Pattern::is_required)
            && items.rest.as_deref().is_some_and(ignores_rest);
        if is_simple && list.items().nth(SHORT_LIST).is_none() {
            return self.in_order(&items.parts, list.items(), next);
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
            let found = self.candidates(part, list, items.parts.len() >= MANY_PARTS);
            self.step()?;
            if found.is_empty() && part.is_required() {
                return Flow::Continue(());
            }
            candidates.push(found);
        }
        if items.ordered {
            leave_room_for_later_parts(items, &mut candidates);
        }
        let (chosen, taken) = (Vec::with_capacity(items.parts.len()), vec![false; length]);
        self.select(&mut Selection { items, list, candidates: &candidates, chosen, taken }, next)
    }

    fn in_order(&mut self, parts: &'a [Pattern], mut items: Iter<'a>, next: Next<'_, 'a>) -> Flow {
        let Some((part, later)) = parts.split_first() else { return next(self) };
        let name = part.element_name();
        while let Some(item) = items.next() {
            if name.is_some_and(|name| item.name() != Some(name)) {
                continue;
            }
            // A part with many ways to match must not be searched if the later ones have no item.
            if !later.is_empty() && !is_narrow(part) {
                let mut remaining = items.clone();
                if !later
                    .iter()
                    .all(|part| remaining.any(|item| may_match(part, &item, self.budget)))
                {
                    break;
                }
            }
            self.term(part, &item, &mut |matcher| matcher.in_order(later, items.clone(), next))?;
        }
        Flow::Continue(())
    }

    fn rest_may_match(&self, items: &'a Items, rest: &'a Pattern, list: &Slice<'a>) -> bool {
        let required = items.parts.iter().filter(|part| part.is_required()).count();
        let (least, most) = length_bounds(rest);
        (least + required..=most.saturating_add(items.parts.len())).contains(&list.items().len())
            && super::filter::has_all_parts(rest, &Term::Slice(list.clone()), self.budget)
    }

    fn candidates(&mut self, part: &'a Pattern, list: &Slice<'a>, exact: bool) -> Vec<usize> {
        if matches!(part.kind, Kind::Without(_)) || self.budget.spend(list.items().len()).is_err() {
            return Vec::new();
        }
        // What is negated may match now and no longer once more variables are bound.
        let exact = exact && !part.holds(&|inner| !inner.is_required());
        let sieve = match list.items() {
            [Term::Node(sample, _), ..] if list.items().len() > SHORT_LIST => {
                Some((*sample, Sieve::new(part, sample, &self.bound)))
            }
            _ => None,
        };
        let is_sifted = |item: &Term| match (item, &sieve) {
            (Term::Node(own, id), Some((sample, sieve))) => {
                Arc::ptr_eq(own, sample) && !sieve.passes(sample, *id)
            }
            _ => false,
        };
        let mut fits = |item| match exact {
            _ if is_sifted(item) => false,
            true => self.matches(part, item),
            false => may_match(part, item, self.budget),
        };
        (0..list.items().len()).filter(|&index| fits(&list.items()[index])).collect()
    }

    fn select(&mut self, selection: &mut Selection<'_, 'a>, next: Next<'_, 'a>) -> Flow {
        let Selection { items, list, candidates, .. } = *selection;
        let index = selection.chosen.len();
        let Some(part) = items.parts.get(index) else {
            return self.finish(selection, next);
        };
        if items.parts[index..].iter().chain(items.rest.as_deref()).all(|part| self.is_silent(part))
        {
            let found = self.succeeds(|matcher, next| matcher.select(selection, next));
            return if found { next(self) } else { Flow::Continue(()) };
        }
        if !items.ordered && index + 1 < items.parts.len() {
            let later = (index..items.parts.len()).filter(|&part| items.parts[part].is_required());
            let later: Vec<&[usize]> = later.map(|part| candidates[part].as_slice()).collect();
            if first_unserved(&later, &selection.taken, self.budget).is_some() {
                return self.step();
            }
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
            let flow = self
                .term(part, &list.items()[item], &mut |matcher| matcher.select(selection, next));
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
            Some(rest) if !matches!(rest.kind, Kind::Any) || std::ptr::eq(rest, self.focus) => {
                let _ = self.budget.spend(selection.taken.len());
                self.term(rest, &selection.list.pick(selection.free()), next)
            }
            _ => next(self),
        }
    }

    pub(super) fn concat(
        &mut self,
        segments: &'a [Pattern],
        list: &Slice<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        let length = list.items().len();
        let Some((first, later)) = segments.split_first() else {
            return if length == 0 { next(self) } else { Flow::Continue(()) };
        };
        let (least, most) = length_bounds(first);
        let (later_least, later_most) = total_bounds(later);
        let Some(room) = length.checked_sub(later_least) else {
            return Flow::Continue(());
        };
        // With several cuts to come, a cut that leaves them too little must not be searched.
        let is_wide = later.len() > MANY_PARTS;
        for cut in least.max(length.saturating_sub(later_most))..=most.min(room) {
            let tail = list.cut(cut..length);
            if is_wide
                && !super::filter::has_segments(later, &Term::Slice(tail.clone()), self.budget)
            {
                break;
            }
            self.term(first, &Term::Slice(list.cut(0..cut)), &mut |matcher| {
                matcher.concat(later, &tail, next)
            })?;
        }
        Flow::Continue(())
    }

    pub(super) fn subsequences(
        &mut self,
        chosen: &'a Pattern,
        rest: &'a Pattern,
        list: &Slice<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        let length = list.items().len();
        let most = length_bounds(chosen).1;
        let mut indices: Vec<usize> = Vec::new();
        loop {
            let _ = self.budget.spend(length);
            self.term(chosen, &list.pick(indices.iter().copied()), &mut |matcher| {
                let others = (0..length).filter(|index| indices.binary_search(index).is_err());
                matcher.term(rest, &list.pick(others), next)
            })?;
            // The next set of indices in lexicographic order.
            let mut following = indices.last().map_or(0, |last| last + 1);
            while following >= length || indices.len() >= most {
                let Some(last) = indices.pop() else { return Flow::Continue(()) };
                following = last + 1;
            }
            indices.push(following);
        }
    }

    pub(super) fn permutations(
        &mut self,
        inner: &'a Pattern,
        list: &Slice<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        let mut order: Vec<usize> = (0..list.items().len()).collect();
        let (least, most) = length_bounds(inner);
        if !(least..=most).contains(&order.len()) {
            return Flow::Continue(());
        }
        loop {
            let _ = self.budget.spend(order.len());
            self.term(inner, &list.pick(order.iter().copied()), next)?;
            // The next order in lexicographic order.
            let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else {
                return Flow::Continue(());
            };
            let larger = order.iter().rposition(|&index| index > order[pivot]).unwrap_or(pivot);
            order.swap(pivot, larger);
            order[pivot + 1..].reverse();
        }
    }
}

/// Whether a pattern matches in one way at most, as far as a glance tells.
fn is_narrow(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Any | Kind::Equal(_) | Kind::Variable { inner: None, .. } => true,
        Kind::Text(inner) => is_narrow(inner),
        Kind::Items(items) => {
            items.rest.is_none() && items.parts.len() < 2 && items.parts.iter().all(is_narrow)
        }
        Kind::Element(element) => {
            [&element.children, &element.attributes, &element.name].into_iter().all(is_narrow)
        }
        _ => false,
    }
}

/// Drops the candidates of ordered parts that lie too far right for the later parts to follow.
fn leave_room_for_later_parts(items: &Items, candidates: &mut [Vec<usize>]) {
    let mut limit = usize::MAX;
    for (part, candidates) in items.parts.iter().zip(candidates).rev() {
        candidates.truncate(candidates.partition_point(|&item| item < limit));
        if part.is_required() {
            limit = candidates.last().copied().unwrap_or(0);
        }
    }
}

/// The least and the greatest length of a list that matches.
pub(crate) fn length_bounds(pattern: &Pattern) -> (usize, usize) {
    match &pattern.unnamed().kind {
        Kind::Equal(Value::Text(text)) => (text.chars().count(), text.chars().count()),
        Kind::Equal(Value::List(items)) => (items.len(), items.len()),
        Kind::Items(items) => {
            let required = items.parts.iter().filter(|part| part.is_required()).count();
            let (least, most) = items.rest.as_deref().map_or((0, 0), length_bounds);
            (required + least, most.saturating_add(items.parts.len()))
        }
        Kind::Concat(segments) => total_bounds(segments),
        Kind::Subsequence { chosen, rest } => total_bounds([&**chosen, &**rest]),
        Kind::Permutation(inner) => length_bounds(inner),
        _ => (0, usize::MAX),
    }
}

fn total_bounds<'p>(patterns: impl IntoIterator<Item = &'p Pattern>) -> (usize, usize) {
    let bounds = patterns.into_iter().map(length_bounds);
    bounds.fold((0, 0), |total, bounds| (total.0 + bounds.0, total.1.saturating_add(bounds.1)))
}
