//! Notices that a sample or the settings changed, and refreshes the documents that depend on them.
//!
//! Not every client reports changes on disk, so the few files in use are also polled. The
//! `indexer` polls the files of its project.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use offside_ide::settings;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{FileEvent, Registration, WatchKind};

use super::Server;
use super::uris::{DocumentKey, file_path};
use crate::workspace::project::marks_root;
use crate::workspace::{Config, FileStamp};

pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(500);
const WATCHED_GLOBS: [&str; 5] = [
    "**/*.{xml,oxml}",
    "**/*.data.json",
    "**/offside.toml",
    "**/*.cabal",
    "**/{package.yaml,stack.yaml,cabal.project}",
];
/// The files of a project whose text matters, as far as their names tell.
const PROJECT_GLOBS: [&str; 2] =
    ["**/*.{hs,hamlet,cassius,lucius,julius,yesodroutes,msg}", "**/{.gitignore,.ignore}"];

/// What a document depends on. It is a copy, so that the state is unlocked while files are checked.
struct WatchedDocument {
    key: DocumentKey,
    folder: PathBuf,
    config: Arc<Config>,
    dependencies: HashMap<PathBuf, FileStamp>,
}

impl Server {
    pub(super) fn start_watching(&self) {
        tokio::spawn(self.clone().poll_files());
        if self.state.lock().features.watch_files {
            let server = self.clone();
            let watchers = WATCHED_GLOBS.map(|glob| json!({"globPattern": glob}));
            tokio::spawn(async move { server.register_watchers("offside/watch", &watchers).await });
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

    pub(super) async fn watch_project_files(self) {
        let mut watchers = vec![
            // A folder or a static file can have any name.
            json!({"globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete}),
        ];
        for glob in PROJECT_GLOBS {
            watchers.push(json!({"globPattern": glob, "kind": WatchKind::Change}));
        }
        if self.register_watchers("offside/watch-projects", &watchers).await {
            let projects = &mut self.state.lock().projects;
            // Files may have changed before the watchers were in place.
            projects.check_disk_unless_watched();
            projects.is_watched = true;
        }
    }

    /// Returns whether the client agreed.
    async fn register_watchers(&self, id: &str, watchers: &[Value]) -> bool {
        let registration = Registration {
            id: id.into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(json!({"watchers": watchers})),
        };
        let result = self.client.register_capability(vec![registration]).await;
        result
            .inspect_err(|error| tracing::info!("the client does not watch files: {error}"))
            .is_ok()
    }

    pub(super) fn files_changed(&self, events: &[FileEvent]) {
        for path in events.iter().filter_map(|event| file_path(&event.uri)) {
            let projects = &mut self.state.lock().projects;
            projects.changed(&path);
            if marks_root(&path) {
                projects.is_discovered = false;
            }
        }
        self.check_for_changes();
    }

    /// Reacts to a buffer that was opened, edited or closed. This is cheap if nothing depends on it.
    pub(super) fn buffer_changed(&self, key: &DocumentKey) {
        let DocumentKey::File(path) = key else { return };
        self.state.lock().projects.changed(path);
        let is_dependency = self.state.lock().is_dependency(path);
        if is_dependency || path.ends_with(settings::FILE_NAME) {
            self.check_for_changes();
        }
    }

    pub(super) fn check_for_changes(&self) {
        let buffers = &*self.state;
        let mut stale = self.update_project_roots();
        for WatchedDocument { key, folder, config, dependencies } in self.watched_documents() {
            if !config.is_current(buffers) {
                self.set_config(&key, Config::of_folder(&folder, buffers));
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
            config: open.config.clone(),
            dependencies: open.dependencies.clone(),
        });
        watched.collect()
    }

    fn set_config(&self, key: &DocumentKey, config: Config) {
        let mut state = self.state.lock();
        let Some(open) = state.documents.get_mut(key) else { return };
        let limits_changed = open.config.settings.limits != config.settings.limits;
        open.config = Arc::new(config);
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
    pub(super) fn ask_client_to_refresh(&self) {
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
