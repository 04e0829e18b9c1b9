//! Haskell's character classes, which follow Unicode's general categories.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

pub(super) fn is_alphanumeric(c: char) -> bool {
    use GeneralCategoryGroup::{Letter, Number};
    if c.is_ascii() {
        return c.is_ascii_alphanumeric();
    }
    matches!(c.general_category_group(), Letter | Number)
}

pub fn is_name_char(c: char) -> bool {
    is_alphanumeric(c) || matches!(c, '_' | '\'')
}

pub fn is_upper(c: char) -> bool {
    use GeneralCategory::{TitlecaseLetter, UppercaseLetter};
    if c.is_ascii() {
        return c.is_ascii_uppercase();
    }
    matches!(c.general_category(), UppercaseLetter | TitlecaseLetter)
}

pub(super) fn is_lower(c: char) -> bool {
    c.general_category() == GeneralCategory::LowercaseLetter
}

pub fn is_operator_char(c: char) -> bool {
    use GeneralCategoryGroup::{Punctuation, Symbol};
    if c.is_ascii() {
        return "!#$%&*+./<=>?@\\^|-~:".contains(c);
    }
    matches!(c.general_category_group(), Symbol | Punctuation)
}

pub(super) fn is_other_punctuation(c: char) -> bool {
    c.general_category() == GeneralCategory::OtherPunctuation
}

/// Haskell's `isSpace`, which excludes three of Unicode's line separators.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(super) fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t')
}

pub(super) fn is_break(c: char) -> bool {
    matches!(c, '\n' | '\r')
}
