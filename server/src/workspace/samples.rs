//! Caches parsed samples until their files change.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use offside_ide::ReadError;
use offside_query::sample::{Loaded, Options};

use super::FileStamp;

type LoadResult = Result<Arc<Loaded>, ReadError>;
type Entries = HashMap<(PathBuf, Options), CacheEntry>;

struct CacheEntry {
    stamp: FileStamp,
    sample: Arc<OnceLock<LoadResult>>,
}

impl CacheEntry {
    fn empty(stamp: FileStamp) -> CacheEntry {
        CacheEntry { stamp, sample: Arc::default() }
    }
}

#[derive(Default)]
pub(crate) struct SampleCache(Mutex<Entries>);

impl SampleCache {
    /// Returns the sample as it was at `stamp`. If several threads ask at once, one loads it and
    /// the others wait.
    pub(super) fn get_or_load(
        &self,
        path: &Path,
        options: &Options,
        stamp: FileStamp,
        load: impl FnOnce() -> LoadResult,
    ) -> LoadResult {
        // The cache is unlocked while the sample loads.
        let sample = {
            let mut entries = self.entries();
            let key = (path.to_owned(), *options);
            let entry = entries.entry(key).or_insert_with(|| CacheEntry::empty(stamp));
            if entry.stamp != stamp {
                *entry = CacheEntry::empty(stamp);
            }
            entry.sample.clone()
        };
        sample.get_or_init(load).clone()
    }

    pub(crate) fn retain(&self, is_needed: impl Fn(&Path) -> bool) {
        self.entries().retain(|(path, _), _| is_needed(path));
    }

    pub(crate) fn clear(&self) {
        self.entries().clear();
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
