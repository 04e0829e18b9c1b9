//! The checks that run a document's queries, and those on the samples that they run on.

use std::path::Path;

use offside_base::{Context, Diagnostic, Document, FileType, ReadError};
use offside_query::{Language, sample};
use offside_runner::{Report, Session, read_sample, reading_options};
use offside_text::position::{Location, Points};

use crate::rules::patterns::*;

pub(crate) fn check(cx: Context) -> Vec<Diagnostic> {
    match Session::of(cx) {
        Some(session) => check_queries(&session),
        None if cx.document.file_type() == FileType::Xml => check_open_sample(cx),
        None => Vec::new(),
    }
}

fn check_queries(session: &Session) -> Vec<Diagnostic> {
    let reports: Vec<_> = (0..session.queries().len()).map(|query| session.report(query)).collect();
    let mut found = Vec::new();
    for report in &reports {
        let sibling_matches =
            session.language().is_curry() && no_match::has_matching_sibling(report, &reports);
        let no_match = if sibling_matches { None } else { no_match::check(report) };
        let sample_error = check_sample_problem(session.language(), report);
        let samples = report.samples();
        let entities = samples.iter().filter_map(|sample| undeclared_entity::check(report, sample));
        // Queries that share a sample produce the same diagnostics about it.
        for diagnostic in no_match.into_iter().chain(sample_error).chain(entities) {
            if !found.contains(&diagnostic) {
                found.push(diagnostic);
            }
        }
    }
    found
}

/// Returns why the query had no sample to run on, if that is worth a diagnostic.
pub(crate) fn check_sample_problem(language: Language, report: &Report) -> Option<Diagnostic> {
    ill_formed_sample::check(report)
        .or_else(|| missing_resource::check(language, report))
        .or_else(|| unreadable_sample::check(report))
}

/// Returns what is wrong in one of the document's samples, which need not be open.
///
/// The locations say where; the diagnostics' ranges are empty.
pub fn sample_faults(cx: Context, path: &Path) -> Vec<(Location, Diagnostic)> {
    match read_sample(cx, path, is_curry(cx.document)) {
        Ok(loaded) => {
            let mut points = Points::new(loaded.sample.source());
            let mut faults = Vec::new();
            for warning in &loaded.warnings {
                let location = points.location(path, warning.range.clone());
                faults.push((location, undeclared_entity::in_sample(0..0, warning)));
            }
            faults
        }
        Err(ReadError::Invalid { location, cause, .. }) => {
            vec![(*location, ill_formed_sample::in_sample(0..0, &cause))]
        }
        Err(ReadError::Unreadable { .. }) => Vec::new(),
    }
}

fn is_curry(program: &Document) -> bool {
    program.file_type().pattern_language().is_some_and(Language::is_curry)
}

/// An XML file gets diagnostics only while an open document uses it as a sample.
fn check_open_sample(cx: Context) -> Vec<Diagnostic> {
    let path = cx.document.path();
    let users = cx.files.users_of_sample(path);
    let Some(user) = users.first() else { return Vec::new() };
    let options = reading_options(cx, is_curry(user));
    let warnings = match cx.files.sample(path, &options) {
        Ok(loaded) if *cx.document.rope() == loaded.sample.source() => loaded.warnings.clone(),
        _ => match sample::read("", cx.document.rope().to_string(), &options) {
            Ok(loaded) => loaded.warnings,
            Err(fault) => return vec![ill_formed_sample::in_sample(fault.range, &fault.message)],
        },
    };
    warnings.iter().map(|it| undeclared_entity::in_sample(it.range.clone(), it)).collect()
}
