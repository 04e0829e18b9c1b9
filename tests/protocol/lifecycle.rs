//! Starting and ending.

use std::process::Command;

use offside_test_support::{Client, sandbox};
use serde_json::{Value, json};

#[test]
fn shutdown_then_exit_ends_well_while_the_input_is_open() {
    for params in [Value::Null, json!({})] {
        let sandbox = sandbox!();
        let mut editor = sandbox.editor();
        assert_eq!(editor.request("shutdown", params), Value::Null);
        let late = editor.send_request("workspace/symbol", json!({"query": ""}));
        assert_eq!(editor.response(late)["error"]["code"], -32600);
        editor.notify("exit", Value::Null);
        assert_eq!(editor.exit_status(), Some(0));
    }
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(1));
}

#[test]
fn the_server_ends_with_its_input() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.send_bytes(b"Content-Length: 99999999999\r\n\r\n{");
    editor.close_input();
    assert_eq!(editor.exit_status(), Some(1));
}

#[test]
fn the_server_ends_with_its_editor() {
    let mut stand_in = Command::new("sleep").arg("600").spawn().unwrap();
    let sandbox = sandbox!();
    let mut editor = sandbox.editor_with(json!({"processId": stand_in.id()}));
    stand_in.kill().unwrap();
    stand_in.wait().unwrap();
    assert_eq!(editor.exit_status(), Some(1));
}

#[test]
fn a_request_before_initialize_is_refused() {
    let sandbox = sandbox!();
    let mut editor = Client::start(&sandbox, sandbox.command(&["lsp"]));
    let early = editor.send_request("workspace/symbol", json!({"query": ""}));
    assert_eq!(editor.response(early)["error"]["code"], -32002);
    editor.initialize(json!({}));
    assert_eq!(editor.capabilities["textDocumentSync"]["change"], 2);
}

#[test]
fn a_cancelled_request_is_answered_as_cancelled() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open("a.ohtml", &"<p>\n     a\n".repeat(20_000));
    let document = json!({"textDocument": {"uri": editor.uri("a.ohtml")}, "options": {"tabSize": 2, "insertSpaces": true}});
    let messages = [
        json!({"jsonrpc": "2.0", "id": 77, "method": "textDocument/formatting", "params": document}),
        json!({"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": 77}}),
    ];
    let frames = messages
        .map(|message| format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len()));
    editor.send_bytes(frames.concat().as_bytes());
    assert_eq!(editor.response(77)["error"]["code"], -32800);
    assert!(
        editor.hover("a.ohtml", json!({"line": 0, "character": 1})).contains("content column 6")
    );
}
