//! The checks on the tokens of layout markup, in both readings.

use std::sync::LazyLock;

use offside_markup::{At, Kind};

use super::html;
use crate::check::Check::{Condition, EndTag, Faults, StartTag, Text, Token, Values};
use crate::check::{Group, NodeContext, Report, Schedule};
use crate::rules::currypp::text_kind::TextKind;
use crate::rules::currypp::*;
use crate::rules::general::{nesting_too_deep, unclosed_comment};
use crate::rules::html::{duplicate_attribute, invalid_nesting, unknown_entity};
use crate::rules::layout::*;

pub(super) static SCHEDULE: LazyLock<Schedule> = LazyLock::new(|| {
    Schedule::new(&[
        &TOKEN_ERRORS,
        &CURRYPP_TOKEN_ERRORS,
        &CURRYPP_CHILDREN,
        &ELEMENT_END,
        &STRAY_END_TAG,
        &CRASHING_END_TAG,
        &CURRYPP_MARKUP_IN_TEXT,
        &CURRYPP_CONTENT,
        &CONTENT,
        &HTML_ELEMENT,
        &BOTH_READINGS,
    ])
});

// A token that has no proper end, or is not meant to be where it is. Nothing else is reported on it.

static UNCLOSED_QUOTE: Group = Group::of(&[Faults(unclosed_tag::check_quote)]);

static QUOTES_END_BLOCK: Group =
    Group::of(&[Faults(quotes_end_block::check)]).hidden_by(&[&UNCLOSED_QUOTE]);

static UNCLOSED: Group =
    Group::of(&[Faults(unclosed_tag::check_tag), Faults(unclosed_comment::check)])
        .hidden_by(&[&QUOTES_END_BLOCK]);

static TOO_DEEP: Group = Group::of(&[Faults(nesting_too_deep::check)]).hidden_by(&[&UNCLOSED]);

/// `missing-end-tag` reports the script or style that took the token in.
static SWALLOWED: Group = Group::of(&[Condition(is_swallowed)]);

static BROKEN_TOKEN: [&Group; 2] = [&TOO_DEEP, &SWALLOWED];

// A tag that currypp misreads. Its attributes are not the author's.

static TAG_IN_SCRIPT: Group =
    Group::of(&[StartTag(bare_less_than::check_tag)]).only_if(is_currypp).hidden_by(&BROKEN_TOKEN);

static CUT_VALUE: Group = Group::of(&[StartTag(cut_interpolation::check_values)])
    .only_if(is_currypp)
    .hidden_by(&[&TAG_IN_SCRIPT]);

static SPLIT_TAG: Group =
    Group::of(&[Token(split_tag::check)]).only_if(is_currypp_tag).hidden_by(&[&CUT_VALUE]);

static SLASH_IN_TAG: Group =
    Group::of(&[StartTag(slash_in_tag::check)]).only_if(is_currypp).hidden_by(&[&SPLIT_TAG]);

// Markup and scripts that currypp reads as text.

static CURRYPP_MARKUP_IN_TEXT: Group = Group::of(&[
    Text(bare_less_than::check_text),
    Text(braces_in_script::check),
    Text(cut_comment::check),
    Text(mangled_name::check_text),
    Text(markup_as_text::check),
])
.only_if(is_currypp)
.hidden_by(&BROKEN_TOKEN);

static NOT_PROSE: Group = Group::of(&[Condition(is_misread_as_text)]);

static MISREAD_TOKEN: [&Group; 2] = [&SLASH_IN_TAG, &NOT_PROSE];

// Lesser errors in a token.

static MALFORMED_TAG: Group = Group::of(&[Faults(malformed_tag::check)]).hidden_by(&MISREAD_TOKEN);

static TOKEN_ERRORS: Group = Group::of(&[
    Faults(bad_interpolation::check),
    Faults(unclosed_in_strict::check),
    Faults(unquoted_value::check),
])
.hidden_by(&MISREAD_TOKEN);

static CURRYPP_TOKEN_ERRORS: Group =
    Group::of(&[Faults(mangled_name::check_tag), Faults(cut_interpolation::check_text)])
        .only_if(is_currypp)
        .hidden_by(&MISREAD_TOKEN);

/// `mangled-name` or `malformed-tag` reports the name.
static BAD_NAME: Group = Group::of(&[Condition(has_bad_name)]);

// Where an element ends.

static CURRYPP_CHILDREN: Group =
    Group::of(&[StartTag(content_in_void::check), StartTag(top_level_swallows::check)])
        .only_if(is_currypp)
        .hidden_by(&MISREAD_TOKEN);

static ELEMENT_END: Group = Group::of(&[
    StartTag(missing_end_tag::check),
    StartTag(stray_end_tag::check_own_end_tag),
    StartTag(strict_in_xml::check),
])
.hidden_by(&[&TAG_IN_SCRIPT]);

/// A crash matters more than anything else that is wrong with the tag.
static CRASHING_END_TAG: Group =
    Group::of(&[EndTag(stray_end_tag::check)]).only_if(crashes).hidden_by(&BROKEN_TOKEN);

static STRAY_END_TAG: Group = Group::of(&[EndTag(stray_end_tag::check)])
    .only_if(|node| !crashes(node))
    .hidden_by(&[&SPLIT_TAG, &BAD_NAME]);

// The content of a token that is read as it is written.

static CURRYPP_CONTENT: Group = Group::of(&[
    Text(cut_interpolation::check_closed),
    Text(escaped_twice::check),
    Text(kept_backslash::check),
    Values(cut_interpolation::check_closed),
    Values(escaped_twice::check),
    Values(kept_backslash::check),
])
.only_if(is_currypp)
.hidden_by(&[&MALFORMED_TAG]);

static CONTENT: Group = Group::of(&[
    StartTag(duplicate_attribute::check),
    Text(invalid_nesting::check_text),
    Text(unknown_entity::check),
    Values(unknown_entity::check),
])
.hidden_by(&[&MALFORMED_TAG]);

static HTML_ELEMENT: Group =
    Group::of(&[StartTag(html::check_element)]).hidden_by(&[&MALFORMED_TAG, &BAD_NAME]);

static BOTH_READINGS: Group =
    Group::of(&[Token(readings_differ::check)]).only_if(is_currypp).hidden_by(&BROKEN_TOKEN);

fn is_currypp(node: NodeContext) -> bool {
    node.is_currypp()
}

fn is_currypp_tag(node: NodeContext) -> bool {
    node.is_currypp()
        && matches!(node.at.kind(), Kind::Element(_) | Kind::EndTag(_))
        && !crashes(node)
}

fn crashes(node: NodeContext) -> bool {
    faults::is_crashing_end_tag(node.at)
}

fn is_swallowed(node: NodeContext) -> bool {
    node.ancestors.is_swallowed && !crashes(node)
}

fn is_misread_as_text(node: NodeContext) -> bool {
    node.is_currypp()
        && matches!(node.at.kind(), Kind::Text(_))
        && TextKind::of(node) != TextKind::Prose
}

fn has_bad_name(node: NodeContext) -> bool {
    node.at.faults().iter().any(faults::is_in_name)
}

pub(super) fn check_siblings(previous: Option<At>, node: NodeContext, report: &mut Report) {
    if node.ancestors.is_strict {
        return;
    }
    if node.at.starts_line() {
        mixed_indent::check(previous, node, report);
    }
    let Some(previous) = previous else { return };
    if node.at.starts_line() {
        misleading_indent::check(previous, node, report);
    }
    if node.is_currypp() {
        lost_space::check(previous, node, report);
        readings_differ::check_after(previous, node, report);
    }
}
