//! The open documents and what the client has told the server.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use offside_ide::{Document, FileType};
use offside_markup::text::difference;
use ropey::Rope;
use serde_json::Value;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::capabilities::Abilities;
use super::positions::Positions;
use crate::workspace::{Buffers, Project, Stamp, normalize};

/// What a document is known by, however the client spells its URI.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    File(PathBuf),
    Other(Url),
}

impl Key {
    pub(super) fn of(uri: &Url) -> Key {
        file_path(uri).map_or_else(|| Key::Other(uri.clone()), Key::File)
    }
}

pub(super) fn file_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file").map(|path| normalize(&path))
}

pub(super) struct Open {
    pub uri: Url,
    pub version: i32,
    pub document: Document,
    pub project: Arc<Project>,
    pub revision: u64,
    /// Set once answers about this state of the document are out of date.
    pub outdated: Arc<AtomicBool>,
    pub chosen_samples: Vec<PathBuf>,
    /// The files that answers were computed from, each as it was then.
    pub dependencies: HashMap<PathBuf, Stamp>,
    pub samples: super::samples::Samples,
    pub diagnostics: super::diagnostics::Progress,
}

impl Open {
    pub(super) fn folder(&self) -> &Path {
        self.document.path().parent().unwrap_or(Path::new(""))
    }

    /// Cancels the work on the document as it was.
    pub(super) fn outdate(&mut self) {
        std::mem::take(&mut self.outdated).store(true, Ordering::Relaxed);
        self.diagnostics.slow = None;
    }
}

#[derive(Default)]
pub(super) struct State {
    pub abilities: Abilities,
    pub folders: Vec<PathBuf>,
    /// Folders outside the workspace that the editor's settings open to samples.
    pub sample_folders: Vec<PathBuf>,
    pub open: HashMap<Key, Open>,
    /// The settings and samples whose faults the client is showing although they are not open.
    pub faulty_files: HashMap<PathBuf, Vec<tower_lsp::lsp_types::Diagnostic>>,
    /// The files that lenses have opened.
    pub results: Vec<tempfile::TempPath>,
    revisions: u64,
}

impl State {
    /// Takes the editor's settings for Offside, with or without their section around them.
    pub(super) fn configure(&mut self, settings: &Value) {
        if let Some(folders) =
            settings.get("offside").unwrap_or(settings)["sampleFolders"].as_array()
        {
            let base = self.folders.first().cloned().unwrap_or_default();
            self.sample_folders = folders
                .iter()
                .filter_map(Value::as_str)
                .map(|folder| normalize(&base.join(folder)))
                .collect();
        }
    }

    /// The URI of a file, in the client's spelling if it is open.
    pub(super) fn uri_of(&self, path: &Path) -> Option<Url> {
        let path = normalize(path);
        let open = self.open.get(&Key::File(path.clone()));
        open.map(|open| open.uri.clone()).or_else(|| Url::from_file_path(path).ok())
    }
}

/// Locked only for moments, and never across a wait.
#[derive(Default)]
pub(super) struct Shared(Mutex<State>);

impl Shared {
    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn open(&self, item: TextDocumentItem) {
        let key = Key::of(&item.uri);
        let path = match &key {
            Key::File(path) => path.clone(),
            // A buffer without a file names its samples from the workspace's root.
            Key::Other(uri) => {
                let name = uri.path().rsplit('/').next().unwrap_or_default();
                self.lock().folders.first().cloned().unwrap_or_default().join(name)
            }
        };
        // Any other file may be someone's sample, whatever its name.
        let file_type = FileType::of_path(&path)
            .or(FileType::of_language_id(&item.language_id))
            .unwrap_or(FileType::Xml);
        let project = Arc::new(Project::of_folder(path.parent().unwrap_or(&path), self));
        let document = Document::new(path, file_type, &item.text, &project.settings);
        let mut state = self.lock();
        state.revisions += 1;
        let open = Open {
            uri: item.uri,
            version: item.version,
            document,
            project,
            revision: state.revisions,
            outdated: Arc::default(),
            chosen_samples: vec![],
            dependencies: HashMap::new(),
            samples: Default::default(),
            diagnostics: Default::default(),
        };
        if let Some(mut replaced) = state.open.insert(key, open) {
            replaced.outdate();
        }
    }

    pub(super) fn change(
        &self,
        key: &Key,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let state = &mut *self.lock();
        let Some(open) = state.open.get_mut(key) else { return };
        for change in changes {
            let positions = Positions { document: &open.document, unit: state.abilities.unit };
            let (range, text) = match change.range {
                Some(range) => (positions.offsets(range), &*change.text),
                // A client's full text parses incrementally too.
                None => difference(&open.document.text(), &change.text),
            };
            open.document.edit(range, text);
        }
        state.revisions += 1;
        (open.version, open.revision) = (version, state.revisions);
        open.outdate();
    }
}

impl Buffers for Shared {
    fn get(&self, path: &Path) -> Option<(Rope, u64)> {
        let state = self.lock();
        let open = state.open.get(&Key::File(path.to_owned()))?;
        Some((open.document.rope().clone(), open.revision))
    }
}
