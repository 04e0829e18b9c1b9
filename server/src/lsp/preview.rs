//! The `offside/preview` request, which feeds the editors' live panels.

use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextDocumentPositionParams;

use super::Server;
use super::positions::Positions;

impl Server {
    pub(super) async fn preview(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<Value>> {
        self.run_on_document(&params.text_document.uri, move |cx, job| {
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
