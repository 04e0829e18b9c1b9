//! The result of running a query, and the forms in which the editor and `offside match` show it.

mod json;
mod summary;
mod table;
mod text;

use std::ops::Range;
use std::sync::Arc;

use offside_base::Target;
use offside_query::preview::WhyNot;
use offside_query::program::{Outcome, Query};
use offside_query::sample::Node;
use offside_query::{Limits, Stop, Value};
use offside_text::position::Points;

use crate::purpose::Purpose;
use crate::samples::{LoadedSample, Lookup, SampleError, SampleOrigin};
pub use json::{MatchRecord, ReportHeading};
pub use table::Table;

pub struct Report {
    pub query: Query,
    /// The line of the query's head, counted from 1.
    pub line: usize,
    pub outcome: Outcome,
    pub why_not: Option<WhyNot>,
    pub(crate) lookups: Vec<Lookup>,
    pub(crate) purpose: Purpose,
    pub(crate) limits: Limits,
    /// The limit that stopped the run, or the search for `why_not`.
    pub(crate) interruption: Option<Stop>,
}

impl Report {
    pub fn is_success(&self) -> bool {
        self.answer_count() > 0 && self.outcome.error.is_none()
    }

    /// Counts the matches, or the results of a query that has no pattern.
    fn answer_count(&self) -> usize {
        let outcome = &self.outcome;
        if outcome.is_constant { outcome.results.len() } else { outcome.matches.len() }
    }

    /// Returns the results, unless they belong to individual matches.
    pub fn standalone_results(&self) -> &[Value] {
        let are_standalone = self.outcome.matches.iter().all(|found| found.results.is_empty());
        if are_standalone { &self.outcome.results } else { &[] }
    }

    /// Returns the samples that the query ran on, each once.
    pub fn samples(&self) -> Vec<&LoadedSample> {
        let mut samples: Vec<&LoadedSample> = Vec::new();
        for sample in self.lookups.iter().flat_map(|lookup| lookup.result.iter().flatten()) {
            if !samples.iter().any(|known| Arc::ptr_eq(&known.loaded, &sample.loaded)) {
                samples.push(sample);
            }
        }
        samples
    }

    /// Returns the error with a sample that prevented the query from running.
    pub fn sample_error(&self) -> Option<&SampleError> {
        self.lookups.iter().find(|lookup| lookup.is_fatal)?.result.as_ref().err()
    }

    /// Returns the message for a sample that is named but cannot be read.
    pub fn unreadable_sample(&self) -> Option<String> {
        let error = self.sample_error()?;
        if error.origin == SampleOrigin::Unnamed {
            return None;
        }
        Some(error.to_string())
    }

    /// Returns where the program names a sample, or else the query's head.
    pub fn range_of(&self, origin: &SampleOrigin) -> Range<usize> {
        match origin {
            SampleOrigin::Comment(range) | SampleOrigin::Resource(range) if !range.is_empty() => {
                range.clone()
            }
            _ => self.query.head.clone(),
        }
    }

    /// Returns where `nodes` are, each once, by sample and in document order.
    pub fn targets(&self, mut nodes: Vec<&Node>) -> Vec<Target> {
        nodes.sort_by_key(|node| node.id());
        let mut targets = Vec::new();
        for used in self.samples() {
            let sample = &used.loaded.sample;
            let mut points = Points::new(sample.source());
            for node in nodes.iter().filter(|node| Arc::ptr_eq(node.sample(), sample)) {
                let range = used.range_of(node);
                targets.push(if used.is_constant {
                    Target::Here(range)
                } else {
                    Target::Elsewhere(points.location(sample.name(), range))
                });
            }
        }
        targets.dedup();
        targets
    }
}
