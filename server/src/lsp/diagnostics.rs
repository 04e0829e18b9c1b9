//! Delivers diagnostics to the client, which either pulls them or has them pushed.
//!
//! Fast diagnostics need only the text. Slow ones need a search in the samples or the project. They
//! are sent with the fast ones if they are ready in time, and otherwise later. Until then, the
//! project's last findings take their place.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, Shared};
use offside_ide::{Context, FileType, NoFiles, rules};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Diagnostic;
use tracing::Instrument;

use super::findings::ProjectFindings;
use super::indexer::Indexer;
use super::job::Job;
use super::positions::{PositionEncoding, Positions};
use super::samples::{self, DiagnosticsByFile};
use super::state::State;
use super::uris::DocumentKey;
use super::{Server, convert};
use crate::workspace::{Config, SettingsFile};

/// How long the fast diagnostics wait for the slow ones, so that those do not flicker.
const SEARCH_WAIT_TIME: Duration = Duration::from_millis(100);

/// How long a pause in typing must be for slow project checks to start.
const TYPING_PAUSE: Duration = Duration::from_millis(30);

/// Yields the slow diagnostics, unless it is cancelled. It can be awaited any number of times.
type Search = Shared<BoxFuture<'static, Option<Vec<Diagnostic>>>>;

#[derive(Default)]
pub(super) struct DiagnosticsState {
    /// The search for the current state of the document and its project, once it has started.
    search: Option<Search>,
    /// Set when that state ends.
    outdated: Arc<AtomicBool>,
    pub project: ProjectFindings,
    /// Held while a search runs. One that is cancelled may take a while to stop, and typing must
    /// not pile them up.
    search_turn: Arc<tokio::sync::Mutex<()>>,
    /// A task is computing diagnostics to push, and will start over if the document changes.
    is_pushing: bool,
}

impl DiagnosticsState {
    pub(super) fn invalidate(&mut self) {
        std::mem::take(&mut self.outdated).store(true, Ordering::Relaxed);
        self.search = None;
    }
}

struct Collected {
    fast: Vec<Diagnostic>,
    /// The search's result, or else the project's last findings.
    slow: Vec<Diagnostic>,
    /// The search, if it did not finish in time.
    pending: Option<Search>,
}

