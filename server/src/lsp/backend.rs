//! One handler for each method of the protocol.

use std::path::PathBuf;

use offside_ide as ide;
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::capabilities::{ClientFeatures, server_capabilities};
use super::convert::{self, non_empty};
use super::job::Job;
use super::samples::DiagnosticsByFile;
use super::uris::{DocumentKey, file_path};
use super::{Server, handlers};

/// What linked editing accepts as the name of a tag.
const TAG_NAME_PATTERN: &str = r#"[^\s<>/="'{}]+"#;

impl Server {
    /// Like [`Server::run_on_document`], and passes the position to `work` as an offset.
    async fn run_at_position<T: Send + 'static>(
        &self,
        params: TextDocumentPositionParams,
        work: impl FnOnce(ide::Context, &Job, usize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.run_on_document(&params.text_document.uri, move |cx, job| {
            work(cx, job, job.positions().offset(params.position))
        })
        .await
    }

    async fn format(&self, uri: &Url, range: Option<Range>) -> Result<Option<Vec<TextEdit>>> {
        let job = self.run_on_document(uri, move |cx, job| Some(handlers::format(cx, job, range)));
        let Some(formatting) = job.await? else { return Ok(None) };
        if let Some(note) = formatting.note {
            self.client.log_message(MessageType::INFO, note).await;
        }
        Ok(Some(formatting.edits))
    }
}

fn folder_paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| file_path(&folder.uri)).collect()
}

