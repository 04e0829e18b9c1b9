//! What the live panel shows of a query.

use std::ops::Range;
use std::sync::Arc;

use offside_markup::text::{line_break_len, line_end, line_start, lines};
use offside_query::sample::{Node, Sample};
use offside_query::{Value, printable};
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::Report;
use crate::Points;
use offside_runner::Found;

const ROWS: usize = 200;
const CELL_WIDTH: usize = 80;
const RESULT_LENGTH: usize = 20_000;
/// A sample with more lines is shown only around its marks.
const EXCERPT_LINES: usize = 400;
const CONTEXT_LINES: usize = 2;
/// Of a long stretch of a line, so many characters stay at either end.
const CONTEXT_CHARS: usize = 100;

pub(super) fn preview(report: &Report) -> Json {
    let outcome = &report.outcome;
    let shown = &outcome.matches[..outcome.matches.len().min(ROWS)];
    let matched = shown.iter().filter_map(|found| found.node.as_ref());
    let bound =
        shown.iter().flat_map(|found| &found.bindings).filter_map(|(_, value)| value.node());
    let missed = report.why_not.iter().filter_map(|why_not| why_not.node.as_ref());
    // Where a node has two marks, the first stays.
    let marks = bound.map(|it| (it, "binding")).chain(matched.map(|it| (it, "match")));
    let mut marks: Vec<_> = marks.chain(missed.map(|it| (it, "miss"))).collect();
    marks.sort_by_key(|(node, _)| (Arc::as_ptr(node.sample()), node.id()));
    marks.dedup_by_key(|(node, _)| *node);

    let (mut columns, mut excerpts, mut room) = (FxHashMap::default(), Vec::new(), EXCERPT_LINES);
    for found in report.samples() {
        let sample = &found.loaded.sample;
        let own: Vec<_> =
            marks.iter().copied().filter(|(node, _)| Arc::ptr_eq(node.sample(), sample)).collect();
        let mut points = Points::new(sample.source());
        columns.extend(
            own.iter().map(|(node, _)| (node.identity(), points.at(node.range().start).chars + 1)),
        );
        excerpts.push(excerpt(found, &own, &mut room));
    }
    let match_json = |found: &offside_query::program::Match| {
        let mut json = Report::match_json(found);
        json["column"] =
            found.node.as_ref().and_then(|node| columns.get(&node.identity())).copied().into();
        json
    };
    let mut query = report.heading_json();
    query["matches"] = shown.iter().map(match_json).collect();
    query["results"] = outcome.results.iter().take(ROWS).map(Value::to_json).collect();
    let table = report.table(ROWS, CELL_WIDTH);
    let built = report.loose_results().iter().take(ROWS).map(|it| it.abridged_xml(RESULT_LENGTH));
    let mut preview = json!({
        "kind": "matches",
        "range": [report.query.range.start, report.query.range.end],
        "summary": report.summary(),
        "text": report.text(ROWS),
        "table": {"header": table.header, "rows": table.rows, "more": table.more},
        "built": built.collect::<Vec<_>>(),
        "excerpts": excerpts,
    });
    preview["query"] = query;
    preview
}

/// The lines of a sample around its marks, which are in document order.
fn excerpt(found: &Found, marks: &[(&Node, &'static str)], room: &mut usize) -> Json {
    let sample = &found.loaded.sample;
    let range = |node: &Node| match found.is_constant {
        true => node.range().start..node.range().start + sample.name().len(),
        false => node.range(),
    };
    let mut marks: Vec<_> = marks.iter().map(|&(node, mark)| (range(node), mark)).collect();
    marks.dedup_by(|later, earlier| later.0.start < earlier.0.end);
    let mut shown = Vec::new();
    for window in windows(sample, &marks, found.is_constant) {
        let first = sample.line_of(window.start);
        for (index, line) in
            lines(&sample.source()[window.clone()]).take(*room - shown.len()).enumerate()
        {
            let line = window.start + line.start..window.start + line.end;
            shown.push(
                json!({"line": first + index, "pieces": pieces(sample.source(), line, &marks)}),
            );
        }
    }
    *room -= shown.len();
    json!({"name": sample.short_name(), "path": (!found.is_constant).then(|| sample.name()), "lines": shown})
}

fn windows(
    sample: &Sample,
    marks: &[(Range<usize>, &str)],
    is_constant: bool,
) -> Vec<Range<usize>> {
    let text = sample.source();
    if !is_constant && (marks.is_empty() || sample.line_of(text.len()) <= EXCERPT_LINES) {
        return std::iter::once(0..text.len()).collect();
    }
    let line_above = |start: usize| {
        let before = text[..start].strip_suffix('\n').unwrap_or(&text[..start]);
        line_start(text, before.strip_suffix('\r').unwrap_or(before).len())
    };
    let line_below = |end: usize| line_end(text, end + line_break_len(&text[end..]));
    let mut windows: Vec<Range<usize>> = Vec::new();
    for (mark, _) in marks {
        let covered = windows.last().map(|window| window.end);
        if covered.is_some_and(|end| mark.end <= end) {
            continue;
        }
        let start =
            (0..CONTEXT_LINES).fold(line_start(text, mark.start), |start, _| line_above(start));
        let end = (0..CONTEXT_LINES).fold(line_end(text, mark.end), |end, _| line_below(end));
        match windows.last_mut().filter(|last| start <= last.end) {
            Some(last) => last.end = end,
            None => windows.push(start..end),
        }
    }
    windows
}

fn pieces(text: &str, line: Range<usize>, marks: &[(Range<usize>, &str)]) -> Vec<Json> {
    let (mut pieces, mut at) = (Vec::new(), line.start);
    for (range, mark) in
        marks.iter().filter(|(range, _)| range.start < line.end && line.start < range.end)
    {
        let marked = range.start.max(at)..range.end.min(line.end);
        pieces
            .extend((at < marked.start).then(|| json!({"text": stretch(&text[at..marked.start])})));
        at = marked.end;
        pieces.push(json!({"text": stretch(&text[marked]), "mark": mark}));
    }
    pieces.extend((at < line.end).then(|| json!({"text": stretch(&text[at..line.end])})));
    pieces
}

fn stretch(text: &str) -> String {
    let head = text.char_indices().nth(CONTEXT_CHARS).map_or(text.len(), |(at, _)| at);
    let tail = text.char_indices().nth_back(CONTEXT_CHARS).map_or(0, |(at, _)| at);
    let kept = if head < tail {
        format!("{}…{}", &text[..head], &text[tail..])
    } else {
        text.to_owned()
    };
    printable(&kept.replace('\t', "    "))
}
