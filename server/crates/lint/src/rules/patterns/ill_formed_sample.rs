//! A sample that cannot be parsed.

use std::ops::Range;

use offside_base::{Diagnostic, Target};
use offside_runner::Report;

use crate::rules::rule;

rule! {
    /// A sample is not well-formed XML, or exceeds a limit.
    ///
    /// ## Why
    ///
    /// No query runs on such a sample. Guessing what it means could show matches that the real
    /// program would never find.
    ///
    /// ## Bad
    ///
    /// ```text
    /// <team>R & D<br></team>
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// <team>R &amp; D<br/></team>
    /// ```
    pub(crate) static RULE = "ill-formed-sample", Warning;
}

/// Reports the sample where the program names it.
pub(crate) fn check(report: &Report) -> Option<Diagnostic> {
    let error = report.sample_error()?;
    let location = error.location()?.clone();
    let mut diagnostic = Diagnostic::new(&RULE, report.range_of(&error.origin), error.to_string());
    diagnostic.related.push((Target::Elsewhere(location), "the error is here".to_owned()));
    Some(diagnostic)
}

/// Reports the error in the sample itself.
pub(crate) fn in_sample(range: Range<usize>, cause: &str) -> Diagnostic {
    Diagnostic::new(&RULE, range, cause)
}
