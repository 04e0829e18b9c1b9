//! What running a query gave, in the forms that the editor and `offside match` show.

use std::ops::Range;
use std::sync::Arc;

use offside_base::Target;
use offside_query::preview::WhyNot;
use offside_query::program::{Match, Outcome, Query};
use offside_query::sample::Node;
use offside_query::{Limits, Stop, Value, printable};
use offside_text::position::Points;
use serde_json::{Map, Value as Json, json};
use unicode_width::UnicodeWidthStr;

use crate::Purpose;
use crate::samples::{Found, Lookup, Origin, Problem};

/// In plain text, a value is cut after this many characters.
const TEXT_CELL_WIDTH: usize = 200;
const MOST_ALTERNATIVES: usize = 10;
const MEASURED_ROWS: usize = 10_000;

pub struct Report {
    pub query: Query,
    /// The line of the query's head, counted from 1.
    pub line: usize,
    pub outcome: Outcome,
    pub why_not: Option<WhyNot>,
    pub(crate) lookups: Vec<Lookup>,
    pub(crate) purpose: Purpose,
    pub(crate) limits: Limits,
    /// What ended the run or the search for a reason.
    pub(crate) interruption: Option<Stop>,
}

/// Cells are plain text on one line.
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The rows that were left out.
    pub more: usize,
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Where a node is: its line, and its sample if that is one of several.
pub fn place(node: Option<&Node>, with_sample: bool) -> String {
    match node {
        Some(node) if with_sample => {
            printable(&format!("{}:{}", node.sample().short_name(), node.line()))
        }
        Some(node) => node.line().to_string(),
        None => String::new(),
    }
}

impl Report {
    /// The samples that the query ran on.
    pub fn samples(&self) -> Vec<&Found> {
        let mut samples: Vec<&Found> = Vec::new();
        for found in self.lookups.iter().flat_map(|lookup| lookup.finding.iter().flatten()) {
            if !samples.iter().any(|known| std::sync::Arc::ptr_eq(&known.loaded, &found.loaded)) {
                samples.push(found);
            }
        }
        samples
    }

    /// The problem with a sample that kept the query from running.
    pub fn problem(&self) -> Option<&Problem> {
        let mut problems = self.lookups.iter().filter_map(|lookup| lookup.finding.as_ref().err());
        problems.find(|problem| {
            self.outcome.error.as_ref().is_some_and(|it| it.contains(&problem.message))
        })
    }

    /// Returns where the program names a sample, or else the query's head.
    pub fn range_of(&self, origin: &Origin) -> Range<usize> {
        match origin {
            Origin::Comment(range) | Origin::Resource(range) if !range.is_empty() => range.clone(),
            _ => self.query.head.clone(),
        }
    }

    /// Returns where `nodes` are, each once, by sample and in document order.
    pub fn targets(&self, mut nodes: Vec<&Node>) -> Vec<Target> {
        nodes.sort_by_key(|node| node.id());
        let mut targets = Vec::new();
        for found in self.samples() {
            let sample = &found.loaded.sample;
            let mut points = Points::new(sample.source());
            for node in nodes.iter().filter(|node| Arc::ptr_eq(node.sample(), sample)) {
                let range = node.range();
                targets.push(if found.is_constant {
                    Target::Here(range.start..range.start + sample.name().len())
                } else {
                    Target::Elsewhere(points.location(sample.name(), range))
                });
            }
        }
        targets.dedup();
        targets
    }

    /// What is wrong with a sample that is named but cannot be read.
    pub fn unreadable_sample(&self) -> Option<String> {
        self.problem()
            .filter(|problem| problem.origin != Origin::Nowhere)
            .map(|it| it.message.clone())
    }

    pub fn is_success(&self) -> bool {
        let outcome = &self.outcome;
        let has_answer = if outcome.is_constant {
            !outcome.results.is_empty()
        } else {
            !outcome.matches.is_empty()
        };
        has_answer && outcome.error.is_none()
    }

