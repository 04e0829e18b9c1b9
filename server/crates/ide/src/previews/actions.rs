//! Code actions on a query: the fix for a pattern that has no match, and choosing a sample.

use std::ops::Range;
use std::path::{Path, PathBuf};

use offside_base::Context;
use offside_lint::query_diagnostic;
use offside_query::directives::Directive;
use offside_runner::{Report, Session};
use offside_text::display::{capitalized, printable};
use offside_text::edit::{TextEdit, touches};

use super::sample_path;
use crate::data::{Action, ActionKind};

const SAMPLE_GLOB: &str = "**/*.{xml,oxml}";
const MAX_SAMPLE_CHOICES: usize = 12;

pub(super) fn actions(session: &Session, range: Range<usize>) -> Vec<Action> {
    let document = session.cx().document;
    if document.block_at(range.start).is_some() {
        return Vec::new();
    }
    let comment = session
        .sample_comments()
        .iter()
        .find(|comment| touches(&document.line_range(comment.value.start), &range));
    let query = comment
        .and_then(|comment| query_below(session, comment))
        .or(session.query_at(range.start))
        .or(session.query_at(range.end));
    let Some(query) = query else { return Vec::new() };
    let report = session.report(query);

    let mut actions = Vec::new();
    if let Some(fix) = no_match_fix(session, &report) {
        actions.push(fix);
    }
    let offers_samples =
        comment.is_some() || touches(&report.query.head, &range) || report.sample_error().is_some();
    if offers_samples && !report.outcome.is_constant {
        actions.extend(sample_choices(session, &report, comment));
    }
    actions
}

fn query_below(session: &Session, comment: &Directive) -> Option<usize> {
    session.queries().iter().position(|query| query.head.start > comment.value.end)
}

fn no_match_fix(session: &Session, report: &Report) -> Option<Action> {
    let fix = report.why_not.as_ref()?.fix.as_ref()?;
    let diagnostic = query_diagnostic(session, report)?;
    let title = capitalized(&fix.title);
    Some(Action::new(
        printable(&title),
        ActionKind::QuickFix { diagnostic, is_preferred: true },
        vec![TextEdit::replace(fix.range.clone(), &fix.text)],
    ))
}

/// Returns an action for each nearby file, which names it in `comment` or in the rule's own comment.
fn sample_choices(session: &Session, report: &Report, comment: Option<&Directive>) -> Vec<Action> {
    let rule = &report.query.range;
    let comment = comment.or_else(|| {
        session.sample_comments().iter().find(|comment| comment.rule.as_ref() == Some(rule))
    });
    let kind = if report.sample_error().is_some()
        && let Some(diagnostic) = query_diagnostic(session, report)
    {
        ActionKind::QuickFix { diagnostic, is_preferred: false }
    } else {
        ActionKind::Rewrite
    };

    let folder = session.cx().resolve("");
    let files = unused_samples(session.cx(), &folder, report);
    let names = files.iter().filter_map(|file| sample_path::relative(&folder, file));
    let mut actions = Vec::new();
    for name in names.take(MAX_SAMPLE_CHOICES) {
        let value = sample_path::for_comment(&name);
        let edit = match comment {
            Some(comment) => TextEdit::replace(comment.value.clone(), value),
            None => insert_comment_above(session, rule.start, &value),
        };
        actions.push(Action::new(format!("Use {name} as the sample"), kind.clone(), vec![edit]));
    }
    actions
}

/// Returns the XML files in or near `folder` that the query does not use, the shallowest first.
fn unused_samples(cx: Context, folder: &Path, report: &Report) -> Vec<PathBuf> {
    let mut files = cx.files.glob(folder, SAMPLE_GLOB);
    if files.is_empty() {
        files = cx.files.glob(cx.settings_folder.unwrap_or(&folder.join("..")), SAMPLE_GLOB);
    }
    let used = report.samples();
    files.retain(|file| !used.iter().any(|used| Path::new(used.loaded.sample.name()) == file));
    files.sort_by_key(|file| file.components().count());
    files
}

fn insert_comment_above(session: &Session, offset: usize, value: &str) -> TextEdit {
    let document = session.cx().document;
    let line_range = document.line_range(offset);
    let line = session.text()[line_range.clone()].trim_start_matches('\u{feff}');
    let margin = &line[..line.len() - line.trim_start_matches([' ', '\t', '>']).len()];
    let marker = session.language().comment_marker();
    TextEdit::insert(
        line_range.end - line.len(),
        format!("{margin}{marker} sample: {value}{}", document.line_break()),
    )
}
