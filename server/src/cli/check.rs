//! `offside check`.

use std::io::{IsTerminal, stderr, stdout};

use offside_ide::rules::Severity;

use super::input::{self, ManyFiles};
use super::output::{self, count};
use super::report::{self, Entry, Style};
use super::{Failure, Outcome, Status};
use crate::workspace::SampleCache;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    files: ManyFiles,
    /// Apply the safe fixes, then report what is left
    #[arg(long)]
    fix: bool,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value = "text")]
    format: Style,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let (files, mut errors) = arguments.files.list();
    // Fixed standard input takes standard output.
    let to_stderr = arguments.fix && files.iter().any(|file| file.is_stdin);
    let colour =
        if to_stderr { output::wants_colour(&stderr()) } else { output::wants_colour(&stdout()) };
    let samples = SampleCache::default();
    let checked = input::for_each(&files, |mut input| {
        let fixes = if arguments.fix { input.ask(offside_ide::fix_all) } else { vec![] };
        if arguments.fix {
            input.rewrite(&fixes)?;
        }
        let mut found = input.with(&samples, &[], |cx| {
            [offside_ide::diagnostics(cx), offside_ide::slow_diagnostics(cx)].concat()
        });
        found.sort_by_key(|found| found.range.start);
        let is_fixable = !arguments.fix
            && arguments.format == Style::Text
            && found.iter().any(|found| found.severity > Severity::Hint)
            && !input.ask(offside_ide::fix_all).is_empty();
        Ok((
            report::entries(&input.document, &found, arguments.format, colour),
            !fixes.is_empty(),
            is_fixable,
        ))
    });
    let settings = report::settings_faults(&files).into_iter().map(|faults| {
        faults.map(|(document, found)| {
            (report::entries(document, &found, arguments.format, colour), false, false)
        })
    });
    let (mut entries, mut fixed, mut fixable) = (vec![], 0, 0);
    for outcome in settings.chain(checked) {
        match outcome {
            Ok((found, was_fixed, is_fixable)) => {
                fixable += usize::from(is_fixable);
                entries.extend(found);
                fixed += usize::from(was_fixed);
            }
            Err(error) => errors.push(error),
        }
    }
    if arguments.format == Style::Text {
        // The faults come last, where a terminal still shows them.
        entries.sort_by_key(|entry| entry.severity > Severity::Hint);
    }
    let texts: Vec<&str> = entries.iter().map(|entry| entry.text.as_str()).collect();
    let printed = if arguments.format == Style::Json {
        format!("[{}]\n", texts.join(","))
    } else {
        texts.concat()
    };
    if to_stderr {
        output::complain(&printed)
    } else {
        output::print(printed)?
    }
    let failed = errors.into_iter().map(|error| Failure::from(error).report()).max();
    if arguments.format == Style::Text
        && (!entries.is_empty() || fixed > 0 || (failed.is_none() && stderr().is_terminal()))
    {
        output::complain(&summary(&entries, files.len(), fixed));
        if fixable > 0 {
            output::complain(&format!("`--fix` has safe fixes for {}.\n", count(fixable, "file")));
        }
    }
    let has_findings = entries.iter().any(|entry| entry.severity > Severity::Hint);
    Ok(failed.unwrap_or(if has_findings { Status::Findings } else { Status::Fine }))
}

fn summary(entries: &[Entry], files: usize, fixed: usize) -> String {
    let counts =
        [Severity::Error, Severity::Warning, Severity::Hint].into_iter().filter_map(|severity| {
            let number = entries.iter().filter(|entry| entry.severity == severity).count();
            (number > 0).then(|| count(number, severity.name()))
        });
    let found = Some(counts.collect::<Vec<_>>().join(", ")).filter(|found| !found.is_empty());
    let fixed = if fixed > 0 { format!("Fixed {}. ", count(fixed, "file")) } else { String::new() };
    format!(
        "{fixed}Checked {}: {}.\n",
        count(files, "file"),
        found.as_deref().unwrap_or("nothing to report")
    )
}
