//! A slot in which a subtree keeps what was computed from it.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

type Entry = (u64, Arc<dyn Any + Send + Sync>);

/// Holds one result. It lives as long as the subtree does, so across edits elsewhere.
#[derive(Default)]
pub struct Memo(Mutex<Option<Entry>>);

impl Memo {
    /// The kept result, if it was computed under `key`; else `compute`'s, which is kept instead.
    ///
    /// `key` must cover all that the result depends on outside the subtree.
    pub fn get_or_compute<T: Any + Send + Sync>(
        &self,
        key: u64,
        compute: impl FnOnce() -> Arc<T>,
    ) -> Arc<T> {
        let kept = self.slot().as_ref().filter(|entry| entry.0 == key).map(|entry| entry.1.clone());
        if let Some(Ok(kept)) = kept.map(Arc::downcast) {
            return kept;
        }
        let result = compute();
        *self.slot() = Some((key, result.clone()));
        result
    }

    fn slot(&self) -> MutexGuard<'_, Option<Entry>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
