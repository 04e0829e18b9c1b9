//! How a command ends: its exit status, or an error.

use std::io;

use offside_ide::{FileError, ReadError, rules};
use offside_text::display::printable;

use super::output;
use crate::logging;

/// The exit status. If several apply, the greatest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success = 0,
    /// Errors or warnings were found, or a query has no match.
    Findings = 1,
    /// The arguments are invalid, or a file cannot be read or written.
    Failed = 2,
}

pub(super) type CommandResult = Result<Status, CommandError>;

/// Why a command could not do its work. A `file` is a path that is ready to print.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CommandError {
    #[error("{}", .0.message)]
    File(FileError),
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    #[error("cannot start the server: {0}")]
    ServerStart(io::Error),
    #[error("{}", rules::unknown_code_message(.0))]
    UnknownCode(String),
    #[error("{file}: this kind of file contains no templates")]
    NoTemplates { file: String },
    #[error("{file}: only .curry, .lcurry, .xcerpt and .clpflex files contain patterns")]
    NoPatterns { file: String },
    #[error("{file}: `expand` takes a Curry module; use `render` to print a template")]
    NotCurry { file: String },
    #[error("{file} has no query `{}`{}", printable(.name), printable(.advice))]
    UnknownQuery { file: String, name: String, advice: String },
    #[error("{0}")]
    UnreadableSample(String),
    #[error("{}", logging::panic_message())]
    Panicked,
}

impl From<FileError> for CommandError {
    fn from(error: FileError) -> CommandError {
        CommandError::File(error)
    }
}

impl From<ReadError> for CommandError {
    fn from(error: ReadError) -> CommandError {
        CommandError::File(error.into())
    }
}

impl CommandError {
    /// Prints the error, and returns the exit status for it.
    pub(crate) fn report(self) -> Status {
        output::eprint(&format!("error: {self}\n"));
        Status::Failed
    }
}
