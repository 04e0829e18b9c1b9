//! Text to tree for layout markup and Hamlet.
//!
//! A [`Source`] is a file with its templates. Parsing never fails: it gives a lossless tree whose
//! tokens carry their [`Fault`]s, and [`Source::edit`] reuses all that an edit leaves alone.
//! [`generate`] gives the tree that the compiler builds, which [`render`] and [`translate`] print.

mod dialect;
mod fault;
pub mod hamlet;
mod host;
mod layout;
mod output;
mod parse;
pub mod text;
mod tree;

#[cfg(test)]
mod tests;

pub use dialect::{DEFAULT_MAX_DEPTH, Dialect, Language, PROSE_MASK, Reading, Syntax, is_void};
pub use fault::{Fault, FaultKind, HostFault, HostFaultKind};
pub use host::{Block, FileKind, Source, TemplateFile, template_files};
pub use output::{
    Generated, GeneratedAttribute, GeneratedControl, GeneratedElement, Piece, Rendered, Unfilled,
    expand, generate, reference_character, render, translate,
};
pub use parse::Template;
pub use tree::{
    At, Attribute, AttributeForm, Children, Clause, Control, Element, EndTag, Items, Keyword, Kind,
    Memo, Node, Part, PartKind, Span, Value, Verbatim,
};
