//! Prints the reports of queries. It streams them, because there may be millions of matches.

use offside_ide::patterns::Report;
use offside_query::Value;

use crate::cli::{CommandError, output};

const BUFFER_SIZE: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum MatchFormat {
    /// A table of bindings for each query, or why it has no match
    Text,
    Json,
    /// Only what the queries build
    Xml,
}

pub(super) struct Printer {
    format: MatchFormat,
    buffer: String,
    is_first_report: bool,
}

impl Printer {
    pub(super) fn new(format: MatchFormat) -> Printer {
        let opening = if format == MatchFormat::Json { "{\"queries\":[" } else { "" };
        Printer { format, buffer: opening.to_owned(), is_first_report: true }
    }

    pub(super) fn print(&mut self, report: &Report) -> Result<(), CommandError> {
        match self.format {
            MatchFormat::Text => self.print_text(report)?,
            MatchFormat::Json => self.print_json(report)?,
            MatchFormat::Xml => self.print_xml(report)?,
        }
        self.is_first_report = false;
        self.flush()
    }

    pub(super) fn finish(mut self) -> Result<(), CommandError> {
        if self.format == MatchFormat::Json {
            self.push("]}\n")?;
        }
        self.flush()
    }

    fn print_text(&mut self, report: &Report) -> Result<(), CommandError> {
        if !self.is_first_report {
            self.push("\n")?;
        }
        report.lines(usize::MAX).try_for_each(|line| self.push(&line))
    }

    fn print_json(&mut self, report: &Report) -> Result<(), CommandError> {
        if !self.is_first_report {
            self.push(",")?;
        }
        // The heading's object stays open for the two arrays.
        let heading = report.heading_json().to_string();
        self.push(heading.strip_suffix('}').unwrap_or(&heading))?;
        self.print_json_array("matches", report.outcome.matches.iter().map(Report::match_json))?;
        self.print_json_array("results", report.outcome.results.iter().map(Value::to_json))?;
        self.push("}")
    }

    fn print_json_array(
        &mut self,
        key: &str,
        items: impl Iterator<Item = serde_json::Value>,
    ) -> Result<(), CommandError> {
        self.push(&format!(",\"{key}\":["))?;
        for (index, item) in items.enumerate() {
            if index > 0 {
                self.push(",")?;
            }
            let json =
                serde_json::to_string(&item).map_err(|it| CommandError::Output(it.into()))?;
            self.push(&json)?;
        }
        self.push("]")
    }

    /// Prints the results. Everything else goes to standard error.
    fn print_xml(&mut self, report: &Report) -> Result<(), CommandError> {
        if report.outcome.results.is_empty() || !report.notes().is_empty() {
            output::eprint(&report.remarks());
        }
        report.outcome.results.iter().try_for_each(|result| self.push(&result.to_xml()))
    }

    fn push(&mut self, text: &str) -> Result<(), CommandError> {
        self.buffer.push_str(text);
        if self.buffer.len() >= BUFFER_SIZE {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), CommandError> {
        output::print(std::mem::take(&mut self.buffer))
    }
}
