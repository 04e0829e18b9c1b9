//! What a rule is given, and where it reports.

mod fix;
mod node;
mod report;
mod schedule;

pub(crate) use fix::{Applicability, Fix};
pub(crate) use node::{Ancestors, Content, NodeContext};
pub(crate) use report::{DiagnosticBuilder, FixRequest, Note, RepeatedId, Report, Revisit};
pub(crate) use schedule::{Check, Group, Schedule};
