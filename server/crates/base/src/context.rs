//! What rules and features are given to work on.

use std::path::{Path, PathBuf};

use offside_markup::{At, Block, Dialect, Reading};

use crate::document::Document;
use crate::files::Files;
use crate::project::Project;
use crate::settings::Settings;

/// A document, its settings, and access to other files.
// Released programs build this with a struct literal, so it cannot get another field.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub document: &'a Document,
    pub settings: &'a Settings,
    /// The folder of the `offside.toml` that the settings come from.
    pub settings_folder: Option<&'a Path>,
    pub files: &'a dyn Files,
}

impl Context<'_> {
    /// Resolves a path that is written in the document.
    pub fn resolve(&self, written: &str) -> PathBuf {
        self.document.path().parent().unwrap_or(Path::new("")).join(written)
    }

    /// Returns the Yesod project that the document belongs to, with the document's current text.
    pub fn project(&self) -> Option<Project> {
        Some(self.files.project(self.document.path())?.with_document(self.document))
    }

    /// Whether the document exceeds `limits.file-size`. Such a document is not analysed.
    pub fn is_too_large(&self) -> bool {
        self.document.file_type().is_source()
            && self.document.rope().len_bytes() as u64 > self.settings.limits.file_size
    }
}

/// One template of a document.
///
/// It has no access to other files, because what is computed from it may be cached in its tree.
#[derive(Clone, Copy)]
pub struct BlockContext<'a> {
    pub document: &'a Document,
    pub settings: &'a Settings,
    pub block: &'a Block,
}

impl<'a> BlockContext<'a> {
    /// One tag or comment is rarely longer than this.
    const NEARBY_BYTES: usize = 4096;

    pub fn new(cx: Context<'a>, block: &'a Block) -> Self {
        BlockContext { document: cx.document, settings: cx.settings, block }
    }

    pub fn dialect(self) -> Dialect {
        self.block.dialect()
    }

    pub fn is_currypp(self) -> bool {
        self.dialect().reading == Reading::Currypp
    }

    /// Returns the nodes from the root down to `at`.
    pub fn path(self, at: At) -> Vec<At<'a>> {
        self.block.root().path_to(at.start)
    }

    /// Returns the parent of `at`, and `at` with its index among its siblings.
    pub fn with_parent(self, at: At) -> Option<(At<'a>, At<'a>)> {
        self.path(at).last_chunk().map(|&[parent, at]| (parent, at))
    }

    /// Returns the block's text between two offsets, with literate prose masked.
    pub fn text_between(self, start: usize, end: usize) -> String {
        let code = self.document.code();
        let end = code.char_to_byte(code.byte_to_char(end.min(self.block.body.end)));
        code.byte_slice(start..end.max(start)).to_string()
    }

    /// Returns enough of the block's text from `start` on to contain one tag or comment.
    pub fn text_near(self, start: usize) -> String {
        self.text_between(start, start + Self::NEARBY_BYTES)
    }
}
