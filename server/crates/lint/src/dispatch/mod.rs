//! Which rules look at what, and which rules hide which.

pub(crate) mod document;
mod hamlet;
pub(crate) mod hiding;
mod html;
mod layout;
mod messages;
mod programs;
pub(crate) mod project;
mod routes;
pub(crate) mod samples;

use offside_markup::{At, Syntax};

use crate::check::{NodeContext, Note, Report};
use crate::rules::general::bad_suppression;
use crate::suppression;

/// Checks one node. The engine visits its children.
pub(crate) fn check_node(node: NodeContext, report: &mut Report) {
    for (marker, directive) in suppression::in_token(node.at) {
        report.notes.push(Note::Suppression(marker));
        bad_suppression::check(marker, &directive, report);
    }
    match node.dialect.syntax() {
        Syntax::Layout => layout::SCHEDULE.run(node, report),
        Syntax::Hamlet => hamlet::SCHEDULE.run(node, report),
    }
}

/// Checks how a node relates to the sibling before it, whose subtree the rules may read too.
pub(crate) fn check_siblings(previous: Option<At>, node: NodeContext, report: &mut Report) {
    match node.dialect.syntax() {
        Syntax::Layout => layout::check_siblings(previous, node, report),
        Syntax::Hamlet => hamlet::check_siblings(previous, node, report),
    }
}
