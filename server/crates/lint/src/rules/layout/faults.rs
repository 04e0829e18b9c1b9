//! Classifies the parser's errors in a tag, for the rules that must agree on which one reports them.

use offside_markup::{At, Fault, FaultKind};

use crate::check::NodeContext;

/// Whether the tag's attributes cannot be trusted after `fault`.
pub(in crate::rules) fn breaks_attributes(node: NodeContext, fault: &Fault) -> bool {
    match fault.kind {
        // currypp continues and builds a different name, which `mangled-name` reports.
        FaultKind::BadNameCharacter => !node.is_currypp(),
        FaultKind::JunkAtTagEnd
        | FaultKind::EmptyUnquotedValue
        | FaultKind::BadCharacterInUnquotedValue
        | FaultKind::UnseparatedAttributes => true,
        _ => false,
    }
}

/// Whether `fault` is in the element's name.
pub(crate) fn is_in_name(fault: &Fault) -> bool {
    matches!(fault.kind, FaultKind::BadNameCharacter | FaultKind::DigitStartsName)
}

/// Whether this is an end tag that crashes currypp.
pub(crate) fn is_crashing_end_tag(at: At) -> bool {
    at.faults().iter().any(|fault| fault.kind == FaultKind::UnmatchedEndTagInStrict)
}
