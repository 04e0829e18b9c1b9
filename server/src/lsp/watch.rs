//! Notices that a sample or the settings changed, and refreshes the documents that depend on them.
//!
//! Not every client reports changes on disk, so the few files in use are also polled.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use offside_ide::settings;
use serde_json::json;
use tower_lsp::lsp_types::Registration;

use super::Server;
use super::uris::DocumentKey;
use crate::workspace::{FileStamp, Project};

const POLL_INTERVAL: Duration = Duration::from_millis(500);
const WATCHED_GLOBS: [&str; 3] = ["**/*.{xml,oxml}", "**/*.data.json", "**/offside.toml"];

/// What a document depends on. It is a copy, so that the state is unlocked while files are checked.
struct WatchedDocument {
    key: DocumentKey,
    folder: PathBuf,
    project: Arc<Project>,
    dependencies: HashMap<PathBuf, FileStamp>,
}

impl Server {
    pub(super) fn start_watching(&self) {
        tokio::spawn(self.clone().poll_files());
        if self.state.lock().features.watch_files {
            tokio::spawn(self.clone().register_watchers());
        }
    }

    async fn poll_files(self) {
        loop {
            tokio::time::sleep(POLL_INTERVAL).await;
            // A panic is logged, and must not end the polling.
            let _entered = tracing::error_span!("polling").entered();
            let _ = catch_unwind(AssertUnwindSafe(|| self.check_for_changes()));
        }
    }

    async fn register_watchers(self) {
        let watchers = WATCHED_GLOBS.map(|glob| json!({"globPattern": glob}));
        let registration = Registration {
            id: "offside/watch".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(json!({"watchers": watchers})),
        };
        if let Err(error) = self.client.register_capability(vec![registration]).await {
            tracing::info!("the client does not watch files: {error}");
        }
    }

    /// Reacts to a buffer that was opened, edited or closed. This is cheap if nothing depends on it.
    pub(super) fn buffer_changed(&self, key: &DocumentKey) {
        let DocumentKey::File(path) = key else { return };
        let is_dependency = self.state.lock().is_dependency(path);
        if is_dependency || path.ends_with(settings::FILE_NAME) {
            self.check_for_changes();
        }
    }

    pub(super) fn check_for_changes(&self) {
        let buffers = &*self.state;
        let mut stale = Vec::new();
        for WatchedDocument { key, folder, project, dependencies } in self.watched_documents() {
            if !project.is_current(buffers) {
                self.set_project(&key, Project::of_folder(&folder, buffers));
                stale.push(key);
            } else if let Some((path, _)) =
                dependencies.iter().find(|(path, stamp)| FileStamp::of(path, buffers) != **stamp)
            {
                tracing::debug!(?path, document = ?key, "a dependency changed");
                stale.push(key);
            }
        }
        self.refresh(&stale);
        self.publish_for_closed_files();
    }

    fn watched_documents(&self) -> Vec<WatchedDocument> {
        let state = self.state.lock();
        let watched = state.documents.iter().map(|(key, open)| WatchedDocument {
            key: key.clone(),
            folder: open.folder().to_owned(),
            project: open.project.clone(),
            dependencies: open.dependencies.clone(),
        });
        watched.collect()
    }

    fn set_project(&self, key: &DocumentKey, project: Project) {
        let mut state = self.state.lock();
        let Some(open) = state.documents.get_mut(key) else { return };
        let limits_changed = open.project.settings.limits != project.settings.limits;
        open.project = Arc::new(project);
        if limits_changed {
            open.reparse();
            self.samples.clear();
        }
    }

    pub(super) fn refresh_all(&self) {
        let keys: Vec<DocumentKey> = self.state.lock().documents.keys().cloned().collect();
        self.refresh(&keys);
    }

    /// Recomputes everything that the editor shows for these documents.
    pub(super) fn refresh(&self, keys: &[DocumentKey]) {
        if keys.is_empty() {
            return;
        }
        for key in keys {
            if let Some(open) = self.state.lock().documents.get_mut(key) {
                open.invalidate();
                open.dependencies.clear();
            }
            self.push_diagnostics(key);
        }
        self.ask_client_to_refresh();
    }

    /// Each request is a task of its own, because a client may never respond to one.
    fn ask_client_to_refresh(&self) {
        let features = self.state.lock().features;
        if features.refresh_lenses {
            let client = self.client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
        if features.refresh_inlay_hints {
            let client = self.client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        if features.pull_diagnostics && features.refresh_diagnostics {
            let client = self.client.clone();
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }
}
