use offside_base::Document;
use offside_base::settings::Settings;

use crate::check::Report;
use crate::rules::rule;

rule! {
    /// A setting in `offside.toml` cannot be read.
    ///
    /// ## Why
    ///
    /// A misspelt key, an unknown rule or a value of the wrong kind has no effect. Offside uses the
    /// default for that one setting and keeps the others.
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
