//! Checks and editor features as plain functions.
//!
//! A feature takes a [`Context`] and perhaps a byte offset, and gives plain data. The editor and
//! the commands call the same ones.

mod check;
mod context;
mod data;
mod document;
mod features;
mod file_type;
pub mod hamlet;
pub mod html;
pub mod import;
mod markdown;
pub mod patterns;
mod programs;
pub mod rules;
pub mod settings;
mod templates;
#[cfg(test)]
mod testing;

use offside_query::spelling;

pub use check::fix_all;
pub use context::{Context, FileError, Files, NoFiles};
pub use data::*;
pub use document::Document;
pub use features::*;
pub use file_type::FileType;
pub use offside_text::edit::TextEdit;
pub use offside_text::position::{Location, Point, Points};
pub use templates::{BlockTree, format, indent_new_line, render, trees};
