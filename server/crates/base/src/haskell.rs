//! Haskell's rules for names.

use offside_markup::hamlet::{is_name_char, is_upper};
pub use offside_markup::haskell_lexer::KEYWORDS;

/// Whether GHC accepts `name` as a variable.
pub fn is_variable_name(name: &str) -> bool {
    name.starts_with(|c: char| c == '_' || (c.is_alphabetic() && !is_upper(c)))
        && name.chars().all(is_name_char)
        && !KEYWORDS.contains(&name)
}
