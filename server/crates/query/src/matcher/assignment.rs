//! Whether unordered parts can each have an item of their own: bipartite matching.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Budget;

/// The first part that is left without an item when each takes one of its candidates that is not
/// `taken`. None if all can be served.
pub(crate) fn first_unserved(
    candidates: &[&[usize]],
    taken: &[bool],
    budget: &Budget,
) -> Option<usize> {
    // A part with as many free candidates as there are parts is served whatever the others take.
    let is_scarce = |items: &[usize]| {
        items.iter().filter(|&&item| !taken[item]).nth(candidates.len() - 1).is_none()
    };
    let mut assignment = Assignment { candidates, taken, budget, owners: FxHashMap::default() };
    (0..candidates.len()).find(|&part| {
        budget.spend(candidates.len()).is_err()
            || is_scarce(candidates[part]) && !assignment.serve(part, &mut FxHashSet::default())
    })
}

struct Assignment<'a> {
    candidates: &'a [&'a [usize]],
    taken: &'a [bool],
    budget: &'a Budget<'a>,
    owners: FxHashMap<usize, usize>,
}

impl Assignment<'_> {
    /// Finds `part` an item, moving other parts to other items where that helps.
    fn serve(&mut self, part: usize, tried: &mut FxHashSet<usize>) -> bool {
        let taken = self.taken;
        let mut free = self.candidates[part].iter().copied().filter(|&item| !taken[item]);
        if self.budget.spend(self.candidates[part].len()).is_err() {
            return false;
        }
        let unowned = free.clone().find(|item| !self.owners.contains_key(item));
        let item = unowned.or_else(|| {
            free.find(|&item| tried.insert(item) && self.serve(self.owners[&item], tried))
        });
        item.inspect(|&item| _ = self.owners.insert(item, part)).is_some()
    }
}
