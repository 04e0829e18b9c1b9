//! What running a query gave, in the forms that the editor and `offside match` show.

use offside_query::preview::WhyNot;
use offside_query::program::{Match, Outcome, Query};
use offside_query::sample::Node;
use offside_query::{Limits, Stop, Value, printable};
use serde_json::{Map, Value as Json, json};
use unicode_width::UnicodeWidthStr;

use super::Purpose;
use super::samples::{Found, Lookup, Origin, Problem};

/// In plain text, a value is cut after this many characters.
const TEXT_CELL_WIDTH: usize = 200;

pub struct Report {
    pub query: Query,
    /// The line of the query's head, counted from 1.
    pub line: usize,
    pub outcome: Outcome,
    pub why_not: Option<WhyNot>,
    pub(super) lookups: Vec<Lookup>,
    pub(super) purpose: Purpose,
    pub(super) limits: Limits,
    /// What ended the run or the search for a reason.
    pub(super) interruption: Option<Stop>,
}

/// Cells are plain text on one line.
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The rows that were left out.
    pub more: usize,
}

pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Where a node is: its line, and its sample if that is one of several.
pub(super) fn place(node: Option<&Node>, with_sample: bool) -> String {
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
    pub(super) fn samples(&self) -> Vec<&Found> {
        let mut samples: Vec<&Found> = Vec::new();
        for found in self.lookups.iter().flat_map(|lookup| lookup.finding.iter().flatten()) {
            if !samples.iter().any(|known| std::sync::Arc::ptr_eq(&known.loaded, &found.loaded)) {
                samples.push(found);
            }
        }
        samples
    }

    /// The problem with a sample that kept the query from running.
    pub(super) fn problem(&self) -> Option<&Problem> {
        let mut problems = self.lookups.iter().filter_map(|lookup| lookup.finding.as_ref().err());
        problems.find(|problem| {
            self.outcome.error.as_ref().is_some_and(|it| it.contains(&problem.message))
        })
    }

    /// Whether the query did not run because a sample that is named cannot be read.
    pub fn has_unreadable_sample(&self) -> bool {
        self.problem().is_some_and(|problem| problem.origin != Origin::Nowhere)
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
    pub fn cut(&self) -> Option<String> {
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
    pub(super) fn loose_results(&self) -> &[Value] {
        let is_loose = self.outcome.matches.iter().all(|found| found.results.is_empty());
        if is_loose { &self.outcome.results } else { &[] }
    }

    /// The first matches with their places, bindings and results, cut to `width` characters each.
    pub fn table(&self, rows: usize, width: usize) -> Table {
        let (outcome, with_sample) = (&self.outcome, self.samples().len() > 1);
        let shown = &outcome.matches[..rows.min(outcome.matches.len())];
        let mut names = Vec::new();
        for (name, _) in shown.iter().flat_map(|found| &found.bindings) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        let has_places = shown.iter().any(|found| found.node.is_some());
        let has_results = shown.iter().any(|found| !found.results.is_empty());
        let row = |found: &Match| {
            let value = |name| found.bindings.iter().find(|(known, _)| known == name);
            let cells = names
                .iter()
                .map(|name| value(*name).map_or_else(String::new, |it| it.1.abridged(width)));
            let results =
                outcome.results[found.results.clone()].iter().map(|it| it.abridged(width));
            let results = has_results.then(|| results.take(rows).collect::<Vec<_>>().join(" ? "));
            has_places
                .then(|| place(found.node.as_ref(), with_sample))
                .into_iter()
                .chain(cells)
                .chain(results)
                .collect()
        };
        let places = has_places.then_some(if with_sample { "place" } else { "line" });
        let header = places
            .into_iter()
            .chain(names.iter().map(|it| it.as_str()))
            .chain(has_results.then_some("result"));
        Table {
            header: header.map(printable).collect(),
            rows: shown.iter().map(row).collect(),
            more: outcome.matches.len() - shown.len(),
        }
    }

    /// The whole report as plain text, with up to `rows` matches and results.
    pub fn text(&self, rows: usize) -> String {
        let mut text =
            format!("{} (line {}): {}\n", printable(&self.query.name), self.line, self.summary());
        text += &self.body(rows);
        text
    }

    /// What stands under the summary, indented.
    pub fn body(&self, rows: usize) -> String {
        let mut lines = self.table(rows, TEXT_CELL_WIDTH).aligned();
        let loose = self.loose_results();
        for result in loose.iter().take(rows) {
            let shown = if result.name().is_some() { result.to_xml() } else { result.to_string() };
            lines.extend(shown.lines().map(str::to_owned));
        }
        lines.extend(
            loose
                .len()
                .checked_sub(rows)
                .filter(|&more| more > 0)
                .map(|more| format!("… and {more} more")),
        );
        lines.extend(
            self.outcome.writes.iter().map(|(path, _)| format!("writes {}", printable(path))),
        );
        if let Some(why_not) = &self.why_not {
            lines.push(format!("why: {}", printable(&why_not.message)));
            lines.extend(why_not.fix.iter().map(|fix| format!("fix: {}", printable(&fix.title))));
        }
        lines.extend(self.notes().iter().map(|note| format!("note: {note}")));
        lines.iter().flat_map(|line| ["  ", line.trim_end(), "\n"]).collect()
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

impl Table {
    /// The lines of the table, with its columns lined up.
    fn aligned(&self) -> Vec<String> {
        if self.header.is_empty() {
            return Vec::new();
        }
        let all = || std::iter::once(&self.header).chain(&self.rows);
        let widths: Vec<usize> = (0..self.header.len())
            .map(|column| all().map(|row| row[column].width()).max().unwrap_or(0))
            .collect();
        let line = |row: &Vec<String>| {
            let cells = row.iter().zip(&widths);
            cells
                .map(|(cell, width)| cell.clone() + &" ".repeat(width - cell.width() + 2))
                .collect()
        };
        all()
            .map(line)
            .chain((self.more > 0).then(|| format!("… and {} more", self.more)))
            .collect()
    }
}
