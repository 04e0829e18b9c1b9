//! The log. It goes to standard error, because standard output carries results and the protocol.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::io::{self, Write};
use std::panic::PanicHookInfo;

use clap::ValueEnum;
use offside_text::display::{alternatives, printable, quoted};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;

const LEVEL_VARIABLE: &str = "OFFSIDE_LOG";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum LogLevel {
    Off,
    Error,
    #[default]
    Warn,
    Info,
    Debug,
    Trace,
}

impl LogLevel {
    fn filter(self) -> LevelFilter {
        match self {
            LogLevel::Off => LevelFilter::OFF,
            LogLevel::Error => LevelFilter::ERROR,
            LogLevel::Warn => LevelFilter::WARN,
            LogLevel::Info => LevelFilter::INFO,
            LogLevel::Debug => LevelFilter::DEBUG,
            LogLevel::Trace => LevelFilter::TRACE,
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("ignoring {LEVEL_VARIABLE}: {} is not a log level; expected {}", quoted(.0), level_names())]
struct InvalidLevel(String);

fn level_names() -> String {
    let values = LogLevel::value_variants().iter().filter_map(LogLevel::to_possible_value);
    alternatives(values.map(|value| format!("`{}`", value.get_name())))
}

fn level_from_environment() -> Result<LogLevel, InvalidLevel> {
    let value = std::env::var_os(LEVEL_VARIABLE).unwrap_or_default();
    if value.is_empty() {
        return Ok(LogLevel::default());
    }
    let value = value.to_string_lossy();
    let ignore_case = true;
    LogLevel::from_str(&value, ignore_case).map_err(|_| InvalidLevel(value.into_owned()))
}

/// Starts logging at the level of the flag, or else at that of the environment variable.
pub(crate) fn init(flag: Option<LogLevel>) {
    let level = flag.map_or_else(level_from_environment, Ok);
    install(level.as_ref().copied().unwrap_or_default(), write_to_stderr);
    // A bad variable must not stop an editor's server or a Curry build.
    if let Err(error) = level {
        tracing::warn!("{error}");
    }
    let version = env!("CARGO_PKG_VERSION");
    tracing::info!(folder = ?std::env::current_dir().unwrap_or_default(), "offside {version}");
}

fn write_to_stderr(line: &str) {
    // If standard error is closed, there is nowhere to report that.
    let _ = io::stderr().write_all(line.as_bytes());
}

/// Sends the process's events and panics to `sink`, one line for each.
pub(crate) fn install(level: LogLevel, sink: fn(&str)) {
    // Dependencies warn about things that are normal, such as a notification that has no handler.
    let dependencies = if level == LogLevel::Trace { LevelFilter::TRACE } else { LevelFilter::OFF };
    let filter = Targets::new().with_target("offside", level.filter()).with_default(dependencies);
    let format =
        tracing_subscriber::fmt::layer().with_target(false).with_writer(move || EventWriter(sink));
    let subscriber = tracing_subscriber::registry().with(filter).with(format);
    if tracing::subscriber::set_global_default(subscriber).is_ok() {
        std::panic::set_hook(Box::new(log_panic));
    }
}

/// Receives each event in a single write, and escapes the control characters in it.
struct EventWriter(fn(&str));

impl Write for EventWriter {
    fn write(&mut self, event: &[u8]) -> io::Result<usize> {
        let text = String::from_utf8_lossy(event);
        let line = printable(text.strip_suffix('\n').unwrap_or(&text)) + "\n";
        (self.0)(&line);
        Ok(event.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Runs on the thread that panicked, so the event is inside the span of the request or the file.
fn log_panic(panic: &PanicHookInfo) {
    let message = panic.payload_as_str().unwrap_or("no message");
    match panic.location() {
        Some(location) => tracing::error!("panicked at {location}: {message}"),
        None => tracing::error!("panicked: {message}"),
    }
    let backtrace = Backtrace::capture();
    if backtrace.status() == BacktraceStatus::Captured {
        for line in backtrace.to_string().lines() {
            tracing::error!(parent: None, "{line}");
        }
    }
}

/// Returns the message for work that panicked. It points to the log only if there is one.
pub(crate) fn panic_message() -> String {
    let advice = if tracing::enabled!(tracing::Level::ERROR) {
        "see the log for details"
    } else {
        "set the log level to `error` for details"
    };
    format!("Offside hit an internal error; {advice}")
}
