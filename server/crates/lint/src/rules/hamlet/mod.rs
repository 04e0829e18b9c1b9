//! Rules for Hamlet's own syntax.

pub(crate) mod bad_control_line;
pub(crate) mod bad_directive;
pub(crate) mod bad_expression;
pub(crate) mod bad_tag;
pub(crate) mod closing_tag;
pub(crate) mod commented_interpolation;
pub(crate) mod doubled_end_tag;
pub(crate) mod empty_control;
pub(crate) mod forbidden_interpolation;
pub(crate) mod glued_words;
pub(crate) mod half_commented_block;
pub(crate) mod lone_carriage_return;
pub(crate) mod lost_hash;
pub(crate) mod lost_whitespace;
pub(crate) mod misplaced_branch;
pub(crate) mod misread_tag;
pub(crate) mod misread_value;
mod neighbours;
pub(crate) mod not_haskell;
pub(crate) mod outdented_comment;
mod parenthesize;
pub(crate) mod swallowed_code;
pub(crate) mod swallowed_text;
pub(crate) mod syntax_as_text;
pub(crate) mod tab_in_indentation;
mod token;
pub(crate) mod unclosed_quasi_quote;
pub(crate) mod unknown_command;
pub(crate) mod unpaired_inline_tag;
pub(crate) mod void_with_content;
pub(crate) mod wrong_encoding;

use offside_base::Rule;

pub(super) static RULES: &[&Rule] = &[
    &bad_control_line::RULE,
    &bad_directive::RULE,
    &bad_expression::RULE,
    &bad_tag::RULE,
    &closing_tag::RULE,
    &commented_interpolation::RULE,
    &doubled_end_tag::RULE,
    &empty_control::RULE,
    &forbidden_interpolation::RULE,
    &glued_words::RULE,
    &half_commented_block::RULE,
    &lone_carriage_return::RULE,
    &lost_hash::RULE,
    &lost_whitespace::RULE,
    &misplaced_branch::RULE,
    &misread_tag::RULE,
    &misread_value::RULE,
    &not_haskell::RULE,
    &outdented_comment::RULE,
    &swallowed_code::RULE,
    &swallowed_text::RULE,
    &syntax_as_text::RULE,
    &tab_in_indentation::RULE,
    &unclosed_quasi_quote::RULE,
    &unknown_command::RULE,
    &unpaired_inline_tag::RULE,
    &void_with_content::RULE,
    &wrong_encoding::RULE,
];
