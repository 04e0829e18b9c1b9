//! Checks and editor features as plain functions.
//!
//! A feature takes a [`Context`] and perhaps a byte offset, and gives plain data. The editor and
//! the commands call the same ones.

mod data;
mod features;
pub mod hamlet;
pub mod import;
mod markdown;
pub mod patterns;
mod programs;
mod templates;
#[cfg(test)]
mod testing;

pub use data::*;
pub use features::*;
pub use offside_base::{
    Context, Diagnostic, Document, FileError, FileType, Files, NoFiles, Target, settings,
};
pub use offside_html as html;
pub use offside_lint::{diagnostics, fix_all, refusals, rules, slow_diagnostics};
pub use offside_text::edit::TextEdit;
pub use offside_text::position::{Location, Point, Points};
pub use templates::{BlockTree, format, indent_new_line, render, trees};
