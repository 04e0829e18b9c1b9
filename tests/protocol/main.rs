//! The language server, driven over standard input and output.

mod bad_input;
mod editing;
mod error_code;
mod lifecycle;
mod logging;
mod sync;
