//! Runs features on a snapshot of one document, off the protocol thread.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use offside_ide::{Context, Document, FileType};
use offside_project::Index;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;
use tracing::Span;

use super::Server;
use super::capabilities::ClientFeatures;
use super::indexer::Indexer;
use super::positions::Positions;
use super::uris::DocumentKey;
use crate::logging;
use crate::workspace::project::declared_type;
use crate::workspace::text::SizeLimit;
use crate::workspace::{Buffer, Buffers, Config, FileStamp, WorkspaceFiles};

/// An edit does not cancel a job that is younger than this.
const GRACE_PERIOD: Duration = Duration::from_millis(30);
/// Work that takes longer than this shows progress in the editor.
const PROGRESS_DELAY: Duration = Duration::from_millis(400);

pub(super) struct Job {
    pub server: Server,
    pub features: ClientFeatures,
    pub uri: Url,
    pub version: i32,
    pub document: Document,
    /// Set when the document or one of its dependencies changes.
    pub outdated: Arc<AtomicBool>,
    key: DocumentKey,
    config: Arc<Config>,
    indexer: Option<Indexer>,
    /// Fetched on first use, so that a feature that needs no project never waits for one.
    index: OnceLock<Option<Index>>,
    allowed_folders: Vec<PathBuf>,
    chosen_samples: Vec<PathBuf>,
    started: Instant,
    /// Set when nothing waits for the result any more.
    abandoned: Arc<AtomicBool>,
    /// Set when the feature has been told to stop, so that its result is incomplete.
    interrupted: AtomicBool,
}

impl Job {
    pub(super) fn positions(&self) -> Positions<'_> {
        Positions { document: &self.document, encoding: self.features.encoding }
    }

    pub(super) fn is_in_project(&self) -> bool {
        self.indexer.is_some()
    }

    /// Blocks until the project is indexed, or the job is cancelled.
    fn index(&self) -> Option<&Index> {
        let fetch = || Some(self.indexer.as_ref()?.snapshot(|| self.is_cancelled())?.index);
        self.index.get_or_init(fetch).as_ref()
    }

    /// A request can arrive before the open document has the type that the project declares.
    fn apply_declared_type(&mut self) {
        let path = self.document.path();
        let is_settled = FileType::of_path(path).is_some()
            || matches!(self.document.file_type(), FileType::Routes | FileType::Messages);
        if !is_settled && let Some(declared) = self.index().and_then(|it| declared_type(it, path)) {
            self.document =
                Document::new(path, declared, &self.document.text(), &self.config.settings);
        }
    }

    /// Runs `work` on the current thread.
    pub(super) fn run_here<T>(&self, work: impl FnOnce(Context, &Job) -> T) -> Result<T> {
        let settings = &self.config.settings;
        let files = WorkspaceFiles {
            buffers: self,
            cache: &self.server.samples,
            allowed_folders: Some(&self.allowed_folders),
            chosen_samples: &self.chosen_samples,
            index: &|| self.index().cloned(),
            text_limit: SizeLimit::for_source(settings),
            sample_limit: SizeLimit::for_sample_in_editor(settings),
        };
        let result = work(self.config.context(&self.document, &files), self);
        if self.interrupted.load(Ordering::Relaxed) {
            tracing::debug!(duration = ?self.started.elapsed(), "stopped a cancelled job");
            return Err(Error::content_modified());
        }
        Ok(result)
    }

    /// Runs `work` on another thread. Dropping the future cancels it.
    pub(super) async fn run<T: Send + 'static>(
        mut self,
        work: impl FnOnce(Context, &Job) -> T + Send + 'static,
    ) -> Result<T> {
        let _abandon_on_drop = SetOnDrop(self.abandoned.clone());
        let server = self.server.clone();
        let file_name = self.document.path().file_name().unwrap_or_default();
        let progress_message = file_name.to_string_lossy().into_owned();
        let run = move || {
            self.apply_declared_type();
            self.run_here(work)
        };
        server.run_in_background(progress_message, run).await?
    }
}

