//! The lossless, persistent tree that all dialects share.
//!
//! A node is one token, with the white space before it, and the nodes that it holds. Nodes know
//! their length but not their place, so an edit shares every subtree that it does not touch.

mod at;
mod children;
mod memo;
mod node;
mod syntax;

pub use at::At;
pub use children::{Children, Items};
pub use memo::Memo;
pub use node::Node;
pub(crate) use node::{Opening, Token};
pub use syntax::{
    Attribute, AttributeForm, Clause, Control, Element, EndTag, Keyword, Kind, Part, PartKind,
    Span, Value, Verbatim,
};
