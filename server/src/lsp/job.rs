//! Work on a snapshot of one document, off the protocol thread.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use offside_ide::{Context, Document};
use ropey::Rope;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    NumberOrString, ProgressParams, ProgressParamsValue, Url, WorkDoneProgress,
    WorkDoneProgressBegin, WorkDoneProgressCreateParams,
};

use super::Server;
use super::capabilities::Abilities;
use super::positions::Positions;
use super::state::Key;
use crate::workspace::text::SizeLimit;
use crate::workspace::{Buffers, Project, Reader, Stamp};

/// Work that is done within this time gives its answer even if an edit came meanwhile.
const GRACE: Duration = Duration::from_millis(30);
/// Work that takes longer shows in the editor.
const QUIET_TIME: Duration = Duration::from_millis(400);

pub(super) struct Job {
    pub server: Server,
    pub abilities: Abilities,
    pub uri: Url,
    pub version: i32,
    pub document: Document,
    pub outdated: Arc<AtomicBool>,
    key: Key,
    project: Arc<Project>,
    allowed: Vec<PathBuf>,
    chosen: Vec<PathBuf>,
    started: Instant,
    /// Nobody waits for the answer any more.
    abandoned: Arc<AtomicBool>,
    /// The work was told to stop, so its answer is incomplete.
    interrupted: AtomicBool,
}

impl Job {
    pub(super) fn positions(&self) -> Positions<'_> {
        Positions { document: &self.document, unit: self.abilities.unit }
    }

    /// Runs `work` on this thread.
    pub(super) fn run_here<T>(&self, work: impl FnOnce(Context, &Job) -> T) -> Result<T> {
        let settings = &self.project.settings;
        let files = Reader {
            buffers: self,
            cache: &self.server.samples,
            allowed: Some(&self.allowed),
            chosen: &self.chosen,
            text_limit: SizeLimit::for_source(settings),
            sample_limit: SizeLimit { bytes: settings.limits.sample_size, setting: "sample-size" },
        };
        let answer = work(self.project.context(&self.document, &files), self);
        if self.interrupted.load(Ordering::Relaxed) {
            Err(Error::content_modified())
        } else {
            Ok(answer)
        }
    }

    /// Runs `work` on another thread. Dropping the future cancels it.
    pub(super) async fn run<T: Send + 'static>(
        self,
        work: impl FnOnce(Context, &Job) -> T + Send + 'static,
    ) -> Result<T> {
        let _abandon = SetOnDrop(self.abandoned.clone());
        let (server, name) =
            (self.server.clone(), self.document.path().file_name().unwrap_or_default().to_owned());
        server
            .in_background(name.to_string_lossy().into_owned(), move || self.run_here(work))
            .await?
    }
}

pub(super) struct SetOnDrop(pub Arc<AtomicBool>);

impl Drop for SetOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Buffers for Job {
    fn get(&self, path: &Path) -> Option<(Rope, u64)> {
        self.server.state.get(path)
    }

    fn depend_on(&self, path: &Path, stamp: Stamp) {
        if let Some(open) = self.server.state.lock().open.get_mut(&self.key) {
            // The oldest stamp stays, so that a change since any answer is noticed.
            open.dependencies.entry(path.to_owned()).or_insert(stamp);
        }
    }

    fn users_of(&self, path: &Path) -> Vec<Document> {
        self.server.users_of(path)
    }

    fn is_cancelled(&self) -> bool {
        let cancelled = self.abandoned.load(Ordering::Relaxed)
            || (self.outdated.load(Ordering::Relaxed) && self.started.elapsed() > GRACE);
        self.interrupted.fetch_or(cancelled, Ordering::Relaxed);
        cancelled
    }
}

impl Server {
    /// A snapshot of the document, if it is open.
    pub(super) fn job(&self, key: &Key) -> Option<Job> {
        let state = self.state.lock();
        let open = state.open.get(key)?;
        let in_workspace =
            state.folders.iter().any(|folder| open.document.path().starts_with(folder));
        let own_folder =
            (!in_workspace && open.folder().is_absolute()).then(|| open.folder().to_owned());
        Some(Job {
            server: self.clone(),
            abilities: state.abilities,
            uri: open.uri.clone(),
            version: open.version,
            document: open.document.clone(),
            outdated: open.outdated.clone(),
            key: key.clone(),
            project: open.project.clone(),
            allowed: state
                .folders
                .iter()
                .chain(&state.sample_folders)
                .cloned()
                .chain(own_folder)
                .collect(),
            chosen: open.chosen_samples.clone(),
            started: Instant::now(),
            abandoned: Arc::default(),
            interrupted: AtomicBool::new(false),
        })
    }

    /// Answers a request about a document. One that is not open has no answer.
    pub(super) async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(Context, &Job) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        match self.job(&Key::of(uri)) {
            Some(job) => job.run(work).await,
            None => Ok(None),
        }
    }

    /// Runs `work` on another thread, and shows progress on `subject` if it takes long.
    pub(super) async fn in_background<T: Send + 'static>(
        &self,
        subject: String,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let mut task = tokio::task::spawn_blocking(work);
        let outcome = match tokio::time::timeout(QUIET_TIME, &mut task).await {
            Ok(outcome) => outcome,
            Err(_) => {
                let (_working, done) = tokio::sync::oneshot::channel::<()>();
                tokio::spawn(self.clone().show_progress(subject, done));
                task.await
            }
        };
        outcome.map_err(|_| Error {
            message: "Offside failed on this request; see the server's log".into(),
            ..Error::internal_error()
        })
    }

    async fn show_progress(self, subject: String, done: impl Future) {
        static TOKENS: AtomicU64 = AtomicU64::new(0);
        if !self.state.lock().abilities.shows_progress {
            return;
        }
        let token =
            NumberOrString::String(format!("offside/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
        let create = WorkDoneProgressCreateParams { token: token.clone() };
        if self.client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
            return;
        }
        let report = |progress| {
            let params = ProgressParams {
                token: token.clone(),
                value: ProgressParamsValue::WorkDone(progress),
            };
            self.client.send_notification::<Progress>(params)
        };
        report(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: "Offside".into(),
            message: Some(subject),
            ..Default::default()
        }))
        .await;
        done.await;
        report(WorkDoneProgress::End(Default::default())).await;
    }
}
