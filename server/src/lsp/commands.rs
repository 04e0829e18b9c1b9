//! The commands that lenses, actions and editors ask the server to run.

use offside_ide::patterns::SHOW_RESULTS;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, TextDocumentPositionParams, Url};

use super::Server;
use super::positions::Positions;
use super::state::{Key, file_path};

/// Takes the document's URI, then the samples' URIs. With none, the choice is undone.
const CHOOSE_SAMPLE: &str = "offside.useSample";

pub(super) const NAMES: [&str; 2] = [CHOOSE_SAMPLE, SHOW_RESULTS];

impl Server {
    pub(super) async fn execute(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let uri = |argument: &Value| argument.as_str().and_then(|uri| Url::parse(uri).ok());
        let Some((key, arguments)) = params
            .arguments
            .split_first()
            .and_then(|(first, rest)| Some((Key::of(&uri(first)?), rest)))
        else {
            return Err(Error::invalid_params("the first argument must be a document's URI"));
        };
        match params.command.as_str() {
            CHOOSE_SAMPLE => {
                let samples =
                    arguments.iter().filter_map(|argument| file_path(&uri(argument)?)).collect();
                if let Some(open) = self.state.lock().open.get_mut(&key) {
                    open.chosen_samples = samples;
                }
                self.refresh(&[key]);
                Ok(None)
            }
            SHOW_RESULTS => match arguments.first().and_then(Value::as_u64) {
                Some(offset) => self.show_results(&key, offset as usize).await,
                None => {
                    Err(Error::invalid_params("the second argument must be an offset in a query"))
                }
            },
            unknown => Err(Error::invalid_params(format!("there is no command {unknown:?}"))),
        }
    }

    /// `offside/preview`
    pub(super) async fn preview(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<Value>> {
        self.answer(&params.text_document.uri, move |cx, job| {
            let mut preview = offside_ide::preview(cx, job.positions().offset(params.position))?;
            place_ranges(&mut preview, job.positions());
            Some(preview)
        })
        .await
    }
}

/// Turns each `"range": [start, end]` of byte offsets into the protocol's range.
fn place_ranges(value: &mut Value, positions: Positions) {
    if let Some(range) = value.get_mut("range")
        && let Ok([start, end]) = serde_json::from_value::<[usize; 2]>(range.clone())
    {
        *range = serde_json::json!(positions.range(start..end));
    }
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| place_ranges(item, positions)),
        Value::Object(fields) => {
            // A query's bindings have the names that the user gave them.
            let own = fields.iter_mut().filter(|(key, _)| *key != "query");
            own.for_each(|(_, field)| place_ranges(field, positions))
        }
        _ => {}
    }
}
