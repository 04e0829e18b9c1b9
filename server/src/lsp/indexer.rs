//! Keeps the index of one project current, on a thread of its own.
//!
//! Changes and requests for snapshots share one queue. So a snapshot includes every edit that was
//! received before it was asked for, and a keystroke only costs the protocol thread a message.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use offside_project::Index;
use tokio::sync::oneshot;

use super::Server;
use super::watch::POLL_INTERVAL;
use crate::workspace::Access;
use crate::workspace::project::{Changes, ProjectLoader};

/// How long changes are collected before they are read and the open documents are refreshed.
const BATCH_TIME: Duration = Duration::from_millis(100);
/// How often a job that waits looks whether it is cancelled.
pub(super) const CANCEL_CHECK_INTERVAL: Duration = Duration::from_millis(10);
/// How many files and folders one poll looks at.
const MAX_POLLED: usize = 1000;
/// A client's watchers miss some changes, such as those behind links, so a little polling remains.
const MAX_POLLED_WITH_WATCHERS: usize = 50;

/// A handle on the thread, which ends when the last one is dropped.
#[derive(Clone)]
pub(super) struct Indexer(Sender<Message>);

pub(super) struct Snapshot {
    pub index: Index,
    /// Changes with the index and the settings, except for edits to the text of templates.
    /// No two projects have the same revision.
    pub revision: u64,
}

enum Message {
    Changed(PathBuf),
    CheckDisk,
    Snapshot(Sender<Snapshot>),
    /// Dropping the sender is the reply.
    EndBatch(oneshot::Sender<()>),
}

impl Indexer {
    pub(super) fn start(server: &Server, root: PathBuf, access: Access) -> Indexer {
        let (sender, messages) = channel();
        let (indexing, indexed) = oneshot::channel::<()>();
        let name = root.file_name().unwrap_or_default().to_string_lossy();
        tokio::spawn(server.clone().show_progress(format!("indexing {name}"), indexed));
        let server = server.clone();
        tokio::task::spawn_blocking(move || {
            let _entered = tracing::error_span!(parent: None, "project", ?root).entered();
            let loader = ProjectLoader::load(root, access, &*server.state);
            drop(indexing);
            Worker::new(server, loader).run(&messages);
        });
        Indexer(sender)
    }

    /// Reports that the file or folder at `path` may have changed, on disk or in a buffer.
    pub(super) fn changed(&self, path: PathBuf) {
        self.send(Message::Changed(path));
    }

    /// Asks for all of the project's files to be compared with the disk.
    pub(super) fn check_disk(&self) {
        self.send(Message::CheckDisk);
    }

    /// Blocks until the index is current. Returns `None` if `is_cancelled` becomes true first.
    pub(super) fn snapshot(&self, is_cancelled: impl Fn() -> bool) -> Option<Snapshot> {
        let (sender, reply) = channel();
        self.send(Message::Snapshot(sender));
        loop {
            match reply.recv_timeout(CANCEL_CHECK_INTERVAL) {
                Err(RecvTimeoutError::Timeout) if !is_cancelled() => {}
                result => return result.ok(),
            }
        }
    }

    /// Waits until the open documents have been refreshed for all changes that were reported.
    pub(super) async fn end_batch(&self) {
        let (sender, ended) = oneshot::channel();
        self.send(Message::EndBatch(sender));
        let _ = ended.await;
    }

    fn send(&self, message: Message) {
        // This fails only after a panic in the first indexing, which has been logged.
        let _ = self.0.send(message);
    }
}

fn new_revision() -> u64 {
    static NEXT_REVISION: AtomicU64 = AtomicU64::new(0);
    NEXT_REVISION.fetch_add(1, Ordering::Relaxed)
}

struct Worker {
    server: Server,
    loader: ProjectLoader,
    revision: u64,
    unread: HashSet<PathBuf>,
    must_check_disk: bool,
    /// The changes that the open documents have not been refreshed for.
    unannounced: Changes,
    /// When the current batch ends, or else the next poll is due.
    deadline: Instant,
}

impl Worker {
    fn new(server: Server, loader: ProjectLoader) -> Worker {
        Worker {
            server,
            loader,
            revision: new_revision(),
            unread: HashSet::new(),
            must_check_disk: false,
            unannounced: Changes::default(),
            deadline: Instant::now(),
        }
    }

    fn run(mut self, messages: &Receiver<Message>) {
        let mut next_poll = Instant::now() + POLL_INTERVAL;
        loop {
            match messages.recv_timeout(self.deadline.saturating_duration_since(Instant::now())) {
                Ok(message) => self.guarded(|worker| worker.handle(message)),
                Err(RecvTimeoutError::Timeout) => {
                    if next_poll <= Instant::now() {
                        self.guarded(Worker::poll);
                        next_poll = Instant::now() + POLL_INTERVAL;
                    }
                    self.guarded(Worker::announce);
                    self.deadline = next_poll;
                }
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    /// A panic is logged, and must not end the thread.
    fn guarded(&mut self, step: impl FnOnce(&mut Worker)) {
        let _ = catch_unwind(AssertUnwindSafe(|| step(self)));
    }

    fn handle(&mut self, message: Message) {
        match message {
            Message::Changed(path) => _ = self.unread.insert(path),
            Message::CheckDisk => self.must_check_disk = true,
            Message::EndBatch(_reply) => return self.announce(),
            Message::Snapshot(reply) => {
                self.read_changes();
                let index = self.loader.index().clone();
                // The job may have been cancelled.
                let _ = reply.send(Snapshot { index, revision: self.revision });
                return;
            }
        }
        self.deadline = self.deadline.min(Instant::now() + BATCH_TIME);
    }

    fn poll(&mut self) {
        let has_watchers = self.server.state.lock().projects.is_watched;
        let limit = if has_watchers { MAX_POLLED_WITH_WATCHERS } else { MAX_POLLED };
        self.loader.poll_declared(&*self.server.state);
        self.loader.poll(limit, &*self.server.state);
    }

    fn read_changes(&mut self) {
        let buffers = &*self.server.state;
        self.loader.update(&std::mem::take(&mut self.unread), buffers);
        if std::mem::take(&mut self.must_check_disk) {
            self.loader.poll(usize::MAX, buffers);
        }
        let changes = self.loader.take_changes();
        if changes.settings || !changes.other_files.is_empty() {
            self.revision = new_revision();
        }
        self.unannounced.add(changes);
    }

    fn announce(&mut self) {
        self.read_changes();
        let changes = std::mem::take(&mut self.unannounced);
        self.server.project_changed(self.loader.root(), self.loader.index(), &changes);
    }
}