    /// One line, such as "2 matches in contacts.xml".
    pub fn summary(&self) -> String {
        let outcome = &self.outcome;
        if let Some(error) = &outcome.error {
            return printable(error);
        }
        let (count, one, many) = match outcome.is_constant {
            true => (outcome.results.len(), "result", "results"),
            false => (outcome.matches.len(), "match", "matches"),
        };
        let found = match (count, outcome.stop) {
            (0, None) => format!("no {one}"),
            (0, Some(_)) => format!("no {one} so far"),
            (_, None) => counted(count, one, many),
            (_, Some(_)) => format!("at least {}", counted(count, one, many)),
        };
        let name = |found: &Found| printable(found.loaded.sample.short_name());
        let samples = match self.samples().as_slice() {
            [] => String::new(),
            [only] => format!(" in {}", name(only)),
            [first, second] => format!(" in {} and {}", name(first), name(second)),
            all => format!(" in {} samples", all.len()),
        };
        format!("{found}{samples}{}", if outcome.unchecked > 0 { ", guard unchecked" } else { "" })
    }

    /// The limit that cut the answer short, with its setting.
    fn cut(&self) -> Option<String> {
        let stop = self.outcome.stop?;
        let setting = match (stop, self.purpose) {
            (Stop::Cancelled, _) => return Some(stop.to_string()),
            (Stop::Time(time), Purpose::Glance) if time == self.limits.time => {
                return Some(format!("{stop} for this hover; the lens searches longer"));
            }
            (Stop::Time(_), Purpose::Command { .. }) => "--timeout",
            (Stop::Matches(_) | Stop::Endless(_), Purpose::Command { .. }) => "--limit",
            (Stop::Time(_), _) => "limits.preview-time",
            (Stop::Matches(_), _) => "limits.preview-matches",
            (Stop::Endless(_), _) => "limits.match-limit",
            (Stop::Steps(_), _) => "limits.evaluation-steps",
            (Stop::Values(_), _) => "limits.run-memory",
            (Stop::Nesting(_), _) => "limits.nesting",
        };
        Some(format!("{stop} (`{setting}`)"))
    }

    /// What the user should know beside the answer, as plain text.
    pub fn notes(&self) -> Vec<String> {
        let mut notes: Vec<String> =
            self.cut().into_iter().chain(self.outcome.notes.iter().cloned()).collect();
        for found in self.samples() {
            let sample = &found.loaded.sample;
            let at = |offset| format!("{}:{}", sample.short_name(), sample.line_of(offset));
            if let Some(cdata) = &found.loaded.dropped_cdata {
                notes.push(format!(
                    "{}: CDATA is dropped, as Curry's XML reader drops it",
                    at(cdata.start)
                ));
            }
            let warnings = found.loaded.warnings.iter().take(3);
            notes.extend(
                warnings.map(|warning| format!("{}: {}", at(warning.range.start), warning.message)),
            );
        }
        notes.iter().map(|note| printable(note)).collect()
    }

    /// The results that no one match built.
    pub fn loose_results(&self) -> &[Value] {
        let is_loose = self.outcome.matches.iter().all(|found| found.results.is_empty());
        if is_loose { &self.outcome.results } else { &[] }
    }

    /// The header, and for each match its place, bindings and results, cut to `width` characters.
    fn rows(&self, width: usize) -> (Vec<String>, impl Iterator<Item = Vec<String>> + Clone) {
        let (outcome, with_sample) = (&self.outcome, self.samples().len() > 1);
        let mut names = Vec::new();
        for (name, _) in outcome.matches.iter().flat_map(|found| &found.bindings) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let has_places = outcome.matches.iter().any(|found| found.node.is_some());
        let has_results = outcome.matches.iter().any(|found| !found.results.is_empty());
        let places = has_places.then_some(if with_sample { "place" } else { "line" });
        let header = places
            .into_iter()
            .chain(names.iter().map(|it| it.as_str()))
            .chain(has_results.then_some("result"));
        let header = header.map(printable).collect();
        let row = move |found: &Match| {
            let value = |name| found.bindings.iter().find(|(known, _)| known == name);
            let cells = names
                .iter()
                .map(|name| value(*name).map_or_else(String::new, |it| it.1.abridged(width)));
            let results =
                has_results.then(|| alternatives(&outcome.results[found.results.clone()], width));
            has_places
                .then(|| place(found.node.as_ref(), with_sample))
                .into_iter()
                .chain(cells)
                .chain(results)
                .collect()
        };
        (header, outcome.matches.iter().map(row))
    }

