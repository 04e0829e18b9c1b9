//! Turns a join within one query term into a join of tables, which can use hashing.
//!
//! `db{{ a{ var X }, b{ var X } }}` becomes `var P ~> db{{ a{ var X } }}` and
//! `var P ~> db{{ b{ var X } }}`, where the new variable `P` keeps both parts under one parent.
//!
//! No two parts may match the same child. In a document, each part gets another variable for the
//! position of its child, so that the join can check this. Constructed terms have no positions, so
//! a pattern for them is split only if its parts have different labels.

use rustc_hash::FxHashSet;

use super::ast::Slot;
use crate::pattern::{self, Pattern};

pub(super) struct Splitter {
    /// The slot for `P`. The slots for the children's positions follow it.
    pub(super) parent_slot: Slot,
    /// Whether the pattern runs on documents.
    pub(super) has_positions: bool,
}

pub(super) struct SplitPattern {
    pub(super) parts: Vec<Pattern>,
    /// Whether the parts must match children in this order.
    pub(super) is_ordered: bool,
}

impl SplitPattern {
    fn map(self, wrap: impl Fn(Pattern) -> Pattern) -> SplitPattern {
        SplitPattern { parts: self.parts.into_iter().map(wrap).collect(), ..self }
    }
}

impl Splitter {
    /// Returns `None` if `pattern` contains no join, or one that cannot be split.
    pub(super) fn split(&self, pattern: &Pattern) -> Option<SplitPattern> {
        match &pattern.kind {
            pattern::Kind::Descendant(inner) => Some(self.split(inner)?.map(|part| {
                Pattern::new(pattern::Kind::Descendant(Box::new(part)), pattern.range.clone())
            })),
            pattern::Kind::Element(element) => self.split_element(pattern, element),
            _ => None,
        }
    }

    fn split_element(
        &self,
        whole: &Pattern,
        element: &pattern::ElementPattern,
    ) -> Option<SplitPattern> {
        let pattern::Kind::Items(items) = &element.children.kind else { return None };
        let is_partial = items.rest.is_some();
        if !is_partial || (items.ordered && !self.has_positions) {
            return None;
        }
        if let [only] = items.parts.as_slice() {
            return Some(self.split(only)?.map(|part| with_one_child(whole, element, part)));
        }
        let can_tell_children_apart = self.has_positions || have_distinct_labels(&items.parts);
        if !can_tell_children_apart || !share_a_variable(&items.parts) {
            return None;
        }
        // What `optional` and `without` match depends on what the other parts matched or bound.
        if !whole.walk().all(Pattern::is_required) {
            return None;
        }

        let mut parts = Vec::new();
        for (index, part) in items.parts.iter().enumerate() {
            let mut child = part.clone();
            if self.has_positions {
                child = bind(self.parent_slot + 1 + index, child, whole);
            }
            parts.push(bind(self.parent_slot, with_one_child(whole, element, child), whole));
        }
        Some(SplitPattern { parts, is_ordered: items.ordered })
    }
}

/// Returns `element{{ child }}`.
fn with_one_child(whole: &Pattern, element: &pattern::ElementPattern, child: Pattern) -> Pattern {
    let is_ordered = false;
    let is_partial = true;
    Pattern::element(
        element.name.clone(),
        element.attributes.clone(),
        Pattern::items(vec![child], is_ordered, is_partial, element.children.range.clone()),
        whole.range.clone(),
    )
}

/// Returns `var Slot ~> inner`, with the range of `whole`.
fn bind(slot: Slot, inner: Pattern, whole: &Pattern) -> Pattern {
    let variable = pattern::Kind::Variable { slot, inner: Some(Box::new(inner)) };
    Pattern::new(variable, whole.range.clone())
}

fn have_distinct_labels(parts: &[Pattern]) -> bool {
    let mut labels = FxHashSet::default();
    parts.iter().all(|part| part.element_name().is_some_and(|label| labels.insert(label)))
}

fn share_a_variable(parts: &[Pattern]) -> bool {
    let mut seen = FxHashSet::default();
    parts.iter().flat_map(slots).any(|slot| !seen.insert(slot))
}

fn slots(pattern: &Pattern) -> FxHashSet<Slot> {
    let slots = pattern.walk().filter_map(|pattern| match pattern.kind {
        pattern::Kind::Variable { slot, .. } => Some(slot),
        _ => None,
    });
    slots.collect()
}
