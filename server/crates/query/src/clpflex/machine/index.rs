//! Indexes the atoms in an element that is searched repeatedly, such as the second document of a
//! join.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::clpflex::store::NodeRef;
use crate::pattern::{Kind, Pattern};
use crate::sample::{NodeId, Sample};
use crate::{Budget, Stop};

/// Building an index costs about as much as this many searches.
const SEARCHES_BEFORE_INDEX: usize = 4;
/// An element with fewer nodes is searched as fast without an index.
const MIN_INDEXED_NODES: usize = 128;

/// The index of each element that has been searched.
#[derive(Default)]
pub(super) struct AtomIndices(FxHashMap<NodeRef, AtomIndex>);

#[derive(Default)]
struct AtomIndex {
    search_count: usize,
    /// The hash of each atom inside the element, with the child that contains it. Sorted.
    entries: Vec<(u64, NodeId)>,
}

impl AtomIndices {
    /// Returns the children of `element` that `pattern` may match, in document order. Returns
    /// `None` if there is no index to narrow them down.
    pub(super) fn candidates(
        &mut self,
        element: NodeRef,
        sample: &Sample,
        pattern: &Pattern,
        budget: &Budget,
    ) -> Result<Option<impl Iterator<Item = NodeId>>, Stop> {
        let size = sample.subtree_size(element.id);
        let fits_in_memory = size <= budget.limits().values / 2;
        let mut atoms = pattern.walk().filter_map(as_atom).peekable();
        if size < MIN_INDEXED_NODES || !fits_in_memory || atoms.peek().is_none() {
            return Ok(None);
        }
        let index = self.0.entry(element).or_default();
        index.search_count += 1;
        if index.search_count < SEARCHES_BEFORE_INDEX {
            return Ok(None);
        }
        if index.search_count == SEARCHES_BEFORE_INDEX {
            index.build(sample, element.id, budget)?;
        }
        let rarest = atoms.map(|atom| index.lookup(atom)).min_by_key(|entries| entries.len());
        Ok(rarest.map(|entries| entries.iter().map(|&(_, child)| child)))
    }
}

impl AtomIndex {
    fn build(&mut self, sample: &Sample, element: NodeId, budget: &Budget) -> Result<(), Stop> {
        for child in sample.children(element) {
            let atoms = sample
                .subtree(child, None)
                .filter(|&node| sample.children(node).next().is_none())
                .filter_map(|leaf| sample.tag(leaf).or_else(|| sample.text(leaf)));
            self.entries.extend(atoms.map(|atom| (FxBuildHasher.hash_one(atom), child)));
        }
        budget.hold(self.entries.len())?;
        self.entries.sort_unstable();
        self.entries.dedup();
        Ok(())
    }

    fn lookup(&self, atom: &str) -> &[(u64, NodeId)] {
        let wanted = FxBuildHasher.hash_one(atom);
        let start = self.entries.partition_point(|&(hash, _)| hash < wanted);
        let end = self.entries.partition_point(|&(hash, _)| hash <= wanted);
        &self.entries[start..end]
    }
}

/// Returns the `child` of a pattern `name(_, child, _)`.
pub(super) fn searched_child(pattern: &Pattern) -> Option<&Pattern> {
    let Kind::Element(element) = &pattern.kind else { return None };
    let Kind::Concat(segments) = &element.children.kind else { return None };
    // Lowering merges adjacent terms into one list, so the segments around a list are variables.
    let [_, Pattern { kind: Kind::Items(items), .. }, _] = &segments[..] else { return None };
    let [child] = &items.parts[..] else { return None };
    Some(child)
}

fn as_atom(pattern: &Pattern) -> Option<&str> {
    let Kind::Element(element) = &pattern.kind else { return None };
    match &element.children.kind {
        Kind::Items(items) if items.parts.is_empty() => element.name.literal(),
        _ => None,
    }
}
