//! `offside match`: runs a file's queries on their samples.

mod printer;
mod progress;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::builder::RangedU64ValueParser;
use offside_ide::patterns::{Purpose, Session};
use offside_ide::rules::Severity;
use offside_ide::{Context, FileType};
use offside_query::{Language, Value};
use offside_text::display::printable;
use offside_text::spelling;

use self::printer::{MatchFormat, Printer};
use super::input::OneFile;
use super::{CommandError, CommandResult, Status, output, report};
use crate::workspace::{SampleCache, display_path, text};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    file: OneFile,
    /// Run on this document instead of the file's own samples; may be repeated
    #[arg(long, value_name = "DOC")]
    sample: Vec<PathBuf>,
    /// Run only the queries with this name; may be repeated
    #[arg(long, value_name = "NAME")]
    rule: Vec<String>,
    /// Stop each query after N matches [default: 100 for an endless search, otherwise no limit]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    limit: Option<usize>,
    /// Stop each query after this many seconds [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = parse_timeout)]
    timeout: Option<Duration>,
    /// How to print the matches
    #[arg(long, value_enum, default_value = "text")]
    format: MatchFormat,
    /// Write the documents that a CLP(Flex) program passes to pro2xml
    #[arg(long)]
    write: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("expected a positive number of seconds")]
struct InvalidTimeout;

fn parse_timeout(text: &str) -> Result<Duration, InvalidTimeout> {
    let number = text.strip_suffix('s').unwrap_or(text).trim();
    let seconds = number.parse().map_err(|_| InvalidTimeout)?;
    match Duration::try_from_secs_f64(seconds) {
        Ok(timeout) if !timeout.is_zero() => Ok(timeout),
        _ => Err(InvalidTimeout),
    }
}

/// What the queries in a file are.
#[derive(Clone, Copy)]
enum QueryKind {
    /// The rules of Curry functions. The rest of the module is not Offside's to check.
    CurryRule,
    /// The goals of an Xcerpt or CLP(Flex) program.
    ProgramGoal,
}

impl QueryKind {
    fn of(file_type: FileType) -> Option<QueryKind> {
        match file_type.pattern_language()? {
            Language::Curry { .. } => Some(QueryKind::CurryRule),
            Language::Xcerpt | Language::Clpflex => Some(QueryKind::ProgramGoal),
        }
    }
}

struct QueryOutcome<'a> {
    name: &'a str,
    is_success: bool,
}

pub(super) fn run(arguments: &Arguments) -> CommandResult {
    let input = arguments.file.resolve();
    report::eprint_settings_diagnostics(std::slice::from_ref(&input));
    let file = input.load()?;
    let Some(kind) = QueryKind::of(file.document.file_type()) else {
        return Err(CommandError::NoPatterns { file: file.name() });
    };
    let cache = SampleCache::default();
    file.run_with_samples(&cache, &arguments.sample, |cx| run_queries(cx, kind, arguments))
}

fn run_queries(cx: Context, kind: QueryKind, arguments: &Arguments) -> CommandResult {
    let Some(session) = Session::of_any(cx) else { return Ok(Status::Failed) };
    let mut status = report_errors(cx, kind, &session);
    let selected = select_queries(cx, &session, &arguments.rule)?;
    if selected.is_empty() {
        output::eprint(&format!("{} has no query to run\n", display_path(cx.document.path())));
        status = Status::Findings;
    }

    let purpose = Purpose::Command { limit: arguments.limit, timeout: arguments.timeout };
    let mut printer = Printer::new(arguments.format);
    let mut outcomes = Vec::new();
    let mut sample_errors = Vec::new();
    for (position, &query) in selected.iter().enumerate() {
        let name = session.queries()[query].name.as_str();
        let label = format!("{} ({} of {})", printable(name), position + 1, selected.len());
        let started = Instant::now();
        let report = progress::with_spinner(label, || session.run(query, purpose));
        tracing::debug!(name, duration = ?started.elapsed(), "ran a query");
        printer.print(&report)?;
        if let Some(error) = report.unreadable_sample()
            && !sample_errors.contains(&error)
        {
            status = CommandError::UnreadableSample(error.clone()).report();
            sample_errors.push(error);
        }
        if arguments.write {
            for (path, document) in &report.outcome.writes {
                status = status.max(write_document(&cx.resolve(path), document));
            }
        }
        outcomes.push(QueryOutcome { name, is_success: report.is_success() });
    }
    printer.finish()?;

    if !all_succeeded(&outcomes, kind) {
        status = status.max(Status::Findings);
    }
    Ok(status)
}

fn all_succeeded(outcomes: &[QueryOutcome], kind: QueryKind) -> bool {
    match kind {
        // A Curry function succeeds if any of its rules does.
        QueryKind::CurryRule => outcomes.iter().all(|rule| {
            rule.is_success || outcomes.iter().any(|it| it.is_success && it.name == rule.name)
        }),
        QueryKind::ProgramGoal => outcomes.iter().all(|goal| goal.is_success),
    }
}

/// Prints the errors in the file's own text.
fn report_errors(cx: Context, kind: QueryKind, session: &Session) -> Status {
    if session.errors().is_empty() {
        return Status::Success;
    }
    match kind {
        QueryKind::CurryRule => {
            for error in session.errors() {
                let location = report::location(cx.document, error.range.start);
                output::eprint(&format!("{location}: skipped {}\n", error.message));
            }
        }
        QueryKind::ProgramGoal => {
            let mut errors = offside_ide::diagnostics(cx);
            errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
            report::eprint_diagnostics(cx.document, &errors);
        }
    }
    Status::Findings
}

/// Returns the indices of the queries that `--rule` names, or of all if it names none.
fn select_queries(
    cx: Context,
    session: &Session,
    wanted: &[String],
) -> Result<Vec<usize>, CommandError> {
    let names: Vec<&str> = session.queries().iter().map(|query| query.name.as_str()).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(CommandError::UnknownQuery {
            file: display_path(cx.document.path()),
            name: unknown.clone(),
            advice: suggest_query(unknown, names),
        });
    }
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|it| it == name);
    Ok((0..names.len()).filter(|&index| is_wanted(names[index])).collect())
}

/// Returns the end of the message about an unknown query.
fn suggest_query(unknown: &str, mut names: Vec<&str>) -> String {
    names.dedup();
    match spelling::closest(unknown, names.iter().copied()) {
        None if !names.is_empty() => format!("; its queries are {}", names.join(", ")),
        closest => spelling::did_you_mean(closest),
    }
}

fn write_document(path: &Path, document: &Value) -> Status {
    let xml = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", document.to_xml());
    if let Err(cause) = text::write_atomically(path, xml.as_bytes()) {
        return CommandError::File(text::write_error(path, cause)).report();
    }
    output::eprint(&format!("wrote {}\n", display_path(path)));
    Status::Success
}
