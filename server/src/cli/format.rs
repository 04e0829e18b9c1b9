//! `offside fmt`.

use super::input::{self, ManyFiles};
use super::{Failure, Outcome, Status, output, report};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    files: ManyFiles,
    /// Change nothing; list the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let (files, errors) = arguments.files.list();
    report::complain_of_settings(&files);
    let outcomes = input::for_each(&files, |mut input| {
        let formatted = input.ask(|cx| offside_ide::format(cx, None));
        let notes = formatted.skipped.iter().map(|(range, reason)| {
            let (line, column) = report::place(&input.document, range.start);
            format!("{}:{line}:{column}: left as it is: {reason}\n", input.name())
        });
        let notes: String = notes.collect();
        if !arguments.check {
            input.rewrite(&formatted.edits)?;
        }
        Ok((notes, (arguments.check && !formatted.edits.is_empty()).then(|| input.name())))
    });
    let mut status = Status::Fine;
    for outcome in errors.into_iter().map(Err).chain(outcomes) {
        match outcome {
            Ok((notes, unformatted)) => {
                output::complain(&notes);
                if let Some(name) = unformatted {
                    output::print(format!("{name}: not formatted\n"))?;
                    status = status.max(Status::Findings);
                }
            }
            Err(error) => status = Failure::from(error).report(),
        }
    }
    Ok(status)
}
