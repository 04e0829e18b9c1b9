//! A named sample that cannot be read.

use offside_base::Diagnostic;
use offside_runner::{Report, SampleOrigin};

use crate::rules::rule;

rule! {
    /// A sample named in a comment or in the settings cannot be read.
    ///
    /// ## Why
    ///
    /// There is no preview without the sample. A path is relative to the file that contains it. In
    /// the editor, Offside reads only files inside the workspace.
    ///
    /// ## Bad
    ///
    /// ```curry
    /// entry = xml "entry" []
    ///
    /// -- sample: entyr
    /// tag (xml t _) = t
    /// ```
    ///
    /// ## Good
    ///
    /// ```curry
    /// entry = xml "entry" []
    ///
    /// -- sample: entry
    /// tag (xml t _) = t
    /// ```
    pub(crate) static RULE = "unreadable-sample", Warning;
}

pub(crate) fn check(report: &Report) -> Option<Diagnostic> {
    let error = report.sample_error()?;
    let is_named_as_sample = matches!(
        error.origin,
        SampleOrigin::Chosen | SampleOrigin::Comment(_) | SampleOrigin::Settings
    );
    if !is_named_as_sample || error.location().is_some() {
        return None;
    }
    Some(Diagnostic::new(&RULE, report.range_of(&error.origin), error.to_string()))
}
