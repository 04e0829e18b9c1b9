//! A query without a match.

use std::sync::Arc;

use offside_base::Diagnostic;
use offside_runner::Report;

use crate::rules::rule;

rule! {
    /// A query matches nothing in its samples.
    ///
    /// ## Why
    ///
    /// The pattern may be stricter than intended, or the samples may not contain such a case. The
    /// message names the part of the pattern that failed on the nearest candidate.
    ///
    /// A quick fix is offered only if the fixed query has been run and found a match.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// entry = xml "entry" [xml "name" [xtxt "Voss"], xml "phone" [xtxt "555-0199"]]
    ///
    /// -- sample: entry
    /// name (xml "entry" [xml "name" [xtxt n]]) = n
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// entry = xml "entry" [xml "name" [xtxt "Voss"], xml "phone" [xtxt "555-0199"]]
    ///
    /// -- sample: entry
    /// name (xml "entry" (with [xml "name" [xtxt n]])) = n
    /// ```
    pub(crate) static RULE = "no-match", Hint;
}

pub(crate) fn check(report: &Report) -> Option<Diagnostic> {
    let why_not = report.why_not.as_ref()?;
    let message = format!("{}: {}", report.summary(), why_not.message);
    let mut diagnostic = Diagnostic::new(&RULE, why_not.range.clone(), message);
    for target in report.targets(why_not.node.iter().collect()) {
        diagnostic.related.push((target, "the nearest candidate".to_owned()));
    }
    Some(diagnostic)
}

/// Whether another rule of the same Curry function matches, in which case this one need not.
pub(crate) fn has_matching_sibling(report: &Report, all: &[Arc<Report>]) -> bool {
    all.iter().any(|other| other.query.name == report.query.name && other.is_success())
}
