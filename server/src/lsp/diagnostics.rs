//! Getting diagnostics to the client, pulled or pushed.
//!
//! Those of the text alone are ready at once. Those that need a search go with them if they come
//! soon enough, and else follow.

use std::sync::atomic::Ordering;
use std::time::Duration;

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, Shared};
use offside_ide::FileType;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Diagnostic;

use super::job::Job;
use super::state::Key;
use super::{Server, convert, samples};

/// How long the quick diagnostics wait for the slow ones, so that these do not flicker.
const PATIENCE: Duration = Duration::from_millis(100);

type Slow = Shared<BoxFuture<'static, Vec<Diagnostic>>>;

/// Where the diagnostics of a document's current state stand.
#[derive(Default)]
pub(super) struct Progress {
    pub slow: Option<Slow>,
    /// A task is computing them, and will look for a newer state when it is done.
    pushing: bool,
}

impl Server {
    /// The diagnostics of the job's snapshot, and the search for more if it is still running.
    async fn collect(&self, key: &Key, job: Job) -> Result<(Vec<Diagnostic>, Option<Slow>)> {
        let file_type = job.document.file_type();
        let may_search =
            file_type.has_patterns() || matches!(file_type, FileType::Xml | FileType::Json);
        let slow = may_search.then(|| self.search(key)).flatten();
        let mut found =
            job.run(|cx, job| convert::diagnostics(job, offside_ide::diagnostics(cx))).await?;
        let Some(slow) = slow else { return Ok((found, None)) };
        match tokio::time::timeout(PATIENCE, slow.clone()).await {
            Ok(more) => found.extend(more),
            Err(_) => return Ok((found, Some(slow))),
        }
        Ok((found, None))
    }

    /// The search on the document's current state, which is started only once.
    fn search(&self, key: &Key) -> Option<Slow> {
        let job = self.job(key)?;
        let mut state = self.state.lock();
        let slow = state.open.get_mut(key)?.diagnostics.slow.get_or_insert_with(|| {
            let task = tokio::spawn(self.clone().search_and_note_samples(key.clone(), job));
            task.map(|outcome| outcome.ok().and_then(Result::ok).unwrap_or_default())
                .boxed()
                .shared()
        });
        Some(slow.clone())
    }

    async fn search_and_note_samples(self, key: Key, job: Job) -> Result<Vec<Diagnostic>> {
        let outdated = job.outdated.clone();
        let search = job.run(|cx, job| {
            (
                convert::diagnostics(job, offside_ide::slow_diagnostics(cx)),
                samples::samples_of(cx, job),
            )
        });
        let (found, samples) = search.await?;
        let old = (self.state.lock().open.get_mut(&key))
            .filter(|_| !outdated.load(Ordering::Relaxed))
            .map(|open| std::mem::replace(&mut open.samples, samples.clone()));
        old.inspect(|old| self.samples_changed(old, &samples));
        Ok(found)
    }

    pub(super) async fn pull_diagnostics(&self, key: Key) -> Result<Vec<Diagnostic>> {
        let Some(job) = self.job(&key) else { return Ok(vec![]) };
        let refreshes = job.abilities.refreshes_diagnostics;
        let (mut found, slow) = self.collect(&key, job).await?;
        match slow {
            Some(slow) if refreshes => {
                let client = self.client.clone();
                tokio::spawn(async move {
                    if !slow.await.is_empty() {
                        let _ = client.workspace_diagnostic_refresh().await;
                    }
                });
            }
            Some(slow) => found.extend(slow.await),
            None => {}
        }
        Ok(found)
    }

    /// Sends the diagnostics of the document's newest state to a client that does not pull them.
    pub(super) fn push_diagnostics(&self, key: &Key) {
        let mut state = self.state.lock();
        if state.abilities.pulls_diagnostics {
            return;
        }
        if state
            .open
            .get_mut(key)
            .is_some_and(|open| !std::mem::replace(&mut open.diagnostics.pushing, true))
        {
            tokio::spawn(self.clone().push_until_current(key.clone()));
        }
    }

    async fn push_until_current(self, key: Key) {
        while let Some(job) = self.job(&key) {
            let (uri, version, outdated) = (job.uri.clone(), job.version, job.outdated.clone());
            let collected = self.collect(&key, job).await;
            if outdated.load(Ordering::Relaxed) {
                continue;
            }
            if let Some(open) = self.state.lock().open.get_mut(&key) {
                open.diagnostics.pushing = false;
            }
            let Ok((mut found, slow)) = collected else { return };
            let Some(slow) = slow else {
                return self.client.publish_diagnostics(uri, found, Some(version)).await;
            };
            self.client.publish_diagnostics(uri.clone(), found.clone(), Some(version)).await;
            let more = slow.await;
            if !more.is_empty() && !outdated.load(Ordering::Relaxed) {
                found.extend(more);
                self.client.publish_diagnostics(uri, found, Some(version)).await;
            }
            return;
        }
    }
}
