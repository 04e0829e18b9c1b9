//! Offside's rules, and the engine that runs them.
//!
//! | Module | Job |
//! |---|---|
//! | `check` | What a rule is given, and where it reports |
//! | `suppression` | Comments that switch rules off |
//! | `rules` | One folder for each family, one file for each rule |
//! | `dispatch` | Which rules look at what, and which hide which |
//! | `engine` | The cached walk, the pipeline of levels and suppression, and fixing |
//!
//! Each module uses only those above it.

mod check;
mod dispatch;
mod engine;
pub mod rules;
mod suppression;
#[cfg(test)]
mod tests;

pub use dispatch::samples::sample_faults;
pub use engine::{
    QuickFix, diagnostics, fix_all, has_errors, query_diagnostic, quick_fixes, refusals,
    slow_diagnostics,
};