    pub fn table(&self, most: usize, width: usize) -> Table {
        let (header, rows) = self.rows(width);
        Table {
            header,
            rows: rows.take(most).collect(),
            more: self.outcome.matches.len().saturating_sub(most),
        }
    }

    /// The report as lines of plain text, with up to `most` matches and results.
    pub fn lines(&self, most: usize) -> impl Iterator<Item = String> {
        let more =
            move |count: usize| (count > most).then(|| format!("… and {} more", count - most));
        let (header, rows) = self.rows(TEXT_CELL_WIDTH);
        let table = std::iter::once(header).chain(rows.take(most)).filter(|row| !row.is_empty());
        let table = aligned(table).chain(more(self.outcome.matches.len()));
        let loose = self.loose_results();
        let results = loose.iter().take(most).flat_map(|result| {
            let shown = if result.name().is_some() { result.to_xml() } else { result.to_string() };
            shown.lines().map(str::to_owned).collect::<Vec<_>>()
        });
        let written = |(path, _): &(String, Value)| {
            format!("for {}, which only `offside match --write` writes", printable(path))
        };
        let body = table
            .chain(results)
            .chain(more(loose.len()))
            .chain(self.outcome.writes.iter().map(written));
        std::iter::once(self.heading()).chain(body.chain(self.explanations()).map(indented))
    }

    pub fn text(&self, most: usize) -> String {
        self.lines(most).collect()
    }

    /// The report without its matches and results.
    pub fn remarks(&self) -> String {
        std::iter::once(self.heading()).chain(self.explanations().map(indented)).collect()
    }

    fn heading(&self) -> String {
        format!("{} (line {}): {}\n", printable(&self.query.name), self.line, self.summary())
    }

    fn explanations(&self) -> impl Iterator<Item = String> {
        let why =
            self.why_not.iter().map(|why_not| format!("why: {}", printable(&why_not.message)));
        let fix = self
            .why_not
            .iter()
            .flat_map(|it| &it.fix)
            .map(|fix| format!("fix: {}", printable(&fix.title)));
        why.chain(fix).chain(self.notes().into_iter().map(|note| format!("note: {note}")))
    }

    /// The JSON of a query, but for its `matches` and `results`.
    pub fn heading_json(&self) -> Json {
        let outcome = &self.outcome;
        let error = outcome.error.as_ref();
        let why_not = self
            .why_not
            .as_ref()
            .map(|it| &it.message)
            .or(error.filter(|_| outcome.matches.is_empty()));
        json!({
            "name": self.query.name,
            "line": self.line,
            "complete": outcome.stop.is_none() && error.is_none(),
            "why_not": why_not,
            "fix": self.why_not.as_ref().and_then(|it| Some(&it.fix.as_ref()?.title)),
            "error": error,
            "unchecked": outcome.unchecked,
            "notes": self.notes(),
        })
    }

    pub fn match_json(found: &Match) -> Json {
        let bindings =
            found.bindings.iter().map(|(name, value)| (name.to_string(), value.to_json()));
        let node = found.node.as_ref();
        let mut json =
            json!({"sample": node.map(|it| it.sample().name()), "line": node.map(Node::line)});
        json["bindings"] = bindings.collect::<Map<_, _>>().into();
        json
    }
}

fn indented(line: String) -> String {
    format!("  {}\n", line.trim_end())
}

/// The values of one right side, joined as Curry would write them.
fn alternatives(values: &[Value], width: usize) -> String {
    let shown = values.iter().take(MOST_ALTERNATIVES).map(|value| value.abridged(width));
    let more = (values.len() > MOST_ALTERNATIVES)
        .then(|| format!("… {} more", values.len() - MOST_ALTERNATIVES));
    shown.chain(more).collect::<Vec<_>>().join(" ? ")
}

/// Lines up the columns, by the widths that the first rows need.
fn aligned(rows: impl Iterator<Item = Vec<String>> + Clone) -> impl Iterator<Item = String> {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows.clone().take(MEASURED_ROWS) {
        widths.resize(row.len(), 0);
        widths.iter_mut().zip(&row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    rows.map(move |row| {
        let padded = |(cell, width): (String, &usize)| {
            format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width())))
        };
        row.into_iter().zip(&widths).map(padded).collect()
    })
}
