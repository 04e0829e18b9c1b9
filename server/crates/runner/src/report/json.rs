//! A report as JSON, for `offside match` and for the editors' live panels.

use offside_query::program::Match;
use offside_query::sample::Node;
use serde::Serialize;
use serde_json::{Map, Value};

use super::Report;

/// Everything about a query's run except its matches and results.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ReportHeading {
    name: String,
    line: usize,
    complete: bool,
    why_not: Option<String>,
    fix: Option<String>,
    error: Option<String>,
    unchecked: usize,
    notes: Vec<String>,
}

/// Where a match is, and what it binds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct MatchRecord {
    sample: Option<String>,
    line: Option<usize>,
    #[cfg_attr(feature = "typescript", ts(type = "Record<string, unknown>"))]
    bindings: Map<String, Value>,
}

impl MatchRecord {
    pub fn new(found: &Match) -> Self {
        let node = found.node.as_ref();
        let bindings = found.bindings.iter();
        MatchRecord {
            sample: node.map(|node| node.sample().name().to_owned()),
            line: node.map(Node::line),
            bindings: bindings.map(|(name, value)| (name.to_string(), value.to_json())).collect(),
        }
    }
}

impl Report {
    pub fn heading(&self) -> ReportHeading {
        let outcome = &self.outcome;
        let why_not = match &self.why_not {
            Some(why_not) => Some(why_not.message.clone()),
            None if outcome.matches.is_empty() => outcome.error.clone(),
            None => None,
        };
        let fix = self.why_not.as_ref().and_then(|why_not| why_not.fix.as_ref());
        ReportHeading {
            name: self.query.name.clone(),
            line: self.line,
            complete: outcome.stop.is_none() && outcome.error.is_none(),
            why_not,
            fix: fix.map(|fix| fix.title.clone()),
            error: outcome.error.clone(),
            unchecked: outcome.unchecked,
            notes: self.notes(),
        }
    }

    pub fn heading_json(&self) -> Value {
        serde_json::json!(self.heading())
    }

    pub fn match_json(found: &Match) -> Value {
        // Serializing would copy the bindings, and `offside match` calls this for every match.
        let MatchRecord { sample, line, bindings } = MatchRecord::new(found);
        let fields =
            [("sample", sample.into()), ("line", line.into()), ("bindings", bindings.into())];
        Value::Object(fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    }
}
