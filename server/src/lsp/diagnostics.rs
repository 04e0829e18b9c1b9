//! Delivers diagnostics to the client, which either pulls them or has them pushed.
//!
//! Fast diagnostics need only the text. Slow ones need a search in the samples. They are sent with
//! the fast ones if they are ready in time, and otherwise later.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, Shared};
use offside_ide::{Context, FileType, NoFiles, rules};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Diagnostic;
use tracing::Instrument;

use super::job::Job;
use super::positions::{PositionEncoding, Positions};
use super::samples::{self, DiagnosticsByFile};
use super::state::State;
use super::uris::DocumentKey;
use super::{Server, convert};
use crate::workspace::{Project, SettingsFile};

/// How long the fast diagnostics wait for the slow ones, so that those do not flicker.
const SEARCH_WAIT_TIME: Duration = Duration::from_millis(100);

/// Yields the slow diagnostics. It can be awaited any number of times.
type Search = Shared<BoxFuture<'static, Vec<Diagnostic>>>;

#[derive(Default)]
pub(super) struct DiagnosticsState {
    /// The search for the document's current state, once it has started.
    pub search: Option<Search>,
    /// A task is computing diagnostics to push, and will start over if the document changes.
    is_pushing: bool,
}

struct Collected {
    ready: Vec<Diagnostic>,
    /// The search, if it did not finish in time.
    pending: Option<Search>,
}

fn has_slow_diagnostics(file_type: FileType) -> bool {
    match file_type {
        FileType::Curry
        | FileType::LiterateCurry
        | FileType::Xcerpt
        | FileType::Clpflex
        | FileType::Xml
        | FileType::Json => true,
        FileType::LayoutHtml
        | FileType::LayoutXml
        | FileType::Hamlet
        | FileType::Haskell
        | FileType::Settings => false,
    }
}

fn fast_diagnostics(cx: Context, job: &Job) -> Vec<Diagnostic> {
    #[cfg(test)]
    super::tests::panic_if_marked(&cx.document.text(), super::tests::PANIC_IN_CHECK);
    convert::diagnostics(job, &offside_ide::diagnostics(cx))
}

fn slow_diagnostics(cx: Context, job: &Job) -> Vec<Diagnostic> {
    #[cfg(test)]
    super::tests::panic_if_marked(&cx.document.text(), super::tests::PANIC_IN_SEARCH);
    convert::diagnostics(job, &offside_ide::slow_diagnostics(cx))
}

impl Server {
    async fn collect(&self, key: &DocumentKey, job: Job) -> Result<Collected> {
        let needs_search = has_slow_diagnostics(job.document.file_type());
        let search = if needs_search { self.search(key) } else { None };
        let mut ready = job.run(fast_diagnostics).await?;
        let Some(search) = search else { return Ok(Collected { ready, pending: None }) };
        match tokio::time::timeout(SEARCH_WAIT_TIME, search.clone()).await {
            Ok(slow) => {
                ready.extend(slow);
                Ok(Collected { ready, pending: None })
            }
            Err(_) => Ok(Collected { ready, pending: Some(search) }),
        }
    }

    /// Returns the search for the document's current state, and starts it if necessary.
    fn search(&self, key: &DocumentKey) -> Option<Search> {
        let job = self.job(key)?;
        let mut state = self.state.lock();
        let search = state.documents.get_mut(key)?.diagnostics.search.get_or_insert_with(|| {
            let task = tokio::spawn(self.clone().run_search(key.clone(), job).in_current_span());
            task.map(|joined| joined.unwrap_or_default()).boxed().shared()
        });
        Some(search.clone())
    }

    /// Computes the slow diagnostics, and records which samples the document uses.
    /// There are none if the job is cancelled or panics.
    async fn run_search(self, key: DocumentKey, job: Job) -> Vec<Diagnostic> {
        let outdated = job.outdated.clone();
        let result =
            job.run(|cx, job| (slow_diagnostics(cx, job), samples::check_samples(cx, job))).await;
        let Ok((diagnostics, samples)) = result else { return Vec::new() };
        if !outdated.load(Ordering::Relaxed) {
            self.set_samples(&key, &samples);
        }
        diagnostics
    }

    pub(super) async fn pull_diagnostics(&self, key: &DocumentKey) -> Result<Vec<Diagnostic>> {
        let Some(job) = self.job(key) else { return Ok(Vec::new()) };
        let can_refresh = job.features.refresh_diagnostics;
        let Collected { mut ready, pending } = self.collect(key, job).await?;
        match pending {
            Some(search) if can_refresh => _ = tokio::spawn(self.clone().refresh_after(search)),
            Some(search) => ready.extend(search.await),
            None => {}
        }
        Ok(ready)
    }

