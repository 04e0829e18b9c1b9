//! A report as plain text.

use std::iter;

use offside_query::Value;
use offside_text::display::printable;
use unicode_width::UnicodeWidthStr;

use super::Report;
use super::table::MatchColumns;

const MAX_CELL_CHARS: usize = 200;
/// Only this many rows determine the column widths, so that a huge table starts printing early.
const MAX_MEASURED_ROWS: usize = 10_000;
const COLUMN_GAP: usize = 2;

impl Report {
    /// Returns the report's lines, each with its line ending, for up to `max_rows` matches and
    /// results.
    pub fn lines(&self, max_rows: usize) -> impl Iterator<Item = String> {
        let writes = self.outcome.writes.iter().map(|(path, _)| {
            format!("for {}, which is written only with `offside match --write`", printable(path))
        });
        let body = self
            .table_lines(max_rows)
            .chain(self.result_lines(max_rows))
            .chain(writes)
            .chain(self.explanations());
        iter::once(self.heading_line()).chain(body.map(indented))
    }

    pub fn text(&self, max_rows: usize) -> String {
        self.lines(max_rows).collect()
    }

    /// Returns the report without its matches and results.
    pub fn remarks(&self) -> String {
        let mut text = self.heading_line();
        text.extend(self.explanations().into_iter().map(indented));
        text
    }

    fn heading_line(&self) -> String {
        format!("{} (line {}): {}\n", printable(&self.query.name), self.line, self.summary())
    }

    fn table_lines(&self, max_rows: usize) -> impl Iterator<Item = String> {
        let columns = MatchColumns::new(self, MAX_CELL_CHARS);
        let header = columns.header();
        let matches = &self.outcome.matches;
        let rows = matches.iter().take(max_rows).map(move |found| columns.row(found));
        let table = iter::once(header).chain(rows).filter(|row| !row.is_empty());
        aligned(table).chain(omission_line(matches.len(), max_rows))
    }

    fn result_lines(&self, max_results: usize) -> impl Iterator<Item = String> {
        let results = self.standalone_results();
        let shown = results.iter().take(max_results).flat_map(value_lines);
        shown.chain(omission_line(results.len(), max_results))
    }

    fn explanations(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(why_not) = &self.why_not {
            lines.push(format!("why: {}", printable(&why_not.message)));
            if let Some(fix) = &why_not.fix {
                lines.push(format!("fix: {}", printable(&fix.title)));
            }
        }
        lines.extend(self.notes().into_iter().map(|note| format!("note: {note}")));
        lines
    }
}

fn value_lines(value: &Value) -> Vec<String> {
    let text = if value.name().is_some() { value.to_xml() } else { value.to_string() };
    text.lines().map(str::to_owned).collect()
}

fn omission_line(count: usize, max_shown: usize) -> Option<String> {
    if count <= max_shown {
        return None;
    }
    Some(format!("… and {} more", count - max_shown))
}

fn indented(line: String) -> String {
    format!("  {}\n", line.trim_end())
}

fn aligned(rows: impl Iterator<Item = Vec<String>> + Clone) -> impl Iterator<Item = String> {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows.clone().take(MAX_MEASURED_ROWS) {
        widths.resize(row.len(), 0);
        for (width, cell) in widths.iter_mut().zip(&row) {
            *width = cell.width().max(*width);
        }
    }
    rows.map(move |row| padded(&row, &widths))
}

fn padded(row: &[String], widths: &[usize]) -> String {
    let mut line = String::new();
    for (cell, width) in row.iter().zip(widths) {
        line.push_str(cell);
        line.extend(iter::repeat_n(' ', width.saturating_sub(cell.width()) + COLUMN_GAP));
    }
    line
}
