//! End-to-end tests: samples and the previews of patterns.

mod command;
mod editor;
mod limits;
mod samples;

const CONTACTS: &str = include_str!("../../docs/examples/contacts.xml");

const PHONES: &str = r#"-- sample: contacts.xml
phones (deepXml "entry" (with [xml "name" [xtxt n], xml "phone" [xtxt p]])) = n ++ ": " ++ p
"#;

/// The titles of a document's lenses. A request that a change overtook is asked again.
fn lenses(editor: &mut offside_test_support::Client, name: &str) -> Vec<String> {
    loop {
        let params = serde_json::json!({"textDocument": {"uri": editor.uri(name)}});
        let id = editor.send_request("textDocument/codeLens", params);
        let response = editor.response(id);
        if response["error"]["code"] != CONTENT_MODIFIED {
            let title =
                |lens: &serde_json::Value| lens["command"]["title"].as_str().unwrap().to_owned();
            return response["result"].as_array().unwrap().iter().map(title).collect();
        }
    }
}

const CONTENT_MODIFIED: i32 = -32801;
