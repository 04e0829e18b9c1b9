//! Rules that apply to several languages, or to the file as a whole.

pub(crate) mod bad_setting;
pub(crate) mod bad_suppression;
pub(crate) mod file_too_large;
pub(crate) mod nesting_too_deep;
pub(crate) mod unclosed_comment;

use offside_base::Rule;

pub(super) static RULES: &[&Rule] = &[
    &bad_setting::RULE,
    &bad_suppression::RULE,
    &file_too_large::RULE,
    &nesting_too_deep::RULE,
    &unclosed_comment::RULE,
];
