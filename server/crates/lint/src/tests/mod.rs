//! The harness that every rule's tests use, and the tests of all rules together.

mod alignment;
mod declarations;
mod fix_all;
mod generators;
pub(crate) mod harness;
mod pages;
mod pipeline;
pub(crate) mod project;
mod properties;
mod recorded;
