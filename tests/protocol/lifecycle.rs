//! Starting and stopping the server, and cancelling requests.

use std::process::Command;

use offside_test_support::{Client, sandbox};
use serde_json::{Value, json};

use crate::error_code::{INVALID_REQUEST, REQUEST_CANCELLED, SERVER_NOT_INITIALIZED};

#[test]
fn shutdown_then_exit_succeeds_while_the_input_is_open() {
    for params in [Value::Null, json!({})] {
        let sandbox = sandbox!();
        let mut editor = sandbox.editor();
        assert_eq!(editor.request("shutdown", params), Value::Null);
        let late = editor.send_request("workspace/symbol", json!({"query": ""}));
        assert_eq!(editor.response(late)["error"]["code"], INVALID_REQUEST);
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
fn the_server_exits_when_its_input_is_closed() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.send_bytes(b"Content-Length: 99999999999\r\n\r\n{");
    editor.close_input();
    assert_eq!(editor.exit_status(), Some(1));
}

#[test]
fn the_server_exits_when_the_editor_process_ends() {
    let mut editor_process = Command::new("sleep").arg("600").spawn().unwrap();
    let sandbox = sandbox!();
    let mut editor = sandbox.editor_with(json!({"processId": editor_process.id()}));
    editor_process.kill().unwrap();
    editor_process.wait().unwrap();
    assert_eq!(editor.exit_status(), Some(1));
}

#[test]
fn a_request_before_initialize_is_rejected() {
    let sandbox = sandbox!();
    let mut editor = Client::start(&sandbox, sandbox.command(&["lsp"]));
    let early = editor.send_request("workspace/symbol", json!({"query": ""}));
    assert_eq!(editor.response(early)["error"]["code"], SERVER_NOT_INITIALIZED);
    editor.initialize(json!({}));
    assert_eq!(editor.capabilities["textDocumentSync"]["change"], 2);
}

/// Opens `a.ohtml`, sends a slow request for it, and checks that the request can be cancelled.
pub(crate) fn cancel_a_slow_request(editor: &mut Client) {
    editor.open("a.ohtml", &"<p>\n     a\n".repeat(20_000));
    let document = json!({"textDocument": {"uri": editor.uri("a.ohtml")}, "options": {"tabSize": 2, "insertSpaces": true}});
    let messages = [
        json!({"jsonrpc": "2.0", "id": 77, "method": "textDocument/formatting", "params": document}),
        json!({"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": 77}}),
    ];
    // One write, so that the cancellation arrives before the request has finished.
    let frames = messages
        .map(|message| format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len()));
    editor.send_bytes(frames.concat().as_bytes());
    assert_eq!(editor.response(77)["error"]["code"], REQUEST_CANCELLED);
}

#[test]
fn the_server_continues_after_a_cancelled_request() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    cancel_a_slow_request(&mut editor);
    assert!(
        editor.hover("a.ohtml", json!({"line": 0, "character": 1})).contains("content column 6")
    );
}
