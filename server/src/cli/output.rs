//! Writes to the standard streams, which may be closed and may be terminals.

use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};

use super::CommandError;

/// Prints to standard output. A reader that stops early, as `head` does, is not an error.
pub(super) fn print(text: impl AsRef<[u8]>) -> Result<(), CommandError> {
    let mut out = stdout().lock();
    match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(CommandError::Output(cause)),
        _ => Ok(()),
    }
}

pub(super) fn print_json(value: &serde_json::Value) -> Result<(), CommandError> {
    print(format!("{value}\n"))
}

/// Prints a page or a program unchanged, except that a terminal gets no control characters.
pub(super) fn print_document(text: &str) -> Result<(), CommandError> {
    if stdout().is_terminal() {
        print(text.replace(|c| is_control(c) && !matches!(c, '\n' | '\r'), "\u{fffd}"))
    } else {
        print(text)
    }
}

/// Whether `c` is a control character other than a tab.
pub(super) fn is_control(c: char) -> bool {
    c.is_control() && c != '\t'
}

/// Prints to standard error.
pub(super) fn eprint(text: &str) {
    // If standard error is closed, there is nowhere to report that.
    let _ = stderr().write_all(text.as_bytes());
}

pub(super) fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
