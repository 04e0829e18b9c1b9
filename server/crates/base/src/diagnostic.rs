//! What a rule reports. Ranges are byte offsets in the document.

use std::ops::Range;

use offside_text::position::Location;

use crate::rule::{Rule, Severity};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: &'static str,
    pub severity: Severity,
    pub range: Range<usize>,
    /// Plain text.
    pub message: String,
    pub related: Vec<(Target, String)>,
}

impl Diagnostic {
    /// Uses the rule's default severity. The settings are applied later, to all diagnostics at once.
    pub fn new(rule: &Rule, range: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code: rule.code,
            severity: rule.severity,
            range,
            message: message.into(),
            related: vec![],
        }
    }
}

/// A range in this document or in another file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Here(Range<usize>),
    Elsewhere(Location),
}
