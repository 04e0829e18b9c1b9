//! The trait through which each subject contributes to the editor features.

use std::ops::Range;

use offside_base::{Context, Target};
use offside_text::edit::TextEdit;

use crate::data::{
    Action, Completion, Fold, Hover, InlayHint, Lens, Link, ProjectChange, Rename, SemanticToken,
    SignatureHelp, Symbol,
};
use crate::panel::BytePreview;
use crate::rename::RenameError;

/// Every provider is asked about every file, and returns nothing for files that are not its own.
pub(crate) trait Provider: Sync {
    fn hover(&self, _cx: Context, _offset: usize) -> Option<Hover> {
        None
    }

    fn folds(&self, _cx: Context) -> Vec<Fold> {
        vec![]
    }

    fn symbols(&self, _cx: Context) -> Vec<Symbol> {
        vec![]
    }

    /// Returns nested ranges around the offset, outermost first.
    fn selection_ranges(&self, _cx: Context, _offset: usize) -> Vec<Range<usize>> {
        vec![]
    }

    /// Returns the names that are edited together.
    fn linked_ranges(&self, _cx: Context, _offset: usize) -> Vec<Range<usize>> {
        vec![]
    }

    /// Returns the occurrences of the name at the offset, for highlighting and renaming.
    fn occurrences(&self, _cx: Context, _offset: usize) -> Option<Rename> {
        None
    }

    /// Returns the edits that rename what [`Self::occurrences`] found.
    fn rename(
        &self,
        _cx: Context,
        _found: &Rename,
        _new_name: &str,
    ) -> Result<Vec<TextEdit>, RenameError> {
        Err(RenameError::NothingToRename)
    }

    /// Returns `None` unless the name at the offset belongs to the whole project.
    fn rename_in_project(
        &self,
        _cx: Context,
        _offset: usize,
        _new_name: &str,
    ) -> Option<Result<ProjectChange, RenameError>> {
        None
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

    /// Returns at least the tokens that overlap `range`.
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

    /// Merges its own into the completions of another provider, which may be none.
    fn extend_completions(&self, _cx: Context, _offset: usize, _completions: &mut Vec<Completion>) {
    }

    fn signature_help(&self, _cx: Context, _offset: usize) -> Option<SignatureHelp> {
        None
    }

    fn actions(&self, _cx: Context, _range: Range<usize>) -> Vec<Action> {
        vec![]
    }

    /// Returns what the live panel shows for this offset.
    fn preview(&self, _cx: Context, _offset: usize) -> Option<BytePreview> {
        None
    }
}
