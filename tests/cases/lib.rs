//! The recorded cases, for the tests of every crate. README.md says where their outcomes are from.

use serde_json::Value;

/// Curry modules, with what currypp makes of each.
pub fn currypp() -> Vec<Value> {
    json_lines(include_str!("currypp.jsonl"))
}

/// Hamlet templates, with what shakespeare makes of each.
pub fn hamlet() -> Vec<Value> {
    json_lines(include_str!("hamlet.jsonl"))
}

/// Chains of nested elements, separated by spaces, each with the Nu Html Checker's verdict.
pub fn html_nesting() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("html-nesting.tsv").lines().filter_map(|row| row.split_once('\t'))
}

/// Folders of message files, with what shakespeare makes of each.
pub fn messages() -> Vec<Value> {
    json_lines(include_str!("messages.jsonl"))
}

/// Route files, with what yesod-core makes of each.
pub fn routes() -> Vec<Value> {
    json_lines(include_str!("routes.jsonl"))
}

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).expect("each line is JSON")).collect()
}
