//! `offside match`.

use std::io::{IsTerminal, stderr};
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use offside_ide::Context;
use offside_ide::patterns::{Purpose, Report, Session};
use offside_ide::rules::Severity;
use offside_query::{Value, printable, spelling};

use super::input::{Input, OneFile};
use super::{Failure, Outcome, Status, output, report};
use crate::workspace::{SampleCache, shown, text};

/// A query that takes longer shows that it is running.
const QUIET_TIME: Duration = Duration::from_millis(400);
const CHUNK_SIZE: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Style {
    /// A table of bindings for each query, or why it has no match
    Text,
    Json,
    /// Only what the queries build
    Xml,
}

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    file: OneFile,
    /// Run on this document, whatever the file names; may be repeated
    #[arg(long, value_name = "DOC")]
    sample: Vec<PathBuf>,
    /// Run only the queries of this name; may be repeated
    #[arg(long, value_name = "NAME")]
    rule: Vec<String>,
    /// Stop each query after N matches [default: 100 for an endless search, else no limit]
    #[arg(long, value_name = "N", value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..))]
    limit: Option<usize>,
    /// Stop each query after so many seconds [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// How to print the answers
    #[arg(long, value_enum, default_value = "text")]
    format: Style,
    /// Write the documents that a CLP(Flex) program hands to pro2xml
    #[arg(long)]
    write: bool,
}

fn seconds(written: &str) -> Result<Duration, String> {
    let seconds = written.strip_suffix('s').unwrap_or(written).trim().parse().ok();
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or_else(|| "expected a positive number of seconds".into())
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let input = arguments.file.load()?;
    if !input.document.file_type().has_patterns() {
        let kinds = ".curry, .lcurry, .xcerpt and .clpflex";
        return Err(Failure(format!("{}: only {kinds} files hold patterns", input.name())));
    }
    input.with(&SampleCache::default(), &arguments.sample, |cx| run_queries(arguments, &input, cx))
}

fn run_queries(arguments: &Arguments, input: &Input, cx: Context) -> Outcome {
    let Some(session) = Session::of_any(cx) else { return Ok(Status::Failed) };
    let mut status = complain_of_errors(input, cx, &session);
    let chosen = chosen(&arguments.rule, input, &session)?;
    if chosen.is_empty() {
        output::complain(&format!("{} has no query to run\n", input.name()));
        status = Status::Findings;
    }
    let purpose = Purpose::Command { limit: arguments.limit, timeout: arguments.timeout };
    let (mut out, mut answered, mut problems) = (Chunks::default(), Vec::new(), Vec::new());
    out.push(if arguments.format == Style::Json { "{\"queries\":[" } else { "" })?;
    for (position, &query) in chosen.iter().enumerate() {
        let name = &session.queries()[query].name;
        let label = format!("{} ({} of {})", printable(name), position + 1, chosen.len());
        let report = with_progress(label, || session.run(query, purpose));
        match arguments.format {
            Style::Text => print_text(&report, position == 0, &mut out)?,
            Style::Json => print_json(&report, position == 0, &mut out)?,
            Style::Xml => print_xml(&report, &mut out)?,
        }
        out.flush()?;
        if let Some(problem) = report.unreadable_sample().filter(|it| !problems.contains(it)) {
            status = Failure(problem.clone()).report();
            problems.push(problem);
        }
        for (path, document) in report.outcome.writes.iter().filter(|_| arguments.write) {
            status = status.max(write(&cx.resolve(path), document).unwrap_or_else(Failure::report));
        }
        answered.push((name, report.is_success()));
    }
    out.push(if arguments.format == Style::Json { "]}\n" } else { "" })?;
    out.flush()?;
    // A Curry function has an answer if any of its rules has one.
    let is_curry = input.document.file_type().is_host();
    let is_answered = |(name, is_success): &(&String, bool)| {
        *is_success || is_curry && answered.contains(&(name, true))
    };
    Ok(if answered.iter().all(is_answered) { status } else { status.max(Status::Findings) })
}

