//! Matches patterns that split or reorder a whole list, and bounds the lengths that they accept.

use super::backtrack::{Flow, Matcher, Next};
use super::filter::has_segments;
use crate::Value;
use crate::pattern::{Items, Kind, Pattern};
use crate::value::term::{Slice, Term};

/// With more segments than this still to come, each split is filtered before it is searched.
const MAX_UNFILTERED_SEGMENTS: usize = 4;

impl<'a> Matcher<'a> {
    pub(super) fn match_concat(
        &mut self,
        segments: &'a [Pattern],
        list: &Slice<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        let length = list.items().len();
        let Some((first, later)) = segments.split_first() else {
            return if length == 0 { next(self) } else { Flow::Continue(()) };
        };
        let first_len = LengthBounds::of(first);
        let later_len = LengthBounds::of_segments(later);
        let Some(room) = length.checked_sub(later_len.min) else {
            return Flow::Continue(());
        };
        let shortest = first_len.min.max(length.saturating_sub(later_len.max));
        for split in shortest..=first_len.max.min(room) {
            let tail = list.subslice(split..length);
            if later.len() > MAX_UNFILTERED_SEGMENTS
                && !has_segments(later, &Term::Slice(tail.clone()), self.budget)
            {
                break;
            }
            self.match_term(first, &Term::Slice(list.subslice(0..split)), &mut |matcher| {
                matcher.match_concat(later, &tail, next)
            })?;
        }
        Flow::Continue(())
    }

    pub(super) fn match_subsequences(
        &mut self,
        chosen: &'a Pattern,
        rest: &'a Pattern,
        list: &Slice<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        let length = list.items().len();
        let max_count = LengthBounds::of(chosen).max;
        let mut indices: Vec<usize> = Vec::new();
        loop {
            let _ = self.budget.spend(length);
            self.match_term(chosen, &list.pick(indices.iter().copied()), &mut |matcher| {
                let others = (0..length).filter(|index| indices.binary_search(index).is_err());
                matcher.match_term(rest, &list.pick(others), next)
            })?;
            if !next_subset(&mut indices, length, max_count) {
                return Flow::Continue(());
            }
        }
    }

    pub(super) fn match_permutations(
        &mut self,
        inner: &'a Pattern,
        list: &Slice<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        let mut order: Vec<usize> = (0..list.items().len()).collect();
        if !LengthBounds::of(inner).contains(order.len()) {
            return Flow::Continue(());
        }
        loop {
            let _ = self.budget.spend(order.len());
            self.match_term(inner, &list.pick(order.iter().copied()), next)?;
            if !next_permutation(&mut order) {
                return Flow::Continue(());
            }
        }
    }
}

/// Advances to the next ascending list of at most `max_count` indices below `length`, in
/// lexicographic order. Returns `false` after the last one.
fn next_subset(indices: &mut Vec<usize>, length: usize, max_count: usize) -> bool {
    let mut following = indices.last().map_or(0, |last| last + 1);
    while following >= length || indices.len() >= max_count {
        let Some(last) = indices.pop() else { return false };
        following = last + 1;
    }
    indices.push(following);
    true
}

/// Advances to the next permutation in lexicographic order. Returns `false` after the last one.
fn next_permutation(order: &mut [usize]) -> bool {
    let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    let larger = order.iter().rposition(|&index| index > order[pivot]).unwrap_or(pivot);
    order.swap(pivot, larger);
    order[pivot + 1..].reverse();
    true
}

/// The lengths that a list can have if it matches a pattern.
#[derive(Clone, Copy)]
pub(super) struct LengthBounds {
    min: usize,
    max: usize,
}

impl LengthBounds {
    fn exactly(length: usize) -> Self {
        LengthBounds { min: length, max: length }
    }

    fn of(pattern: &Pattern) -> Self {
        match &pattern.unnamed().kind {
            Kind::Equal(Value::Text(text)) => Self::exactly(text.chars().count()),
            Kind::Equal(Value::List(items)) => Self::exactly(items.len()),
            Kind::Items(items) => Self::of_items(items),
            Kind::Concat(segments) => Self::of_segments(segments),
            Kind::Subsequence { chosen, rest } => Self::of(chosen).plus(Self::of(rest)),
            Kind::Permutation(inner) => Self::of(inner),
            _ => LengthBounds { min: 0, max: usize::MAX },
        }
    }

    pub(super) fn of_items(items: &Items) -> Self {
        let parts = LengthBounds { min: items.required_parts().count(), max: items.parts.len() };
        items.rest.as_deref().map_or(parts, |rest| parts.plus(Self::of(rest)))
    }

    fn of_segments(segments: &[Pattern]) -> Self {
        segments.iter().map(Self::of).fold(Self::exactly(0), Self::plus)
    }

    fn plus(self, other: Self) -> Self {
        LengthBounds { min: self.min + other.min, max: self.max.saturating_add(other.max) }
    }

    pub(super) fn contains(self, length: usize) -> bool {
        (self.min..=self.max).contains(&length)
    }
}
