//! An entity that a sample uses without declaring it.

use std::ops::Range;

use offside_base::{Diagnostic, Target};
use offside_query::program::Remark;
use offside_runner::{LoadedSample, Report};
use offside_text::display::printable;
use offside_text::position::Points;

use crate::rules::rule;

rule! {
    /// A sample uses an entity without declaring its replacement text.
    ///
    /// ## Why
    ///
    /// Offside never loads external DTDs or entities. The reference is not expanded, so patterns
    /// see it as literal text.
    ///
    /// ## Bad
    ///
    /// ```text
    /// <price>12&nbsp;EUR</price>
    /// ```
    ///
    /// ## Good
    ///
    /// ```text
    /// <price>12&#160;EUR</price>
    /// ```
    pub(crate) static RULE = "undeclared-entity", Warning;
}

/// Reports a sample's first such entity where the program names the sample.
pub(crate) fn check(report: &Report, found: &LoadedSample) -> Option<Diagnostic> {
    let sample = &found.loaded.sample;
    let first = found.loaded.warnings.first()?;
    let location = Points::new(sample.source()).location(sample.name(), first.range.clone());
    let message = printable(&format!("{}:{}: {}", sample.name(), location.start, first.message));
    let mut diagnostic = Diagnostic::new(&RULE, report.range_of(&found.origin), message);
    diagnostic.related.push((Target::Elsewhere(location), "the entity is used here".to_owned()));
    Some(diagnostic)
}

/// Reports the entity in the sample itself.
pub(crate) fn in_sample(range: Range<usize>, warning: &Remark) -> Diagnostic {
    Diagnostic::new(&RULE, range, &warning.message)
}
