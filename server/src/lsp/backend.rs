//! One handler for each method of the protocol.

use offside_ide as ide;
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::Server;
use super::capabilities::Abilities;
use super::convert::{self, some};
use super::job::Job;
use super::state::{Key, file_path};

impl Server {
    /// Answers a request about a place in a document.
    async fn answer_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        work: impl FnOnce(ide::Context, &Job, usize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.answer(&at.text_document.uri, move |cx, job| {
            work(cx, job, job.positions().offset(at.position))
        })
        .await
    }

    async fn format(&self, uri: &Url, range: Option<Range>) -> Result<Option<Vec<TextEdit>>> {
        let formatted = self.answer(uri, move |cx, job| {
            let formatted = ide::format(cx, range.map(|range| job.positions().offsets(range)));
            let skipped = formatted.skipped.first().map(|(range, reason)| {
                format!(
                    "Offside left the template at line {} as it is: {reason}",
                    cx.document.line_of(range.start) + 1
                )
            });
            Some((convert::edits(job, formatted.edits), skipped))
        });
        let Some((edits, skipped)) = formatted.await? else { return Ok(None) };
        if let Some(message) = skipped {
            self.client.log_message(MessageType::INFO, message).await;
        }
        Ok(Some(edits))
    }

    async fn tokens(&self, uri: &Url, range: Option<Range>) -> Result<Option<SemanticTokens>> {
        self.answer(uri, move |cx, job| {
            let range = range
                .map_or(0..cx.document.rope().len_bytes(), |range| job.positions().offsets(range));
            Some(convert::semantic_tokens(job.positions(), some(ide::semantic_tokens(cx, range))?))
        })
        .await
    }

