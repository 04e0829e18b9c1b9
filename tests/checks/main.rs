//! Rules, fixes, settings and import, through the real program.

mod commands;
mod editor;
mod import;

/// The values of `key` in a list of objects.
fn each<'a>(list: impl IntoIterator<Item = &'a serde_json::Value>, key: &str) -> Vec<String> {
    list.into_iter()
        .map(|item| item[key].as_str().map_or_else(|| item[key].to_string(), str::to_owned))
        .collect()
}
