//! Rules for markup that currypp, the Curry preprocessor, does not compile as it is written.

pub(crate) mod bare_less_than;
pub(crate) mod braces_in_script;
pub(crate) mod carriage_return;
pub(crate) mod content_in_void;
pub(crate) mod cut_comment;
pub(crate) mod cut_interpolation;
pub(crate) mod escaped_twice;
pub(crate) mod kept_backslash;
pub(super) mod lined_up_end_tag;
pub(crate) mod lost_space;
pub(crate) mod mangled_name;
pub(crate) mod markup_as_text;
mod page_events;
pub(crate) mod readings_differ;
pub(crate) mod slash_in_tag;
pub(crate) mod split_tag;
pub(crate) mod strict_in_xml;
pub(crate) mod text_kind;
pub(crate) mod top_level_swallows;
pub(crate) mod unclosed_in_module;
pub(crate) mod unclosed_in_strict;
pub(crate) mod unquoted_value;
pub(crate) mod workarounds;

use offside_base::Rule;

pub(super) static RULES: &[&Rule] = &[
    &bare_less_than::RULE,
    &braces_in_script::RULE,
    &carriage_return::RULE,
    &content_in_void::RULE,
    &cut_comment::RULE,
    &cut_interpolation::RULE,
    &escaped_twice::RULE,
    &kept_backslash::RULE,
    &lined_up_end_tag::RULE,
    &lost_space::RULE,
    &mangled_name::RULE,
    &markup_as_text::RULE,
    &readings_differ::RULE,
    &slash_in_tag::RULE,
    &split_tag::RULE,
    &strict_in_xml::RULE,
    &top_level_swallows::RULE,
    &unclosed_in_module::RULE,
    &unclosed_in_strict::RULE,
    &unquoted_value::RULE,
];
