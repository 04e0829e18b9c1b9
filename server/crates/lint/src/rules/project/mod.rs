//! Rules that compare a template with what its Yesod project declares.
//!
//! Offside sees no libraries. So a name is reported only if no library can supply it, or if it is a
//! near miss of one that the project declares.

mod names;
pub(crate) mod unknown_message;
pub(crate) mod unknown_route;
pub(crate) mod unknown_static_file;
pub(crate) mod unknown_template;
pub(crate) mod unknown_variable;
pub(crate) mod unused_message;
pub(crate) mod unused_template;
pub(crate) mod wrong_argument_count;

pub(crate) use names::TemplateNames;
use offside_base::Rule;

pub(super) static RULES: &[&Rule] = &[
    &unknown_message::RULE,
    &unknown_route::RULE,
    &unknown_static_file::RULE,
    &unknown_template::RULE,
    &unknown_variable::RULE,
    &unused_message::RULE,
    &unused_template::RULE,
    &wrong_argument_count::RULE,
];
