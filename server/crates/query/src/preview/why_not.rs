//! Explains why a query has no match.

use std::ops::Range;

use super::describe::{describe_miss, location_suffix};
use super::fix::{Fix, FixSearch};
use super::miss::first_miss;
use crate::program::{Documents, Outcome, Program, Reason};
use crate::sample::Node;
use crate::{Budget, Language};

#[derive(Clone, Debug)]
pub struct WhyNot {
    /// Plain text that names the location in the sample.
    pub message: String,
    /// The part of the program that failed.
    pub range: Range<usize>,
    pub node: Option<Node>,
    pub fix: Option<Fix>,
}

/// Explains the empty `outcome` of a query of `program`, which was parsed from `text`.
pub fn why_not(
    (language, text, program): (Language, &str, &dyn Program),
    query: usize,
    outcome: &Outcome,
    documents: &dyn Documents,
    budget: &Budget,
) -> WhyNot {
    if let Some(refusal) = outcome.refusal.clone() {
        let message = refusal.message + &location_suffix(refusal.node.as_ref());
        return WhyNot { message, range: refusal.range, node: refusal.node, fix: None };
    }
    let head = program.outline().queries[query].head.clone();
    let Some(miss) = first_miss(program, query, documents, budget) else {
        let message = match budget.stopped() {
            Some(stop) => format!("the search for the reason was {stop}"),
            None => "the query has no answer".into(),
        };
        return WhyNot { message, range: head, node: None, fix: None };
    };
    let mut message = describe_miss(&miss, text);
    let has_suggestion =
        matches!(miss.reason, Reason::NoSuchElement { .. } | Reason::NoSuchAttribute { .. });
    if !has_suggestion && let Some(repair) = program.repairs(query, &miss).first() {
        message = format!("{message}; {}", repair.title);
    }
    let range = [&miss.range, &miss.element].into_iter().find(|range| !range.is_empty());
    let range = range.cloned().unwrap_or(head);
    let node = miss.subject.node().cloned();
    let fix = FixSearch { language, text, program, query, documents, budget }.run(miss);
    WhyNot { message, range, node, fix }
}
