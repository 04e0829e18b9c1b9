//! Rules about the page that a template builds, whichever language it is written in.

mod attributes;
pub(crate) mod duplicate_attribute;
pub(crate) mod duplicate_id;
pub(crate) mod invalid_attribute_value;
pub(crate) mod invalid_nesting;
pub(crate) mod missing_alt;
pub(crate) mod obsolete_attribute;
pub(crate) mod obsolete_element;
pub(crate) mod unknown_attribute;
pub(crate) mod unknown_element;
pub(crate) mod unknown_entity;

use offside_base::Rule;

pub(super) static RULES: &[&Rule] = &[
    &duplicate_attribute::RULE,
    &duplicate_id::RULE,
    &invalid_attribute_value::RULE,
    &invalid_nesting::RULE,
    &missing_alt::RULE,
    &obsolete_attribute::RULE,
    &obsolete_element::RULE,
    &unknown_attribute::RULE,
    &unknown_element::RULE,
    &unknown_entity::RULE,
];
