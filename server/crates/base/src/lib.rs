//! What the rules and the editor features both build on: the open [`Document`], its [`settings`],
//! the [`Context`] that carries them, the [`Diagnostic`] type, and [`edits`] that keep a template's
//! nesting.

mod cache;
mod codes;
mod context;
mod diagnostic;
mod document;
pub mod edits;
mod file_type;
mod files;
pub mod haskell;
mod project;
mod rule;
pub mod settings;
pub mod yesod;

pub use codes::{CODES, unknown_code_message};
pub use context::{BlockContext, Context};
pub use diagnostic::{Diagnostic, Target};
pub use document::Document;
pub use file_type::{Contents, FileType};
pub use files::{FileError, Files, NoFiles, ReadError};
pub use project::Project;
pub use rule::{Example, Rule, Severity};
