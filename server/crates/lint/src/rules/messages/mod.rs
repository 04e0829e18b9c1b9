//! Rules for shakespeare's message files. Some compare a file with the others of its folder.

pub(crate) mod bad_message;
pub(crate) mod bad_parameter_type;
pub(crate) mod incomplete_translation;
pub(crate) mod mismatched_translation;
pub(crate) mod misread_message;
pub(crate) mod missing_main_language;
pub(crate) mod missing_translation;
mod placeholders;
mod subject;

use offside_base::Rule;

pub(crate) use self::subject::CatalogFile;

pub(super) static RULES: &[&Rule] = &[
    &bad_message::RULE,
    &bad_parameter_type::RULE,
    &incomplete_translation::RULE,
    &mismatched_translation::RULE,
    &misread_message::RULE,
    &missing_main_language::RULE,
    &missing_translation::RULE,
];