/// Sets a flag when it is dropped.
pub(super) struct SetOnDrop(pub Arc<AtomicBool>);

impl Drop for SetOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Buffers for Job {
    fn get(&self, path: &Path) -> Option<Buffer> {
        self.server.state.get(path)
    }

    fn depend_on(&self, path: &Path, stamp: FileStamp) {
        if let Some(open) = self.server.state.lock().documents.get_mut(&self.key) {
            // The oldest stamp is kept, so that a change since any of the results is noticed.
            open.dependencies.entry(path.to_owned()).or_insert(stamp);
        }
    }

    fn users_of_sample(&self, path: &Path) -> Vec<Document> {
        self.server.users_of_sample(path)
    }

    fn is_cancelled(&self) -> bool {
        let is_cancelled = self.abandoned.load(Ordering::Relaxed)
            || (self.outdated.load(Ordering::Relaxed) && self.started.elapsed() > GRACE_PERIOD);
        self.interrupted.fetch_or(is_cancelled, Ordering::Relaxed);
        is_cancelled
    }
}

/// Returns the error for a request whose handler panicked.
pub(super) fn panic_error() -> Error {
    Error { message: logging::panic_message().into(), ..Error::internal_error() }
}

impl Server {
    /// Takes a snapshot of the document, if it is open.
    pub(super) fn job(&self, key: &DocumentKey) -> Option<Job> {
        let state = self.state.lock();
        let open = state.documents.get(key)?;
        Some(Job {
            server: self.clone(),
            features: state.features,
            uri: open.uri.clone(),
            version: open.version,
            document: open.document.clone(),
            outdated: open.outdated.clone(),
            key: key.clone(),
            config: open.config.clone(),
            indexer: open.project_root().and_then(|root| state.projects.indexer(root)),
            index: OnceLock::new(),
            allowed_folders: state.allowed_folders(&open.document),
            chosen_samples: open.chosen_samples.clone(),
            started: Instant::now(),
            abandoned: Arc::default(),
            interrupted: AtomicBool::new(false),
        })
    }

    /// Returns a job on a file of a project that is not open. Setting `abandoned` cancels it.
    pub(super) fn job_for_closed_file(
        &self,
        document: Document,
        config: Arc<Config>,
        index: &Index,
        abandoned: &Arc<AtomicBool>,
    ) -> Option<Job> {
        let state = self.state.lock();
        Some(Job {
            server: self.clone(),
            features: state.features,
            uri: state.uri_of(document.path())?,
            version: 0,
            key: DocumentKey::File(document.path().to_owned()),
            allowed_folders: state.allowed_folders(&document),
            document,
            outdated: Arc::default(),
            config,
            indexer: None,
            index: OnceLock::from(Some(index.clone())),
            chosen_samples: Vec::new(),
            started: Instant::now(),
            abandoned: abandoned.clone(),
            interrupted: AtomicBool::new(false),
        })
    }

    /// Runs `work` as a job on the document. The result is `None` if the document is not open.
    pub(super) async fn run_on_document<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(Context, &Job) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(job) = self.job(&DocumentKey::of(uri)) else {
            tracing::debug!("the document is not open");
            return Ok(None);
        };
        job.run(work).await
    }

    /// Runs `work` on another thread, and shows progress if it is slow. A panic becomes an error.
    pub(super) async fn run_in_background<T: Send + 'static>(
        &self,
        progress_message: String,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let span = Span::current();
        let mut task = tokio::task::spawn_blocking(move || span.in_scope(work));
        let result = match tokio::time::timeout(PROGRESS_DELAY, &mut task).await {
            Ok(result) => result,
            Err(_) => {
                // Dropping the sender ends the progress, even if this future is cancelled.
                let (_sender, finished) = oneshot::channel::<()>();
                tokio::spawn(self.clone().show_progress(progress_message, finished));
                task.await
            }
        };
        result.map_err(|_| panic_error())
    }
}
