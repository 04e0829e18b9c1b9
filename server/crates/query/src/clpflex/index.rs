//! An index on an element that is searched again and again, as the second document of a join is.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::pattern::{Kind, Pattern};
use crate::sample::{NodeId, Sample};
use crate::{Budget, Stop};

/// Building an index costs about as much as this many searches.
const SEARCHES_BEFORE_INDEX: usize = 4;
/// A smaller element is searched as fast without.
const FEWEST_NODES: usize = 128;

#[derive(Default)]
struct Index {
    searches: usize,
    /// The hash of each atom below the element, with the child that holds it. Sorted.
    atoms: Vec<(u64, NodeId)>,
}

/// By document and element.
#[derive(Default)]
pub(super) struct Indices(FxHashMap<(u32, NodeId), Index>);

/// The `item` of a pattern `name(_, item, _)`.
pub(super) fn searched_item(pattern: &Pattern) -> Option<&Pattern> {
    let Kind::Element(element) = &pattern.kind else { return None };
    let Kind::Concat(segments) = &element.children.kind else { return None };
    // Lowering joins neighbouring terms, so a list between two segments is between two variables.
    let [_, Pattern { kind: Kind::Items(items), .. }, _] = &segments[..] else { return None };
    if let [item] = &items.parts[..] { Some(item) } else { None }
}

fn atom(pattern: &Pattern) -> Option<&str> {
    let Kind::Element(element) = &pattern.kind else { return None };
    let is_bare = matches!(&element.children.kind, Kind::Items(items) if items.parts.is_empty());
    element.name.literal().filter(|_| is_bare)
}

impl Indices {
    /// The only children of the element that `item` can match, in order; nothing if any may.
    pub(super) fn candidates(
        &mut self,
        (document, id): (u32, NodeId),
        sample: &Sample,
        item: &Pattern,
        budget: &Budget,
    ) -> Result<Option<impl Iterator<Item = NodeId>>, Stop> {
        let size = sample.subtree_size(id);
        let mut wanted = item.walk().filter_map(atom).peekable();
        if size < FEWEST_NODES || size > budget.limits().values / 2 || wanted.peek().is_none() {
            return Ok(None);
        }
        let Index { searches, atoms } = self.0.entry((document, id)).or_default();
        *searches += 1;
        if *searches < SEARCHES_BEFORE_INDEX {
            return Ok(None);
        } else if *searches == SEARCHES_BEFORE_INDEX {
            for child in sample.children(id) {
                let leaves =
                    sample.subtree(child, None).filter(|&it| sample.children(it).next().is_none());
                let names =
                    leaves.filter_map(|leaf| sample.tag(leaf).or_else(|| sample.text(leaf)));
                atoms.extend(names.map(|name| (FxBuildHasher.hash_one(name), child)));
            }
            budget.hold(atoms.len())?;
            atoms.sort_unstable();
            atoms.dedup();
        }
        let holding = |name: &str| {
            let hash = FxBuildHasher.hash_one(name);
            &atoms
                [atoms.partition_point(|it| it.0 < hash)..atoms.partition_point(|it| it.0 <= hash)]
        };
        let fewest = wanted.map(holding).min_by_key(|entries| entries.len());
        Ok(fewest.map(|entries| entries.iter().map(|&(_, child)| child)))
    }
}
