//! Haskell's rules for names.

use offside_markup::hamlet::{is_name_char, is_upper};

pub const KEYWORDS: [&str; 23] = [
    "_", "case", "class", "data", "default", "deriving", "do", "else", "foreign", "if", "import",
    "in", "infix", "infixl", "infixr", "instance", "let", "module", "newtype", "of", "then",
    "type", "where",
];

/// Whether GHC accepts `name` as a variable.
pub fn is_variable_name(name: &str) -> bool {
    name.starts_with(|c: char| c == '_' || (c.is_alphabetic() && !is_upper(c)))
        && name.chars().all(is_name_char)
        && !KEYWORDS.contains(&name)
}
