//! Answers `workspace/diagnostic`, with the diagnostics of the project files that are not open.
//!
//! VS Code repeats the request two seconds after each response, and sends every result id back.
//! So a file without diagnostics is not reported at all, and an unchanged project is not looked at.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, PoisonError};
use std::time::{Duration, Instant};

use offside_ide::{Context, Document, FileType};
use offside_project::{File, Index};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    Diagnostic, FullDocumentDiagnosticReport, PreviousResultId, UnchangedDocumentDiagnosticReport,
    Url, WorkspaceDocumentDiagnosticReport as Report, WorkspaceFullDocumentDiagnosticReport,
    WorkspaceUnchangedDocumentDiagnosticReport,
};

use super::indexer::{CANCEL_CHECK_INTERVAL, Indexer, Snapshot};
use super::job::{Job, SetOnDrop, panic_error};
use super::projects::depends_on_templates;
use super::uris::DocumentKey;
use super::{Server, convert};
use crate::workspace::project::declared_type;
use crate::workspace::{Buffers, ConfigCache};

/// Typing in a module changes the project all the time. So that checking it does not take a whole
/// core, each round is followed by a pause of this many times its length.
const PAUSE_FACTOR: u32 = 4;
const MAX_PAUSE: Duration = Duration::from_secs(30);

/// The results of earlier requests, by the root of their project.
#[derive(Default)]
pub(super) struct WorkspaceChecks(HashMap<PathBuf, ProjectCheck>);

#[derive(Default)]
struct ProjectCheck {
    /// The input of the last round that was completed.
    completed: Option<RoundInput>,
    /// The state in which each file was checked, and the project's revision at the time.
    checked: HashMap<PathBuf, (Arc<File>, u64)>,
    /// Only for the files that have any.
    findings: HashMap<PathBuf, FileFindings>,
    pause_end: Option<Instant>,
}

impl ProjectCheck {
    fn is_paused(&self) -> bool {
        self.pause_end.is_some_and(|end| Instant::now() < end)
    }
}

#[derive(PartialEq)]
struct RoundInput {
    version: u64,
    revision: u64,
    open_paths: HashSet<PathBuf>,
}

struct FileFindings {
    result_id: String,
    diagnostics: Vec<Diagnostic>,
}

impl FileFindings {
    /// The id is a hash, so that it outlives a change that makes no difference to the file.
    fn new(diagnostics: Vec<Diagnostic>) -> FileFindings {
        let mut hasher = DefaultHasher::new();
        serde_json::to_string(&diagnostics).unwrap_or_default().hash(&mut hasher);
        FileFindings { result_id: format!("{:x}", hasher.finish()), diagnostics }
    }
}

/// The work for one request.
struct Round {
    server: Server,
    abandoned: Arc<AtomicBool>,
    configs: ConfigCache,
}

impl Server {
    pub(super) async fn workspace_diagnostics(
        &self,
        previous: Vec<PreviousResultId>,
    ) -> Result<Vec<Report>> {
        let round = Round {
            server: self.clone(),
            abandoned: Arc::default(),
            configs: ConfigCache::default(),
        };
        let _abandon_on_drop = SetOnDrop(round.abandoned.clone());
        // This shows no progress, which would flash all the while the user types.
        tokio::task::spawn_blocking(|| round.run(previous)).await.map_err(|_| panic_error())
    }
}

impl Round {
    fn run(mut self, previous: Vec<PreviousResultId>) -> Vec<Report> {
        let server = self.server.clone();
        server.discover_projects();
        let projects: HashMap<PathBuf, Indexer> = {
            let state = server.state.lock();
            state.projects.iter().map(|(root, indexer)| (root.clone(), indexer.clone())).collect()
        };
        let mut checks = server.workspace_checks.lock().unwrap_or_else(PoisonError::into_inner);
        checks.0.retain(|root, _| projects.contains_key(root));
        for (root, indexer) in projects {
            self.update(&indexer, checks.0.entry(root).or_default());
        }
        if self.is_abandoned() {
            return Vec::new();
        }
        self.reports(&checks, previous)
    }

    fn is_abandoned(&self) -> bool {
        self.abandoned.load(Ordering::Relaxed)
    }

    /// Checks the project if it has changed, but not before its pause has ended.
    fn update(&mut self, indexer: &Indexer, check: &mut ProjectCheck) {
        while let Some(Snapshot { index, revision }) = indexer.snapshot(|| self.is_abandoned()) {
            let open_paths = self.server.state.paths().into_iter().collect();
            let input = RoundInput { version: index.version(), revision, open_paths };
            if check.completed.as_ref() == Some(&input) || self.is_abandoned() {
                return;
            }
            if !check.is_paused() {
                let started = Instant::now();
                self.check_project(&index, input, check);
                let pause = (started.elapsed() * PAUSE_FACTOR).min(MAX_PAUSE);
                check.pause_end = Some(Instant::now() + pause);
                return;
            }
            while check.is_paused() && !self.is_abandoned() {
                std::thread::sleep(CANCEL_CHECK_INTERVAL);
            }
        }
    }

