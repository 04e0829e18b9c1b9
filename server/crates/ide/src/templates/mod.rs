//! Editing help for templates, written once over the common tree.

mod completion;
mod draw;
mod end_tags;
mod fill;
mod folding;
mod format;
mod format_hamlet;
mod hints;
mod hover;
mod indent;
mod links;
mod locate;
mod outline;
mod output;
mod page;
mod pairs;
mod selection;
mod tokens;
mod trial;
mod wrap;

use std::ops::Range;

pub use format::format;
pub use indent::indent_new_line;
pub use output::{BlockTree, render, trees};

use crate::features::Features;
use crate::{
    Action, Completion, Context, Fold, Hover, InlayHint, Link, Rename, SemanticToken, Symbol,
    TextEdit,
};

pub(crate) struct Templates;

impl Features for Templates {
    fn hover(&self, cx: Context, offset: usize) -> Option<Hover> {
        hover::hover(cx, offset)
    }

    fn folds(&self, cx: Context) -> Vec<Fold> {
        folding::folds(cx)
    }

    fn symbols(&self, cx: Context) -> Vec<Symbol> {
        outline::symbols(cx)
    }

    fn selection_ranges(&self, cx: Context, offset: usize) -> Vec<Range<usize>> {
        selection::ranges(cx, offset).unwrap_or_default()
    }

    fn linked_ranges(&self, cx: Context, offset: usize) -> Vec<Range<usize>> {
        pairs::linked_names(cx, offset).unwrap_or_default()
    }

    fn occurrences(&self, cx: Context, offset: usize) -> Option<Rename> {
        pairs::names(cx, offset)
    }

    fn rename(&self, cx: Context, found: &Rename, new_name: &str) -> Result<Vec<TextEdit>, String> {
        pairs::rename(cx, found, new_name)
    }

    fn links(&self, cx: Context) -> Vec<Link> {
        links::links(cx)
    }

    fn semantic_tokens(&self, cx: Context, range: Range<usize>) -> Vec<SemanticToken> {
        tokens::tokens(cx, range)
    }

    fn inlay_hints(&self, cx: Context, range: Range<usize>) -> Vec<InlayHint> {
        hints::closing_hints(cx, range)
    }

    fn completions(&self, cx: Context, offset: usize) -> Vec<Completion> {
        completion::completions(cx, offset).unwrap_or_default()
    }

    fn actions(&self, cx: Context, range: Range<usize>) -> Vec<Action> {
        let Some(block) = cx.document.block_at(range.start) else { return vec![] };
        let all = [wrap::wrap, wrap::unwrap, indent::realign, end_tags::add, end_tags::drop];
        // Hamlet has neither content columns nor end tags.
        all[..if block.dialect().is_hamlet() { 2 } else { all.len() }]
            .iter()
            .filter_map(|action| action(cx, block, range.clone()))
            .collect()
    }

    fn preview(&self, cx: Context, offset: usize) -> Option<serde_json::Value> {
        output::preview(cx, offset)
    }
}
