//! A report's matches as a table.

use offside_query::Value;
use offside_query::program::{Match, Outcome};
use offside_query::sample::Node;
use offside_text::display::printable;
use serde::Serialize;

use super::Report;

/// How many of one match's results a cell shows.
const MAX_ALTERNATIVES: usize = 10;

/// Each cell is one line of plain text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many rows were left out.
    pub more: usize,
}

impl Report {
    /// Returns a row for each match. Values are truncated to `max_chars`.
    pub fn table(&self, max_rows: usize, max_chars: usize) -> Table {
        let columns = MatchColumns::new(self, max_chars);
        let matches = &self.outcome.matches;
        Table {
            header: columns.header(),
            rows: matches.iter().take(max_rows).map(|found| columns.row(found)).collect(),
            more: matches.len().saturating_sub(max_rows),
        }
    }

    /// Like [`Self::table`], for the values that a part of the query matched.
    pub fn value_table(
        &self,
        values: &[(Value, Option<Node>)],
        max_rows: usize,
        max_chars: usize,
    ) -> Table {
        let location = LocationColumn::new(self);
        let mut rows = Vec::new();
        for (value, node) in values.iter().take(max_rows) {
            rows.push(vec![location.cell(node.as_ref()), value.abridged(max_chars)]);
        }
        Table {
            header: vec![location.title().to_owned(), "value".to_owned()],
            rows,
            more: values.len().saturating_sub(max_rows),
        }
    }
}

/// The column that says where a node is.
#[derive(Clone, Copy)]
enum LocationColumn {
    Line,
    SampleAndLine,
}

impl LocationColumn {
    fn new(report: &Report) -> Self {
        if report.samples().len() > 1 { Self::SampleAndLine } else { Self::Line }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::SampleAndLine => "location",
        }
    }

    fn cell(self, node: Option<&Node>) -> String {
        let Some(node) = node else { return String::new() };
        match self {
            Self::Line => node.line().to_string(),
            Self::SampleAndLine => {
                printable(&format!("{}:{}", node.sample().short_name(), node.line()))
            }
        }
    }
}

/// The columns for a match: its location, its bindings and its results.
#[derive(Clone)]
pub(super) struct MatchColumns<'a> {
    outcome: &'a Outcome,
    location: Option<LocationColumn>,
    variables: Vec<&'a str>,
    has_results: bool,
    max_chars: usize,
}

impl<'a> MatchColumns<'a> {
    pub(super) fn new(report: &'a Report, max_chars: usize) -> Self {
        let outcome = &report.outcome;
        let mut variables = Vec::new();
        for (name, _) in outcome.matches.iter().flat_map(|found| &found.bindings) {
            if !variables.contains(&name.as_str()) {
                variables.push(name.as_str());
            }
        }
        let has_nodes = outcome.matches.iter().any(|found| found.node.is_some());
        MatchColumns {
            outcome,
            location: if has_nodes { Some(LocationColumn::new(report)) } else { None },
            variables,
            has_results: outcome.matches.iter().any(|found| !found.results.is_empty()),
            max_chars,
        }
    }

    pub(super) fn header(&self) -> Vec<String> {
        let mut header = Vec::new();
        if let Some(location) = self.location {
            header.push(location.title().to_owned());
        }
        header.extend(self.variables.iter().copied().map(printable));
        if self.has_results {
            header.push("result".to_owned());
        }
        header
    }

    pub(super) fn row(&self, found: &Match) -> Vec<String> {
        let mut row = Vec::new();
        if let Some(location) = self.location {
            row.push(location.cell(found.node.as_ref()));
        }
        for variable in &self.variables {
            let binding = found.bindings.iter().find(|(name, _)| name == variable);
            row.push(binding.map_or_else(String::new, |(_, value)| value.abridged(self.max_chars)));
        }
        if self.has_results {
            row.push(self.results_cell(&self.outcome.results[found.results.clone()]));
        }
        row
    }

    /// Joins the values with Curry's choice operator.
    fn results_cell(&self, values: &[Value]) -> String {
        let mut shown: Vec<_> =
            values.iter().take(MAX_ALTERNATIVES).map(|it| it.abridged(self.max_chars)).collect();
        if values.len() > MAX_ALTERNATIVES {
            shown.push(format!("… {} more", values.len() - MAX_ALTERNATIVES));
        }
        shown.join(" ? ")
    }
}
