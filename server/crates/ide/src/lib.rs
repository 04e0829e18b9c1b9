//! Editor features as plain functions.
//!
//! A feature takes a [`Context`] and often a byte offset, and returns plain data. The editor and
//! the commands call the same functions. This crate also re-exports what programs need from the
//! crates below it.

// Each group of modules imports only from the groups above it.

// What features return.
mod data;
pub mod panel;
mod rename;

// The interface between `features` and the subjects.
mod provider;

// What several subjects need.
mod hamlet_blocks;

// What several subjects share.
mod line_folds;

// The subjects. None imports another.
pub mod import;
mod messages;
mod previews;
mod routes;
mod rule_languages;
mod templates;
mod yesod;

// One function for each feature, which asks every subject.
mod features;

#[cfg(test)]
mod testing;

pub use data::*;
pub use features::*;
pub use offside_base::{
    Context, Diagnostic, Document, FileError, FileType, Files, NoFiles, ReadError, Target, settings,
};
pub use offside_html as html;
pub use offside_lint::{diagnostics, fix_all, refusals, rules, slow_diagnostics};
pub use offside_text::edit::TextEdit;
pub use offside_text::position::{Location, Point, Points};
pub use templates::{BlockTree, format, indent_new_line, render, trees};
pub use yesod::{FileRenames, SHOW_LOCATIONS, Siblings, rename_files};

/// Running a document's queries on their samples.
pub mod patterns {
    pub use offside_lint::sample_faults;
    pub use offside_runner::{Purpose, Report, Session};

    pub use crate::previews::{SHOW_RESULTS, results_text, sample_files};
}

/// Empty. It exists because released programs may import it.
pub mod hamlet {}
