//! Sample documents, the matcher and the pattern languages.
//!
//! Each language is a front end that lowers its patterns to [`pattern::Pattern`] and implements
//! [`program::Program`]. Previews depend on nothing else of a language.

mod budget;
pub mod clpflex;
pub mod directives;
mod language;
mod lookup;
pub mod matcher;
pub mod pattern;
pub mod preview;
pub mod program;
mod remark;
pub mod sample;
pub mod syntax;
#[cfg(test)]
mod testing;
mod value;
pub mod write;
pub mod xcerpt;
pub mod xcuery;

pub use budget::{Budget, Limits, Stop};
pub use language::Language;
pub use offside_text::display::printable;
pub use offside_text::spelling;
pub use value::{Element, Value};
