//! The server's log. Panics are tested in `server/src/lsp/tests.rs`.

use std::fs::File;
use std::process::Stdio;

use offside_test_support::{Client, Sandbox, sandbox};
use serde_json::{Value, json};

const LOG_FILE: &str = "server.log";

fn start<'a>(sandbox: &'a Sandbox, arguments: &[&str], stderr: impl Into<Stdio>) -> Client<'a> {
    let mut command = sandbox.command(arguments);
    command.stderr(stderr);
    let mut editor = Client::start(sandbox, command);
    editor.initialize(json!({}));
    editor
}

fn stop(mut editor: Client) {
    editor.request("shutdown", Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(0));
}

/// Runs `session` on a server that was started with `arguments`, and returns its log.
fn log_of(sandbox: &Sandbox, arguments: &[&str], session: impl FnOnce(&mut Client)) -> String {
    let mut editor = start(sandbox, arguments, File::create(sandbox.path(LOG_FILE)).unwrap());
    session(&mut editor);
    stop(editor);
    sandbox.read(LOG_FILE)
}

fn edit_and_hover(editor: &mut Client) {
    editor.open("a.oxml", "<a>b");
    editor.edit("a.oxml", Value::Null, "<a>c</b>");
    assert_eq!(editor.diagnostics("a.oxml").len(), 1);
    assert!(editor.hover("a.oxml", json!({"line": 0, "character": 1})).contains("<a>c"));
}

fn send_malformed_message(editor: &mut Client) {
    editor.send_body("{not json");
    editor.wait_for(|message| message.get("error").is_some());
}

#[track_caller]
fn assert_has_line(log: &str, parts: &[&str]) {
    let has_line = log.lines().any(|line| parts.iter().all(|part| line.contains(part)));
    assert!(has_line, "no line has {parts:?} in:\n{log}");
}

#[test]
fn a_healthy_session_logs_nothing_by_default() {
    let log = log_of(&sandbox!("offside.toml" => ""), &["lsp"], |editor| {
        edit_and_hover(editor);
        // These are normal, although the server has no use for them.
        editor.notify("workspace/didCreateFiles", json!({"files": []}));
        editor.notify("$/cancelRequest", json!({"id": 999}));
        editor.notify("$/setTrace", json!({"value": "off"}));
    });
    assert_eq!(log, "");
}

#[test]
fn malformed_messages_and_skipped_files_are_warnings() {
    let log = log_of(&sandbox!("old.ohtml" => b"<p>\xe4"), &["lsp"], |editor| {
        send_malformed_message(editor);
        editor.edit("closed.ohtml", Value::Null, "<p>");
        editor.request("workspace/symbol", json!({"query": ""}));
    });
    assert_has_line(&log, &["WARN", "received a malformed message"]);
    assert_has_line(&log, &["WARN", "closed.ohtml", "not open"]);
    assert_has_line(&log, &["WARN", "workspace/symbol", "old.ohtml:1:4"]);
}

#[test]
fn the_level_off_logs_nothing() {
    assert_eq!(log_of(&sandbox!(), &["lsp", "--log-level", "off"], send_malformed_message), "");
}

#[test]
fn the_level_debug_describes_the_session() {
    let sandbox = sandbox!("offside.toml" => "");
    let log = log_of(&sandbox, &["lsp", "--log-level", "debug"], |editor| {
        edit_and_hover(editor);
        editor.open("a.xcerpt", r#"GOAL b FROM in{ resource{ "file:gone.xml" }, a } END"#);
        editor.ask("codeLens", "a.xcerpt", json!({}));
    });
    assert_has_line(&log, &["INFO", concat!("offside ", env!("CARGO_PKG_VERSION"))]);
    assert_has_line(&log, &["INFO", "initializing", sandbox.root().to_str().unwrap()]);
    assert_has_line(&log, &["INFO", "loaded settings", "offside.toml"]);
    assert_has_line(&log, &["INFO", "gone.xml: no such file"]);
    assert_has_line(&log, &["DEBUG", "textDocument/hover", "a.oxml", "duration="]);
    assert!(!log.contains("TRACE"), "{log}");
}

#[test]
fn a_cancelled_request_is_logged() {
    let log = log_of(&sandbox!(), &["lsp", "--log-level", "debug"], |editor| {
        crate::lifecycle::cancel_a_slow_request(editor);
    });
    assert_has_line(&log, &["DEBUG", "textDocument/formatting", "cancelled by the client"]);
}

#[test]
fn control_characters_are_escaped_and_long_messages_truncated() {
    let log = log_of(&sandbox!(), &["lsp", "--log-level", "trace"], |editor| {
        editor.notify("first\nsecond\u{1b}[2J\u{9b}\u{202e}", json!({}));
        editor.open("long.oxml", &"x".repeat(100_000));
    });
    assert_has_line(&log, &["DEBUG", r"first\nsecond"]);
    assert_has_line(&log, &["TRACE", "long.oxml", "xxx…"]);
    assert!(!log.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{log:?}");
    assert!(log.len() < 50_000);
}

#[test]
fn the_server_works_when_nothing_reads_its_log() {
    let sandbox = sandbox!();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut editor = start(&sandbox, &["lsp", "--log-level", "trace"], writer);
    edit_and_hover(&mut editor);
    stop(editor);
}
