//! Runs the rules over a document.
//!
//! [`walk`] keeps what the rules say of each run of siblings in that run's memo, so an edit checks
//! only the path to it again. What needs more than a subtree is finished for each block: ids in
//! [`ids`], and the few tokens that a rule asked to revisit. Fixes are built only on request.

mod alignment;
pub(crate) mod edits;
mod fixing;
#[cfg(test)]
pub(crate) mod harness;
mod ids;
#[cfg(test)]
mod properties;
mod report;
mod site;
pub(crate) mod suppression;
mod walk;

pub use fixing::fix_all;
pub(crate) use fixing::quick_fixes;
pub(crate) use ids::Repeat;
pub(crate) use report::{Fix, Report};
pub(crate) use site::{Scene, Site, indentation, open_elements, quoted};

use crate::settings::Settings;
use crate::{Context, Diagnostic, FileType, rules};

/// The findings in the document's templates, or in a settings file.
pub(crate) fn diagnostics(cx: Context) -> Vec<Diagnostic> {
    if cx.document.file_type() == FileType::Settings {
        let errors = Settings::parse(&cx.document.text()).1.into_iter();
        return errors.map(|e| Diagnostic::new(&rules::BAD_SETTING, e.range, e.message)).collect();
    }
    if let Some(too_large) = rules::past_size_limit(cx) {
        return vec![too_large];
    }
    let mut report = Report::default();
    rules::check_host(cx, &mut report);
    let (host, mut found) = (report.into_diagnostics(), walk::diagnostics(cx));
    rules::cut_at_left_edge(cx.document, &host, &mut found);
    found.extend(host);
    found
}

/// Whether the compiler refuses this template.
pub(crate) fn has_errors(cx: Context, block: &offside_markup::Block) -> bool {
    walk::has_errors(cx, block)
}

/// Applies rule levels and suppression comments, and sorts.
pub(crate) fn finish(cx: Context, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    found.retain_mut(|diagnostic| {
        let level = cx.settings.level(diagnostic.code, diagnostic.severity);
        level.map(|severity| diagnostic.severity = severity).is_some()
    });
    found.sort_by_key(|diagnostic| (diagnostic.range.start, diagnostic.range.end, diagnostic.code));
    suppression::apply(cx, &mut found);
    found
}
