//! Rules for layout markup with either preprocessor, and for its blocks in a Curry module.

pub(crate) mod bad_interpolation;
pub(crate) mod bad_language_tag;
pub(crate) mod faults;
pub(crate) mod left_of_block;
pub(crate) mod malformed_tag;
pub(crate) mod misleading_indent;
pub(crate) mod missing_end_tag;
pub(crate) mod mixed_indent;
mod outdented_content;
pub(crate) mod quotes_end_block;
pub(crate) mod stray_end_tag;
pub(super) mod strict_elements;
pub(crate) mod unclosed_block;
pub(crate) mod unclosed_tag;

use offside_base::Rule;

pub(super) static RULES: &[&Rule] = &[
    &bad_interpolation::RULE,
    &bad_language_tag::RULE,
    &left_of_block::RULE,
    &malformed_tag::RULE,
    &misleading_indent::RULE,
    &missing_end_tag::RULE,
    &mixed_indent::RULE,
    &outdented_content::RULE,
    &quotes_end_block::RULE,
    &stray_end_tag::RULE,
    &unclosed_block::RULE,
    &unclosed_tag::RULE,
];
