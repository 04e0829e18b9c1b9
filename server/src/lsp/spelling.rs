//! Gives URIs back as the client wrote them. Parsing one escapes spaces and umlauts.

use std::collections::HashMap;

use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// The written form of each open document's URI, where parsing changes it.
#[derive(Default)]
pub(super) struct Spellings {
    written: HashMap<String, String>,
    /// A closed document's diagnostics are yet to be cleared under its URI.
    closed: Vec<String>,
}

const REMEMBERED_AFTER_CLOSING: usize = 1000;

impl Spellings {
    pub(super) fn note(&mut self, message: &Value) {
        let opens = message["method"] == "textDocument/didOpen";
        if !opens && message["method"] != "textDocument/didClose" {
            return;
        }
        let Some(written) = message["params"]["textDocument"]["uri"].as_str() else { return };
        let Ok(parsed) = Url::parse(written).map(String::from) else { return };
        self.closed.retain(|closed| *closed != parsed);
        if parsed == written {
            self.written.remove(&parsed);
        } else if opens {
            self.written.insert(parsed, written.to_owned());
        } else {
            self.closed.push(parsed);
            if self.closed.len() > REMEMBERED_AFTER_CLOSING {
                self.written.remove(&self.closed.remove(0));
            }
        }
    }

    pub(super) fn restore(&self, value: &mut Value) {
        match value {
            _ if self.written.is_empty() => {}
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(item)),
            Value::Object(fields) => {
                for (key, field) in fields {
                    match (key.as_str(), field) {
                        ("uri" | "target", Value::String(uri)) => {
                            *uri = self.spelled(std::mem::take(uri))
                        }
                        ("changes", Value::Object(changes)) => {
                            *changes = std::mem::take(changes)
                                .into_iter()
                                .map(|(uri, edits)| (self.spelled(uri), edits))
                                .collect();
                        }
                        (_, field) => self.restore(field),
                    }
                }
            }
            _ => {}
        }
    }

    fn spelled(&self, uri: String) -> String {
        self.written.get(&uri).cloned().unwrap_or(uri)
    }
}
