//! Renders diagnostics as text, as JSON and for GitHub.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use offside_ide::rules::Severity;
use offside_ide::{Diagnostic, Document, FileError, Location, NoFiles, Target, settings};
use offside_text::display::printable;
use offside_text::position::{ColumnUnit, LineIndex};
use serde::Serialize;
use serde_json::json;

use super::input::InputFile;
use super::{CommandError, output};
use crate::workspace::{absolute, display_path, relative_to};

/// How many characters of a long line are shown on each side of a diagnostic's start.
const CONTEXT_CHARS: usize = 200;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum DiagnosticFormat {
    Text,
    Json,
    /// Workflow commands, which annotate a pull request
    Github,
}

#[derive(Clone, Copy)]
pub(super) struct Reporter {
    pub format: DiagnosticFormat,
    pub colour: bool,
}

/// A diagnostic that is ready to print.
pub(super) struct Rendered {
    pub severity: Severity,
    pub text: String,
}

impl Reporter {
    fn for_stderr() -> Reporter {
        let colour = output::wants_colour(&std::io::stderr());
        Reporter { format: DiagnosticFormat::Text, colour }
    }

    pub(super) fn render(self, document: &Document, diagnostics: &[Diagnostic]) -> Vec<Rendered> {
        diagnostics.iter().map(|diagnostic| self.render_one(document, diagnostic)).collect()
    }

    fn render_one(self, document: &Document, diagnostic: &Diagnostic) -> Rendered {
        let severity = diagnostic.severity;
        let text = match self.format {
            // A hint gets one line, so that hints do not bury the errors and warnings.
            DiagnosticFormat::Text if severity == Severity::Hint => as_hint(document, diagnostic),
            DiagnosticFormat::Text => as_snippet(document, diagnostic, self.colour),
            DiagnosticFormat::Json => as_json(document, diagnostic),
            DiagnosticFormat::Github => as_workflow_command(document, diagnostic),
        };
        Rendered { severity, text }
    }

    /// Returns the whole output for `diagnostics`.
    pub(super) fn join(self, diagnostics: &[Rendered]) -> String {
        let texts: Vec<&str> = diagnostics.iter().map(|it| it.text.as_str()).collect();
        match self.format {
            DiagnosticFormat::Json => format!("[{}]\n", texts.join(",")),
            DiagnosticFormat::Text | DiagnosticFormat::Github => texts.concat(),
        }
    }
}

/// A position as the commands print it: counted from 1, with the column in characters.
#[derive(Serialize)]
struct PrintedPosition {
    line: usize,
    column: usize,
}

fn position(document: &Document, offset: usize) -> PrintedPosition {
    let position = LineIndex(document.rope()).line_column(offset, ColumnUnit::Chars);
    PrintedPosition { line: position.line + 1, column: position.column + 1 }
}

/// Returns `path:line:column`.
pub(super) fn location(document: &Document, offset: usize) -> String {
    let PrintedPosition { line, column } = position(document, offset);
    format!("{}:{line}:{column}", display_path(document.path()))
}

/// Returns `path:line:column`, with a relative path if the user named `document` by one.
fn location_in_other_file(document: &Document, other: &Location) -> String {
    let path = if document.path().is_relative() && other.path.is_absolute() {
        &relative_to(&absolute(Path::new("")), &other.path)
    } else {
        &other.path
    };
    format!("{}:{}", display_path(path), other.start)
}

fn as_hint(document: &Document, diagnostic: &Diagnostic) -> String {
    let location = location(document, diagnostic.range.start);
    format!("{location}: hint[{}]: {}\n", diagnostic.code, printable(&diagnostic.message))
}

fn as_json(document: &Document, diagnostic: &Diagnostic) -> String {
    let value = json!({
        "path": document.path().to_string_lossy(),
        "code": diagnostic.code,
        "severity": diagnostic.severity.name(),
        "message": diagnostic.message,
        "start": position(document, diagnostic.range.start),
        "end": position(document, diagnostic.range.end),
    });
    value.to_string()
}

