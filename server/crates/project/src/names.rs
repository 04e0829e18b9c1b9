//! Which words Haskell accepts as names.

use offside_markup::hamlet::{is_name_char, is_upper};

pub fn is_constructor(word: &str) -> bool {
    word.starts_with(is_upper) && word.chars().all(is_name_char)
}

pub(crate) fn is_variable(word: &str) -> bool {
    word.starts_with(|c: char| c == '_' || (c.is_alphabetic() && !is_upper(c)))
        && word.chars().all(is_name_char)
}

/// Whether `word` is such a name as `int`, which is hardly meant as a type variable.
pub fn is_common_type_in_lower_case(word: &str) -> bool {
    matches!(word, "int" | "integer" | "text" | "string" | "texts")
}

/// Whether `word` names a type or a constructor, with or without its module.
pub(crate) fn is_qualified_constructor(word: &str) -> bool {
    word.split('.').all(is_constructor)
}
