//! The lossless, persistent tree that all dialects share.
//!
//! A node is one token, the whitespace before it (its *lead*), and its children. Nodes know their
//! length but not their position, so an edit shares every subtree that it does not touch.

mod at;
mod builder;
mod children;
mod memo;
mod node;

pub use at::At;
pub(crate) use builder::{Builder, open_after};
pub use children::{Children, Items};
pub use memo::Memo;
pub use node::Node;
pub(crate) use node::{Opening, Token};
