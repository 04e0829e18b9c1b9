//! Tests by bipartite matching whether each unordered part can take an item of its own.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Budget;

/// Assigns each part one of its `candidates` that is not `taken`, and returns the first part that
/// is left without an item.
pub(crate) fn first_unassigned(
    candidates: &[&[usize]],
    taken: &[bool],
    budget: &Budget,
) -> Option<usize> {
    let mut assignment = Assignment { candidates, taken, budget, owners: FxHashMap::default() };
    (0..candidates.len()).find(|&part| {
        budget.spend(candidates.len()).is_err()
            || assignment.is_contested(part) && !assignment.assign(part, &mut FxHashSet::default())
    })
}

struct Assignment<'a> {
    candidates: &'a [&'a [usize]],
    taken: &'a [bool],
    budget: &'a Budget<'a>,
    /// For each assigned item, its part.
    owners: FxHashMap<usize, usize>,
}

impl<'a> Assignment<'a> {
    fn free_items(&self, part: usize) -> impl Iterator<Item = usize> + use<'a> {
        let taken = self.taken;
        self.candidates[part].iter().copied().filter(move |&item| !taken[item])
    }

    /// Whether `part` has fewer free items than there are parts, so the others could take them all.
    fn is_contested(&self, part: usize) -> bool {
        self.free_items(part).nth(self.candidates.len() - 1).is_none()
    }

    /// Finds an item for `part`, moving other parts to other items where that helps.
    fn assign(&mut self, part: usize, tried: &mut FxHashSet<usize>) -> bool {
        if self.budget.spend(self.candidates[part].len()).is_err() {
            return false;
        }
        let unowned = self.free_items(part).find(|item| !self.owners.contains_key(item));
        let item = unowned.or_else(|| {
            self.free_items(part)
                .find(|&item| tried.insert(item) && self.assign(self.owners[&item], tried))
        });
        let Some(item) = item else { return false };
        self.owners.insert(item, part);
        true
    }
}