fn initial_folders(params: &InitializeParams) -> Vec<PathBuf> {
    match params.workspace_folders.as_deref() {
        None | Some([]) => params.root_uri.iter().filter_map(file_path).collect(),
        Some(folders) => folder_paths(folders),
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let features = ClientFeatures::of(&params.capabilities);
        let folders = initial_folders(&params);
        let client = params.client_info.as_ref();
        tracing::info!(
            client = client.map(|client| &client.name),
            client_version = client.and_then(|client| client.version.as_ref()),
            ?folders,
            "initializing"
        );
        tracing::debug!("{features:?}");

        let mut state = self.state.lock();
        state.features = features;
        state.workspace_folders = folders;
        state.configure(&params.initialization_options.unwrap_or_default());
        Ok(InitializeResult {
            capabilities: server_capabilities(features).map_err(|_| Error::internal_error())?,
            server_info: Some(ServerInfo {
                name: "offside".into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.start_watching();
        self.index_workspace();
    }

    async fn shutdown(&self) -> Result<()> {
        let mut state = self.state.lock();
        for open in state.documents.values_mut() {
            open.invalidate();
        }
        state.results_files.clear();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let key = DocumentKey::of(&params.text_document.uri);
        self.state.open(key.clone(), params.text_document);
        self.state.lock().projects.check_disk_unless_watched();
        self.find_project(&key);
        self.push_diagnostics(&key);
        self.buffer_changed(&key);
        self.publish_for_closed_files();
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let key = DocumentKey::of(&params.text_document.uri);
        self.state.change(&key, params.text_document.version, &params.content_changes);
        self.push_diagnostics(&key);
        self.buffer_changed(&key);
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.state.lock().projects.check_disk_unless_watched();
        self.check_for_changes();
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let key = DocumentKey::of(&params.text_document.uri);
        let Some(mut closed) = self.state.lock().documents.remove(&key) else { return };
        closed.invalidate();
        self.state.lock().projects.check_disk_unless_watched();
        self.samples_changed(&closed.samples, &DiagnosticsByFile::new());
        self.buffer_changed(&key);
        self.evict_unused_samples();
        self.evict_unused_projects();
        if self.state.lock().features.pull_diagnostics {
            self.state.lock().recently_closed.insert(closed.uri);
        } else {
            self.client.publish_diagnostics(closed.uri, Vec::new(), None).await;
        }
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.files_changed(&params.changes);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        let old_folders = self.state.lock().sample_folders.clone();
        self.state.lock().configure(&params.settings);
        if self.state.lock().sample_folders != old_folders {
            self.restart_projects();
        }
        self.refresh_all();
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let removed = folder_paths(&params.event.removed);
        {
            let folders = &mut self.state.lock().workspace_folders;
            folders.retain(|folder| !removed.contains(folder));
            folders.extend(folder_paths(&params.event.added));
            tracing::info!(?folders, "the workspace folders changed");
        }
        self.restart_projects();
        self.refresh_all();
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        let items = self.pull_diagnostics(&DocumentKey::of(&params.text_document.uri)).await?;
        let report = RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report: FullDocumentDiagnosticReport {
                result_id: None,
                items,
            },
        };
        Ok(DocumentDiagnosticReport::Full(report).into())
    }

    async fn workspace_diagnostic(
        &self,
        params: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReportResult> {
        let items = self.workspace_diagnostics(params.previous_result_ids).await?;
        Ok(WorkspaceDiagnosticReport { items }.into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.run_at_position(params.text_document_position_params, |cx, job, offset| {
            Some(convert::hover(job.positions(), ide::hover(cx, offset)?))
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.run_on_document(&params.text_document.uri, |cx, _| handlers::folding_ranges(cx)).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.run_on_document(&params.text_document.uri, |cx, job| {
            let symbols = ide::symbols(cx).into_iter();
            let symbols = symbols.map(|symbol| convert::document_symbol(job.positions(), symbol));
            non_empty(symbols).map(DocumentSymbolResponse::Nested)
        })
        .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        self.workspace_symbols(params.query).await.map(Some)
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.run_on_document(&params.text_document.uri, move |cx, job| {
            handlers::selection_ranges(cx, job, &params.positions)
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.run_at_position(params.text_document_position_params, |cx, job, offset| {
            let occurrences = ide::occurrences(cx, offset)?.occurrences;
            let ranges = occurrences.into_iter().map(|range| job.positions().range(range));
            non_empty(ranges.map(|range| DocumentHighlight { range, kind: None }))
        })
        .await
    }

    async fn linked_editing_range(
        &self,
        params: LinkedEditingRangeParams,
    ) -> Result<Option<LinkedEditingRanges>> {
        self.run_at_position(params.text_document_position_params, |cx, job, offset| {
            let ranges = ide::linked_ranges(cx, offset).into_iter();
            let ranges = non_empty(ranges.map(|range| job.positions().range(range)))?;
            Some(LinkedEditingRanges { ranges, word_pattern: Some(TAG_NAME_PATTERN.into()) })
        })
        .await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.run_at_position(params, |cx, job, offset| {
            let name = ide::occurrences(cx, offset)?.range;
            Some(PrepareRenameResponse::Range(job.positions().range(name)))
        })
        .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let job = self.run_at_position(params.text_document_position, move |cx, job, offset| {
            handlers::rename(cx, job, offset, &params.new_name)
        });
        match job.await? {
            Some(Ok(edit)) => Ok(edit),
            Some(Err(reason)) => Err(Error::invalid_params(reason)),
            None => Ok(None),
        }
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.prepare_file_renames(&params.files).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.run_at_position(params.text_document_position_params, |cx, job, offset| {
            let targets = ide::definitions(cx, offset);
            let locations = targets.iter().filter_map(|target| convert::location(job, target));
            non_empty(locations).map(GotoDefinitionResponse::Array)
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.run_at_position(params.text_document_position, move |cx, job, offset| {
            let targets = ide::references(cx, offset, params.context.include_declaration);
            non_empty(targets.iter().filter_map(|target| convert::location(job, target)))
        })
        .await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.run_on_document(&params.text_document.uri, |cx, job| {
            non_empty(ide::links(cx).into_iter().filter_map(|link| convert::link(job, link)))
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.run_on_document(&params.text_document.uri, |cx, job| {
            handlers::semantic_tokens(cx, job, None).map(Into::into)
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.run_on_document(&params.text_document.uri, move |cx, job| {
            handlers::semantic_tokens(cx, job, Some(params.range)).map(Into::into)
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.run_on_document(&params.text_document.uri, move |cx, job| {
            let hints = ide::inlay_hints(cx, job.positions().offsets(params.range));
            Some(hints.into_iter().map(|hint| convert::inlay_hint(job.positions(), hint)).collect())
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.run_on_document(&params.text_document.uri, |cx, job| Some(handlers::lenses(cx, job)))
            .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.run_at_position(params.text_document_position, |cx, job, offset| {
            let ranked = ide::completions(cx, offset).into_iter().enumerate();
            let items = ranked.map(|(rank, item)| convert::completion(job, rank, item));
            non_empty(items).map(CompletionResponse::Array)
        })
        .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.run_at_position(params.text_document_position_params, |cx, job, offset| {
            Some(convert::signature_help(job, ide::signature_help(cx, offset)?))
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.run_on_document(&params.text_document.uri, move |cx, job| {
            Some(handlers::code_actions(cx, job, params.range, params.context.only.as_deref()))
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, None).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document.uri, Some(params.range)).await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.run_at_position(params.text_document_position, |cx, job, offset| {
            Some(convert::edits(job, vec![ide::indent_new_line(cx, offset)?]))
        })
        .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(params).await
    }
}
