//! The rules: one file each, with its page, check, fix and tests.

mod bad_interpolation;
mod bad_language_tag;
mod bad_setting;
mod bad_suppression;
mod bare_less_than;
mod braces_in_script;
mod carriage_return;
mod content_in_void;
mod cut_comment;
mod cut_interpolation;
mod dispatch;
mod duplicate_attribute;
mod duplicate_id;
mod escaped_twice;
mod file_too_large;
mod hamlet;
mod invalid_attribute_value;
mod invalid_nesting;
mod kept_backslash;
mod left_of_block;
mod lined_up_end_tag;
mod lost_space;
mod malformed_tag;
mod mangled_name;
mod markup_as_text;
mod misleading_indent;
mod missing_alt;
mod missing_end_tag;
mod mixed_indent;
mod nesting_too_deep;
mod obsolete_attribute;
mod obsolete_element;
mod outdented_content;
mod quotes_end_block;
mod readings_differ;
mod rule;
mod slash_in_tag;
mod split_tag;
mod stray_end_tag;
mod strict_in_xml;
#[cfg(test)]
mod tests;
mod top_level_swallows;
mod unclosed_block;
mod unclosed_comment;
mod unclosed_in_module;
mod unclosed_in_strict;
mod unclosed_tag;
mod unknown_attribute;
mod unknown_element;
mod unknown_entity;
mod unquoted_value;

pub use bad_setting::RULE as BAD_SETTING;
pub(crate) use dispatch::{check_after, check_host, check_node};
pub(crate) use duplicate_id::report_repeated_ids;
pub(crate) use file_too_large::past_size_limit;
pub(crate) use hamlet::{HamletAbove, is_variable_name};
pub(crate) use left_of_block::cut_at_left_edge;
pub(crate) use lost_space::{HTML_SPACE, XML_SPACE};
pub(crate) use nesting_too_deep::cut_at_nesting_limit;
pub(crate) use rule::rule;
pub use rule::{Example, Rule, Severity};

static RULES: &[&Rule] = &[
    &bad_interpolation::RULE,
    &bad_language_tag::RULE,
    &bad_setting::RULE,
    &bad_suppression::RULE,
    &bare_less_than::RULE,
    &braces_in_script::RULE,
    &carriage_return::RULE,
    &content_in_void::RULE,
    &cut_comment::RULE,
    &cut_interpolation::RULE,
    &duplicate_attribute::RULE,
    &duplicate_id::RULE,
    &escaped_twice::RULE,
    &file_too_large::RULE,
    &invalid_attribute_value::RULE,
    &invalid_nesting::RULE,
    &kept_backslash::RULE,
    &left_of_block::RULE,
    &lined_up_end_tag::RULE,
    &lost_space::RULE,
    &malformed_tag::RULE,
    &mangled_name::RULE,
    &markup_as_text::RULE,
    &misleading_indent::RULE,
    &missing_alt::RULE,
    &missing_end_tag::RULE,
    &mixed_indent::RULE,
    &nesting_too_deep::RULE,
    &obsolete_attribute::RULE,
    &obsolete_element::RULE,
    &outdented_content::RULE,
    &quotes_end_block::RULE,
    &readings_differ::RULE,
    &slash_in_tag::RULE,
    &split_tag::RULE,
    &stray_end_tag::RULE,
    &strict_in_xml::RULE,
    &top_level_swallows::RULE,
    &unclosed_block::RULE,
    &unclosed_comment::RULE,
    &unclosed_in_module::RULE,
    &unclosed_in_strict::RULE,
    &unclosed_tag::RULE,
    &unknown_attribute::RULE,
    &unknown_element::RULE,
    &unknown_entity::RULE,
    &unquoted_value::RULE,
];

/// Every rule of every language.
pub fn all() -> impl Iterator<Item = &'static Rule> {
    [RULES, hamlet::RULES, crate::programs::RULES, crate::patterns::RULES]
        .into_iter()
        .flatten()
        .copied()
}

/// The rule with this code.
pub fn find(code: &str) -> Option<&'static Rule> {
    all().find(|rule| rule.code == code)
}

/// Says that no rule has this code, and which one may be meant.
pub fn unknown_code_message(code: &str) -> String {
    let suggestion = crate::spelling::closest(code, all().map(|rule| rule.code));
    format!(
        "there is no rule `{}`{}",
        code.escape_debug(),
        crate::spelling::did_you_mean(suggestion)
    )
}
