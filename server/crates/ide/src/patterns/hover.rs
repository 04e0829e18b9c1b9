//! Hovers on queries, sub-patterns and variables, and each variable's first value beside it.

use std::ops::Range;

use offside_query::preview::{self, Probed};
use offside_query::{Language, Value};

use super::plain::{prose, table_cell};
use super::{Purpose, Report, Session};
use crate::markdown::{code, code_block};
use crate::{Hover, InlayHint};
use offside_runner::{Table, counted, place};

const ROWS: usize = 10;
const CELL_WIDTH: usize = 60;
const XML_LINES: usize = 20;
const HINT_WIDTH: usize = 24;

/// What the cursor is on.
pub(super) struct Subject {
    pub(super) range: Range<usize>,
    /// What that part matched, unless it is the query's head.
    pub(super) probed: Option<Probed>,
    /// The head, or a whole pattern.
    is_whole: bool,
}

pub(super) fn subject(
    session: &Session,
    query: usize,
    offset: usize,
) -> Option<(Subject, std::sync::Arc<Report>)> {
    let described = &session.queries()[query];
    if (described.head.start..=described.head.end).contains(&offset) {
        let subject = Subject { range: described.head.clone(), probed: None, is_whole: true };
        return Some((subject, session.glance(query)));
    }
    session.within(Purpose::Glance, |finder, budget| {
        let variable = described.variables.iter().find(|(_, range)| range.contains(&offset));
        let targets = session.program().targets(query, finder, budget);
        let occurrences =
            described.variables.iter().filter(|(name, _)| variable.is_some_and(|it| it.0 == *name));
        let mut places = std::iter::once(offset).chain(occurrences.map(|(_, range)| range.start));
        let part = places.find_map(|at| preview::sub_pattern_at(&targets, at));
        let range = variable.map(|(_, range)| range).or(part.map(|(_, part)| &part.range))?.clone();

        let started = std::time::Instant::now();
        let report = session.glance(query);
        budget.extend(started.elapsed());
        let probed = match (part, variable) {
            (Some((target, part)), _) => {
                preview::probe(session.program(), target, part, &report.outcome, budget)
            }
            (None, variable) => bound_values(&report, &variable?.0),
        };
        let is_root = |(target, part): (
            &offside_query::program::Target,
            &offside_query::pattern::Pattern,
        )| {
            target
                .pattern
                .walk()
                .find(|it| !it.range.is_empty())
                .is_some_and(|it| it.range == part.range)
        };
        let is_whole = variable.is_none() && part.is_some_and(is_root);
        Some((Subject { range, probed: Some(probed), is_whole }, report))
    })
}

/// The values of a variable that no pattern binds.
fn bound_values(report: &Report, name: &str) -> Probed {
    let bindings = report.outcome.matches.iter().flat_map(|found| &found.bindings);
    let values = bindings
        .filter(|(known, _)| known == name)
        .map(|(_, value)| (value.clone(), value.node().cloned()));
    Probed { found: values.collect(), is_complete: report.outcome.stop.is_none() }
}

pub(super) fn hover(session: &Session, offset: usize) -> Option<Hover> {
    let (subject, report) = subject(session, session.query_at(offset)?, offset)?;
    let mut parts = Vec::new();
    match subject.probed.as_ref().filter(|probed| !probed.found.is_empty()) {
        Some(probed) if !subject.is_whole => {
            parts.extend(part_summary(session, &subject, probed, &report))
        }
        probed => {
            parts.extend(whole_summary(&report));
            let first =
                probed.and_then(|probed| probed.found.first()).filter(|it| it.0.name().is_some());
            parts.extend(first.map(|(element, _)| format!("The first one:\n\n{}", xml(element))));
        }
    }
    parts.extend(report.notes().iter().map(|note| format!("Note: {}", prose(note))));
    Some(Hover { range: subject.range, markdown: parts.join("\n\n") })
}

fn whole_summary(report: &Report) -> Vec<String> {
    let mut parts = vec![format!("{}: {}", code(&report.query.name), prose(&report.summary()))];
    parts.extend(table(&report.table(ROWS, CELL_WIDTH)));
    let loose = report.loose_results();
    parts.extend(loose.iter().take(3).map(xml));
    parts.extend((loose.len() > 3).then(|| format!("… and {} more", loose.len() - 3)));
    for (path, document) in report.outcome.writes.iter().take(3) {
        parts.push(format!("Would write {}:\n\n{}", code(path), xml(document)));
    }
    if let Some(why_not) = &report.why_not {
        parts.push(format!("Why: {}", prose(&why_not.message)));
        parts.extend(why_not.fix.iter().map(|fix| format!("Quick fix: {}", prose(&fix.title))));
    }
    parts
}

fn part_summary(
    session: &Session,
    subject: &Subject,
    probed: &Probed,
    report: &Report,
) -> Vec<String> {
    let words: Vec<_> = session.text()[subject.range.clone()].split_whitespace().collect();
    let written = code(&crate::markdown::shortened(&words.join(" "), CELL_WIDTH));
    let count = counted(probed.found.len(), "value", "values");
    let heading =
        format!("{written} matches {}{count}", if probed.is_complete { "" } else { "at least " });
    let with_sample = report.samples().len() > 1;
    let row = |(value, node): &(Value, Option<_>)| {
        vec![place(node.as_ref(), with_sample), value.abridged(2 * CELL_WIDTH)]
    };
    let header = vec![if with_sample { "place" } else { "line" }.to_owned(), "value".to_owned()];
    let (rows, more) = (
        probed.found.iter().take(ROWS).map(row).collect(),
        probed.found.len().saturating_sub(ROWS),
    );
    std::iter::once(heading).chain(table(&Table { header, rows, more })).collect()
}

fn table(table: &Table) -> Option<String> {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let mut lines = vec![line(table.header.iter().map(|name| prose(name)).collect())];
    lines.push(line(vec!["---".to_owned(); table.header.len()]));
    lines.extend(
        table.rows.iter().map(|row| line(row.iter().map(|cell| table_cell(cell)).collect())),
    );
    lines.extend(
        (table.more > 0).then(|| format!("\n… and {} more; the lens shows all", table.more)),
    );
    (!table.header.is_empty()).then(|| lines.join("\n"))
}

fn xml(value: &Value) -> String {
    let text = value.abridged_xml(XML_LINES * CELL_WIDTH);
    let mut lines: Vec<_> = text.lines().collect();
    if lines.len() > XML_LINES {
        lines.splice(XML_LINES.., ["…"]);
    }
    code_block(if value.name().is_some() { "xml" } else { "text" }, &lines.join("\n"))
}

pub(super) fn first_values(session: &Session, range: Range<usize>) -> Vec<InlayHint> {
    let mut hints = Vec::new();
    for (index, query) in session.queries().iter().enumerate() {
        if query.variables.is_empty()
            || query.range.end < range.start
            || range.end < query.range.start
        {
            continue;
        }
        // An Xcerpt rule uses its variables before it binds them.
        let body = session.text()[query.range.clone()]
            .find("FROM")
            .filter(|_| session.language() == Language::Xcerpt);
        let body = query.range.start + body.unwrap_or(0);
        for (name, value) in
            session.report(index).outcome.matches.iter().take(1).flat_map(|it| &it.bindings)
        {
            let binder =
                query.variables.iter().find(|(known, range)| known == name && range.start >= body);
            let label = format!("= {}", value.abridged(HINT_WIDTH));
            hints.extend(binder.map(|(_, range)| InlayHint { offset: range.end, label }));
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}
