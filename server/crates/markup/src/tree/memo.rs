//! A cache for one value computed from a subtree.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

struct Entry {
    key: u64,
    value: Arc<dyn Any + Send + Sync>,
}

/// Caches one result. It lives as long as its subtree, so it survives edits elsewhere.
#[derive(Default)]
pub struct Memo(Mutex<Option<Entry>>);

impl Memo {
    /// Returns the cached result if it was computed under `key`. Otherwise computes and caches one.
    ///
    /// `key` must cover everything outside the subtree that the result depends on.
    pub fn get_or_compute<T: Any + Send + Sync>(
        &self,
        key: u64,
        compute: impl FnOnce() -> Arc<T>,
    ) -> Arc<T> {
        if let Some(cached) = self.get(key) {
            return cached;
        }
        let result = compute();
        *self.slot() = Some(Entry { key, value: result.clone() });
        result
    }

    fn get<T: Any + Send + Sync>(&self, key: u64) -> Option<Arc<T>> {
        let slot = self.slot();
        let entry = slot.as_ref().filter(|entry| entry.key == key)?;
        entry.value.clone().downcast().ok()
    }

    fn slot(&self) -> MutexGuard<'_, Option<Entry>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
