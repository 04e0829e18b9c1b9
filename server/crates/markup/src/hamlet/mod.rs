//! Hamlet, as shakespeare 2.0.30 reads it, with field access and multi-line values from 2.1.
//!
//! The tree has the page's structure. Tag lines and control lines hold the deeper lines, and a tag
//! opened inline holds what follows it, up to its end tag or the end of the line that holds both.
//! Text is always a leaf. Hamlet's own nesting, in which text has children too, is [`lines`].

mod chars;
mod content;
mod control;
mod evaluate;
mod expression;
mod functions;
mod inline;
mod lines;
mod pattern;
mod quoter;
mod reader;
mod refusal;
mod render;
mod scanner;
mod scope;
mod tag;

pub use chars::{is_name_char, is_operator_char, is_upper};
pub use expression::{Expression, Form};
pub use lines::{Line, LineKind, Newlines, lines};
pub use pattern::{Binder, Pattern};
pub use quoter::Quoter;
pub(crate) use reader::read_line;
pub use refusal::Refusal;
pub(crate) use render::doctype;
pub use render::{DOCTYPES, Overrun, render, render_part};
pub use scope::{Code, Occurrence, Role, Variables, code_of};
pub use tag::is_void;
