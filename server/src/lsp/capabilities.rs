//! The capabilities of the client and of the server.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, ServerCapabilities, TextDocumentSyncKind};

use super::positions::PositionEncoding;
use super::{commands, convert};

/// The optional parts of the protocol that the client supports.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ClientFeatures {
    pub encoding: PositionEncoding,
    pub pull_diagnostics: bool,
    pub refresh_diagnostics: bool,
    pub refresh_lenses: bool,
    pub refresh_inlay_hints: bool,
    pub watch_files: bool,
    pub progress: bool,
    pub show_document: bool,
    pub snippets: bool,
    pub create_files: bool,
    pub rename_files: bool,
    pub parameter_offsets: bool,
}

impl ClientFeatures {
    pub(super) fn of(capabilities: &ClientCapabilities) -> ClientFeatures {
        // JSON pointers are shorter than the chains of `Option`s in the typed form.
        let json = serde_json::to_value(capabilities).unwrap_or_default();
        let has = |pointer| json.pointer(pointer) == Some(&Value::Bool(true));
        let has_utf8 = lists(&json, "/general/positionEncodings", PositionEncoding::Utf8.name());
        ClientFeatures {
            encoding: if has_utf8 { PositionEncoding::Utf8 } else { PositionEncoding::Utf16 },
            pull_diagnostics: json.pointer("/textDocument/diagnostic").is_some(),
            refresh_diagnostics: has("/workspace/diagnostic/refreshSupport"),
            refresh_lenses: has("/workspace/codeLens/refreshSupport"),
            refresh_inlay_hints: has("/workspace/inlayHint/refreshSupport"),
            watch_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            progress: has("/window/workDoneProgress"),
            show_document: has("/window/showDocument/support"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            create_files: lists(&json, "/workspace/workspaceEdit/resourceOperations", "create"),
            rename_files: lists(&json, "/workspace/workspaceEdit/resourceOperations", "rename"),
            parameter_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
        }
    }
}

/// Whether the array at `pointer` contains `name`.
fn lists(json: &Value, pointer: &str, name: &str) -> bool {
    let names = json.pointer(pointer).and_then(Value::as_array);
    names.is_some_and(|names| names.iter().any(|it| it == name))
}

pub(super) fn server_capabilities(
    client: ClientFeatures,
) -> serde_json::Result<ServerCapabilities> {
    let mut capabilities = json!({
        "positionEncoding": client.encoding.name(),
        "textDocumentSync": {"openClose": true, "change": TextDocumentSyncKind::INCREMENTAL, "save": true},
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
        "signatureHelpProvider": {"triggerCharacters": [" ", "("], "retriggerCharacters": [")", "}"]},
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
        "workspace": {
            "workspaceFolders": {"supported": true, "changeNotifications": true},
            "fileOperations": {"willRename": {"filters": [
                {"scheme": "file", "pattern": {"glob": "**/*.{hamlet,cassius,lucius,julius}", "matches": "file"}},
                {"scheme": "file", "pattern": {"glob": "**", "matches": "folder"}},
            ]}},
        },
    });
    if client.pull_diagnostics {
        capabilities["diagnosticProvider"] =
            json!({"interFileDependencies": true, "workspaceDiagnostics": true});
    }
    serde_json::from_value(capabilities)
}

/// Renames `workspace.diagnostics` in an `initialize` request to `diagnostic`, which is where
/// lsp-types 0.94 wrongly looks for it.
pub(super) fn rename_diagnostics_capability(request: &mut Value) {
    if let Some(Value::Object(workspace)) = request.pointer_mut("/params/capabilities/workspace")
        && let Some(capability) = workspace.remove("diagnostics")
    {
        workspace.insert("diagnostic".into(), capability);
    }
}
