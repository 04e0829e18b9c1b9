//! The checks on Xcerpt and CLP(Flex) programs, which their front ends have already run.

use offside_base::{Context, Rule};
use offside_query::syntax::FaultKind;
use offside_runner::Session;
use offside_text::display::printable;
use offside_text::edit::TextEdit;

use crate::check::{Applicability, Fix, Report};
use crate::rules::patterns::*;

pub(super) fn check(cx: Context, report: &mut Report) {
    let Some(session) = Session::of_any(cx) else { return };
    let Some(analysis) = session.program().analysis() else { return };
    for fault in &analysis.faults {
        let message = printable(&fault.message);
        report.add(rule_for(fault.kind), fault.range.clone(), message).document_fix(|| {
            let text = fault.replacement.as_ref()?;
            let title = format!("Change to `{}`", printable(text));
            let edit = TextEdit::replace(fault.range.clone(), text);
            Fix::new(Applicability::Suggestion, title, [edit])
        });
    }
}

fn rule_for(kind: FaultKind) -> &'static Rule {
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
