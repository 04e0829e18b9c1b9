//! A document that is open in the editor, and how edits are applied to it.
//!
//! The client sends each edit only once, so a panic in the parser must not lose it: the server's
//! text would differ from the editor's until the document is reopened.

use std::collections::HashMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use offside_ide::settings::Settings;
use offside_ide::{Document, FileType};
use offside_text::edit::difference;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::diagnostics::DiagnosticsState;
use super::positions::{PositionEncoding, Positions};
use super::samples::DiagnosticsByFile;
use crate::workspace::project::RootSearch;
use crate::workspace::{Config, FileStamp};

/// The type of a file that is only text to Offside. It gets no answers unless it is a sample.
const PLAIN_TEXT: FileType = FileType::Xml;

pub(super) struct OpenDocument {
    pub uri: Url,
    /// The client's version.
    pub version: i32,
    /// The server's revision; see [`crate::workspace::Buffer`].
    pub revision: u64,
    pub document: Document,
    /// Differs from the type of `document` while the parser panics on the text.
    file_type: FileType,
    /// The type by the file's name or language id. The project may declare another.
    opened_as: FileType,
    pub config: Arc<Config>,
    /// `None` if the document cannot belong to a project.
    pub root_search: Option<Arc<RootSearch>>,
    /// Set when results for the current state of the document go out of date.
    pub outdated: Arc<AtomicBool>,
    pub chosen_samples: Vec<PathBuf>,
    /// The files that results were computed from, with their stamps at that time.
    pub dependencies: HashMap<PathBuf, FileStamp>,
    /// The samples that the document uses.
    pub samples: DiagnosticsByFile,
    pub diagnostics: DiagnosticsState,
}

impl OpenDocument {
    pub(super) fn new(item: TextDocumentItem, path: &Path, config: Config) -> OpenDocument {
        // A file of an unknown type may still be a sample.
        let file_type = FileType::of_path(path)
            .or_else(|| FileType::of_language_id(&item.language_id))
            .unwrap_or(PLAIN_TEXT);
        tracing::debug!(?file_type, bytes = item.text.len(), "opened");
        OpenDocument {
            uri: item.uri,
            version: item.version,
            revision: 0,
            document: parse(path, file_type, &item.text, &config.settings),
            file_type,
            opened_as: file_type,
            config: Arc::new(config),
            root_search: None,
            outdated: Arc::default(),
            chosen_samples: Vec::new(),
            dependencies: HashMap::new(),
            samples: DiagnosticsByFile::new(),
            diagnostics: DiagnosticsState::default(),
        }
    }

    pub(super) fn folder(&self) -> &Path {
        self.document.path().parent().unwrap_or(Path::new(""))
    }

    pub(super) fn project_root(&self) -> Option<&Path> {
        self.root_search.as_ref()?.root.as_deref()
    }

    /// Applies the type that the project declares for the file. Returns whether that is a change.
    pub(super) fn set_declared_type(&mut self, declared: Option<FileType>) -> bool {
        let file_type = declared.unwrap_or(self.opened_as);
        if file_type == self.file_type {
            return false;
        }
        self.file_type = file_type;
        self.reparse();
        true
    }

    /// Cancels the jobs that work on the document as it was until now.
    pub(super) fn invalidate(&mut self) {
        std::mem::take(&mut self.outdated).store(true, Ordering::Relaxed);
        self.diagnostics.invalidate();
    }

    pub(super) fn apply(
        &mut self,
        changes: &[TextDocumentContentChangeEvent],
        encoding: PositionEncoding,
    ) {
        for change in changes {
            let positions = Positions { document: &self.document, encoding };
            let (range, new_text) = match change.range {
                Some(range) => (positions.offsets(range), change.text.as_str()),
                // A full text is reduced to an edit, so that it is reparsed incrementally too.
                None => difference(&self.document.text(), &change.text),
            };
            self.edit(range, new_text);
        }
        if self.document.file_type() != self.file_type {
            self.reparse();
        }
    }

    fn edit(&mut self, range: Range<usize>, new_text: &str) {
        self.diagnostics.project.apply_edit(&range, new_text.len());
        // Cloning a rope only counts a reference.
        let old_text = self.document.rope().clone();
        let edited = catch_unwind(AssertUnwindSafe(|| {
            #[cfg(test)]
            super::tests::panic_if_marked(new_text, super::tests::PANIC_IN_EDIT);
            self.document.edit(range.clone(), new_text);
        }));
        if edited.is_err() {
            let mut text = old_text.to_string();
            text.replace_range(range, new_text);
            // `apply` parses it from scratch after the last change.
            self.document =
                Document::new(self.document.path(), PLAIN_TEXT, &text, &self.config.settings);
        }
    }

    /// Parses the text from scratch, with the current settings.
    pub(super) fn reparse(&mut self) {
        let old = &self.document;
        self.document = parse(old.path(), self.file_type, &old.text(), &self.config.settings);
    }
}

/// Parses `text`, or keeps it as plain text if the parser panics.
fn parse(path: &Path, file_type: FileType, text: &str, settings: &Settings) -> Document {
    let parsed = catch_unwind(AssertUnwindSafe(|| {
        #[cfg(test)]
        super::tests::panic_if_marked(text, super::tests::PANIC_IN_PARSER);
        Document::new(path, file_type, text, settings)
    }));
    parsed.unwrap_or_else(|_| {
        tracing::error!("cannot parse the document; treating it as plain text until the next edit");
        Document::new(path, PLAIN_TEXT, text, settings)
    })
}
