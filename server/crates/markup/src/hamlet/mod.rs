//! Hamlet, as shakespeare 2.0.30 parses it, with field access and multi-line values from 2.1.
//!
//! The tree has the structure of the page. The children of a tag line or a control line are the
//! deeper lines. A tag opened inline contains what follows it, up to its end tag or the end of the
//! enclosing line. Text is always a leaf. [`lines`] returns Hamlet's own nesting, in which text lines
//! have children too.

mod chars;
mod content;
mod control;
mod doctype;
mod expression;
mod inline;
mod lines;
mod literal;
mod mode;
mod pattern;
mod reader;
mod render;
mod scanner;
mod scope;
mod tag;

pub use crate::dialect::Quoter;
pub use crate::fault::Refusal;
pub use chars::{is_name_char, is_operator_char, is_space, is_upper};
pub use content::StandaloneInterpolation;
pub use doctype::DOCTYPES;
pub(crate) use doctype::expand_doctype;
pub use expression::{Expression, Form};
pub use lines::{Line, LineKind, Newlines, lines};
pub use pattern::{Binder, Pattern};
pub(crate) use reader::read_line;
pub use render::{Overrun, render, render_part};
pub use scope::{Code, Occurrence, Role, Variables, code_of};
pub use tag::is_void;
