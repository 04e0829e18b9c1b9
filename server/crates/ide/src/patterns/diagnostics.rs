//! What running the queries finds wrong, in a program and in its samples.

use std::path::Path;

use offside_query::preview::WhyNot;
use offside_query::sample;

use super::rules::{
    ILL_FORMED_SAMPLE, MISSING_RESOURCE, NO_MATCH, UNDECLARED_ENTITY, UNREADABLE_SAMPLE,
};
use super::samples::{self, Found, Origin, Problem, reading_options};
use super::{Report, Session, navigation};
use crate::{Context, Diagnostic, FileError, FileType, Location, Points, Target};

pub(super) fn of_program(session: &Session) -> Vec<Diagnostic> {
    let reports: Vec<_> = (0..session.queries().len()).map(|query| session.report(query)).collect();
    let mut found = Vec::new();
    for report in &reports {
        // One rule of a function need not match where another does.
        let is_served = |other: &std::sync::Arc<Report>| {
            other.query.name == report.query.name && other.is_success()
        };
        let is_quiet = session.language.is_curry() && reports.iter().any(is_served);
        let why_not =
            report.why_not.as_ref().filter(|_| !is_quiet).map(|why_not| no_match(report, why_not));
        let problem = report.problem().and_then(|problem| of_problem(session, report, problem));
        let entities =
            report.samples().into_iter().filter_map(|sample| kept_entity(report, sample));
        for diagnostic in why_not.into_iter().chain(problem).chain(entities) {
            if !found.contains(&diagnostic) {
                found.push(diagnostic);
            }
        }
    }
    found
}

pub(super) fn no_match(report: &Report, why_not: &WhyNot) -> Diagnostic {
    let message = format!("{}: {}", report.summary(), why_not.message);
    let near = navigation::targets(report, why_not.node.iter().collect());
    let related =
        near.into_iter().map(|target| (target, "the nearest candidate".to_owned())).collect();
    Diagnostic { related, ..Diagnostic::new(&NO_MATCH, why_not.range.clone(), message) }
}

fn range_of(origin: &Origin, report: &Report) -> std::ops::Range<usize> {
    match origin {
        Origin::Comment(range) | Origin::Resource(range) if !range.is_empty() => range.clone(),
        _ => report.query.head.clone(),
    }
}

pub(super) fn of_problem(
    session: &Session,
    report: &Report,
    problem: &Problem,
) -> Option<Diagnostic> {
    let rule = match &problem.origin {
        _ if problem.location.is_some() => &ILL_FORMED_SAMPLE,
        Origin::Nowhere => return None,
        // A Curry program may run elsewhere, or make the file first.
        Origin::Resource(_) if session.language.is_curry() => return None,
        Origin::Resource(_) => &MISSING_RESOURCE,
        _ => &UNREADABLE_SAMPLE,
    };
    let related = problem
        .location
        .iter()
        .map(|it| (Target::Elsewhere(Location::clone(it)), "the fault".to_owned()))
        .collect();
    Some(Diagnostic {
        related,
        ..Diagnostic::new(rule, range_of(&problem.origin, report), &problem.message)
    })
}

fn kept_entity(report: &Report, found: &Found) -> Option<Diagnostic> {
    let (sample, first) = (&found.loaded.sample, found.loaded.warnings.first()?);
    let location = Points::new(sample.source()).location(sample.name(), first.range.clone());
    let (line, column) = (location.start.line + 1, location.start.chars + 1);
    let message =
        offside_query::printable(&format!("{}:{line}:{column}: {}", sample.name(), first.message));
    let related = vec![(Target::Elsewhere(location), "the entity".to_owned())];
    Some(Diagnostic {
        related,
        ..Diagnostic::new(&UNDECLARED_ENTITY, range_of(&found.origin, report), message)
    })
}

/// What is wrong in one of the document's samples. Only the locations tell where.
pub fn sample_faults(cx: Context, path: &Path) -> Vec<(Location, Diagnostic)> {
    match samples::read(cx, path, cx.document.file_type().is_host()) {
        Ok(loaded) => {
            let mut points = Points::new(loaded.sample.source());
            let placed = |warning: &offside_query::program::Remark| {
                (
                    points.location(path, warning.range.clone()),
                    Diagnostic::new(&UNDECLARED_ENTITY, 0..0, &warning.message),
                )
            };
            loaded.warnings.iter().map(placed).collect()
        }
        Err(FileError { message, location: Some(at) }) => {
            let position = format!(":{}:{}: ", at.start.line + 1, at.start.chars + 1);
            let cause = message.split_once(&position).map_or(message.as_str(), |(_, cause)| cause);
            vec![(at, Diagnostic::new(&ILL_FORMED_SAMPLE, 0..0, cause))]
        }
        Err(_) => Vec::new(),
    }
}

/// An XML file gets diagnostics only while it is someone's sample.
pub(super) fn of_sample(cx: Context) -> Vec<Diagnostic> {
    let path = cx.document.path();
    let users = if cx.document.file_type() == FileType::Xml {
        cx.files.users_of_sample(path)
    } else {
        Vec::new()
    };
    let Some(user) = users.first() else { return Vec::new() };
    let options = reading_options(cx, user.file_type().is_host());
    let is_in_step =
        |loaded: &std::sync::Arc<sample::Loaded>| *cx.document.rope() == loaded.sample.source();
    let warnings = match cx.files.sample(path, &options).ok().filter(is_in_step) {
        Some(loaded) => loaded.warnings.clone(),
        None => match sample::read("", cx.document.rope().to_string(), &options) {
            Ok(loaded) => loaded.warnings,
            Err(fault) => {
                return vec![Diagnostic::new(&ILL_FORMED_SAMPLE, fault.range, fault.message)];
            }
        },
    };
    warnings
        .into_iter()
        .map(|it| Diagnostic::new(&UNDECLARED_ENTITY, it.range, it.message))
        .collect()
}
