//! The language server, driven over standard input and output.

mod editing;
mod faults;
mod lifecycle;
mod sync;
