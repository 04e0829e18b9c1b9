//! Diagnostics for people, programs and GitHub.

use std::collections::HashSet;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use offside_ide::rules::Severity;
use offside_ide::{Diagnostic, Document, FileError, NoFiles, Target};
use offside_query::printable;
use serde_json::json;

use super::input::Named;
use super::{Failure, output};
use crate::workspace::shown;

/// So much of a long line is shown on either side of a fault's start.
const CONTEXT_CHARS: usize = 200;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Style {
    Text,
    Json,
    /// Workflow commands, which annotate a pull request
    Github,
}

/// A diagnostic as it is printed.
pub(super) struct Entry {
    pub severity: Severity,
    pub text: String,
}

/// Line and column from 1, the column in characters.
pub(super) fn place(document: &Document, offset: usize) -> (usize, usize) {
    let (rope, line) = (document.rope(), document.line_of(offset));
    (line + 1, rope.byte_to_char(offset) - rope.line_to_char(line) + 1)
}

pub(super) fn entries(
    document: &Document,
    found: &[Diagnostic],
    style: Style,
    colour: bool,
) -> Vec<Entry> {
    let entry = |found: &Diagnostic| {
        let ((line, column), (end_line, end_column)) =
            (place(document, found.range.start), place(document, found.range.end));
        let (path, Diagnostic { code, severity, message, .. }) =
            (document.path().to_string_lossy(), found);
        let text = match style {
            // Advice gets one line, so that it does not bury the faults.
            Style::Text if *severity == Severity::Hint => {
                format!("{}:{line}:{column}: hint[{code}]: {}\n", shown(document.path()), printable(message))
            }
            Style::Text => snippet(document, found, colour),
            Style::Json => json!({
                "path": path, "code": code, "severity": severity.name(), "message": message,
                "start": {"line": line, "column": column}, "end": {"line": end_line, "column": end_column},
            })
            .to_string(),
            Style::Github => {
                let level = if *severity == Severity::Hint { "notice" } else { severity.name() };
                let escaped = |text: &str| printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
                let file = escaped(&path).replace(':', "%3A").replace(',', "%2C");
                let message = escaped(message);
                format!("::{level} file={file},line={line},col={column},endLine={end_line},endColumn={end_column},title={code}::{message}\n")
            }
        };
        Entry { severity: *severity, text }
    };
    found.iter().map(entry).collect()
}

/// The line at the start of `range`, made safe for a terminal, and the range within it.
fn excerpt(document: &Document, range: &Range<usize>) -> (String, Range<usize>) {
    let (rope, line) = (document.rope(), document.line_range(range.start));
    let [start, end, line_start, line_end] =
        [range.start, range.end, line.start, line.end].map(|offset| rope.byte_to_char(offset));
    let start = start.min(line_end);
    let (from, to) =
        (line_start.max(start.saturating_sub(CONTEXT_CHARS)), line_end.min(start + CONTEXT_CHARS));
    let safe =
        |chars: Range<usize>| rope.slice(chars).to_string().replace(output::is_control, "\u{fffd}");
    let (before, marked) = (safe(from..start), safe(start..end.min(to)));
    (
        format!("{before}{marked}{}", safe(end.min(to)..to)),
        before.len()..before.len() + marked.len(),
    )
}

fn snippet(document: &Document, found: &Diagnostic, colour: bool) -> String {
    let level = if found.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let (line, column) = place(document, found.range.start);
    let (source, span) = excerpt(document, &found.range);
    let path = shown(document.path());
    let is_cut = source[..span.start].chars().count() + 1 != column;
    let excerpt =
        Snippet::source(source).line_start(line).annotation(AnnotationKind::Primary.span(span));
    let title = Group::with_title(level.primary_title(printable(&found.message)).id(found.code));
    // A snippet names its own place, but counts the column from the excerpt's start.
    let mut group = if is_cut {
        title.element(Origin::path(path).line(line).char_column(column)).element(excerpt)
    } else {
        title.element(excerpt.path(path))
    };
    for (target, message) in &found.related {
        let (path, (line, column)) = match target {
            Target::Here(range) => (document.path(), place(document, range.start)),
            Target::Elsewhere(at) => (&*at.path, (at.start.line + 1, at.start.chars + 1)),
        };
        group = group.element(Level::NOTE.message(format!(
            "{}:{line}:{column}: {}",
            shown(path),
            printable(message)
        )));
    }
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n\n"
}

/// Prints diagnostics on the error stream, for commands whose output is something else.
pub(super) fn complain(document: &Document, found: &[Diagnostic]) {
    let colour = output::wants_colour(&std::io::stderr());
    entries(document, found, Style::Text, colour)
        .iter()
        .for_each(|entry| output::complain(&entry.text));
}

/// The faults of each settings file that applies to `files` and is not itself among them.
pub(super) fn settings_faults(
    files: &[Named],
) -> Vec<Result<(&Document, Vec<Diagnostic>), FileError>> {
    let key = |path: &std::path::Path| {
        std::path::absolute(path).map(|path| crate::workspace::normalize(&path)).ok()
    };
    let named = files.iter().filter(|file| file.path.ends_with(offside_ide::settings::FILE_NAME));
    let mut seen: HashSet<_> = named.map(|file| key(&file.path)).collect();
    let faults = files.iter().filter_map(|named| {
        let (_, file) = named.project.file().filter(|(path, _)| seen.insert(key(path)))?;
        let checked = |document| {
            (document, offside_ide::diagnostics(named.project.context(document, &NoFiles)))
        };
        Some(file.as_ref().map(checked).map_err(Clone::clone))
    });
    faults.collect()
}

pub(super) fn complain_of_settings(files: &[Named]) {
    for faults in settings_faults(files) {
        match faults {
            Ok((document, found)) => complain(document, &found),
            Err(error) => _ = Failure::from(error).report(),
        }
    }
}
