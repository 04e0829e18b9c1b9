//! Runs the rules over a document.
//!
//! [`walk`] caches what the rules report on each run of siblings in that run, so after an edit only
//! the path to the edit is checked again. What needs more than a subtree is finished for each block:
//! the ids in [`ids`], and the few tokens that a rule asked to revisit. [`pipeline`] then applies the
//! same levels and suppression comments to every language. Fixes are built only on request.

mod fix_all;
mod fixes;
mod ids;
mod pipeline;
mod summary;
mod walk;

pub use fix_all::fix_all;
pub use fixes::{QuickFix, quick_fixes};
#[cfg(test)]
pub(crate) use fixes::{Wanted, fixes};
#[cfg(test)]
pub(crate) use pipeline::unfiltered;
pub use pipeline::{diagnostics, has_errors, query_diagnostic, refusals, slow_diagnostics};
