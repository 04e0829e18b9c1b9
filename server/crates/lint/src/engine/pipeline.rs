//! From what the rules report to what the user sees, in the same way for every language.

use offside_base::{BlockContext, Contents, Context, Diagnostic, Severity};
use offside_runner::Session;

use super::walk;
use crate::check::Report;
use crate::dispatch::{document, hiding, project, samples};
use crate::rules::patterns::no_match;
use crate::suppression;

/// Returns all that can be found in the document alone, in the order of the text.
pub fn diagnostics(cx: Context) -> Vec<Diagnostic> {
    visible(cx, unfiltered(cx))
}

/// Returns what other files add to [`diagnostics`]: the samples of queries, and the Yesod project.
pub fn slow_diagnostics(cx: Context) -> Vec<Diagnostic> {
    if cx.is_too_large() {
        return Vec::new();
    }
    let mut found = samples::check(cx);
    found.extend(check_project(cx));
    visible(cx, found)
}

pub(super) fn project_diagnostics(cx: Context) -> Vec<Diagnostic> {
    visible(cx, check_project(cx))
}

fn check_project(cx: Context) -> Vec<Diagnostic> {
    let mut report = Report::default();
    project::check(cx, &mut report);
    report.into_diagnostics()
}

/// Returns the diagnostic for a query that has no match or no sample, unless it is switched off.
pub fn query_diagnostic(session: &Session, report: &offside_runner::Report) -> Option<Diagnostic> {
    let diagnostic = no_match::check(report)
        .or_else(|| samples::check_sample_problem(session.language(), report))?;
    visible(session.cx(), vec![diagnostic]).pop()
}

/// Returns the errors that make the compiler reject the document's templates, even those that are
/// switched off.
pub fn refusals(cx: Context) -> Vec<Diagnostic> {
    let mut found = with_templates(cx, document::check_around_templates);
    found.retain(is_error);
    found
}

/// Whether the compiler rejects this template.
pub fn has_errors(cx: BlockContext) -> bool {
    walk::check_block(cx, walk::settings_key(cx.settings)).diagnostics.iter().any(is_error)
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == Severity::Error
}

/// Returns [`diagnostics`] before levels and suppression comments are applied.
pub(crate) fn unfiltered(cx: Context) -> Vec<Diagnostic> {
    with_templates(cx, document::check)
}

/// Returns the diagnostics of the document's templates, and then those of `check_document`.
fn with_templates(cx: Context, check_document: fn(Context, &mut Report)) -> Vec<Diagnostic> {
    let mut report = Report::default();
    check_document(cx, &mut report);
    let in_document = report.into_diagnostics();
    if cx.is_too_large() {
        return in_document;
    }
    let mut found = walk::diagnostics(cx);
    hiding::apply(cx.document, &in_document, &mut found);
    found.extend(in_document);
    found
}

/// Applies the rules' levels and the suppression comments, and sorts.
fn visible(cx: Context, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    found.retain_mut(|diagnostic| match cx.settings.level(diagnostic.code, diagnostic.severity) {
        Some(severity) => {
            diagnostic.severity = severity;
            true
        }
        None => false,
    });
    found.sort_by_key(sort_key);
    if !found.is_empty() && !cx.is_too_large() {
        suppression::apply(cx.document, &suppression_markers(cx), &mut found);
    }
    found
}

pub(super) fn sort_key(diagnostic: &Diagnostic) -> (usize, usize, &'static str) {
    (diagnostic.range.start, diagnostic.range.end, diagnostic.code)
}

fn suppression_markers(cx: Context) -> Vec<usize> {
    match (cx.document.file_type().contents(), cx.document.blocks()) {
        // The walk has cached them, so a keystroke need not search the whole text.
        (Contents::Template, [block]) => {
            let cx = BlockContext::new(cx, block);
            let checked = walk::check_block(cx, walk::settings_key(cx.settings));
            checked.suppressions.iter().map(|offset| block.body.start + offset).collect()
        }
        _ => suppression::all_markers(cx.document).0.clone(),
    }
}
