//! `offside fmt`: formats files in place, or lists those that would change.

use offside_ide::{FileError, FileType};

use super::input::{self, InputFile, LoadedFile, ManyFiles};
use super::{CommandError, CommandResult, Status, output, report};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    files: ManyFiles,
    /// Change nothing; list the files that are not formatted, and fail if there are any
    #[arg(long)]
    check: bool,
}

struct FormattedFile {
    name: String,
    has_edits: bool,
    /// A line for each template that was skipped.
    notes: String,
}

pub(super) fn run(arguments: &Arguments) -> CommandResult {
    let (mut files, errors) = arguments.files.list();
    files.retain(|file| !has_no_formatter(file));
    report::eprint_settings_diagnostics(&files);
    let results = input::map_in_parallel(&files, |file| format_file(file, arguments));
    let mut status = Status::Success;
    for result in errors.into_iter().map(Err).chain(results) {
        match result {
            Ok(file) => {
                output::eprint(&file.notes);
                if arguments.check && file.has_edits {
                    output::print(format!("{}: not formatted\n", file.name))?;
                    status = status.max(Status::Findings);
                }
            }
            Err(error) => status = CommandError::File(error).report(),
        }
    }
    Ok(status)
}

/// Such a file is not even read, so that `fmt` cannot fail on it.
fn has_no_formatter(file: &InputFile) -> bool {
    matches!(FileType::of_path(&file.path), Some(FileType::Routes | FileType::Messages))
        && !file.is_stdin
        && file.path.is_file()
}

fn format_file(mut file: LoadedFile, arguments: &Arguments) -> Result<FormattedFile, FileError> {
    let formatted = file.run(|cx| offside_ide::format(cx, None));
    let mut notes = String::new();
    for (range, reason) in &formatted.skipped {
        let location = report::location(&file.document, range.start);
        notes += &format!("{location}: skipped this template: {reason}\n");
    }
    if !arguments.check {
        file.rewrite(&formatted.edits)?;
    }
    Ok(FormattedFile { name: file.name(), has_edits: !formatted.edits.is_empty(), notes })
}
