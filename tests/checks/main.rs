//! Rules, fixes, settings and import, through the real program.

mod commands;
mod editor;
mod import;

use serde_json::Value;

/// The value of `key` in each object of `list`, as text.
fn values_of<'a>(list: impl IntoIterator<Item = &'a Value>, key: &str) -> Vec<String> {
    list.into_iter()
        .map(|item| match &item[key] {
            Value::String(text) => text.clone(),
            other => other.to_string(),
        })
        .collect()
}
