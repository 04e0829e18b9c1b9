//! Noticing that a sample or the settings changed, and refreshing what depends on them.
//!
//! Not every client reports changes on disk, so the few files that answers came from are polled too.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use offside_ide::{Document, NoFiles};
use serde_json::json;
use tower_lsp::lsp_types::{Diagnostic, Registration};

use super::positions::Positions;
use super::state::Key;
use super::{Server, convert};
use crate::workspace::{Project, Stamp};

const POLL_INTERVAL: Duration = Duration::from_millis(500);

impl Server {
    pub(super) fn start_watching(&self) {
        let server = self.clone();
        tokio::spawn(async move {
            loop {
                tokio::time::sleep(POLL_INTERVAL).await;
                server.look_for_changes();
            }
        });
        if self.state.lock().abilities.watches_files {
            let watchers = ["**/*.{xml,oxml}", "**/*.data.json", "**/offside.toml"]
                .map(|glob| json!({"globPattern": glob}));
            let registration = Registration {
                id: "offside/watch".into(),
                method: "workspace/didChangeWatchedFiles".into(),
                register_options: Some(json!({"watchers": watchers})),
            };
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
    }

    /// Reacts to a buffer that was opened, edited or closed. Cheap where nothing depends on it.
    pub(super) fn buffer_changed(&self, key: &Key) {
        let Key::File(path) = key else { return };
        let is_used =
            self.state.lock().open.values().any(|open| open.dependencies.contains_key(path));
        if is_used || path.ends_with(offside_ide::settings::FILE_NAME) {
            self.look_for_changes();
        }
    }

    pub(super) fn look_for_changes(&self) {
        let watched: Vec<_> = (self.state.lock().open.iter())
            .map(|(key, open)| {
                (
                    key.clone(),
                    open.folder().to_owned(),
                    open.project.clone(),
                    open.dependencies.clone(),
                )
            })
            .collect();
        let mut stale = vec![];
        for (key, folder, project, dependencies) in watched {
            if !project.is_current(&*self.state) {
                self.reload_settings(&key, Project::of_folder(&folder, &*self.state));
                stale.push(key);
            } else if dependencies
                .iter()
                .any(|(path, stamp)| Stamp::of(path, &*self.state) != *stamp)
            {
                stale.push(key);
            }
        }
        self.refresh(&stale);
        self.report_other_files();
    }

    fn reload_settings(&self, key: &Key, project: Project) {
        let mut state = self.state.lock();
        let Some(open) = state.open.get_mut(key) else { return };
        if open.project.settings.limits != project.settings.limits {
            let old = &open.document;
            open.document =
                Document::new(old.path(), old.file_type(), &old.text(), &project.settings);
            self.samples.retain(|_| false);
        }
        open.project = Arc::new(project);
    }

    /// Has all that is shown for these documents computed again.
    pub(super) fn refresh(&self, keys: &[Key]) {
        if keys.is_empty() {
            return;
        }
        for key in keys {
            if let Some(open) = self.state.lock().open.get_mut(key) {
                open.outdate();
                open.dependencies.clear();
            }
            self.push_diagnostics(key);
        }
        let (abilities, client) = (self.state.lock().abilities, self.client.clone());
        // Each request is a task of its own: a client may leave one unanswered.
        if abilities.refreshes_lenses {
            let client = client.clone();
            tokio::spawn(async move { client.code_lens_refresh().await });
        }
        if abilities.refreshes_inlay_hints {
            let client = client.clone();
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
        if abilities.pulls_diagnostics && abilities.refreshes_diagnostics {
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    /// Frees the samples that no open document has used.
    pub(super) fn forget_unused_samples(&self) {
        let state = self.state.lock();
        let used: HashSet<&PathBuf> =
            state.open.values().flat_map(|open| open.dependencies.keys()).collect();
        self.samples.retain(|path| used.contains(&path.to_owned()));
    }

    /// Shows the faults of the settings and samples in use, which nobody would open unasked.
    pub(super) fn report_other_files(&self) {
        let state = &mut *self.state.lock();
        let mut current: HashMap<PathBuf, Vec<Diagnostic>> = HashMap::new();
        for project in state.open.values().map(|open| &open.project) {
            let Some((path, file)) = project.file() else { continue };
            if state.open.contains_key(&Key::File(path.clone())) || current.contains_key(&path) {
                continue;
            }
            let faults = match file {
                Ok(document) => {
                    let positions = Positions { document, unit: state.abilities.unit };
                    let found = offside_ide::diagnostics(project.context(document, &NoFiles));
                    found
                        .iter()
                        .map(|found| {
                            convert::bare_diagnostic(found, positions.range(found.range.clone()))
                        })
                        .collect()
                }
                Err(error) => vec![convert::file_fault(
                    &offside_ide::rules::BAD_SETTING,
                    error,
                    state.abilities.unit,
                )],
            };
            current.insert(path, faults);
        }
        for (path, faults) in state.open.values().flat_map(|open| &open.samples) {
            if !state.open.contains_key(&Key::File(path.clone())) {
                current.insert(path.clone(), faults.clone());
            }
        }
        current.retain(|_, faults| !faults.is_empty());
        let shown = std::mem::replace(&mut state.faulty_files, current.clone());
        let cleared =
            shown.keys().filter(|path| !current.contains_key(*path)).map(|path| (path, vec![]));
        let changed = current.iter().filter(|(path, faults)| shown.get(*path) != Some(faults));
        for (path, faults) in cleared.chain(changed.map(|(path, faults)| (path, faults.clone()))) {
            let is_pushed_anyway = !state.abilities.pulls_diagnostics
                && state.open.contains_key(&Key::File(path.clone()));
            if let Some(uri) = state.uri_of(path).filter(|_| !is_pushed_anyway) {
                let client = self.client.clone();
                tokio::spawn(async move { client.publish_diagnostics(uri, faults, None).await });
            }
        }
    }
}
