//! Samples and the previews of patterns, through the real binary.

mod command;
mod editor;
mod limits;
mod samples;

use offside_test_support::Client;
use serde_json::{Value, json};

const CONTENT_MODIFIED: i32 = -32801;

const CONTACTS: &str = include_str!("../../docs/examples/contacts.xml");

const PHONES: &str = r#"-- sample: contacts.xml
phones (deepXml "entry" (with [xml "name" [xtxt n], xml "phone" [xtxt p]])) = n ++ ": " ++ p
"#;

/// Asks for a document's lenses without waiting, and returns the request's id.
fn send_lens_request(editor: &mut Client, name: &str) -> u64 {
    let params = json!({"textDocument": {"uri": editor.uri(name)}});
    editor.send_request("textDocument/codeLens", params)
}

/// Returns the titles of a document's lenses. A request that a change overtook is sent again.
fn lenses(editor: &mut Client, name: &str) -> Vec<String> {
    loop {
        let id = send_lens_request(editor, name);
        let response = editor.response(id);
        if response["error"]["code"] != CONTENT_MODIFIED {
            return response["result"].as_array().unwrap().iter().map(lens_title).collect();
        }
    }
}

fn lens_title(lens: &Value) -> String {
    lens["command"]["title"].as_str().unwrap().to_owned()
}
