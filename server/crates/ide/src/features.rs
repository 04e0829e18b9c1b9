//! Every editor feature, answered by whichever family of languages has something to say.

use std::ops::Range;

use offside_lint::{QuickFix, quick_fixes};
use serde_json::Value;

use crate::data::*;
use crate::{Context, hamlet, patterns, programs, templates};

/// What one family of languages adds. Each is asked about every file, and is silent in others'.
pub(crate) trait Features: Sync {
    fn hover(&self, _cx: Context, _offset: usize) -> Option<Hover> {
        None
    }

    fn folds(&self, _cx: Context) -> Vec<Fold> {
        vec![]
    }

    fn symbols(&self, _cx: Context) -> Vec<Symbol> {
        vec![]
    }

    /// Ranges around the offset, outermost first, each inside the one before.
    fn selection_ranges(&self, _cx: Context, _offset: usize) -> Vec<Range<usize>> {
        vec![]
    }

    /// Names that are edited together.
    fn linked_ranges(&self, _cx: Context, _offset: usize) -> Vec<Range<usize>> {
        vec![]
    }

    /// The occurrences of the name at the offset, for highlighting and renaming.
    fn occurrences(&self, _cx: Context, _offset: usize) -> Option<Rename> {
        None
    }

    /// The edits that give the name found by [`Self::occurrences`] a new one, or why it cannot be.
    fn rename(
        &self,
        _cx: Context,
        _found: &Rename,
        _new_name: &str,
    ) -> Result<Vec<TextEdit>, String> {
        Err("this cannot be renamed".into())
    }

    fn definitions(&self, _cx: Context, _offset: usize) -> Vec<Target> {
        vec![]
    }

    fn references(&self, _cx: Context, _offset: usize, _with_definition: bool) -> Vec<Target> {
        vec![]
    }

    fn links(&self, _cx: Context) -> Vec<Link> {
        vec![]
    }

    /// At least the tokens that reach into `range`.
    fn semantic_tokens(&self, _cx: Context, _range: Range<usize>) -> Vec<SemanticToken> {
        vec![]
    }

    fn inlay_hints(&self, _cx: Context, _range: Range<usize>) -> Vec<InlayHint> {
        vec![]
    }

    fn lenses(&self, _cx: Context) -> Vec<Lens> {
        vec![]
    }

    fn completions(&self, _cx: Context, _offset: usize) -> Vec<Completion> {
        vec![]
    }

    fn actions(&self, _cx: Context, _range: Range<usize>) -> Vec<Action> {
        vec![]
    }

    /// What the live panel shows for this offset: the answer to `offside/preview`.
    fn preview(&self, _cx: Context, _offset: usize) -> Option<Value> {
        None
    }
}

/// Where only one can answer, the first that does wins.
const FAMILIES: [&dyn Features; 4] =
    [&hamlet::Hamlet, &templates::Templates, &programs::Programs, &patterns::Patterns];

/// None is asked about a file that is past the size limit.
fn families(cx: Context) -> impl Iterator<Item = &'static dyn Features> {
    let is_read = !cx.is_too_large();
    FAMILIES.into_iter().filter(move |_| is_read)
}

fn first<T>(cx: Context, ask: impl Fn(&dyn Features) -> Option<T>) -> Option<T> {
    families(cx).find_map(ask)
}

fn all<T>(cx: Context, ask: impl Fn(&dyn Features) -> Vec<T>) -> Vec<T> {
    families(cx).flat_map(ask).collect()
}

fn first_list<T>(cx: Context, ask: impl Fn(&dyn Features) -> Vec<T>) -> Vec<T> {
    first(cx, |family| Some(ask(family)).filter(|list| !list.is_empty())).unwrap_or_default()
}

pub fn hover(cx: Context, offset: usize) -> Option<Hover> {
    first(cx, |family| family.hover(cx, offset))
}

pub fn folds(cx: Context) -> Vec<Fold> {
    all(cx, |family| family.folds(cx))
}

