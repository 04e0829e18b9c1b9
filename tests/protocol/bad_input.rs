//! A client's mistake fails at most the message that contains it.

use offside_test_support::{Client, sandbox};
use serde_json::{Value, json};

use crate::error_code::{INVALID_PARAMS, INVALID_REQUEST, METHOD_NOT_FOUND, PARSE_ERROR};

fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    let [start, end] =
        [start, end].map(|(line, column)| json!({"line": line, "character": column}));
    json!({"start": start, "end": end})
}

#[track_caller]
fn assert_alive(editor: &mut Client) {
    editor.open("alive.oxml", "<a>b");
    assert!(editor.hover("alive.oxml", json!({"line": 0, "character": 1})).contains("<a>b</a>"));
}

#[test]
fn malformed_messages_get_errors() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    let deep = "[".repeat(100_000);
    for (body, code) in [
        ("{not json", PARSE_ERROR),
        ("", PARSE_ERROR),
        (&deep, PARSE_ERROR),
        ("[1]", INVALID_REQUEST),
        (r#"{"jsonrpc":"2.0","method":7}"#, INVALID_REQUEST),
    ] {
        editor.send_body(body);
        assert_eq!(
            editor.wait_for(|message| message.get("error").is_some())["error"]["code"],
            code
        );
    }
    editor.send_bytes(b"Content-Length: many\r\n\r\n\xff\xfe rubbish");
    assert_alive(&mut editor);
}

#[test]
fn wrong_methods_and_parameters_get_errors() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    let negative = json!({"textDocument": {"uri": editor.uri("a.ohtml")}, "position": {"line": -1, "character": 0}});
    for (method, params, code) in [
        ("no/such", json!({}), METHOD_NOT_FOUND),
        ("$/noSuch", json!({}), METHOD_NOT_FOUND),
        ("textDocument/hover", negative, INVALID_PARAMS),
        ("workspace/executeCommand", json!({"command": "x", "arguments": []}), INVALID_PARAMS),
    ] {
        let id = editor.send_request(method, params);
        assert_eq!(editor.response(id)["error"]["code"], code, "{method}");
    }
    editor.notify("textDocument/didChange", json!({"textDocument": 1}));
    editor.send_body(r#"{"jsonrpc":"2.0","id":999,"result":null}"#);
    assert_alive(&mut editor);
}

#[test]
fn requests_on_unknown_documents_return_null() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.edit("never.ohtml", Value::Null, "<p>");
    editor.close("never.ohtml");
    assert_eq!(editor.ask("foldingRange", "never.ohtml", json!({})), Value::Null);
    assert_alive(&mut editor);
}

#[test]
fn impossible_ranges_are_clamped() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open("a.oxml", "<a>😀x\r\n   y");
    editor.edit("a.oxml", range((0, 4), (0, 4)), "1");
    editor.edit("a.oxml", range((0, 900), (0, 900)), "2");
    editor.edit("a.oxml", range((u32::MAX, u32::MAX), (1, 3)), "3");
    assert!(editor.hover("a.oxml", json!({"line": 0, "character": 1})).contains("<a>1😀x2\n3</a>"));
}

#[test]
fn a_lone_surrogate_does_not_lose_the_message() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    let document =
        json!({"uri": editor.uri("a.oxml"), "languageId": "", "version": 1, "text": "<a>HALF\\😀"});
    let message = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": document}});
    editor.send_body(&message.to_string().replace("HALF", r"\ud83d"));
    assert!(
        editor.hover("a.oxml", json!({"line": 0, "character": 1})).contains("<a>\u{fffd}\\😀</a>")
    );
}

#[test]
fn responses_for_a_deep_document_are_shallow_enough_to_parse() {
    let sandbox = sandbox!();
    let mut editor = sandbox.editor();
    editor.open("a.oxml", &"<a>".repeat(3000));
    assert_eq!(editor.diagnostics("a.oxml")[0]["code"], "nesting-too-deep");
    let inside = json!({"line": 0, "character": 5000});
    assert_eq!(
        editor.ask("documentSymbol", "a.oxml", json!({})).to_string().matches("\"name\"").count(),
        3000
    );
    assert!(
        editor.ask("selectionRange", "a.oxml", json!({"positions": [inside]}))[0]["parent"]
            .is_object()
    );
    assert!(editor.hover("a.oxml", inside).contains("… > a"));
}
