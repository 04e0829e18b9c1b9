//! The commands, run as a shell would.

mod files;
mod limits;
mod preprocessor;
mod recorded;
mod templates;
