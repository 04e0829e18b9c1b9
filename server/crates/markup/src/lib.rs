//! Parses layout markup and Hamlet into a tree, and turns that tree into output.
//!
//! A [`Source`] is a file with its templates. Parsing never fails: it produces a lossless tree whose
//! tokens carry their syntax errors ([`Fault`]), and [`Source::edit`] reuses every subtree that an
//! edit does not touch. [`generate`] produces the tree that the template's compiler would build,
//! which [`render`] and [`translate`] print.

// Each group of modules imports only from itself and the groups above it, without cycles.

// The data that all languages share.
mod dialect;
mod elements;
mod fault;
mod kind;
mod lexical;
mod rendered;
pub mod text;
mod tree;

// The tokenizers' shared state.
mod cursor;

// The template languages.
pub mod hamlet;
mod layout;

// Parsing a template, finding the templates in a file, and printing them.
mod host;
mod output;
mod parse;

#[cfg(test)]
mod tests;

pub use dialect::{DEFAULT_MAX_DEPTH, Dialect, Language, Reading, Syntax};
pub use elements::is_void;
pub use fault::{Fault, FaultKind, HostFault, HostFaultKind};
pub use host::haskell_lexer;
pub use host::{Block, FileKind, Source, TemplateFile, template_files};
pub use kind::{
    Attribute, AttributeForm, Clause, Control, Element, EndTag, Keyword, Kind, Part, PartKind,
    Span, Value, Verbatim,
};
pub use lexical::PROSE_MASK;
pub use offside_text::entities::xml_character as reference_character;
pub use output::{
    Generated, GeneratedAttribute, GeneratedControl, GeneratedElement, Piece, expand, generate,
    render, translate,
};
pub use parse::Template;
pub use rendered::{Rendered, Unfilled};
pub use tree::{At, Children, Items, Memo, Node};