fn complain_of_errors(input: &Input, cx: Context, session: &Session) -> Status {
    if session.errors().is_empty() {
        return Status::Fine;
    }
    if input.document.file_type().is_host() {
        for error in session.errors() {
            let (line, column) = report::place(&input.document, error.range.start);
            output::complain(&format!(
                "{}:{line}:{column}: skipped {}\n",
                input.name(),
                error.message
            ));
        }
    } else {
        let mut errors = offside_ide::diagnostics(cx);
        errors.retain(|found| found.severity == Severity::Error);
        report::complain(&input.document, &errors);
    }
    Status::Findings
}

/// The queries that `--rule` names, or all.
fn chosen(rules: &[String], input: &Input, session: &Session) -> Result<Vec<usize>, Failure> {
    let mut names: Vec<&str> = session.queries().iter().map(|query| query.name.as_str()).collect();
    let chosen = (0..names.len())
        .filter(|&query| rules.is_empty() || rules.iter().any(|it| it == names[query]));
    let Some(unknown) = rules.iter().find(|rule| !names.contains(&rule.as_str())) else {
        return Ok(chosen.collect());
    };
    names.dedup();
    let advice = match spelling::closest(unknown, names.iter().copied()) {
        None if !names.is_empty() => format!("; it has {}", names.join(", ")),
        closest => spelling::did_you_mean(closest),
    };
    Err(Failure(printable(&format!("{} has no query `{unknown}`{advice}", input.name()))))
}

fn with_progress<T>(label: String, work: impl FnOnce() -> T) -> T {
    if !stderr().is_terminal() {
        return work();
    }
    let (working, done) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if done.recv_timeout(QUIET_TIME) != Err(RecvTimeoutError::Timeout) {
                return;
            }
            let spinner = ProgressBar::new_spinner().with_message(label).with_elapsed(QUIET_TIME);
            if let Ok(style) = ProgressStyle::with_template("{spinner} running {msg}, {elapsed}") {
                spinner.set_style(style);
            }
            while done.recv_timeout(QUIET_TIME / 4) == Err(RecvTimeoutError::Timeout) {
                spinner.tick();
            }
            spinner.finish_and_clear();
        });
        let _working = working;
        work()
    })
}

/// Standard output in pieces, since there may be millions of matches.
#[derive(Default)]
struct Chunks(String);

impl Chunks {
    fn push(&mut self, text: &str) -> Result<(), Failure> {
        self.0.push_str(text);
        if self.0.len() < CHUNK_SIZE { Ok(()) } else { self.flush() }
    }

    fn flush(&mut self) -> Result<(), Failure> {
        output::print(std::mem::take(&mut self.0))
    }
}

fn print_text(report: &Report, is_first: bool, out: &mut Chunks) -> Result<(), Failure> {
    out.push(if is_first { "" } else { "\n" })?;
    report.lines(usize::MAX).try_for_each(|line| out.push(&line))
}

fn print_json(report: &Report, is_first: bool, out: &mut Chunks) -> Result<(), Failure> {
    let heading = report.heading_json().to_string();
    out.push(if is_first { "" } else { "," })?;
    out.push(heading.strip_suffix('}').unwrap_or(&heading))?;
    print_array("matches", report.outcome.matches.iter().map(Report::match_json), out)?;
    print_array("results", report.outcome.results.iter().map(Value::to_json), out)?;
    out.push("}")
}

fn print_array(
    key: &str,
    items: impl Iterator<Item = serde_json::Value>,
    out: &mut Chunks,
) -> Result<(), Failure> {
    out.push(&format!(",\"{key}\":["))?;
    for (index, item) in items.enumerate() {
        out.push(if index == 0 { "" } else { "," })?;
        out.push(&serde_json::to_string(&item).map_err(|cause| Failure(cause.to_string()))?)?;
    }
    out.push("]")
}

/// All that is not a result goes to the error stream.
fn print_xml(report: &Report, out: &mut Chunks) -> Result<(), Failure> {
    if report.outcome.results.is_empty() || !report.notes().is_empty() {
        output::complain(&report.remarks());
    }
    report.outcome.results.iter().try_for_each(|result| out.push(&result.to_xml()))
}

fn write(path: &std::path::Path, document: &Value) -> Outcome {
    let xml = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", document.to_xml());
    text::write_atomically(path, xml.as_bytes())
        .map_err(|cause| text::error(path, format!("cannot be written: {cause}")))?;
    output::complain(&format!("wrote {}\n", shown(path)));
    Ok(Status::Fine)
}
