//! Previews of patterns, for all three pattern languages.

mod actions;
mod completion;
mod hover;
mod navigation;
mod panel;
mod plain;
#[cfg(test)]
mod tests;

use std::ops::Range;

use serde_json::Value;

use crate::features::Features;
use crate::{Action, Command, Completion, Context, Hover, InlayHint, Lens, Link, Target};
pub use offside_lint::sample_faults;
pub use offside_runner::{Purpose, Report, Session};

/// What a click on a lens runs. Its argument is an offset in the query.
pub const SHOW_RESULTS: &str = "offside.showResults";

pub(crate) struct Patterns;

impl Features for Patterns {
    fn hover(&self, cx: Context, offset: usize) -> Option<Hover> {
        hover::hover(&Session::of(cx)?, offset)
    }

    fn definitions(&self, cx: Context, offset: usize) -> Vec<Target> {
        Session::of(cx).map_or_else(Vec::new, |session| navigation::matched_nodes(&session, offset))
    }

    fn references(&self, cx: Context, offset: usize, _: bool) -> Vec<Target> {
        self.definitions(cx, offset)
    }

    fn links(&self, cx: Context) -> Vec<Link> {
        Session::of(cx).map_or_else(Vec::new, |session| navigation::links(&session))
    }

    fn inlay_hints(&self, cx: Context, range: Range<usize>) -> Vec<InlayHint> {
        Session::of(cx).map_or_else(Vec::new, |session| hover::first_values(&session, range))
    }

    fn lenses(&self, cx: Context) -> Vec<Lens> {
        let Some(session) = Session::of(cx) else { return vec![] };
        let lens = |report: std::sync::Arc<Report>| {
            let range = report.query.head.clone();
            let command = Command { name: SHOW_RESULTS, arguments: vec![range.start.into()] };
            Lens { range, title: report.summary(), command: Some(command) }
        };
        (0..session.queries().len()).map(|query| session.report(query)).map(lens).collect()
    }

    fn completions(&self, cx: Context, offset: usize) -> Vec<Completion> {
        Session::of(cx)
            .and_then(|session| completion::complete(&session, offset))
            .unwrap_or_default()
    }

    fn actions(&self, cx: Context, range: Range<usize>) -> Vec<Action> {
        match Session::of(cx) {
            Some(session) => actions::in_program(&session, range),
            None => actions::in_sample(cx, range.start),
        }
    }

    fn preview(&self, cx: Context, offset: usize) -> Option<Value> {
        let session = Session::of(cx)?;
        Some(panel::preview(&session.report(session.query_at(offset)?)))
    }
}

/// All that the query at `offset` matches and builds, as plain text.
pub fn results_text(cx: Context, offset: usize) -> Option<String> {
    let session = Session::of(cx)?;
    Some(session.report(session.query_at(offset)?).text(usize::MAX))
}

/// The files that the document's queries run on. None of them is read for this.
pub fn sample_files(cx: Context) -> Vec<std::path::PathBuf> {
    Session::of(cx).map_or_else(Vec::new, |session| session.finder().files_in_use())
}
