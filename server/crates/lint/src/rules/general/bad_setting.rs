//! Reports the errors in `offside.toml`.

use offside_base::Document;
use offside_base::settings::Settings;

use crate::check::Report;
use crate::rules::rule;

rule! {
    /// A setting in `offside.toml` is invalid.
    ///
    /// ## Why
    ///
    /// A misspelled key, an unknown rule code or a value of the wrong type has no effect. Offside
    /// uses the default for that setting, and still applies the others.
    ///
    /// ## Bad
    ///
    /// ```toml
    /// [format]
    /// indent = "two"
    /// ```
    ///
    /// ## Good
    ///
    /// ```toml
    /// [format]
    /// indent = 2
    /// ```
    pub static RULE = "bad-setting", Warning;
}

pub(crate) fn check(document: &Document, report: &mut Report) {
    let (_, errors) = Settings::parse(&document.text());
    for error in errors {
        report.add(&RULE, error.range, error.message);
    }
}