    fn refresh_all(&self) {
        let keys: Vec<Key> = self.state.lock().open.keys().cloned().collect();
        self.refresh(&keys);
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let mut state = self.state.lock();
        state.abilities = Abilities::of(&params.capabilities);
        let folders = some(params.workspace_folders.into_iter().flatten().map(|folder| folder.uri));
        state.folders = folders
            .unwrap_or(params.root_uri.into_iter().collect())
            .iter()
            .filter_map(file_path)
            .collect();
        state.configure(&params.initialization_options.unwrap_or_default());
        Ok(InitializeResult {
            capabilities: state.abilities.offer().map_err(|_| Error::internal_error())?,
            server_info: Some(ServerInfo {
                name: "offside".into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.start_watching();
    }

    async fn shutdown(&self) -> Result<()> {
        self.state.lock().open.values_mut().for_each(|open| open.outdate());
        self.state.lock().results.clear();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let key = Key::of(&params.text_document.uri);
        self.state.open(params.text_document);
        self.push_diagnostics(&key);
        self.buffer_changed(&key);
        self.report_other_files();
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let key = Key::of(&params.text_document.uri);
        self.state.change(&key, params.text_document.version, params.content_changes);
        self.push_diagnostics(&key);
        self.buffer_changed(&key);
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.look_for_changes();
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let key = Key::of(&params.text_document.uri);
        let Some(mut closed) = self.state.lock().open.remove(&key) else { return };
        closed.outdate();
        self.samples_changed(&closed.samples, &Default::default());
        self.buffer_changed(&key);
        self.forget_unused_samples();
        if !self.state.lock().abilities.pulls_diagnostics {
            self.client.publish_diagnostics(closed.uri, vec![], None).await;
        }
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.look_for_changes();
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.state.lock().configure(&params.settings);
        self.refresh_all();
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths = |folders: &[WorkspaceFolder]| {
            folders.iter().filter_map(|folder| file_path(&folder.uri)).collect::<Vec<_>>()
        };
        let removed = paths(&params.event.removed);
        self.state.lock().folders.retain(|folder| !removed.contains(folder));
        self.state.lock().folders.extend(paths(&params.event.added));
        self.refresh_all();
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        let items = self.pull_diagnostics(Key::of(&params.text_document.uri)).await?;
        let full_document_diagnostic_report =
            FullDocumentDiagnosticReport { result_id: None, items };
        let report = RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        };
        Ok(DocumentDiagnosticReport::Full(report).into())
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.answer_at(params.text_document_position_params, |cx, job, offset| {
            let hover = ide::hover(cx, offset)?;
            let contents = HoverContents::Markup(MarkupContent {
                kind: MarkupKind::Markdown,
                value: hover.markdown,
            });
            Some(Hover { contents, range: Some(job.positions().range(hover.range)) })
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(&params.text_document.uri, |cx, _| {
            let folds = convert::folds(cx.document, ide::folds(cx));
            let file_type = cx.document.file_type();
            if file_type.is_source() && !file_type.is_host() { Some(folds) } else { some(folds) }
        })
        .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(&params.text_document.uri, |cx, job| {
            some(
                ide::symbols(cx).into_iter().map(|symbol| convert::symbol(job.positions(), symbol)),
            )
            .map(DocumentSymbolResponse::Nested)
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
        self.answer(&params.text_document.uri, move |cx, job| {
            let chain = |position| {
                let ranges =
                    ide::selection_ranges(cx, job.positions().offset(position)).into_iter();
                ranges.fold(None, |parent: Option<SelectionRange>, range| {
                    Some(SelectionRange {
                        range: job.positions().range(range),
                        parent: parent.map(Box::new),
                    })
                })
            };
            let chains: Vec<_> =
                params.positions.iter().map(|&position| (position, chain(position))).collect();
            // The answer must have an entry for every position.
            let bare =
                |position| SelectionRange { range: Range::new(position, position), parent: None };
            chains.iter().any(|(_, chain)| chain.is_some()).then(|| {
                chains
                    .into_iter()
                    .map(|(position, chain)| chain.unwrap_or_else(|| bare(position)))
                    .collect()
            })
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.answer_at(params.text_document_position_params, |cx, job, offset| {
            let ranges = ide::occurrences(cx, offset)?.occurrences.into_iter();
            some(
                ranges.map(|range| DocumentHighlight {
                    range: job.positions().range(range),
                    kind: None,
                }),
            )
        })
        .await
    }

    async fn linked_editing_range(
        &self,
        params: LinkedEditingRangeParams,
    ) -> Result<Option<LinkedEditingRanges>> {
        self.answer_at(params.text_document_position_params, |cx, job, offset| {
            let ranges = some(
                ide::linked_ranges(cx, offset)
                    .into_iter()
                    .map(|range| job.positions().range(range)),
            )?;
            Some(LinkedEditingRanges { ranges, word_pattern: Some(r#"[^\s<>/="'{}]+"#.into()) })
        })
        .await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.answer_at(params, |cx, job, offset| {
            Some(PrepareRenameResponse::Range(
                job.positions().range(ide::occurrences(cx, offset)?.range),
            ))
        })
        .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let renamed = self.answer_at(params.text_document_position, move |cx, job, offset| {
            Some(
                ide::rename(cx, offset, &params.new_name)?
                    .map(|edits| convert::workspace_edit(job, edits, vec![])),
            )
        });
        renamed.await?.unwrap_or(Ok(None)).map_err(Error::invalid_params)
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.answer_at(params.text_document_position_params, |cx, job, offset| {
            let targets = ide::definitions(cx, offset);
            some(targets.iter().filter_map(|target| convert::location(job, target)))
                .map(GotoDefinitionResponse::Array)
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.answer_at(params.text_document_position, move |cx, job, offset| {
            let targets = ide::references(cx, offset, params.context.include_declaration);
            some(targets.iter().filter_map(|target| convert::location(job, target)))
        })
        .await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.answer(&params.text_document.uri, |cx, job| {
            some(ide::links(cx).into_iter().filter_map(|link| convert::link(job, link)))
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        Ok(self.tokens(&params.text_document.uri, None).await?.map(Into::into))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        Ok(self.tokens(&params.text_document.uri, Some(params.range)).await?.map(Into::into))
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer(&params.text_document.uri, move |cx, job| {
            let hints = ide::inlay_hints(cx, job.positions().offsets(params.range));
            Some(hints.into_iter().map(|hint| convert::inlay_hint(job.positions(), hint)).collect())
        })
        .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.answer(&params.text_document.uri, |cx, job| {
            Some(ide::lenses(cx).into_iter().map(|lens| convert::lens(job, lens)).collect())
        })
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.answer_at(params.text_document_position, |cx, job, offset| {
            let items = ide::completions(cx, offset).into_iter().enumerate();
            some(items.map(|(rank, item)| convert::completion(job, rank, item)))
                .map(CompletionResponse::Array)
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.answer(&params.text_document.uri, move |cx, job| {
            let only = params.context.only;
            let is_asked_for = |kind: &ide::ActionKind| {
                let kind = format!("{}.", convert::action_kind(kind).as_str());
                only.as_ref().map(|only| {
                    only.iter().any(|asked| kind.starts_with(&format!("{}.", asked.as_str())))
                })
            };
            let mut actions = ide::actions(cx, job.positions().offsets(params.range));
            // Fixing a whole file is too much work for every move of the cursor.
            let has_fix = actions
                .iter()
                .any(|action| matches!(action.kind, ide::ActionKind::QuickFix { .. }));
            if is_asked_for(&ide::ActionKind::FixAll).unwrap_or(has_fix) {
                actions.extend(some(ide::fix_all(cx)).map(|edits| {
                    ide::Action::new("Apply all safe fixes", ide::ActionKind::FixAll, edits)
                }));
            }
            actions.retain(|action| is_asked_for(&action.kind).unwrap_or(true));
            Some(actions.into_iter().map(|action| convert::action(job, action)).collect())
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
        self.answer_at(params.text_document_position, |cx, job, offset| {
            Some(convert::edits(job, vec![ide::indent_new_line(cx, offset)?]))
        })
        .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(params).await
    }
}