fn as_workflow_command(document: &Document, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Hint => "notice",
        Severity::Warning | Severity::Error => diagnostic.severity.name(),
    };
    let file = escape_workflow_property(&document.path().to_string_lossy());
    let start = position(document, diagnostic.range.start);
    let end = position(document, diagnostic.range.end);
    format!(
        "::{level} file={file},line={},col={},endLine={},endColumn={},title={}::{}\n",
        start.line,
        start.column,
        end.line,
        end.column,
        diagnostic.code,
        escape_workflow_text(&diagnostic.message),
    )
}

fn escape_workflow_text(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

fn escape_workflow_property(text: &str) -> String {
    escape_workflow_text(text).replace(':', "%3A").replace(',', "%2C")
}

/// The line on which a range starts, shortened and safe for a terminal.
struct LineExcerpt {
    text: String,
    /// The part of the range that is within `text`.
    marked: Range<usize>,
}

fn line_excerpt(document: &Document, range: &Range<usize>) -> LineExcerpt {
    // These offsets count characters.
    let rope = document.rope();
    let line = document.line_range(range.start);
    let line_start = rope.byte_to_char(line.start);
    let line_end = rope.byte_to_char(line.end);
    let mark_start = rope.byte_to_char(range.start).min(line_end);
    let shown_start = line_start.max(mark_start.saturating_sub(CONTEXT_CHARS));
    let shown_end = line_end.min(mark_start + CONTEXT_CHARS);
    let mark_end = rope.byte_to_char(range.end).min(shown_end);

    let [before, marked, after] =
        [shown_start..mark_start, mark_start..mark_end, mark_end..shown_end]
            .map(|chars| rope.slice(chars).to_string().replace(output::is_control, "\u{fffd}"));
    LineExcerpt {
        text: format!("{before}{marked}{after}"),
        marked: before.len()..before.len() + marked.len(),
    }
}

fn as_snippet(document: &Document, diagnostic: &Diagnostic, colour: bool) -> String {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(printable(&diagnostic.message)).id(diagnostic.code);
    let path = display_path(document.path());
    let PrintedPosition { line, column } = position(document, diagnostic.range.start);
    let LineExcerpt { text, marked } = line_excerpt(document, &diagnostic.range);
    let is_shortened = text[..marked.start].chars().count() + 1 != column;
    let snippet =
        Snippet::source(text).line_start(line).annotation(AnnotationKind::Primary.span(marked));

    let mut group = Group::with_title(title);
    if is_shortened {
        // A snippet with a path would count the column from the start of the excerpt.
        group = group.element(Origin::path(path).line(line).char_column(column)).element(snippet);
    } else {
        group = group.element(snippet.path(path));
    }
    for (target, message) in &diagnostic.related {
        let location = match target {
            Target::Here(range) => location(document, range.start),
            Target::Elsewhere(other) => location_in_other_file(document, other),
        };
        group = group.element(Level::NOTE.message(format!("{location}: {}", printable(message))));
    }
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n\n"
}

/// Prints diagnostics to standard error, for commands whose output is something else.
pub(super) fn eprint_diagnostics(document: &Document, diagnostics: &[Diagnostic]) {
    let reporter = Reporter::for_stderr();
    output::eprint(&reporter.join(&reporter.render(document, diagnostics)));
}

/// Checks each settings file that applies to `files` and is not one of them.
pub(super) fn check_settings(
    files: &[InputFile],
    reporter: Reporter,
) -> Vec<Result<Vec<Rendered>, FileError>> {
    let mut seen: HashSet<PathBuf> = files
        .iter()
        .filter(|file| file.path.ends_with(settings::FILE_NAME))
        .map(|file| absolute(&file.path))
        .collect();
    let mut results = Vec::new();
    for InputFile { config, .. } in files {
        let Some(settings) = &config.settings_file else { continue };
        if !seen.insert(absolute(&settings.path)) {
            continue;
        }
        results.push(match &settings.document {
            Ok(document) => {
                let diagnostics = offside_ide::diagnostics(config.context(document, &NoFiles));
                Ok(reporter.render(document, &diagnostics))
            }
            Err(error) => Err(error.clone()),
        });
    }
    results
}

pub(super) fn eprint_settings_diagnostics(files: &[InputFile]) {
    let reporter = Reporter::for_stderr();
    for result in check_settings(files, reporter) {
        match result {
            Ok(diagnostics) => output::eprint(&reporter.join(&diagnostics)),
            Err(error) => _ = CommandError::File(error).report(),
        }
    }
}
