//! Finds the part of a query that the cursor is on, and what that part matched.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use offside_query::Budget;
use offside_query::pattern::Pattern;
use offside_query::preview::{self, Probed};
use offside_query::program::{Documents, Query, Target};
use offside_runner::{Purpose, Report, Session};

/// A query's head, a sub-pattern or a variable.
pub(super) struct Subject {
    pub range: Range<usize>,
    /// What it matched. `None` for the head.
    pub probed: Option<Probed>,
    /// Whether it is the head or a whole pattern.
    pub is_whole: bool,
    /// The report on the query that contains it.
    pub report: Arc<Report>,
}

impl Subject {
    pub(super) fn at(session: &Session, offset: usize) -> Option<Subject> {
        let query = session.query_at(offset)?;
        let head = session.queries()[query].head.clone();
        if (head.start..=head.end).contains(&offset) {
            let report = session.quick_report(query);
            return Some(Subject { range: head, probed: None, is_whole: true, report });
        }
        session.within(Purpose::Glance, |documents, budget| {
            part_at(session, query, offset, documents, budget)
        })
    }
}

fn part_at(
    session: &Session,
    query_index: usize,
    offset: usize,
    documents: &dyn Documents,
    budget: &Budget,
) -> Option<Subject> {
    let query = &session.queries()[query_index];
    let variable = query.variables.iter().find(|(_, range)| range.contains(&offset));
    let targets = session.program().targets(query_index, documents, budget);
    // A variable outside the patterns shows what its occurrence in a pattern matched.
    let part = preview::sub_pattern_at(&targets, offset)
        .or_else(|| variable_pattern(query, &targets, &variable?.0));
    let range = match variable {
        Some((_, range)) => range.clone(),
        None => part?.1.range.clone(),
    };

    // The report has a time limit of its own.
    let started = Instant::now();
    let report = session.quick_report(query_index);
    budget.extend(started.elapsed());

    let probed = match part {
        Some((target, pattern)) => {
            preview::probe(session.program(), target, pattern, &report.outcome, budget)
        }
        None => bound_values(&report, &variable?.0),
    };
    let is_whole =
        variable.is_none() && part.is_some_and(|(target, pattern)| is_root(target, pattern));
    Some(Subject { range, probed: Some(probed), is_whole, report })
}

/// Returns the sub-pattern at the first occurrence of a variable that is in a pattern.
fn variable_pattern<'a>(
    query: &Query,
    targets: &'a [Target],
    variable: &str,
) -> Option<(&'a Target, &'a Pattern)> {
    let mut occurrences = query.variables.iter().filter(|(name, _)| name == variable);
    occurrences.find_map(|(_, range)| preview::sub_pattern_at(targets, range.start))
}

/// Whether `pattern` is the outermost part of the target that appears in the source.
fn is_root(target: &Target, pattern: &Pattern) -> bool {
    let root = target.pattern.walk().find(|part| !part.range.is_empty());
    root.is_some_and(|root| root.range == pattern.range)
}

/// Returns the values of a variable that no pattern binds.
fn bound_values(report: &Report, variable: &str) -> Probed {
    let bindings = report.outcome.matches.iter().flat_map(|found| &found.bindings);
    let values = bindings
        .filter(|(name, _)| name == variable)
        .map(|(_, value)| (value.clone(), value.node().cloned()));
    Probed { found: values.collect(), is_complete: report.outcome.stop.is_none() }
}
