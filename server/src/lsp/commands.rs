//! The commands of `workspace/executeCommand`.

use std::io::{self, Write};

use offside_ide::patterns::{self, SHOW_RESULTS};
use offside_text::display::quoted;
use serde_json::Value;
use tempfile::TempPath;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, MessageType, ShowDocumentParams, Url};

use super::uris::{DocumentKey, file_path};
use super::{Server, convert};

/// Takes the document's URI, then the samples' URIs. With no sample, it resets the choice.
const USE_SAMPLE: &str = "offside.useSample";

pub(super) const NAMES: [&str; 2] = [USE_SAMPLE, SHOW_RESULTS];

impl Server {
    pub(super) async fn execute(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let Some(uri) = params.arguments.first().and_then(as_uri) else {
            return Err(Error::invalid_params("the first argument must be a document's URI"));
        };
        let key = DocumentKey::of(&uri);
        let arguments = &params.arguments[1..];
        match params.command.as_str() {
            USE_SAMPLE => {
                self.choose_samples(key, arguments);
                Ok(None)
            }
            SHOW_RESULTS => match arguments.first().and_then(Value::as_u64) {
                Some(offset) => self.show_results(&key, offset as usize).await,
                None => {
                    Err(Error::invalid_params("the second argument must be an offset in a query"))
                }
            },
            unknown => Err(Error::invalid_params(format!("unknown command {}", quoted(unknown)))),
        }
    }

    fn choose_samples(&self, key: DocumentKey, uris: &[Value]) {
        let samples = uris.iter().filter_map(as_uri).filter_map(|uri| file_path(&uri)).collect();
        if let Some(open) = self.state.lock().documents.get_mut(&key) {
            open.chosen_samples = samples;
        }
        self.refresh(&[key]);
    }

    /// Shows all results of the query at `offset` in the editor, and returns them as text.
    async fn show_results(&self, key: &DocumentKey, offset: usize) -> Result<Option<Value>> {
        let Some(job) = self.job(key) else { return Ok(None) };
        let can_show_document = job.features.show_document;
        let Some(text) = job.run(move |cx, _| patterns::results_text(cx, offset)).await? else {
            return Ok(None);
        };
        let file = if can_show_document { Some(self.results_file(&text)?) } else { None };
        // This cannot be awaited: the client may not respond until it has the command's result.
        tokio::spawn(show_file_or_message(self.client.clone(), file, text.clone()));
        Ok(Some(text.into()))
    }

    /// Writes `text` to a private file that lasts until the server shuts down.
    fn results_file(&self, text: &str) -> Result<Url> {
        let path = write_temporary_file(text).map_err(|cause| Error {
            message: format!("cannot write the results: {cause}").into(),
            ..Error::internal_error()
        })?;
        let uri = Url::from_file_path(&path).map_err(|()| Error::internal_error())?;
        self.state.lock().results_files.push(path);
        Ok(uri)
    }
}

fn as_uri(argument: &Value) -> Option<Url> {
    Url::parse(argument.as_str()?).ok()
}

fn write_temporary_file(text: &str) -> io::Result<TempPath> {
    let mut file = tempfile::Builder::new().prefix("offside-results-").suffix(".txt").tempfile()?;
    file.write_all(text.as_bytes())?;
    Ok(file.into_temp_path())
}

async fn show_file_or_message(client: Client, file: Option<Url>, text: String) {
    if let Some(uri) = file {
        let params =
            ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
        if client.show_document(params).await == Ok(true) {
            return;
        }
    }
    client.show_message(MessageType::INFO, convert::without_links(&text)).await;
}
