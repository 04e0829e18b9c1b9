//! The `offside/preview` request, which feeds the editors' live panels.

use offside_ide::panel::Preview;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Range, TextDocumentPositionParams};

use super::Server;

impl Server {
    pub(super) async fn preview(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<Preview<Range>>> {
        self.run_on_document(&params.text_document.uri, move |cx, job| {
            let positions = job.positions();
            let preview = offside_ide::panel_preview(cx, positions.offset(params.position))?;
            Some(preview.map_ranges(|range| positions.range(range)))
        })
        .await
    }
}
