//! The language server's released capabilities, extensions and settings.

use offside_test_support::{Client, Sandbox};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::project;
use crate::recorded::assert_compatible;

const CONTENT_MODIFIED: i32 = -32801;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Recording {
    capabilities: Value,
    requests: Vec<Request>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Request {
    /// The project file that is opened first.
    open: Option<String>,
    method: String,
    params: Value,
    result: Value,
}

fn recording_for(sandbox: &Sandbox) -> Recording {
    let text = include_str!("format-1/protocol.json")
        .replace("<root URI>", sandbox.uri("").trim_end_matches('/'))
        .replace("<root>", &sandbox.root().display().to_string());
    serde_json::from_str(&text).unwrap()
}

/// Returns a request's result. Like an editor, this asks again if a change overtook the request.
fn result_of(editor: &mut Client, method: &str, params: &Value) -> Value {
    loop {
        let id = editor.send_request(method, params.clone());
        let mut response = editor.response(id);
        if response["error"]["code"] != CONTENT_MODIFIED {
            assert!(response.get("error").is_none(), "{method}: {response}");
            return response["result"].take();
        }
    }
}

/// Asserts that all that was offered still is. Lists of commands and the like may grow.
#[track_caller]
fn assert_still_offered(actual: &Value, recorded: &Value, path: &str) {
    match recorded {
        Value::Object(fields) => {
            assert!(actual.is_object(), "{path} is {actual}");
            for (key, recorded) in fields {
                assert_still_offered(&actual[key], recorded, &format!("{path}.{key}"));
            }
        }
        Value::Array(items) => {
            let offered = actual.as_array().unwrap_or_else(|| panic!("{path} is {actual}"));
            for item in items {
                assert!(offered.contains(item), "{path} lacks {item}");
            }
        }
        // A capability may gain options.
        Value::Bool(true) if actual.is_object() => {}
        // What was not offered may be added.
        Value::Bool(false) => {}
        _ => assert_eq!(actual, recorded, "{path}"),
    }
}

#[test]
fn the_released_capabilities_are_offered() {
    let sandbox = project::copy();
    let editor = sandbox.editor_with(json!({"capabilities": {"textDocument": {"diagnostic": {}}}}));
    let recorded = recording_for(&sandbox).capabilities;
    assert_still_offered(&editor.capabilities, &recorded, "capabilities");
}

#[test]
fn requests_have_their_released_results() {
    let sandbox = project::copy();
    let mut editor = sandbox.editor();
    for request in recording_for(&sandbox).requests {
        if let Some(name) = &request.open {
            editor.open(name, &sandbox.read(name));
        }
        let result = result_of(&mut editor, &request.method, &request.params);
        let label = format!("{} {}", request.method, request.params);
        assert_compatible(&result, &request.result, &label);
    }
}

#[test]
fn the_released_language_ids_are_known() {
    let sandbox = project::copy();
    let mut editor = sandbox.editor();
    for (language, text, code) in [
        ("offside-html", "<dvi>", "unknown-element"),
        ("offside-xml", "<dvi></b>", "stray-end-tag"),
        ("curry", "x = ``html <dvi>''", "unknown-element"),
        ("lcurry", "> x = ``html <dvi>''", "unknown-element"),
        ("hamlet", "$else", "misplaced-branch"),
        ("yesod.hamlet", "$else", "misplaced-branch"),
        ("haskell", "x = [hamlet|<dvi>|]", "unknown-element"),
        ("xcerpt", "GOAL a{ var X } FROM b END", "unbound-variable"),
        ("clpflex", "p(Lonely).", "singleton-variable"),
    ] {
        let uri = format!("untitled:{language}");
        editor.open_as(&uri, language, text);
        let diagnostics = editor.diagnostics(&uri);
        assert!(diagnostics.iter().any(|it| it["code"] == code), "{language}: {diagnostics:?}");
    }
}

#[test]
fn the_sample_folders_setting_is_read() {
    let sandbox = project::copy();
    let name = "queries/books.xcerpt";
    let params = json!({
        "textDocument": {"uri": sandbox.uri(name)},
        "position": {"line": 0, "character": 0},
    });
    for (folders, can_read) in [(vec![], false), (vec![sandbox.path("data")], true)] {
        let mut editor = sandbox.editor_with(json!({
            "rootUri": sandbox.uri("queries"),
            "initializationOptions": {"offside": {"sampleFolders": folders}},
        }));
        editor.open(name, &sandbox.read(name));
        let preview = result_of(&mut editor, "offside/preview", &params);
        assert_eq!(preview["query"]["complete"], can_read, "{preview}");
    }
}
