//! Editor features for templates.
//!
//! The modules here work on the tree that all template languages share. Where the languages differ,
//! they match on [`Syntax`] and call into `hamlet` or `layout`.

mod completion;
mod draw;
mod folding;
mod format;
mod hamlet;
mod hints;
mod hover;
mod indent;
mod labels;
mod layout;
mod links;
mod locate;
mod outline;
mod output;
mod page;
mod preview;
mod printer;
mod selection;
mod tag_names;
mod tokens;
mod trial;
mod values;
mod wrap;

use std::ops::Range;

use offside_base::{BlockContext, Context};
use offside_markup::Syntax;
use offside_text::edit::TextEdit;

use crate::data::{
    Action, Completion, Fold, Hover, InlayHint, Link, Rename, SemanticToken, Symbol,
};
use crate::panel::{BytePreview, Preview};
use crate::provider::Provider;
use crate::rename::RenameError;
pub use format::format;
pub(crate) use hamlet::HamletTemplates;
pub use indent::indent_new_line;
pub use output::{BlockTree, render, trees};

/// Returns its action if that applies at the cursor or the selection.
type Refactoring = fn(BlockContext, Range<usize>) -> Option<Action>;

fn refactorings(syntax: Syntax) -> &'static [Refactoring] {
    match syntax {
        Syntax::Layout => &[
            wrap::wrap,
            wrap::unwrap,
            layout::realign_children,
            layout::add_end_tags,
            layout::remove_end_tags,
        ],
        Syntax::Hamlet => &[wrap::wrap, wrap::unwrap],
    }
}

pub(crate) struct Templates;

impl Provider for Templates {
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
        tag_names::linked_ranges(cx, offset).unwrap_or_default()
    }

    fn occurrences(&self, cx: Context, offset: usize) -> Option<Rename> {
        tag_names::occurrences(cx, offset)
    }

    fn rename(
        &self,
        cx: Context,
        found: &Rename,
        new_name: &str,
    ) -> Result<Vec<TextEdit>, RenameError> {
        tag_names::rename(cx, found, new_name)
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
        let Some(block) = cx.document.block_at(range.start) else { return Vec::new() };
        refactorings(block.dialect().syntax())
            .iter()
            .filter_map(|refactoring| refactoring(BlockContext::new(cx, block), range.clone()))
            .collect()
    }

    fn preview(&self, cx: Context, offset: usize) -> Option<BytePreview> {
        Some(Preview::Template(preview::preview(cx, cx.document.block_at(offset)?)))
    }
}
