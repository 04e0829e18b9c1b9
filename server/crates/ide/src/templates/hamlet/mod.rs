//! What only Hamlet has: variables, `$` commands, and links from Haskell to template files.

mod commands;
mod completion;
mod format;
mod free_variables;
mod lines;
mod links;
mod page;
mod syntax;
mod variables;

use offside_base::{Context, Target};
use offside_text::edit::TextEdit;

use crate::data::{Completion, Hover, Lens, Link, Rename};
use crate::hamlet_blocks::{hamlet_block_at, is_hamlet_block};
use crate::provider::Provider;
use crate::rename::RenameError;
pub(super) use commands::describe_command;
pub(super) use format::format;
pub(super) use free_variables::FreeVariables;
pub(super) use lines::{line_depths, new_line_column, text_folds};
pub(super) use page::render;
pub(super) use syntax::{add_code_tokens, code_ranges};

/// The features that have no counterpart in other template languages.
pub(crate) struct HamletTemplates;

impl Provider for HamletTemplates {
    fn hover(&self, cx: Context, offset: usize) -> Option<Hover> {
        variables::hover(cx, offset)
    }

    fn occurrences(&self, cx: Context, offset: usize) -> Option<Rename> {
        variables::occurrences(cx, offset)
    }

    fn rename(
        &self,
        cx: Context,
        found: &Rename,
        new_name: &str,
    ) -> Result<Vec<TextEdit>, RenameError> {
        variables::rename(cx, found, new_name)
    }

    fn definitions(&self, cx: Context, offset: usize) -> Vec<Target> {
        let target = variables::definition(cx, offset).or_else(|| links::definition(cx, offset));
        target.into_iter().collect()
    }

    fn references(&self, cx: Context, offset: usize, with_definition: bool) -> Vec<Target> {
        variables::references(cx, offset, with_definition).unwrap_or_default()
    }

    fn links(&self, cx: Context) -> Vec<Link> {
        links::links(cx)
    }

    fn lenses(&self, cx: Context) -> Vec<Lens> {
        let blocks = cx.document.blocks().iter();
        blocks.filter(|block| is_hamlet_block(block)).filter_map(free_variables::lens).collect()
    }

    fn completions(&self, cx: Context, offset: usize) -> Vec<Completion> {
        hamlet_block_at(cx, offset)
            .and_then(|block| completion::completions(block, offset))
            .unwrap_or_default()
    }
}
