//! A cache with one value of each type.

use std::any::Any;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Each entry is a `OnceLock<Arc<T>>` for a different `T`.
#[derive(Default)]
pub(crate) struct TypeCache(Mutex<Vec<Arc<dyn Any + Send + Sync>>>);

impl TypeCache {
    pub(crate) fn get_or_compute<T: Any + Send + Sync>(
        &self,
        compute: impl FnOnce() -> T,
    ) -> Arc<T> {
        // The list is unlocked while `compute` runs, since that may ask for other values.
        self.cell().get_or_init(|| Arc::new(compute())).clone()
    }

    fn cell<T: Any + Send + Sync>(&self) -> Arc<OnceLock<Arc<T>>> {
        let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(cell) = cells.iter().find_map(|cell| cell.clone().downcast().ok()) {
            return cell;
        }
        let cell = Arc::new(OnceLock::new());
        cells.push(cell.clone());
        cell
    }
}
