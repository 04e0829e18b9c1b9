//! A document that a program reads and that cannot be found.

use offside_base::Diagnostic;
use offside_query::Language;
use offside_runner::{Report, SampleOrigin};

use crate::rules::rule;

rule! {
    /// A document that an Xcerpt or CLP(Flex) program reads cannot be found.
    ///
    /// ## Why
    ///
    /// The query cannot run without it. Offside never downloads anything: map an `http` URL to a
    /// local file under `[addresses]` in `offside.toml`, or name a substitute in a `sample:`
    /// comment.
    ///
    /// ## Bad
    ///
    /// ```text
    /// ?- xml2pro('http://example.org/books.xml', Doc).
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// % sample: books.xml
    /// ?- xml2pro('http://example.org/books.xml', Doc).
    /// ```
    pub(crate) static RULE = "missing-resource", Warning;
}

pub(crate) fn check(language: Language, report: &Report) -> Option<Diagnostic> {
    // A Curry program may run elsewhere, or create the file first.
    if language.is_curry() {
        return None;
    }
    let error = report.sample_error()?;
    if !matches!(error.origin, SampleOrigin::Resource(_)) || error.location().is_some() {
        return None;
    }
    Some(Diagnostic::new(&RULE, report.range_of(&error.origin), error.to_string()))
}
