//! Rules for query programs and their samples. The front ends in `offside-query` find the
//! errors in Xcerpt and CLP(Flex) programs, so those rules have only a page here.

pub(crate) mod ill_formed_sample;
pub(crate) mod misplaced_construct;
pub(crate) mod missing_resource;
pub(crate) mod no_match;
pub(crate) mod program_syntax;
pub(crate) mod redefined_builtin;
pub(crate) mod singleton_variable;
pub(crate) mod unbound_variable;
pub(crate) mod undeclared_entity;
pub(crate) mod unknown_predicate;
pub(crate) mod unreadable_sample;
pub(crate) mod unstratified_recursion;

use offside_base::Rule;

pub(super) static RULES: &[&Rule] = &[
    &ill_formed_sample::RULE,
    &misplaced_construct::RULE,
    &missing_resource::RULE,
    &no_match::RULE,
    &program_syntax::RULE,
    &redefined_builtin::RULE,
    &singleton_variable::RULE,
    &unbound_variable::RULE,
    &undeclared_entity::RULE,
    &unknown_predicate::RULE,
    &unreadable_sample::RULE,
    &unstratified_recursion::RULE,
];
