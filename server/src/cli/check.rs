//! `offside check`: reports diagnostics, and applies the safe fixes.

use std::io::{IsTerminal, stderr, stdout};

use offside_ide::rules::Severity;
use offside_ide::{Diagnostic, FileError};
use offside_text::display::count;

use super::input::{self, LoadedFile, ManyFiles};
use super::report::{self, DiagnosticFormat, Rendered, Reporter};
use super::{CommandError, CommandResult, Status, output, projects};
use crate::workspace::SampleCache;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    files: ManyFiles,
    /// Apply the safe fixes, then report the remaining diagnostics
    #[arg(long)]
    fix: bool,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value = "text")]
    format: DiagnosticFormat,
}

/// The result of checking one file or several.
#[derive(Default)]
struct Findings {
    diagnostics: Vec<Rendered>,
    fixed_files: usize,
    /// The files that `--fix` would change. They are only counted for the text format.
    fixable_files: usize,
}

impl Findings {
    fn add(&mut self, other: Findings) {
        self.diagnostics.extend(other.diagnostics);
        self.fixed_files += other.fixed_files;
        self.fixable_files += other.fixable_files;
    }
}

pub(super) fn run(arguments: &Arguments) -> CommandResult {
    let (mut files, mut errors) = arguments.files.list();
    projects::attach(&mut files, arguments.files.folders());
    // The fixed text of standard input goes to standard output.
    let to_stderr = arguments.fix && files.iter().any(|file| file.is_stdin);
    let colour =
        if to_stderr { output::wants_colour(&stderr()) } else { output::wants_colour(&stdout()) };
    let reporter = Reporter { format: arguments.format, colour };
    let samples = SampleCache::default();
    let results = input::map_in_parallel(&files, |file| check(file, arguments, reporter, &samples));

    let mut findings = Findings::default();
    for result in report::check_settings(&files, reporter) {
        match result {
            Ok(diagnostics) => findings.diagnostics.extend(diagnostics),
            Err(error) => errors.push(error),
        }
    }
    for result in results {
        match result {
            Ok(of_file) => findings.add(of_file),
            Err(error) => errors.push(error),
        }
    }

    let is_text = arguments.format == DiagnosticFormat::Text;
    if is_text {
        // Errors and warnings come last, so that hints do not scroll them out of view.
        findings.diagnostics.sort_by_key(|diagnostic| diagnostic.severity > Severity::Hint);
    }
    let text = reporter.join(&findings.diagnostics);
    if to_stderr {
        output::eprint(&text);
    } else {
        output::print(text)?;
    }

    let has_failed = !errors.is_empty();
    for error in errors {
        CommandError::File(error).report();
    }
    let has_news = !findings.diagnostics.is_empty() || findings.fixed_files > 0;
    if is_text && (has_news || (!has_failed && stderr().is_terminal())) {
        output::eprint(&summary(&findings, files.len()));
    }

    if has_failed {
        Ok(Status::Failed)
    } else if findings.diagnostics.iter().any(|diagnostic| diagnostic.severity > Severity::Hint) {
        Ok(Status::Findings)
    } else {
        Ok(Status::Success)
    }
}

fn check(
    mut file: LoadedFile,
    arguments: &Arguments,
    reporter: Reporter,
    samples: &SampleCache,
) -> Result<Findings, FileError> {
    let mut was_fixed = false;
    if arguments.fix {
        let fixes = file.run(offside_ide::fix_all);
        file.rewrite(&fixes)?;
        was_fixed = !fixes.is_empty();
    }
    let diagnostics = all_diagnostics(&file, samples);
    let is_fixable = !arguments.fix
        && arguments.format == DiagnosticFormat::Text
        && diagnostics.iter().any(|diagnostic| diagnostic.severity > Severity::Hint)
        && !file.run(offside_ide::fix_all).is_empty();
    Ok(Findings {
        diagnostics: reporter.render(&file.document, &diagnostics),
        fixed_files: usize::from(was_fixed),
        fixable_files: usize::from(is_fixable),
    })
}

fn all_diagnostics(file: &LoadedFile, samples: &SampleCache) -> Vec<Diagnostic> {
    file.run_with_samples(samples, &[], |cx| {
        let mut diagnostics = offside_ide::diagnostics(cx);
        diagnostics.extend(offside_ide::slow_diagnostics(cx));
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start);
        diagnostics
    })
}

fn summary(findings: &Findings, checked_files: usize) -> String {
    let mut counts = Vec::new();
    for severity in [Severity::Error, Severity::Warning, Severity::Hint] {
        let number = findings.diagnostics.iter().filter(|it| it.severity == severity).count();
        if number > 0 {
            counts.push(count(number, severity.name()));
        }
    }
    let counts = if counts.is_empty() { "no problems found".to_owned() } else { counts.join(", ") };

    let mut summary = String::new();
    if findings.fixed_files > 0 {
        summary += &format!("Fixed {}. ", count(findings.fixed_files, "file"));
    }
    summary += &format!("Checked {}: {counts}.\n", count(checked_files, "file"));
    if findings.fixable_files > 0 {
        let files = count(findings.fixable_files, "file");
        summary += &format!("`--fix` has safe fixes for {files}.\n");
    }
    summary
}
