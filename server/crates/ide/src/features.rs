//! One function for each editor feature, which combines the results of the providers.

use std::ops::Range;

use offside_base::{Context, Target};
use offside_lint::{QuickFix, quick_fixes};
use offside_text::edit::TextEdit;
use offside_text::spelling::matches_query;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use crate::data::*;
use crate::import;
use crate::messages::MessageFiles;
use crate::panel::BytePreview;
use crate::previews::Previews;
use crate::provider::Provider;
use crate::routes::RouteTables;
use crate::rule_languages::RuleLanguages;
use crate::templates::{HamletTemplates, Templates};
use crate::yesod::Yesod;

/// For a feature with a single result, the first provider that has one wins.
const PROVIDERS: &[&dyn Provider] =
    &[&Yesod, &HamletTemplates, &Templates, &RouteTables, &MessageFiles, &RuleLanguages, &Previews];

/// A file that exceeds the size limit has no providers.
fn providers(cx: Context) -> impl Iterator<Item = &'static dyn Provider> {
    let providers = if cx.is_too_large() { &[] } else { PROVIDERS };
    providers.iter().copied()
}

fn first<T>(cx: Context, ask: impl Fn(&dyn Provider) -> Option<T>) -> Option<T> {
    providers(cx).find_map(ask)
}

fn all<T>(cx: Context, ask: impl Fn(&dyn Provider) -> Vec<T>) -> Vec<T> {
    providers(cx).flat_map(ask).collect()
}

fn first_non_empty<T>(cx: Context, ask: impl Fn(&dyn Provider) -> Vec<T>) -> Vec<T> {
    providers(cx).map(ask).find(|list| !list.is_empty()).unwrap_or_default()
}

pub fn hover(cx: Context, offset: usize) -> Option<Hover> {
    first(cx, |provider| provider.hover(cx, offset))
}

pub fn folds(cx: Context) -> Vec<Fold> {
    all(cx, |provider| provider.folds(cx))
}

pub fn symbols(cx: Context) -> Vec<Symbol> {
    let mut symbols = all(cx, |provider| provider.symbols(cx));
    symbols.sort_by_key(|symbol| symbol.range.start);
    symbols
}

/// Returns the workspace symbols whose names contain the letters of `query` in order.
pub fn landmarks(cx: Context, query: &str) -> Vec<Symbol> {
    let mut found = Vec::new();
    let mut pending = symbols(cx);
    while let Some(mut symbol) = pending.pop() {
        pending.append(&mut symbol.children);
        if symbol.is_landmark && matches_query(&symbol.name, query) {
            found.push(symbol);
        }
    }
    found.sort_by_key(|symbol| symbol.range.start);
    found
}

/// Returns nested ranges around the offset, outermost first.
pub fn selection_ranges(cx: Context, offset: usize) -> Vec<Range<usize>> {
    first_non_empty(cx, |provider| provider.selection_ranges(cx, offset))
}

pub fn linked_ranges(cx: Context, offset: usize) -> Vec<Range<usize>> {
    first_non_empty(cx, |provider| provider.linked_ranges(cx, offset))
}

pub fn occurrences(cx: Context, offset: usize) -> Option<Rename> {
    first(cx, |provider| provider.occurrences(cx, offset))
}

/// Returns `None` if there is no name at the offset.
pub fn rename(cx: Context, offset: usize, new_name: &str) -> Option<Result<Vec<TextEdit>, String>> {
    first(cx, |provider| {
        let found = provider.occurrences(cx, offset)?;
        Some(provider.rename(cx, &found, new_name).map_err(|error| error.to_string()))
    })
}

/// Renames a route or a message in all files of its project. Returns `None` for any other name,
/// which is left to [`rename`].
pub fn rename_in_project(
    cx: Context,
    offset: usize,
    new_name: &str,
) -> Option<Result<ProjectChange, String>> {
    let result = first(cx, |provider| provider.rename_in_project(cx, offset, new_name))?;
    Some(result.map_err(|error| error.to_string()))
}

pub fn definitions(cx: Context, offset: usize) -> Vec<Target> {
    first_non_empty(cx, |provider| provider.definitions(cx, offset))
}

pub fn references(cx: Context, offset: usize, with_definition: bool) -> Vec<Target> {
    first_non_empty(cx, |provider| provider.references(cx, offset, with_definition))
}

pub fn links(cx: Context) -> Vec<Link> {
    let mut links = all(cx, |provider| provider.links(cx));
    // A splice is linked both with and without the project's index.
    let mut starts = FxHashSet::default();
    links.retain(|link| starts.insert(link.range.start));
    links
}

/// Returns the tokens that overlap `range`, in source order. No two overlap each other.
pub fn semantic_tokens(cx: Context, range: Range<usize>) -> Vec<SemanticToken> {
    let mut tokens = all(cx, |provider| provider.semantic_tokens(cx, range.clone()));
    tokens.retain(|token| {
        token.range.start < range.end && range.start < token.range.end && !token.range.is_empty()
    });
    tokens.sort_by_key(|token| token.range.start);
    tokens.dedup_by(|token, before| token.range.start < before.range.end);
    tokens
}

pub fn inlay_hints(cx: Context, range: Range<usize>) -> Vec<InlayHint> {
    let mut hints = all(cx, |provider| provider.inlay_hints(cx, range.clone()));
    hints.retain(|hint| (range.start..=range.end).contains(&hint.offset));
    hints
}

pub fn lenses(cx: Context) -> Vec<Lens> {
    all(cx, |provider| provider.lenses(cx))
}

pub fn completions(cx: Context, offset: usize) -> Vec<Completion> {
    let mut completions = first_non_empty(cx, |provider| provider.completions(cx, offset));
    for provider in providers(cx) {
        provider.extend_completions(cx, offset, &mut completions);
    }
    completions
}

pub fn signature_help(cx: Context, offset: usize) -> Option<SignatureHelp> {
    first(cx, |provider| provider.signature_help(cx, offset))
}

/// Returns the quick fixes, followed by the refactorings.
pub fn actions(cx: Context, range: Range<usize>) -> Vec<Action> {
    let mut actions = Vec::new();
    for QuickFix { diagnostic, title, edits, other_edits, is_preferred } in
        quick_fixes(cx, range.clone())
    {
        let kind = ActionKind::QuickFix { diagnostic, is_preferred };
        actions.push(Action { other_edits, ..Action::new(title, kind, edits) });
    }
    let mut refactorings = all(cx, |provider| provider.actions(cx, range.clone()));
    refactorings.retain(|refactoring| !actions.iter().any(|fix| is_same_change(fix, refactoring)));
    actions.extend(refactorings);
    if let Some(conversion) = import::convert(cx, range) {
        actions.push(conversion);
    }
    actions
}

fn is_same_change(a: &Action, b: &Action) -> bool {
    a.title == b.title && a.edits == b.edits && a.other_edits == b.other_edits
}

/// Returns what a live panel shows for the template or the query at the offset.
pub fn panel_preview(cx: Context, offset: usize) -> Option<BytePreview> {
    first(cx, |provider| provider.preview(cx, offset))
}

/// Returns [`panel_preview`] as JSON, in which a range is an array of two byte offsets.
pub fn preview(cx: Context, offset: usize) -> Option<Value> {
    Some(json!(panel_preview(cx, offset)?.map_ranges(|range| [range.start, range.end])))
}
