//! The server's mutable state: the open documents and the client's configuration.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use offside_ide::Document;
use serde_json::Value;
use tempfile::TempPath;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::capabilities::ClientFeatures;
use super::document::OpenDocument;
use super::projects::Projects;
use super::samples::DiagnosticsByFile;
use super::uris::DocumentKey;
use crate::workspace::{Buffer, Buffers, Config, normalize};

#[derive(Default)]
pub(super) struct State {
    pub features: ClientFeatures,
    pub workspace_folders: Vec<PathBuf>,
    /// The folders outside the workspace from which samples may be read.
    pub sample_folders: Vec<PathBuf>,
    pub documents: HashMap<DocumentKey, OpenDocument>,
    pub projects: Projects,
    /// The documents that were closed since the last `workspace/diagnostic`.
    pub recently_closed: HashSet<Url>,
    /// What has been published for settings files and samples that are not open.
    pub closed_file_diagnostics: DiagnosticsByFile,
    /// The files that `offside.showResults` has written. Dropping one deletes it.
    pub results_files: Vec<TempPath>,
    last_revision: u64,
}

impl State {
    /// Applies the editor's settings, which may or may not be inside an `offside` section.
    pub(super) fn configure(&mut self, settings: &Value) {
        let settings = settings.get("offside").unwrap_or(settings);
        let Some(folders) = settings["sampleFolders"].as_array() else { return };
        let root = self.root();
        self.sample_folders = folders
            .iter()
            .filter_map(Value::as_str)
            .map(|folder| normalize(&root.join(folder)))
            .collect();
        tracing::info!(sample_folders = ?self.sample_folders, "applied the editor's settings");
    }

    /// Returns the folder that relative paths start from.
    fn root(&self) -> &Path {
        self.workspace_folders.first().map_or(Path::new(""), PathBuf::as_path)
    }

    pub(super) fn open_file(&self, path: &Path) -> Option<&OpenDocument> {
        self.documents.get(&DocumentKey::File(path.to_owned()))
    }

    /// Whether a result for an open document was computed from the file.
    pub(super) fn is_dependency(&self, path: &Path) -> bool {
        self.documents.values().any(|open| open.dependencies.contains_key(path))
    }

    /// Returns the URI of a file. If the file is open, that is the URI that the client used.
    pub(super) fn uri_of(&self, path: &Path) -> Option<Url> {
        let path = normalize(path);
        match self.open_file(&path) {
            Some(open) => Some(open.uri.clone()),
            None => Url::from_file_path(path).ok(),
        }
    }

    /// Returns the folders from which features of `document` may read files.
    pub(super) fn allowed_folders(&self, document: &Document) -> Vec<PathBuf> {
        let mut folders = [self.workspace_folders.as_slice(), &self.sample_folders].concat();
        let path = document.path();
        let is_in_workspace = self.workspace_folders.iter().any(|folder| path.starts_with(folder));
        if !is_in_workspace
            && let Some(folder) = path.parent()
            && folder.is_absolute()
        {
            folders.push(folder.to_owned());
        }
        folders
    }
}

/// The lock is held briefly, and never across an `await`.
#[derive(Default)]
pub(super) struct SharedState(Mutex<State>);

impl SharedState {
    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        // A panic under the lock must not fail every later request.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn open(&self, key: DocumentKey, item: TextDocumentItem) {
        let path = match &key {
            DocumentKey::File(path) => path.clone(),
            // In a buffer without a file, the paths of samples start from the workspace's root.
            DocumentKey::Other(uri) => {
                let name = uri.path().rsplit('/').next().unwrap_or_default();
                self.lock().root().join(name)
            }
        };
        let config = Config::of_folder(path.parent().unwrap_or(&path), self);
        let mut open = OpenDocument::new(item, &path, config);

        let mut state = self.lock();
        state.last_revision += 1;
        open.revision = state.last_revision;
        if let Some(mut replaced) = state.documents.insert(key, open) {
            replaced.invalidate();
        }
    }

    pub(super) fn change(
        &self,
        key: &DocumentKey,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        let state = &mut *self.lock();
        let Some(open) = state.documents.get_mut(key) else {
            tracing::warn!("ignoring a change to a document that is not open");
            return;
        };
        open.apply(changes, state.features.encoding);
        state.last_revision += 1;
        open.revision = state.last_revision;
        open.version = version;
        open.invalidate();
    }
}

impl Buffers for SharedState {
    fn get(&self, path: &Path) -> Option<Buffer> {
        let state = self.lock();
        let open = state.open_file(path)?;
        Some(Buffer { text: open.document.rope().clone(), revision: open.revision })
    }

    fn paths(&self) -> Vec<PathBuf> {
        let state = self.lock();
        let paths = state.documents.keys().filter_map(|key| match key {
            DocumentKey::File(path) => Some(path.clone()),
            DocumentKey::Other(_) => None,
        });
        paths.collect()
    }
}
