//! What the client can do, and what the server offers.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, ServerCapabilities};

use super::positions::Unit;
use super::{commands, convert};

#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    pub unit: Unit,
    pub pulls_diagnostics: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_lenses: bool,
    pub refreshes_inlay_hints: bool,
    pub watches_files: bool,
    pub shows_progress: bool,
    pub shows_documents: bool,
    pub takes_snippets: bool,
    pub creates_files: bool,
}

impl Abilities {
    pub(super) fn of(capabilities: &ClientCapabilities) -> Abilities {
        let all = serde_json::to_value(capabilities).unwrap_or_default();
        let has = |pointer| all.pointer(pointer) == Some(&Value::Bool(true));
        let encodings = all.pointer("/general/positionEncodings").and_then(Value::as_array);
        Abilities {
            unit: if encodings.is_some_and(|names| names.contains(&json!("utf-8"))) {
                Unit::Utf8
            } else {
                Unit::Utf16
            },
            pulls_diagnostics: all.pointer("/textDocument/diagnostic").is_some(),
            refreshes_diagnostics: has("/workspace/diagnostic/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_inlay_hints: has("/workspace/inlayHint/refreshSupport"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            shows_progress: has("/window/workDoneProgress"),
            shows_documents: has("/window/showDocument/support"),
            creates_files: (all
                .pointer("/workspace/workspaceEdit/resourceOperations")
                .and_then(Value::as_array))
            .is_some_and(|names| names.contains(&json!("create"))),
            takes_snippets: has("/textDocument/completion/completionItem/snippetSupport"),
        }
    }

    pub(super) fn offer(self) -> serde_json::Result<ServerCapabilities> {
        let mut offer = json!({
            "positionEncoding": if self.unit == Unit::Utf8 { "utf-8" } else { "utf-16" },
            "textDocumentSync": {"openClose": true, "change": 2, "save": true},
            "hoverProvider": true,
            "foldingRangeProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "selectionRangeProvider": true,
            "documentHighlightProvider": true,
            "linkedEditingRangeProvider": true,
            "renameProvider": {"prepareProvider": true},
            "definitionProvider": true,
            "referencesProvider": true,
            "documentLinkProvider": {},
            "inlayHintProvider": true,
            "codeLensProvider": {},
            "completionProvider": {"triggerCharacters": ["<", "/", "&", "\"", "'", "=", "$", "{"]},
            "codeActionProvider": {"codeActionKinds": ["quickfix", "refactor.rewrite", convert::FIX_ALL]},
            "documentFormattingProvider": true,
            "documentRangeFormattingProvider": true,
            "documentOnTypeFormattingProvider": {"firstTriggerCharacter": "\n"},
            "semanticTokensProvider": {
                "legend": {"tokenTypes": convert::TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": []},
                "full": true,
                "range": true,
            },
            "executeCommandProvider": {"commands": commands::NAMES},
            "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
        });
        if self.pulls_diagnostics {
            offer["diagnosticProvider"] =
                json!({"interFileDependencies": true, "workspaceDiagnostics": false});
        }
        serde_json::from_value(offer)
    }
}

/// lsp-types 0.94 looks for this capability under `diagnostic`; the protocol calls it `diagnostics`.
pub(super) fn mend_initialize(message: &mut Value) {
    if let Some(Value::Object(workspace)) = message.pointer_mut("/params/capabilities/workspace")
        && let Some(capability) = workspace.remove("diagnostics")
    {
        workspace.insert("diagnostic".into(), capability);
    }
}