pub fn symbols(cx: Context) -> Vec<Symbol> {
    let mut symbols = all(cx, |family| family.symbols(cx));
    symbols.sort_by_key(|symbol| symbol.range.start);
    symbols
}

/// The symbols worth finding from another file whose names hold the letters of `query` in order.
pub fn landmarks(cx: Context, query: &str) -> Vec<Symbol> {
    let (query, mut found, mut pending) = (query.to_lowercase(), vec![], symbols(cx));
    while let Some(mut symbol) = pending.pop() {
        pending.append(&mut symbol.children);
        let name = symbol.name.to_lowercase();
        let mut letters = name.chars();
        if symbol.is_landmark && query.chars().all(|wanted| letters.any(|letter| letter == wanted))
        {
            found.push(symbol);
        }
    }
    found.sort_by_key(|symbol| symbol.range.start);
    found
}

/// Ranges around the offset, outermost first.
pub fn selection_ranges(cx: Context, offset: usize) -> Vec<Range<usize>> {
    first_list(cx, |family| family.selection_ranges(cx, offset))
}

pub fn linked_ranges(cx: Context, offset: usize) -> Vec<Range<usize>> {
    first_list(cx, |family| family.linked_ranges(cx, offset))
}

pub fn occurrences(cx: Context, offset: usize) -> Option<Rename> {
    first(cx, |family| family.occurrences(cx, offset))
}

/// `None` where no name is at the offset.
pub fn rename(cx: Context, offset: usize, new_name: &str) -> Option<Result<Vec<TextEdit>, String>> {
    first(cx, |family| Some(family.rename(cx, &family.occurrences(cx, offset)?, new_name)))
}

pub fn definitions(cx: Context, offset: usize) -> Vec<Target> {
    first_list(cx, |family| family.definitions(cx, offset))
}

pub fn references(cx: Context, offset: usize, with_definition: bool) -> Vec<Target> {
    first_list(cx, |family| family.references(cx, offset, with_definition))
}

pub fn links(cx: Context) -> Vec<Link> {
    all(cx, |family| family.links(cx))
}

/// In the order of the text, and without overlaps.
pub fn semantic_tokens(cx: Context, range: Range<usize>) -> Vec<SemanticToken> {
    let mut tokens = all(cx, |family| family.semantic_tokens(cx, range.clone()));
    tokens.retain(|token| {
        token.range.start < range.end && range.start < token.range.end && !token.range.is_empty()
    });
    tokens.sort_by_key(|token| token.range.start);
    tokens.dedup_by(|token, before| token.range.start < before.range.end);
    tokens
}

pub fn inlay_hints(cx: Context, range: Range<usize>) -> Vec<InlayHint> {
    let mut hints = all(cx, |family| family.inlay_hints(cx, range.clone()));
    hints.retain(|hint| (range.start..=range.end).contains(&hint.offset));
    hints
}

pub fn lenses(cx: Context) -> Vec<Lens> {
    all(cx, |family| family.lenses(cx))
}

pub fn completions(cx: Context, offset: usize) -> Vec<Completion> {
    first_list(cx, |family| family.completions(cx, offset))
}

/// Quick fixes first, then rewrites.
pub fn actions(cx: Context, range: Range<usize>) -> Vec<Action> {
    let mut actions = Vec::new();
    for QuickFix { diagnostic, title, edits, other_edits, is_preferred } in
        quick_fixes(cx, range.clone())
    {
        let kind = ActionKind::QuickFix { diagnostic, is_preferred };
        actions.push(Action { other_edits, ..Action::new(title, kind, edits) });
    }
    actions.extend(all(cx, |family| family.actions(cx, range.clone())));
    actions.extend(crate::import::convert(cx, range));
    actions
}

pub fn preview(cx: Context, offset: usize) -> Option<Value> {
    first(cx, |family| family.preview(cx, offset))
}
