//! Which open documents use which samples, and showing a query's results.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use offside_ide::{Context, Document, patterns};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Diagnostic, MessageType, ShowDocumentParams, Url};

use super::job::Job;
use super::state::Key;
use super::{Server, convert};

/// A program's samples, each with its own diagnostics.
pub(super) type Samples = HashMap<PathBuf, Vec<Diagnostic>>;

pub(super) fn samples_of(cx: Context, job: &Job) -> Samples {
    let with_faults = |path: PathBuf| {
        let faults = patterns::sample_faults(cx, &path).into_iter();
        let placed = faults.map(|(at, found)| {
            convert::bare_diagnostic(&found, convert::foreign_range(&at, job.abilities.unit))
        });
        (crate::workspace::normalize(&path), placed.collect())
    };
    patterns::sample_files(cx).into_iter().map(with_faults).collect()
}

impl Server {
    /// The open programs that name the file as a sample.
    pub(super) fn users_of(&self, path: &Path) -> Vec<Document> {
        let has_patterns = |(key, open): (&Key, &super::state::Open)| {
            open.document.file_type().has_patterns().then(|| key.clone())
        };
        let programs: Vec<Key> = self.state.lock().open.iter().filter_map(has_patterns).collect();
        let is_user = |job: &Job| {
            let files = job.run_here(|cx, _| patterns::sample_files(cx)).unwrap_or_default();
            files.iter().any(|file| crate::workspace::normalize(file) == path)
        };
        programs
            .iter()
            .filter_map(|key| self.job(key))
            .filter(is_user)
            .map(|job| job.document)
            .collect()
    }

    /// Has the diagnostics of samples follow a change in who uses them.
    pub(super) fn samples_changed(&self, old: &Samples, new: &Samples) {
        if old == new {
            return;
        }
        let changed = old
            .keys()
            .chain(new.keys())
            .filter(|path| old.contains_key(*path) != new.contains_key(*path));
        let mut open: Vec<Key> = changed.map(|path| Key::File(path.clone())).collect();
        open.retain(|key| self.state.lock().open.contains_key(key));
        self.refresh(&open);
        self.report_other_files();
    }

    /// Opens all results of the query at `offset` in the editor, or shows them as a message.
    pub(super) async fn show_results(&self, key: &Key, offset: usize) -> Result<Option<Value>> {
        let Some(job) = self.job(key) else { return Ok(None) };
        let shows_documents = job.abilities.shows_documents;
        let Some(text) = job.run(move |cx, _| patterns::results_text(cx, offset)).await? else {
            return Ok(None);
        };
        let (client, message) = (self.client.clone(), text.clone());
        let uri = if shows_documents { Some(self.results_file(&text)?) } else { None };
        // The client may answer only after it has the command's result.
        tokio::spawn(async move {
            let show = |uri| {
                client.show_document(ShowDocumentParams {
                    uri,
                    external: None,
                    take_focus: Some(true),
                    selection: None,
                })
            };
            if !matches!(
                futures_util::future::OptionFuture::from(uri.map(show)).await,
                Some(Ok(true))
            ) {
                // Some editors render links in messages.
                client.show_message(MessageType::INFO, message.replace("](", "] (")).await;
            }
        });
        Ok(Some(text.into()))
    }

    /// A private file that lasts until the server shuts down.
    fn results_file(&self, text: &str) -> Result<Url> {
        let failed = |cause: std::io::Error| Error {
            message: format!("cannot write the results: {cause}").into(),
            ..Error::internal_error()
        };
        let mut file = tempfile::Builder::new()
            .prefix("offside-results-")
            .suffix(".txt")
            .tempfile()
            .map_err(failed)?;
        file.write_all(text.as_bytes()).map_err(failed)?;
        let uri = Url::from_file_path(file.path()).map_err(|()| Error::internal_error())?;
        self.state.lock().results.push(file.into_temp_path());
        Ok(uri)
    }
}
