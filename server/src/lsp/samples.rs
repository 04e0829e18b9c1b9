//! Tracks which open programs use which samples.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use offside_ide::{Context, Document, patterns};
use tower_lsp::lsp_types::Diagnostic;

use super::job::Job;
use super::uris::DocumentKey;
use super::{Server, convert};
use crate::workspace::normalize;

pub(super) type DiagnosticsByFile = HashMap<PathBuf, Vec<Diagnostic>>;

/// Returns each sample of the job's program, with the diagnostics in that sample.
pub(super) fn check_samples(cx: Context, job: &Job) -> DiagnosticsByFile {
    let mut samples = DiagnosticsByFile::new();
    for path in patterns::sample_files(cx) {
        let mut diagnostics = Vec::new();
        for (location, diagnostic) in patterns::sample_faults(cx, &path) {
            let range = job.features.encoding.range(&location);
            diagnostics.push(convert::diagnostic_at(&diagnostic, range));
        }
        samples.insert(normalize(&path), diagnostics);
    }
    samples
}

fn uses_sample(job: &Job, path: &Path) -> bool {
    let samples = job.run_here(|cx, _| patterns::sample_files(cx)).unwrap_or_default();
    samples.iter().any(|sample| normalize(sample) == path)
}

impl Server {
    /// Returns the open programs that use the file as a sample.
    pub(super) fn users_of_sample(&self, path: &Path) -> Vec<Document> {
        let mut programs = Vec::new();
        for (key, open) in &self.state.lock().documents {
            if open.document.file_type().has_patterns() {
                programs.push(key.clone());
            }
        }
        programs
            .iter()
            .filter_map(|key| self.job(key))
            .filter(|job| uses_sample(job, path))
            .map(|job| job.document)
            .collect()
    }

    /// Records the samples that a program uses.
    pub(super) fn set_samples(&self, program: &DocumentKey, samples: &DiagnosticsByFile) {
        let old = match self.state.lock().documents.get_mut(program) {
            Some(open) => std::mem::replace(&mut open.samples, samples.clone()),
            None => return,
        };
        self.samples_changed(&old, samples);
    }

    /// Updates the diagnostics of samples after a program's samples changed from `old` to `new`.
    pub(super) fn samples_changed(&self, old: &DiagnosticsByFile, new: &DiagnosticsByFile) {
        if old == new {
            return;
        }
        let open_samples_added_or_removed: Vec<DocumentKey> = old
            .keys()
            .chain(new.keys())
            .filter(|path| old.contains_key(*path) != new.contains_key(*path))
            .map(|path| DocumentKey::File(path.clone()))
            .filter(|key| self.state.lock().documents.contains_key(key))
            .collect();
        self.refresh(&open_samples_added_or_removed);
        self.publish_for_closed_files();
    }

    /// Frees the cached samples that no open document depends on.
    pub(super) fn evict_unused_samples(&self) {
        let state = self.state.lock();
        self.samples.retain(|path| state.is_dependency(path));
    }
}
