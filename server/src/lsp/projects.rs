//! Decides which Yesod projects are indexed, and which documents a change in one affects.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_project::Index;

use super::Server;
use super::indexer::Indexer;
use super::state::State;
use super::uris::DocumentKey;
use crate::workspace::Access;
use crate::workspace::project::{
    Changes, RootSearch, can_be_in_project, declared_type, manifests_below, marks_root,
};

#[derive(Default)]
pub(super) struct Projects {
    by_root: HashMap<PathBuf, IndexedProject>,
    /// The workspace folders have been searched for packages, and none has been added since.
    pub is_discovered: bool,
    /// The client has been asked to watch the files of projects.
    pub has_requested_watchers: bool,
    /// It has agreed.
    pub is_watched: bool,
}

struct IndexedProject {
    indexer: Indexer,
    found_by: Arc<RootSearch>,
}

impl Projects {
    pub(super) fn indexer(&self, root: &Path) -> Option<Indexer> {
        Some(self.by_root.get(root)?.indexer.clone())
    }

    /// Returns each project's root and indexer.
    pub(super) fn iter(&self) -> impl Iterator<Item = (&PathBuf, &Indexer)> {
        self.by_root.iter().map(|(root, project)| (root, &project.indexer))
    }

    /// Tells every project, because its code may name a file outside its root.
    pub(super) fn changed(&self, path: &Path) {
        for (_, indexer) in self.iter() {
            indexer.changed(path.to_owned());
        }
    }

    /// Makes up for a client that does not report changes on disk.
    pub(super) fn check_disk_unless_watched(&self) {
        if !self.is_watched {
            self.iter().for_each(|(_, indexer)| indexer.check_disk());
        }
    }

    fn clear(&mut self) {
        self.by_root.clear();
        self.is_discovered = false;
    }
}

/// Whether the results for a file depend on the text of the project's templates. Routes and
/// messages do, because templates use them.
pub(super) fn depends_on_templates(index: &Index, path: &Path) -> bool {
    declared_type(index, path).is_some()
}

fn is_affected(index: &Index, path: &Path, changes: &Changes) -> bool {
    changes.settings
        || changes.other_files.iter().any(|changed| changed != path)
        || (!changes.edited_templates.is_empty() && depends_on_templates(index, path))
}

fn workspace_access(state: &State) -> Access {
    Access::within(state.workspace_folders.iter().chain(&state.sample_folders))
}

fn has_root_marker(folder: &Path) -> bool {
    let Ok(entries) = folder.read_dir() else { return false };
    entries.flatten().any(|entry| marks_root(&entry.path()))
}

impl Server {
    /// Finds the project of an open document, and starts indexing it if it is new.
    /// Returns whether the document's project has changed.
    pub(super) fn find_project(&self, key: &DocumentKey) -> bool {
        let DocumentKey::File(path) = key else { return false };
        let (folder, allowed_folders) = {
            let state = self.state.lock();
            let Some(open) = state.documents.get(key) else { return false };
            (open.folder().to_owned(), state.allowed_folders(&open.document))
        };
        if !can_be_in_project(path) {
            return false;
        }
        let search = Arc::new(RootSearch::from_folder(&folder, &Access::within(&allowed_folders)));
        let mut state = self.state.lock();
        self.start_indexing(&mut state, &search);
        let Some(open) = state.documents.get_mut(key) else { return false };
        let has_changed = open.project_root() != search.root.as_deref();
        open.root_search = Some(search);
        has_changed
    }

    fn start_indexing(&self, state: &mut State, search: &Arc<RootSearch>) {
        let projects = &mut state.projects;
        let Some(root) = &search.root else { return };
        if projects.by_root.contains_key(root) {
            return;
        }
        let indexer = Indexer::start(self, root.clone(), search.access.clone());
        projects.by_root.insert(root.clone(), IndexedProject { indexer, found_by: search.clone() });
        if state.features.watch_files && !projects.has_requested_watchers {
            projects.has_requested_watchers = true;
            tokio::spawn(self.clone().watch_project_files());
        }
    }