/// Whether a file of this type has slow diagnostics even outside a project.
fn has_slow_diagnostics(file_type: FileType) -> bool {
    match file_type {
        FileType::Curry
        | FileType::LiterateCurry
        | FileType::Xcerpt
        | FileType::Clpflex
        | FileType::Xml
        | FileType::Json
        | FileType::Routes
        | FileType::Messages => true,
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

struct SearchResult {
    diagnostics: Vec<Diagnostic>,
    project: ProjectFindings,
    samples: DiagnosticsByFile,
}

fn search(cx: Context, job: &Job) -> SearchResult {
    #[cfg(test)]
    super::tests::panic_if_marked(&cx.document.text(), super::tests::PANIC_IN_SEARCH);
    let started = Instant::now();
    let found = offside_ide::slow_diagnostics(cx);
    let diagnostics = convert::diagnostics(job, &found);
    let mut project = ProjectFindings::default();
    if job.is_in_project() {
        project = ProjectFindings::new(cx, found, started.elapsed());
    }
    SearchResult { diagnostics, project, samples: samples::check_samples(cx, job) }
}

/// Returns the search's result, if it has one and that differs from what the client has.
async fn news(search: Search, sent: &[Diagnostic]) -> Option<Vec<Diagnostic>> {
    search.await.filter(|found| found != sent)
}

impl Server {
    async fn collect(&self, key: &DocumentKey, job: Job) -> Result<Collected> {
        let mut last = ProjectFindings::default();
        if job.is_in_project()
            && let Some(open) = self.state.lock().documents.get(key)
        {
            last = open.diagnostics.project.clone();
        }
        let can_send_later = !job.features.pull_diagnostics || job.features.refresh_diagnostics;
        let is_postponed = can_send_later && last.should_postpone();
        let delay = if is_postponed { TYPING_PAUSE } else { Duration::ZERO };
        let needs_search = job.is_in_project() || has_slow_diagnostics(job.document.file_type());
        let search = if needs_search { self.search(key, delay) } else { None };

        let (fast, last) = job
            .run(move |cx, job| {
                (fast_diagnostics(cx, job), convert::diagnostics(job, &last.diagnostics))
            })
            .await?;
        let Some(search) = search else { return Ok(Collected { fast, slow: last, pending: None }) };
        let finished = if is_postponed {
            search.clone().now_or_never()
        } else {
            tokio::time::timeout(SEARCH_WAIT_TIME, search.clone()).await.ok()
        };
        Ok(match finished {
            Some(slow) => Collected { fast, slow: slow.unwrap_or(last), pending: None },
            None => Collected { fast, slow: last, pending: Some(search) },
        })
    }

    /// Returns the search for the document's current state. If there is none, it starts one after
    /// `delay`.
    fn search(&self, key: &DocumentKey, delay: Duration) -> Option<Search> {
        let mut state = self.state.lock();
        let DiagnosticsState { search, outdated, .. } =
            &mut state.documents.get_mut(key)?.diagnostics;
        let search = search.get_or_insert_with(|| {
            let run = self.clone().run_search(key.clone(), outdated.clone(), delay);
            tokio::spawn(run.in_current_span()).map(|joined| joined.ok().flatten()).boxed().shared()
        });
        Some(search.clone())
    }

    /// Computes the slow diagnostics, and records the project's findings and the samples in use.
    /// Returns `None` if the job is cancelled or panics.
    async fn run_search(
        self,
        key: DocumentKey,
        outdated: Arc<AtomicBool>,
        delay: Duration,
    ) -> Option<Vec<Diagnostic>> {
        if !delay.is_zero() {
            tokio::time::sleep(delay).await;
        }
        let turn = self.state.lock().documents.get(&key)?.diagnostics.search_turn.clone();
        let _turn = turn.lock().await;
        if outdated.load(Ordering::Relaxed) {
            return None;
        }
        let result = self.job(&key)?.run(search).await.ok()?;
        if !outdated.load(Ordering::Relaxed) {
            self.state.lock().documents.get_mut(&key)?.diagnostics.project = result.project;
            self.set_samples(&key, &result.samples);
        }
        Some(result.diagnostics)
    }

    /// Returns the document's indexer, if a pull would use a search that may be older than a change
    /// to another file. A search that is still running does not count if a refresh can follow it.
    fn indexer_to_wait_for(&self, key: &DocumentKey) -> Option<Indexer> {
        let state = self.state.lock();
        let open = state.documents.get(key)?;
        let is_running = open.diagnostics.search.as_ref()?.peek().is_none();
        if is_running && state.features.refresh_diagnostics {
            return None;
        }
        state.projects.indexer(open.project_root()?)
    }

    pub(super) async fn pull_diagnostics(&self, key: &DocumentKey) -> Result<Vec<Diagnostic>> {
        if let Some(indexer) = self.indexer_to_wait_for(key) {
            indexer.end_batch().await;
        }
        let Some(job) = self.job(key) else { return Ok(Vec::new()) };
        let can_refresh = job.features.refresh_diagnostics;
        let Collected { fast, mut slow, pending } = self.collect(key, job).await?;
        match pending {
            Some(search) if can_refresh => {
                tokio::spawn(self.clone().refresh_after(search, slow.clone()));
            }
            Some(search) => slow = search.await.unwrap_or(slow),
            None => {}
        }
        Ok([fast, slow].concat())
    }

    /// Asks the client to pull again if the search finds anything other than what was `sent`.
    async fn refresh_after(self, search: Search, sent: Vec<Diagnostic>) {
        if news(search, &sent).await.is_some() {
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
            let Some(outdated) = self.diagnostics_outdated(&key) else { return };
            let collected = self.collect(&key, job).await;
            {
                // The indexer's thread must not find `is_pushing` set after the last look at the flag.
                let mut state = self.state.lock();
                if outdated.load(Ordering::Relaxed) {
                    continue;
                }
                if let Some(open) = state.documents.get_mut(&key) {
                    open.diagnostics.is_pushing = false;
                }
            }
            let Ok(Collected { mut fast, slow, pending }) = collected else { return };
            let ready = [fast.as_slice(), &slow].concat();
            tracing::debug!(version, count = ready.len(), duration = ?started.elapsed(), "computed");
            self.client.publish_diagnostics(uri.clone(), ready, version).await;
            if let Some(search) = pending
                && let Some(slow) = news(search, &slow).await
                && !outdated.load(Ordering::Relaxed)
            {
                fast.extend(slow);
                self.client.publish_diagnostics(uri, fast, version).await;
            }
            return;
        }
    }

    fn diagnostics_outdated(&self, key: &DocumentKey) -> Option<Arc<AtomicBool>> {
        Some(self.state.lock().documents.get(key)?.diagnostics.outdated.clone())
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
        if let Some(file) = &open.config.settings_file
            && state.open_file(&file.path).is_none()
            && !by_file.contains_key(&file.path)
        {
            let diagnostics = settings_diagnostics(&open.config, file, state.features.encoding);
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
    config: &Config,
    file: &SettingsFile,
    encoding: PositionEncoding,
) -> Vec<Diagnostic> {
    let document = match &file.document {
        Ok(document) => document,
        Err(error) => return vec![convert::file_error(&rules::BAD_SETTING, error, encoding)],
    };
    let positions = Positions { document, encoding };
    offside_ide::diagnostics(config.context(document, &NoFiles))
        .iter()
        .map(|it| convert::diagnostic_at(it, positions.range(it.range.clone())))
        .collect()
}
