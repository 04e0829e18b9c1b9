//! The pages of the faults that the two languages' front ends find.

mod misplaced_construct;
mod program_syntax;
mod redefined_builtin;
mod singleton_variable;
mod unbound_variable;
mod unknown_predicate;
mod unstratified_recursion;

use offside_query::syntax::FaultKind;

use crate::rules::Rule;

pub(crate) static RULES: &[&Rule] = &[
    &misplaced_construct::RULE,
    &program_syntax::RULE,
    &redefined_builtin::RULE,
    &singleton_variable::RULE,
    &unbound_variable::RULE,
    &unknown_predicate::RULE,
    &unstratified_recursion::RULE,
];

pub(super) fn rule_of(kind: FaultKind) -> &'static Rule {
    match kind {
        FaultKind::Syntax | FaultKind::TooDeep => &program_syntax::RULE,
        FaultKind::Misplaced => &misplaced_construct::RULE,
        FaultKind::UnboundVariable => &unbound_variable::RULE,
        FaultKind::Unstratified => &unstratified_recursion::RULE,
        FaultKind::SingletonVariable => &singleton_variable::RULE,
        FaultKind::UnknownPredicate => &unknown_predicate::RULE,
        FaultKind::RedefinedBuiltin => &redefined_builtin::RULE,
    }
}
