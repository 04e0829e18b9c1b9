//! Samples that were read, kept until their files change.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use offside_ide::FileError;
use offside_query::sample::{Loaded, Options};

use super::Stamp;

type Outcome = Result<Arc<Loaded>, FileError>;
type Entries = HashMap<(PathBuf, Options), (Stamp, Arc<OnceLock<Outcome>>)>;

#[derive(Default)]
pub(crate) struct SampleCache(Mutex<Entries>);

impl SampleCache {
    /// The sample as it was at `stamp`. Of several who ask at once, one reads and the others wait.
    pub(super) fn get(
        &self,
        path: &Path,
        options: &Options,
        stamp: Stamp,
        read: impl FnOnce() -> Outcome,
    ) -> Outcome {
        let cell = {
            let mut entries = self.entries();
            let entry =
                entries.entry((path.to_owned(), *options)).or_insert((stamp, Arc::default()));
            if entry.0 != stamp {
                *entry = (stamp, Arc::default());
            }
            entry.1.clone()
        };
        cell.get_or_init(read).clone()
    }

    pub(crate) fn retain(&self, is_needed: impl Fn(&Path) -> bool) {
        self.entries().retain(|(path, _), _| is_needed(path));
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
