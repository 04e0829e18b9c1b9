//! The commands, run as a shell would.

mod files;
mod limits;
mod logging;
mod preprocessor;
mod recorded;
mod routes_and_messages;
mod templates;
