//! Identifies documents by URI, and sends URIs back exactly as the client spelled them.

use std::collections::HashMap;
use std::path::PathBuf;

use serde_json::{Map, Value};
use tower_lsp::lsp_types::Url;

use crate::workspace::normalize;

/// How many closed documents keep their spelling.
const MAX_CLOSED_SPELLINGS: usize = 1000;

/// Identifies a document, however the client spells its URI.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum DocumentKey {
    File(PathBuf),
    Other(Url),
}

impl DocumentKey {
    pub(super) fn of(uri: &Url) -> DocumentKey {
        match file_path(uri) {
            Some(path) => DocumentKey::File(path),
            None => DocumentKey::Other(uri.clone()),
        }
    }
}

pub(super) fn file_path(uri: &Url) -> Option<PathBuf> {
    if uri.scheme() != "file" {
        return None;
    }
    Some(normalize(&uri.to_file_path().ok()?))
}

/// The client's spelling of each URI that parsing changes, as it does by escaping spaces and
/// non-ASCII letters.
#[derive(Default)]
pub(super) struct UriSpellings {
    original_by_parsed: HashMap<String, String>,
    /// The parsed URIs of closed documents, oldest first. Their spelling is still needed to clear
    /// their diagnostics.
    closed: Vec<String>,
}

impl UriSpellings {
    /// Records the spelling in an incoming `didOpen` or `didClose`.
    pub(super) fn record(&mut self, message: &Value) {
        let is_open = match message["method"].as_str() {
            Some("textDocument/didOpen") => true,
            Some("textDocument/didClose") => false,
            _ => return,
        };
        let Some(original) = message["params"]["textDocument"]["uri"].as_str() else { return };
        let Ok(parsed) = Url::parse(original).map(String::from) else { return };
        self.closed.retain(|closed| *closed != parsed);
        if parsed == original {
            self.original_by_parsed.remove(&parsed);
        } else if is_open {
            self.original_by_parsed.insert(parsed, original.to_owned());
        } else {
            self.closed.push(parsed);
            if self.closed.len() > MAX_CLOSED_SPELLINGS {
                let oldest = self.closed.remove(0);
                self.original_by_parsed.remove(&oldest);
            }
        }
    }

    /// Replaces each URI in an outgoing message with the client's spelling.
    pub(super) fn restore(&self, value: &mut Value) {
        if self.original_by_parsed.is_empty() {
            return;
        }
        match value {
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(item)),
            Value::Object(fields) => {
                for (key, field) in fields {
                    self.restore_field(key, field);
                }
            }
            _ => {}
        }
    }

    fn restore_field(&self, key: &str, field: &mut Value) {
        match (key, field) {
            ("uri" | "target", Value::String(uri)) => *uri = self.original(std::mem::take(uri)),
            ("changes", Value::Object(edits_by_uri)) => self.restore_keys(edits_by_uri),
            (_, field) => self.restore(field),
        }
    }

    fn restore_keys(&self, map: &mut Map<String, Value>) {
        for (uri, value) in std::mem::take(map) {
            map.insert(self.original(uri), value);
        }
    }

    fn original(&self, parsed: String) -> String {
        self.original_by_parsed.get(&parsed).cloned().unwrap_or(parsed)
    }
}
