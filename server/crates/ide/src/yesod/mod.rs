//! Editor features that follow a name through a Yesod project: routes, messages, static files, the
//! Haskell scope of a template, and the splices that load it.
//!
//! Asking for the project may wait for its index. So each feature first checks what it can without.

mod call;
mod completion;
mod extract;
mod file_renames;
mod hover;
mod mention;
mod messages;
mod navigation;
mod rename;
mod signature;
mod splices;
mod targets;
#[cfg(test)]
mod tests;

use std::ops::Range;

use offside_base::{Context, Target};
use offside_text::edit::TextEdit;

use crate::data::{
    Action, Completion, Hover, InlayHint, Lens, Link, ProjectChange, Rename, SignatureHelp,
};
use crate::hamlet_blocks::{hamlet_block_at, is_hamlet_block};
use crate::provider::Provider;
use crate::rename::RenameError;
pub use file_renames::{FileRenames, Siblings, rename_files};
use mention::Mention;
pub use splices::SHOW_LOCATIONS;

pub(crate) struct Yesod;

impl Provider for Yesod {
    fn hover(&self, cx: Context, offset: usize) -> Option<Hover> {
        match Mention::at(cx, offset) {
            Some(mention) => Some(hover::hover(&mention)),
            None => splices::hover(cx, offset),
        }
    }

    fn occurrences(&self, cx: Context, offset: usize) -> Option<Rename> {
        rename::occurrences(&Mention::at(cx, offset)?)
    }

    fn rename(&self, _: Context, _: &Rename, _: &str) -> Result<Vec<TextEdit>, RenameError> {
        Err(RenameError::SpansFiles)
    }

    fn rename_in_project(
        &self,
        cx: Context,
        offset: usize,
        new_name: &str,
    ) -> Option<Result<ProjectChange, RenameError>> {
        rename::rename(&Mention::at(cx, offset)?, new_name)
    }

    fn definitions(&self, cx: Context, offset: usize) -> Vec<Target> {
        match Mention::at(cx, offset) {
            Some(mention) => navigation::definitions(&mention),
            None => splices::definitions(cx, offset).unwrap_or_default(),
        }
    }

    fn references(&self, cx: Context, offset: usize, with_definition: bool) -> Vec<Target> {
        match Mention::at(cx, offset) {
            Some(mention) => navigation::references(&mention, with_definition),
            None => splices::references(cx, offset).unwrap_or_default(),
        }
    }

    fn links(&self, cx: Context) -> Vec<Link> {
        splices::links(cx).unwrap_or_default()
    }

    fn inlay_hints(&self, cx: Context, range: Range<usize>) -> Vec<InlayHint> {
        messages::hints(cx, range).unwrap_or_default()
    }

    fn lenses(&self, cx: Context) -> Vec<Lens> {
        splices::lens(cx).into_iter().collect()
    }

    fn extend_completions(&self, cx: Context, offset: usize, completions: &mut Vec<Completion>) {
        completion::extend(cx, offset, completions);
    }

    fn signature_help(&self, cx: Context, offset: usize) -> Option<SignatureHelp> {
        signature::help(cx, offset)
    }

    fn actions(&self, cx: Context, range: Range<usize>) -> Vec<Action> {
        let actions = [messages::add_missing(cx, range.clone()), extract::extract(cx, range)];
        actions.into_iter().flatten().collect()
    }
}
