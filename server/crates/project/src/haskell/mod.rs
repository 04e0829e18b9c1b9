//! What a Haskell module declares and loads. Ranges are byte offsets in the module.
//!
//! This is not a full parser. It nests each top-level declaration's tokens by brackets and layout,
//! and reads names from that tree. tree-sitter-haskell is accurate enough but too slow: 2,000 modules
//! of 5 kB must be read in well under half a second. On 870 modules (4.5 MB) of eight public Yesod
//! projects, on one core:
//!
//! | | tree-sitter-haskell 0.23 and 0.24 | [`Module::parse`] |
//! |---|---|---|
//! | Speed | 5 to 7 MB/s, for the tree alone | 77 to 92 MB/s |
//! | So 2,000 modules take | 1.4 to 2 s | 0.13 s or less |
//! | Peak memory | 8 MiB, one tree at a time | 3 MiB, with all summaries |
//! | Modules with a syntax error | 1 | |
//! | Declarations that use a template, with one | 0 of 217 | |
//!
//! It would be fast enough for [`scope_at`] alone, but a second parser would add about 4 MB to the
//! binary and find no more binders in those projects.

mod alignment;
mod declarations;
mod definitions;
mod enclosing;
mod facts;
mod layout;
pub(crate) mod models;
mod module;
mod patterns;
mod scope;
mod splices;
mod tokens;
mod tree;

#[cfg(test)]
pub(crate) mod tests;

pub use alignment::realign_blocks;
pub use enclosing::function_at;
pub use facts::*;
pub use scope::scope_at;
pub(crate) use scope::scopes_at;
pub use tokens::{identifiers, occurrences};
