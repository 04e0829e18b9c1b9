//! What Xcerpt and CLP(Flex) share: parsing rule by rule with tree-sitter, syntax errors,
//! highlighting, and the [`Analysis`] that editor features read.

mod analysis;
mod captures;
mod errors;
mod expected;
mod grammar;
mod literals;
mod node;
mod parse;
mod scan;
#[cfg(test)]
pub(crate) mod testing;

pub use analysis::{Analysis, Fault, FaultKind, Item, Occurrence, Symbol};
pub use captures::Capture;
pub(crate) use expected::{ErrorContext, Expected};
pub use grammar::Grammar;
pub(crate) use grammar::LazyQuery;
pub(crate) use literals::{parse_decimal, quote, unquote};
pub(crate) use node::SyntaxNode;
pub(crate) use scan::{Lexicon, TokenKind};
