//! Spreads work over all cores.

use rayon::prelude::*;

/// Calls `work` on each item. The results are in the order of `items`.
pub(crate) fn map_in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    if items.len() > 1
        && let Ok(pool) = rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_SIZE).build()
    {
        return pool.install(|| items.par_iter().map(&work).collect());
    }
    items.iter().map(work).collect()
}
