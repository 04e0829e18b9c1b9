//! The lines of the samples that the live panel shows, with the matched nodes marked.

use std::ops::Range;
use std::sync::Arc;

use offside_query::sample::Node;
use offside_runner::{LoadedSample, Report};
use offside_text::display::printable;
use offside_text::lines::{line_break_len, line_end, line_start, lines};

use crate::panel::{Excerpt, ExcerptLine, ExcerptPiece, Mark};

/// The limit for all samples together. A longer sample is shown only around its marks.
const MAX_LINES: usize = 400;
const CONTEXT_LINES: usize = 2;
/// A long piece of a line keeps this many characters at each end.
const CONTEXT_CHARS: usize = 100;

pub(super) struct MarkedNode<'a> {
    pub node: &'a Node,
    pub mark: Mark,
}

impl MarkedNode<'_> {
    pub(super) fn is_in(&self, sample: &LoadedSample) -> bool {
        Arc::ptr_eq(self.node.sample(), &sample.loaded.sample)
    }
}

struct MarkedRange {
    range: Range<usize>,
    mark: Mark,
}

/// Returns an excerpt of each sample. The nodes of a sample must be in document order.
pub(super) fn excerpts(report: &Report, marked: &[MarkedNode]) -> Vec<Excerpt> {
    let mut excerpts = Vec::new();
    let mut lines_left = MAX_LINES;
    for sample in report.samples() {
        let mut marks: Vec<_> = marked
            .iter()
            .filter(|it| it.is_in(sample))
            .map(|it| MarkedRange { range: sample.range_of(it.node), mark: it.mark })
            .collect();
        marks.dedup_by(|later, earlier| later.range.start < earlier.range.end);
        let excerpt = excerpt(sample, &marks, lines_left);
        lines_left -= excerpt.lines.len();
        excerpts.push(excerpt);
    }
    excerpts
}

fn excerpt(used: &LoadedSample, marks: &[MarkedRange], max_lines: usize) -> Excerpt {
    let sample = &used.loaded.sample;
    let text = sample.source();
    let mut shown = Vec::new();
    for window in windows(used, marks) {
        let first_line = sample.line_of(window.start);
        for (index, line) in lines(&text[window.clone()]).take(max_lines - shown.len()).enumerate()
        {
            let line = window.start + line.start..window.start + line.end;
            shown.push(ExcerptLine { line: first_line + index, pieces: pieces(text, line, marks) });
        }
    }
    Excerpt {
        name: sample.short_name().to_owned(),
        path: if used.is_constant { None } else { Some(sample.name().to_owned()) },
        lines: shown,
    }
}

/// Returns the runs of whole lines to show.
fn windows(used: &LoadedSample, marks: &[MarkedRange]) -> Vec<Range<usize>> {
    let sample = &used.loaded.sample;
    let text = sample.source();
    // The source of a constant is the whole program, which is never shown in full.
    if !used.is_constant && (marks.is_empty() || sample.line_of(text.len()) <= MAX_LINES) {
        let whole = 0..text.len();
        return vec![whole];
    }
    let mut windows: Vec<Range<usize>> = Vec::new();
    for MarkedRange { range, .. } in marks {
        if windows.last().is_some_and(|last| range.end <= last.end) {
            continue;
        }
        let window = with_context(text, range);
        match windows.last_mut() {
            Some(last) if window.start <= last.end => last.end = window.end,
            _ => windows.push(window),
        }
    }
    windows
}

/// Extends `range` to whole lines, and then by [`CONTEXT_LINES`] in both directions.
fn with_context(text: &str, range: &Range<usize>) -> Range<usize> {
    let mut start = line_start(text, range.start);
    let mut end = line_end(text, range.end);
    for _ in 0..CONTEXT_LINES {
        start = line_start(text, without_line_break(&text[..start]).len());
        end = line_end(text, end + line_break_len(&text[end..]));
    }
    start..end
}

fn without_line_break(text: &str) -> &str {
    let text = text.strip_suffix('\n').unwrap_or(text);
    text.strip_suffix('\r').unwrap_or(text)
}

/// Splits a line where its marks start and end.
fn pieces(text: &str, line: Range<usize>, marks: &[MarkedRange]) -> Vec<ExcerptPiece> {
    let mut pieces = Vec::new();
    let mut offset = line.start;
    for MarkedRange { range, mark } in marks {
        if line.end <= range.start || range.end <= line.start {
            continue;
        }
        let marked = range.start.max(offset)..range.end.min(line.end);
        if offset < marked.start {
            pieces.push(piece(&text[offset..marked.start], None));
        }
        offset = marked.end;
        pieces.push(piece(&text[marked], Some(*mark)));
    }
    if offset < line.end {
        pieces.push(piece(&text[offset..line.end], None));
    }
    pieces
}

fn piece(text: &str, mark: Option<Mark>) -> ExcerptPiece {
    ExcerptPiece { text: printable(&elide_middle(text).replace('\t', "    ")), mark }
}

fn elide_middle(text: &str) -> String {
    let head_end = text.char_indices().nth(CONTEXT_CHARS).map_or(text.len(), |(index, _)| index);
    let tail_start = text.char_indices().nth_back(CONTEXT_CHARS).map_or(0, |(index, _)| index);
    if head_end < tail_start {
        format!("{}…{}", &text[..head_end], &text[tail_start..])
    } else {
        text.to_owned()
    }
}
