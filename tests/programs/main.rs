//! End-to-end tests of Xcerpt and CLP(Flex).

mod editor;
mod examples;
mod limits;

use offside_test_support::{Run, Sandbox, repository, sandbox};
use serde_json::Value;

/// Returns a sandbox with a copy of one language's folder in docs/examples.
fn examples_of(language: &str) -> Sandbox {
    let sandbox = sandbox!();
    for entry in std::fs::read_dir(repository("docs/examples").join(language)).unwrap() {
        let entry = entry.unwrap();
        sandbox.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    sandbox
}

fn queries_of(run: &Run) -> Vec<Value> {
    assert!(run.status < 2, "{}", run.stderr);
    run.json()["queries"].as_array().unwrap().clone()
}

fn queries(sandbox: &Sandbox, file: &str) -> Vec<Value> {
    queries_of(&sandbox.run(&["match", file, "--format", "json"]))
}

fn show_all(items: &Value) -> Vec<String> {
    items.as_array().unwrap().iter().map(show).collect()
}

/// Formats a value as a term: `f(@key=value, text, [a, b])`.
fn show(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(_) => format!("[{}]", show_all(value).join(", ")),
        Value::Object(fields) if fields.contains_key("variable") => show(&value["variable"]),
        Value::Object(_) => {
            let attributes = value["attributes"].as_object().unwrap().iter();
            let attributes = attributes.map(|(key, value)| format!("@{key}={}", show(value)));
            let parts: Vec<String> = attributes.chain(show_all(&value["children"])).collect();
            format!("{}({})", show(&value["element"]), parts.join(", "))
        }
        _ => value.to_string(),
    }
}

/// Formats each match of a query as `X=a Y=b`, sorted by variable name.
fn bindings(query: &Value) -> Vec<String> {
    query["matches"].as_array().unwrap().iter().map(show_bindings).collect()
}

fn show_bindings(found: &Value) -> String {
    let bindings = found["bindings"].as_object().unwrap().iter();
    let mut bindings: Vec<String> =
        bindings.map(|(name, value)| format!("{name}={}", show(value))).collect();
    bindings.sort();
    bindings.join(" ")
}

fn results(query: &Value) -> Vec<String> {
    show_all(&query["results"])
}
