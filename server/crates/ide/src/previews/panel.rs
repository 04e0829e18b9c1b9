//! What the live panel shows for a query.

use std::ops::Range;
use std::sync::Arc;

use offside_query::Value;
use offside_query::program::Match;
use offside_runner::{MatchRecord, Report};
use offside_text::position::Points;
use rustc_hash::FxHashMap;

use super::excerpt::{MarkedNode, excerpts};
use crate::panel::{LocatedMatch, Mark, MatchesPreview, QueryResult};

const MAX_ROWS: usize = 200;
const MAX_CELL_CHARS: usize = 80;
const MAX_RESULT_CHARS: usize = 20_000;

pub(super) fn preview(report: &Report) -> MatchesPreview<Range<usize>> {
    let outcome = &report.outcome;
    let matches = &outcome.matches[..outcome.matches.len().min(MAX_ROWS)];
    let marked = marked_nodes(report, matches);
    let standalone_results = report.standalone_results().iter().take(MAX_ROWS);
    MatchesPreview {
        range: report.query.range.clone(),
        summary: report.summary(),
        text: report.text(MAX_ROWS),
        table: report.table(MAX_ROWS, MAX_CELL_CHARS),
        built: standalone_results.map(|result| result.abridged_xml(MAX_RESULT_CHARS)).collect(),
        excerpts: excerpts(report, &marked),
        query: QueryResult {
            heading: report.heading(),
            matches: located_matches(report, matches, &marked),
            results: outcome.results.iter().take(MAX_ROWS).map(Value::to_json).collect(),
        },
    }
}

/// Returns the nodes to highlight, by sample and in document order.
fn marked_nodes<'a>(report: &'a Report, matches: &'a [Match]) -> Vec<MarkedNode<'a>> {
    let bindings = matches.iter().flat_map(|found| &found.bindings);
    let bound = bindings.filter_map(|(_, value)| value.node());
    let matched = matches.iter().filter_map(|found| found.node.as_ref());
    let missed = report.why_not.iter().filter_map(|why_not| why_not.node.as_ref());

    // A node with several marks keeps the first.
    let mut marked = Vec::new();
    marked.extend(bound.map(|node| MarkedNode { node, mark: Mark::Binding }));
    marked.extend(matched.map(|node| MarkedNode { node, mark: Mark::Match }));
    marked.extend(missed.map(|node| MarkedNode { node, mark: Mark::Miss }));
    marked.sort_by_key(|it| (Arc::as_ptr(it.node.sample()), it.node.id()));
    marked.dedup_by_key(|it| it.node);
    marked
}

fn located_matches(report: &Report, matches: &[Match], marked: &[MarkedNode]) -> Vec<LocatedMatch> {
    // The marked nodes are in document order, so one pass over each sample finds all columns.
    let mut columns = FxHashMap::default();
    for sample in report.samples() {
        let mut points = Points::new(sample.loaded.sample.source());
        for MarkedNode { node, .. } in marked.iter().filter(|it| it.is_in(sample)) {
            columns.insert(node.identity(), points.at(node.range().start).chars + 1);
        }
    }
    let mut located = Vec::new();
    for found in matches {
        let column = found.node.as_ref().and_then(|node| columns.get(&node.identity()).copied());
        located.push(LocatedMatch { record: MatchRecord::new(found), column });
    }
    located
}
