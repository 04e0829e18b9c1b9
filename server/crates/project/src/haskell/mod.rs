//! What a Haskell module declares and loads. Ranges are byte offsets in the module.

mod declarations;
mod definitions;
mod facts;
mod layout;
mod module;
mod patterns;
mod scope;
mod splices;
mod tokens;
mod tree;

pub use facts::*;
pub use scope::scope_at;
pub use tokens::{identifiers, occurrences};
