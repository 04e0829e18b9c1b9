//! Writing to streams that may be closed, and may be terminals.

use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};

use super::Failure;

/// A reader that has seen enough, as `head` has, is no failure.
pub(super) fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = stdout().lock();
    match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}

pub(super) fn print_json(value: &serde_json::Value) -> Result<(), Failure> {
    print(format!("{value}\n"))
}

/// Prints a page or a program byte for byte, but keeps its control characters from a terminal.
pub(super) fn print_document(text: &str) -> Result<(), Failure> {
    if stdout().is_terminal() {
        print(text.replace(|c| is_control(c) && !matches!(c, '\n' | '\r'), "\u{fffd}"))
    } else {
        print(text)
    }
}

pub(super) fn is_control(c: char) -> bool {
    c.is_control() && c != '\t'
}

pub(super) fn complain(text: &str) {
    // With the error stream gone there is nowhere left to say so.
    let _ = stderr().write_all(text.as_bytes());
}

pub(super) fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// "1 file", "2 files".
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