    fn check_project(&mut self, index: &Index, input: RoundInput, check: &mut ProjectCheck) {
        check.completed = None;
        let is_reported = |path: &Path| {
            !input.open_paths.contains(path) && index.file(path).is_some_and(|it| it.is_readable())
        };
        check.checked.retain(|path, _| is_reported(path));
        check.findings.retain(|path, _| is_reported(path));

        for file in index.files().filter(|file| is_reported(file.path())) {
            let path = file.path();
            let Some(file_type) = checked_type(index, file) else {
                check.findings.remove(path);
                continue;
            };
            let is_current = check.checked.get(path).is_some_and(|(checked, checked_revision)| {
                Arc::ptr_eq(checked, file) && *checked_revision == input.revision
            });
            if is_current && !depends_on_templates(index, path) {
                continue;
            }
            let diagnostics = self.check_file(file, file_type, index);
            if self.is_abandoned() {
                return;
            }
            check.checked.insert(path.to_owned(), (file.clone(), input.revision));
            if diagnostics.is_empty() {
                check.findings.remove(path);
            } else {
                check.findings.insert(path.to_owned(), FileFindings::new(diagnostics));
            }
        }
        check.completed = Some(input);
    }

    /// A panic is logged, and costs only this file's diagnostics.
    fn check_file(&mut self, file: &File, file_type: FileType, index: &Index) -> Vec<Diagnostic> {
        let _entered = tracing::error_span!("checking", path = ?file.path()).entered();
        tracing::debug!("checking a closed file");
        let config = self.configs.of_file(file.path(), &*self.server.state);
        let checked = catch_unwind(AssertUnwindSafe(|| {
            let document = Document::new(file.path(), file_type, file.text(), &config.settings);
            let job = self.server.job_for_closed_file(document, config, index, &self.abandoned)?;
            job.run_here(all_diagnostics).ok()
        }));
        checked.ok().flatten().unwrap_or_default()
    }

    fn reports(&self, checks: &WorkspaceChecks, previous: Vec<PreviousResultId>) -> Vec<Report> {
        let mut known: HashMap<DocumentKey, (Url, Option<String>)> = HashMap::new();
        for PreviousResultId { uri, value } in previous {
            known.insert(DocumentKey::of(&uri), (uri, Some(value)));
        }
        let open: HashSet<DocumentKey> = {
            let mut state = self.server.state.lock();
            // VS Code shows the last diagnostics of a closed document until these replace them.
            for uri in state.recently_closed.drain() {
                known.insert(DocumentKey::of(&uri), (uri, None));
            }
            state.documents.keys().cloned().collect()
        };
        known.retain(|key, _| !open.contains(key));

        let mut reports = Vec::new();
        for (path, findings) in checks.findings() {
            let key = DocumentKey::File(path.clone());
            if open.contains(&key) {
                continue;
            }
            let Ok(uri) = Url::from_file_path(path) else { continue };
            let known_id = known.remove(&key).and_then(|(_, id)| id);
            let result_id = findings.result_id.clone();
            if known_id.as_ref() == Some(&result_id) {
                reports.push(unchanged_report(uri, result_id));
            } else {
                reports.push(full_report(uri, Some(result_id), findings.diagnostics.clone()));
            }
        }
        // Without a result id, the client forgets the file.
        reports.extend(known.into_values().map(|(uri, _)| full_report(uri, None, Vec::new())));
        reports
    }
}

impl WorkspaceChecks {
    /// A file in a nested project is in the outer project's index too, but belongs to the inner one.
    fn findings(&self) -> impl Iterator<Item = (&PathBuf, &FileFindings)> {
        self.0.iter().flat_map(move |(root, check)| {
            check.findings.iter().filter(move |(path, _)| {
                let nearest = path.ancestors().find(|folder| self.0.contains_key(*folder));
                nearest.is_none_or(|nearest| nearest == root)
            })
        })
    }
}

/// Returns the file's type, if `offside check` would check it.
fn checked_type(index: &Index, file: &File) -> Option<FileType> {
    if !file.role().needs_text() {
        return None;
    }
    let file_type = declared_type(index, file.path()).or_else(|| FileType::of_path(file.path()));
    file_type.filter(|file_type| file_type.is_source())
}

fn all_diagnostics(cx: Context, job: &Job) -> Vec<Diagnostic> {
    let mut diagnostics = offside_ide::diagnostics(cx);
    diagnostics.extend(offside_ide::slow_diagnostics(cx));
    convert::diagnostics(job, &diagnostics)
}

fn full_report(uri: Url, result_id: Option<String>, items: Vec<Diagnostic>) -> Report {
    Report::Full(WorkspaceFullDocumentDiagnosticReport {
        uri,
        version: None,
        full_document_diagnostic_report: FullDocumentDiagnosticReport { result_id, items },
    })
}

fn unchanged_report(uri: Url, result_id: String) -> Report {
    Report::Unchanged(WorkspaceUnchangedDocumentDiagnosticReport {
        uri,
        version: None,
        unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport { result_id },
    })
}
