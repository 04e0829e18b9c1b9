//! The Yesod project around a document.

use std::path::PathBuf;
use std::sync::Arc;

use offside_project::{File, Index, Role, View};

use crate::document::Document;

/// A snapshot of the project index, and where the document is in it.
#[derive(Clone)]
pub struct Project {
    pub index: Index,
    /// The document's path as the index has it: absolute and normalized.
    pub path: PathBuf,
}

impl Project {
    /// Returns the document as the index has it.
    pub fn file(&self) -> Option<&Arc<File>> {
        self.index.file(&self.path)
    }

    /// Returns what the code at `offset` of the document can see.
    pub fn view(&self, offset: usize) -> Option<View<'_>> {
        self.index.view(&self.path, offset)
    }

    /// Puts the document's own text into the snapshot, so that their offsets agree even if the index
    /// is a keystroke ahead or behind.
    pub(crate) fn with_document(mut self, document: &Document) -> Project {
        let indexed = self.file();
        let role = indexed.map(|file| file.role()).or_else(|| Role::of_path(&self.path));
        let is_current = indexed.is_some_and(|file| *document.rope() == file.text());
        if let Some(role) = role.filter(|role| role.needs_text())
            && !is_current
        {
            let path = self.path.clone();
            self.index
                .insert(document.cached(|| File::new(path, role, document.rope().to_string())));
        }
        self
    }
}
