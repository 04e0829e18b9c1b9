//! Hovers on queries, sub-patterns and variables.

use offside_query::Value;
use offside_query::preview::Probed;
use offside_runner::{Report, Session, Table};
use offside_text::display::{count, one_line};
use offside_text::markdown::{code, code_block, prose, table_cell};

use super::subject::Subject;
use crate::data::Hover;

const MAX_ROWS: usize = 10;
const MAX_CELL_CHARS: usize = 60;
/// A table with a single column of values has room for longer ones.
const MAX_VALUE_CHARS: usize = 2 * MAX_CELL_CHARS;
const MAX_DOCUMENTS: usize = 3;
const MAX_DOCUMENT_LINES: usize = 20;

pub(super) fn hover(session: &Session, offset: usize) -> Option<Hover> {
    let Subject { range, probed, is_whole, report } = Subject::at(session, offset)?;
    let mut paragraphs = match probed {
        Some(probed) if !is_whole && !probed.found.is_empty() => {
            describe_part(&session.text()[range.clone()], &probed, &report)
        }
        _ => describe_query(&report, probed.as_ref()),
    };
    paragraphs.extend(report.notes().iter().map(|note| format!("Note: {}", prose(note))));
    Some(Hover { range, markdown: paragraphs.join("\n\n") })
}

/// `probed` is what the pattern at the cursor matched.
fn describe_query(report: &Report, probed: Option<&Probed>) -> Vec<String> {
    let mut paragraphs =
        vec![format!("{}: {}", code(&report.query.name), prose(&report.summary()))];
    let table = report.table(MAX_ROWS, MAX_CELL_CHARS);
    if !table.header.is_empty() {
        paragraphs.push(markdown_table(&table));
    }
    let results = report.standalone_results();
    paragraphs.extend(results.iter().take(MAX_DOCUMENTS).map(value_block));
    if results.len() > MAX_DOCUMENTS {
        paragraphs.push(format!("… and {} more", results.len() - MAX_DOCUMENTS));
    }
    for (path, document) in report.outcome.writes.iter().take(MAX_DOCUMENTS) {
        paragraphs.push(format!("Would write {}:\n\n{}", code(path), value_block(document)));
    }
    if let Some(why_not) = &report.why_not {
        paragraphs.push(format!("Why: {}", prose(&why_not.message)));
        if let Some(fix) = &why_not.fix {
            paragraphs.push(format!("Quick fix: {}", prose(&fix.title)));
        }
    }
    if let Some((first, _)) = probed.and_then(|probed| probed.found.first())
        && first.name().is_some()
    {
        paragraphs.push(format!("First match:\n\n{}", value_block(first)));
    }
    paragraphs
}

fn describe_part(source: &str, probed: &Probed, report: &Report) -> Vec<String> {
    let heading = format!(
        "{} matches {}{}",
        code(&one_line(source, MAX_CELL_CHARS)),
        if probed.is_complete { "" } else { "at least " },
        count(probed.found.len(), "value"),
    );
    vec![heading, markdown_table(&report.value_table(&probed.found, MAX_ROWS, MAX_VALUE_CHARS))]
}

fn markdown_table(table: &Table) -> String {
    let mut lines = vec![
        markdown_row(table.header.iter().map(|title| prose(title))),
        markdown_row(table.header.iter().map(|_| "---".to_owned())),
    ];
    for row in &table.rows {
        lines.push(markdown_row(row.iter().map(|cell| table_cell(cell))));
    }
    if table.more > 0 {
        lines.push(format!("\n… and {} more; click the code lens to see all", table.more));
    }
    lines.join("\n")
}

fn markdown_row(cells: impl Iterator<Item = String>) -> String {
    format!("| {} |", cells.collect::<Vec<_>>().join(" | "))
}

fn value_block(value: &Value) -> String {
    let text = value.abridged_xml(MAX_DOCUMENT_LINES * MAX_CELL_CHARS);
    let mut lines: Vec<_> = text.lines().collect();
    if lines.len() > MAX_DOCUMENT_LINES {
        lines.truncate(MAX_DOCUMENT_LINES);
        lines.push("…");
    }
    let language = if value.name().is_some() { "xml" } else { "text" };
    code_block(language, &lines.join("\n"))
}
