//! Checks that the binaries still treat the files of Offside 0.1.0 as that release did.

mod commands;
mod project;
mod protocol;
mod recorded;
