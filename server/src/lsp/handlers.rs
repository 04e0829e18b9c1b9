//! The requests that take more than calling one feature and converting its result.

use offside_ide::{self as ide, Context, FileType};
use serde_json::json;
use tower_lsp::lsp_types::{
    CodeActionKind, CodeActionResponse, CodeLens, FoldingRange, Position, Range, SelectionRange,
    SemanticTokens, TextEdit, WorkspaceEdit,
};

use super::convert::{self, non_empty};
use super::job::Job;

pub(super) fn folding_ranges(cx: Context) -> Option<Vec<FoldingRange>> {
    let folds = convert::folds(cx.document, &ide::folds(cx));
    match cx.document.file_type() {
        // An empty list keeps the editor from folding by indentation.
        FileType::LayoutHtml
        | FileType::LayoutXml
        | FileType::Hamlet
        | FileType::Xcerpt
        | FileType::Clpflex
        | FileType::Routes
        | FileType::Messages => Some(folds),
        // These files have another owner, whose folds must stay.
        FileType::Curry
        | FileType::LiterateCurry
        | FileType::Haskell
        | FileType::Xml
        | FileType::Json
        | FileType::Settings => non_empty(folds),
    }
}

pub(super) fn selection_ranges(
    cx: Context,
    job: &Job,
    cursors: &[Position],
) -> Option<Vec<SelectionRange>> {
    let positions = job.positions();
    let mut selections = Vec::new();
    let mut has_any = false;
    for &cursor in cursors {
        let ranges = ide::selection_ranges(cx, positions.offset(cursor));
        has_any |= !ranges.is_empty();
        // The response must have an entry for every position.
        let empty = SelectionRange { range: Range::new(cursor, cursor), parent: None };
        selections.push(convert::selection_range(positions, ranges).unwrap_or(empty));
    }
    if has_any { Some(selections) } else { None }
}

/// Returns the tokens in `range`, or in the whole document.
pub(super) fn semantic_tokens(
    cx: Context,
    job: &Job,
    range: Option<Range>,
) -> Option<SemanticTokens> {
    let offsets = match range {
        Some(range) => job.positions().offsets(range),
        None => 0..cx.document.rope().len_bytes(),
    };
    let tokens = non_empty(ide::semantic_tokens(cx, offsets))?;
    Some(convert::semantic_tokens(job.positions(), &tokens))
}

/// Returns `None` if there is no name at the offset, and the reason if the rename is rejected.
pub(super) fn rename(
    cx: Context,
    job: &Job,
    offset: usize,
    new_name: &str,
) -> Option<Result<Option<WorkspaceEdit>, String>> {
    if let Some(change) = ide::rename_in_project(cx, offset, new_name) {
        return Some(change.map(|change| convert::project_change(&job.server, change)));
    }
    let edits = ide::rename(cx, offset, new_name)?;
    Some(edits.map(|edits| convert::workspace_edit(job, edits, Vec::new())))
}

pub(super) fn lenses(cx: Context, job: &Job) -> Vec<CodeLens> {
    let mut lenses = ide::lenses(cx);
    for lens in &mut lenses {
        if let Some(command) = &mut lens.command
            && command.name == ide::SHOW_LOCATIONS
        {
            let targets = ide::references(cx, lens.range.start, false);
            let locations: Vec<_> =
                targets.iter().filter_map(|it| convert::location(job, it)).collect();
            command.arguments =
                vec![json!(job.positions().position(lens.range.start)), json!(locations)];
        }
    }
    lenses.into_iter().map(|lens| convert::lens(job, lens)).collect()
}

/// Returns the actions for `range`. `only` limits them to the kinds that the client asked for.
pub(super) fn code_actions(
    cx: Context,
    job: &Job,
    range: Range,
    only: Option<&[CodeActionKind]>,
) -> CodeActionResponse {
    let mut actions = ide::actions(cx, job.positions().offsets(range));
    // Fixing the whole file is too much work for every move of the cursor.
    let offers_fix_all = match only {
        Some(only) => is_requested(&ide::ActionKind::FixAll, only),
        None => actions.iter().any(|it| matches!(it.kind, ide::ActionKind::QuickFix { .. })),
    };
    if offers_fix_all && let Some(edits) = non_empty(ide::fix_all(cx)) {
        actions.push(ide::Action::new("Apply all safe fixes", ide::ActionKind::FixAll, edits));
    }
    if let Some(only) = only {
        actions.retain(|action| is_requested(&action.kind, only));
    }
    actions.into_iter().map(|action| convert::action(job, action)).collect()
}

/// Whether `kind` is one of `requested` or below one, as `source.fixAll` is below `source`.
fn is_requested(kind: &ide::ActionKind, requested: &[CodeActionKind]) -> bool {
    let kind = convert::action_kind(kind);
    requested
        .iter()
        .filter_map(|requested| kind.as_str().strip_prefix(requested.as_str()))
        .any(|rest| rest.is_empty() || rest.starts_with('.'))
}

pub(super) struct Formatting {
    pub edits: Vec<TextEdit>,
    /// Says why the first template that was skipped was not formatted.
    pub note: Option<String>,
}

/// Formats `range`, or the whole document.
pub(super) fn format(cx: Context, job: &Job, range: Option<Range>) -> Formatting {
    let formatted = ide::format(cx, range.map(|range| job.positions().offsets(range)));
    let note = formatted.skipped.first().map(|(range, reason)| {
        let line = cx.document.line_of(range.start) + 1;
        format!("Offside did not format the template at line {line}: {reason}")
    });
    Formatting { edits: convert::edits(job, formatted.edits), note }
}