    /// Asks the client to pull again if the search finds anything.
    async fn refresh_after(self, search: Search) {
        if !search.await.is_empty() {
            let _ = self.client.workspace_diagnostic_refresh().await;
        }
    }

    /// Publishes the diagnostics of the document's newest state, unless the client pulls them.
    pub(super) fn push_diagnostics(&self, key: &DocumentKey) {
        let mut state = self.state.lock();
        if state.features.pull_diagnostics {
            return;
        }
        let Some(open) = state.documents.get_mut(key) else { return };
        if open.diagnostics.is_pushing {
            return;
        }
        open.diagnostics.is_pushing = true;
        let span = tracing::error_span!(parent: None, "diagnostics", uri = %open.uri);
        tokio::spawn(self.clone().push_until_current(key.clone()).instrument(span));
    }

    async fn push_until_current(self, key: DocumentKey) {
        while let Some(job) = self.job(&key) {
            let started = Instant::now();
            let uri = job.uri.clone();
            let version = Some(job.version);
            let outdated = job.outdated.clone();
            let collected = self.collect(&key, job).await;
            if outdated.load(Ordering::Relaxed) {
                continue;
            }
            if let Some(open) = self.state.lock().documents.get_mut(&key) {
                open.diagnostics.is_pushing = false;
            }
            let Ok(Collected { mut ready, pending }) = collected else { return };
            tracing::debug!(version, count = ready.len(), duration = ?started.elapsed(), "computed");
            let Some(search) = pending else {
                self.client.publish_diagnostics(uri, ready, version).await;
                return;
            };
            self.client.publish_diagnostics(uri.clone(), ready.clone(), version).await;
            let slow = search.await;
            if !slow.is_empty() && !outdated.load(Ordering::Relaxed) {
                ready.extend(slow);
                self.client.publish_diagnostics(uri, ready, version).await;
            }
            return;
        }
    }

    /// Publishes the diagnostics of the settings files and samples that are in use but not open,
    /// which the user would otherwise not see.
    pub(super) fn publish_for_closed_files(&self) {
        let state = &mut *self.state.lock();
        let current = closed_file_diagnostics(state);
        let previous = std::mem::replace(&mut state.closed_file_diagnostics, current);
        let current = &state.closed_file_diagnostics;
        for path in previous.keys() {
            if !current.contains_key(path) {
                self.publish_for_file(state, path, Vec::new());
            }
        }
        for (path, diagnostics) in current {
            if previous.get(path) != Some(diagnostics) {
                self.publish_for_file(state, path, diagnostics.clone());
            }
        }
    }

    fn publish_for_file(&self, state: &State, path: &Path, diagnostics: Vec<Diagnostic>) {
        // A file that has just been opened gets its own diagnostics, which these must not replace.
        if !state.features.pull_diagnostics && state.open_file(path).is_some() {
            return;
        }
        let Some(uri) = state.uri_of(path) else { return };
        let client = self.client.clone();
        tokio::spawn(async move { client.publish_diagnostics(uri, diagnostics, None).await });
    }
}

/// Returns the diagnostics of the closed settings files and samples that have any.
fn closed_file_diagnostics(state: &State) -> DiagnosticsByFile {
    let mut by_file = DiagnosticsByFile::new();
    for open in state.documents.values() {
        if let Some(file) = &open.project.settings_file
            && state.open_file(&file.path).is_none()
            && !by_file.contains_key(&file.path)
        {
            let diagnostics = settings_diagnostics(&open.project, file, state.features.encoding);
            by_file.insert(file.path.clone(), diagnostics);
        }
    }
    for (path, diagnostics) in state.documents.values().flat_map(|open| &open.samples) {
        if state.open_file(path).is_none() {
            by_file.insert(path.clone(), diagnostics.clone());
        }
    }
    by_file.retain(|_, diagnostics| !diagnostics.is_empty());
    by_file
}

fn settings_diagnostics(
    project: &Project,
    file: &SettingsFile,
    encoding: PositionEncoding,
) -> Vec<Diagnostic> {
    let document = match &file.document {
        Ok(document) => document,
        Err(error) => return vec![convert::file_error(&rules::BAD_SETTING, error, encoding)],
    };
    let positions = Positions { document, encoding };
    offside_ide::diagnostics(project.context(document, &NoFiles))
        .iter()
        .map(|it| convert::diagnostic_at(it, positions.range(it.range.clone())))
        .collect()
}