    /// Starts indexing before the first document is opened, if a workspace folder is evidently a
    /// Haskell project.
    pub(super) fn index_workspace(&self) {
        let server = self.clone();
        tokio::task::spawn_blocking(move || {
            let folders = server.state.lock().workspace_folders.clone();
            if folders.iter().any(|folder| has_root_marker(folder)) {
                server.discover_projects();
            }
        });
    }

    /// Starts indexing every package in the workspace folders. This walks them, so it blocks.
    pub(super) fn discover_projects(&self) {
        let (folders, access) = {
            let state = self.state.lock();
            if state.projects.is_discovered {
                return;
            }
            (state.workspace_folders.clone(), workspace_access(&state))
        };
        for manifest in folders.iter().flat_map(|folder| manifests_below(folder)) {
            let Some(package) = manifest.parent() else { continue };
            let search = Arc::new(RootSearch::from_folder(package, &access));
            let mut state = self.state.lock();
            if workspace_access(&state) != access {
                return;
            }
            self.start_indexing(&mut state, &search);
        }
        let mut state = self.state.lock();
        state.projects.is_discovered = state.workspace_folders == folders;
    }

    /// Starts over after a change to the folders that the server may read.
    pub(super) fn restart_projects(&self) {
        let keys: Vec<DocumentKey> = {
            let mut state = self.state.lock();
            state.projects.clear();
            state.documents.keys().cloned().collect()
        };
        for key in &keys {
            self.find_project(key);
        }
        self.index_workspace();
    }

    /// Drops the projects outside the workspace in which no document is open any more.
    pub(super) fn evict_unused_projects(&self) {
        let State { projects, documents, workspace_folders, .. } = &mut *self.state.lock();
        projects.by_root.retain(|root, _| {
            workspace_folders.iter().any(|folder| root.starts_with(folder))
                || documents.values().any(|open| open.project_root() == Some(root))
        });
    }

    /// Follows packages that appear, vanish or are joined by a list of packages. Returns the
    /// documents whose project has changed.
    pub(super) fn update_project_roots(&self) -> Vec<DocumentKey> {
        let searches: Vec<Arc<RootSearch>> =
            self.state.lock().projects.by_root.values().map(|it| it.found_by.clone()).collect();
        for old in searches.iter().filter(|search| !search.is_current()) {
            let new = Arc::new(old.repeat());
            let mut state = self.state.lock();
            let Some(root) = &old.root else { continue };
            if new.root != old.root {
                state.projects.by_root.remove(root);
                state.projects.is_discovered = false;
                self.start_indexing(&mut state, &new);
            } else if let Some(project) = state.projects.by_root.get_mut(root) {
                project.found_by = new;
            }
        }

        let mut searches = Vec::new();
        for (key, open) in &self.state.lock().documents {
            if let Some(search) = &open.root_search {
                searches.push((key.clone(), search.clone()));
            }
        }
        let mut moved = Vec::new();
        for (key, search) in searches {
            if search.is_current() {
                // Its project may have been found from another package, which is gone.
                self.start_indexing(&mut self.state.lock(), &search);
            } else if self.find_project(&key) {
                moved.push(key);
            }
        }
        moved
    }

    /// Refreshes the open documents that `changes` can affect. Running requests go on, because
    /// their documents are unchanged.
    pub(super) fn project_changed(&self, root: &Path, index: &Index, changes: &Changes) {
        let mut affected = Vec::new();
        for (key, open) in &mut self.state.lock().documents {
            if open.project_root() != Some(root) {
                continue;
            }
            let has_new_type = open.set_declared_type(declared_type(index, open.document.path()));
            if has_new_type || is_affected(index, open.document.path(), changes) {
                open.diagnostics.invalidate();
                affected.push(key.clone());
            }
        }
        for key in &affected {
            self.push_diagnostics(key);
        }
        if !affected.is_empty() {
            self.ask_client_to_refresh();
        }
    }
}
