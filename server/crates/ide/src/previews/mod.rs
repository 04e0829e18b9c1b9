//! Shows what a query matches in its samples, for all three pattern languages.

mod actions;
mod completion;
mod excerpt;
mod hints;
mod hover;
mod navigation;
mod panel;
mod sample_path;
mod subject;
#[cfg(test)]
mod tests;
mod write_pattern;

use std::ops::Range;
use std::path::PathBuf;

use offside_base::{Context, Target};
use offside_runner::{Report, Session};

use crate::data::{Action, Command, Completion, Hover, InlayHint, Lens, Link};
use crate::panel::{BytePreview, Preview};
use crate::provider::Provider;

/// The command that a click on a code lens runs. Its argument is an offset in the query.
pub const SHOW_RESULTS: &str = "offside.showResults";

pub(crate) struct Previews;

impl Provider for Previews {
    fn hover(&self, cx: Context, offset: usize) -> Option<Hover> {
        hover::hover(&Session::of(cx)?, offset)
    }

    fn definitions(&self, cx: Context, offset: usize) -> Vec<Target> {
        Session::of(cx).map_or_else(Vec::new, |session| navigation::matched_nodes(&session, offset))
    }

    fn references(&self, cx: Context, offset: usize, _with_definition: bool) -> Vec<Target> {
        self.definitions(cx, offset)
    }

    fn links(&self, cx: Context) -> Vec<Link> {
        Session::of(cx).map_or_else(Vec::new, |session| navigation::links(&session))
    }

    fn inlay_hints(&self, cx: Context, range: Range<usize>) -> Vec<InlayHint> {
        Session::of(cx).map_or_else(Vec::new, |session| hints::first_values(&session, range))
    }

    fn lenses(&self, cx: Context) -> Vec<Lens> {
        let Some(session) = Session::of(cx) else { return Vec::new() };
        (0..session.queries().len()).map(|query| summary_lens(&session.report(query))).collect()
    }

    fn completions(&self, cx: Context, offset: usize) -> Vec<Completion> {
        Session::of(cx)
            .and_then(|session| completion::complete(&session, offset))
            .unwrap_or_default()
    }

    fn actions(&self, cx: Context, range: Range<usize>) -> Vec<Action> {
        match Session::of(cx) {
            Some(session) => actions::actions(&session, range),
            None => write_pattern::actions(cx, range.start),
        }
    }

    fn preview(&self, cx: Context, offset: usize) -> Option<BytePreview> {
        let session = Session::of(cx)?;
        let report = session.report(session.query_at(offset)?);
        Some(Preview::Matches(Box::new(panel::preview(&report))))
    }
}

fn summary_lens(report: &Report) -> Lens {
    let range = report.query.head.clone();
    let command = Command { name: SHOW_RESULTS, arguments: vec![range.start.into()] };
    Lens { range, title: report.summary(), command: Some(command) }
}

/// Returns all matches and results of the query at `offset`, as plain text.
pub fn results_text(cx: Context, offset: usize) -> Option<String> {
    let session = Session::of(cx)?;
    Some(session.report(session.query_at(offset)?).text(usize::MAX))
}

/// Returns the files that the document's queries run on, without reading them.
pub fn sample_files(cx: Context) -> Vec<PathBuf> {
    Session::of(cx).map_or_else(Vec::new, |session| session.sample_files())
}
