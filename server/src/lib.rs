//! The programs `offside` and `offside-pp`. The library exists so that the two can share code.
//!
//! `cli` starts `lsp`. Both read files through `workspace`, and log through `logging`.

mod cli;
mod logging;
mod lsp;
mod workspace;

use std::process::ExitCode;

/// Trees are walked recursively, and may nest as deep as the settings allow.
/// Only the part of the stack that is used takes memory.
const STACK_SIZE: usize = 256 << 20;

/// Runs `offside` on the process's arguments.
pub fn run() -> ExitCode {
    on_large_stack(cli::run)
}

/// Runs `offside-pp` on the process's arguments.
pub fn run_preprocessor() -> ExitCode {
    on_large_stack(cli::preprocess::run)
}

fn on_large_stack(main: fn() -> cli::Status) -> ExitCode {
    let status = match std::thread::Builder::new().stack_size(STACK_SIZE).spawn(main) {
        Ok(thread) => thread.join().unwrap_or_else(|_| cli::CommandError::Panicked.report()),
        Err(_) => main(),
    };
    ExitCode::from(status as u8)
}
