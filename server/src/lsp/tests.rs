//! Tests that a panic costs one request.
//!
//! They run the real server in this process, because the panics are only compiled into tests: two
//! extra methods, and markers in a document's text.

use std::io::{BufReader, PipeWriter, pipe};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::LspServiceBuilder;
use tower_lsp::jsonrpc::{ErrorCode, Result};
use tower_lsp::lsp_types::TextDocumentPositionParams;

use super::{Server, framing, serve};
use crate::logging::{self, LogLevel};

pub(super) const PANIC_IN_CHECK: &str = "panic-in-check";
pub(super) const PANIC_IN_SEARCH: &str = "panic-in-search";
pub(super) const PANIC_IN_EDIT: &str = "panic-in-edit";
pub(super) const PANIC_IN_PARSER: &str = "panic-in-parser";

/// Only keeps a broken server from hanging the tests.
const TIMEOUT: Duration = Duration::from_secs(120);

/// The log of all tests. Each test uses a URI of its own to find its lines.
static LOG: Mutex<String> = Mutex::new(String::new());

#[track_caller]
pub(super) fn panic_if_marked(text: &str, marker: &str) {
    assert!(!text.contains(marker), "found {marker}");
}

pub(super) fn add_panicking_methods(
    builder: LspServiceBuilder<Server>,
) -> LspServiceBuilder<Server> {
    builder
        .custom_method("test/panicInJob", Server::panic_in_job)
        .custom_method("test/panicInHandler", Server::panic_in_handler)
}

/// Both methods hold the lock on the state, so that their panics poison it.
impl Server {
    async fn panic_in_job(&self, params: TextDocumentPositionParams) -> Result<Option<()>> {
        self.run_on_document(&params.text_document.uri, |_, job| {
            let _state = job.server.state.lock();
            panic!("boom\n\u{1b}[2J")
        })
        .await
    }

    async fn panic_in_handler(&self, _: TextDocumentPositionParams) -> Result<Option<()>> {
        let _state = self.state.lock();
        panic!("boom\n\u{1b}[2J")
    }
}

fn append_to_log(line: &str) {
    // A failed assertion is a panic too, and is only shown through the log.
    eprint!("{line}");
    LOG.lock().unwrap().push_str(line);
}

/// A client with one open document.
struct TestClient {
    to_server: PipeWriter,
    from_server: Receiver<Value>,
    uri: String,
    version: u32,
    last_id: u32,
}

impl TestClient {
    fn open(name: &str, text: &str, capabilities: Value) -> TestClient {
        logging::install(LogLevel::default(), append_to_log);
        let (server_input, to_server) = pipe().unwrap();
        let (client_input, server_output) = pipe().unwrap();
        std::thread::spawn(move || serve(server_input, server_output));
        let (sender, from_server) = channel();
        std::thread::spawn(move || {
            let mut input = BufReader::new(client_input);
            while let Some(message) = framing::read(&mut input) {
                let _ = sender.send(message.unwrap());
            }
        });

        let uri = format!("untitled:{name}");
        let mut client = TestClient { to_server, from_server, uri, version: 1, last_id: 0 };
        client.request("initialize", json!({"capabilities": capabilities}));
        let document = json!({"uri": client.uri, "languageId": "", "version": 1, "text": text});
        client.notify("textDocument/didOpen", json!({"textDocument": document}));
        client
    }

    fn notify(&mut self, method: &str, params: Value) {
        let message = json!({"jsonrpc": "2.0", "method": method, "params": params});
        framing::write(&mut self.to_server, &message).unwrap();
    }

    /// Returns the whole response.
    fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = self.last_id;
        let message = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        framing::write(&mut self.to_server, &message).unwrap();
        self.wait_for(|message| message["id"] == id)
    }

    fn request_at_first_tag(&mut self, method: &str) -> Value {
        let position = json!({"line": 0, "character": 1});
        self.request(method, json!({"textDocument": {"uri": self.uri}, "position": position}))
    }

    fn wait_for(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.from_server.recv_timeout(TIMEOUT).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    /// Replaces ranges of columns on the first line, all in one notification.
    fn edit(&mut self, edits: &[(std::ops::Range<usize>, &str)]) {
        let mut changes = Vec::new();
        for (columns, text) in edits {
            let start = json!({"line": 0, "character": columns.start});
            let end = json!({"line": 0, "character": columns.end});
            changes.push(json!({"range": {"start": start, "end": end}, "text": text}));
        }
        self.version += 1;
        let document = json!({"uri": self.uri, "version": self.version});
        let params = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
    }

    /// Waits for the diagnostics of the current version, and returns their codes.
    fn pushed_codes(&self) -> Vec<Value> {
        let message = self.wait_for(|message| message["params"]["version"] == self.version);
        let diagnostics = message["params"]["diagnostics"].as_array().unwrap();
        diagnostics.iter().map(|diagnostic| diagnostic["code"].clone()).collect()
    }

    #[track_caller]
    fn assert_hover_shows(&mut self, markup: &str) {
        let response = self.request_at_first_tag("textDocument/hover");
        let hover = response["result"]["contents"]["value"].as_str().unwrap_or_default();
        assert!(hover.contains(markup), "{response}");
    }

    /// Waits for a panic about the document in the log, and checks that its line has all `parts`.
    #[track_caller]
    fn assert_panic_is_logged(&self, parts: &[&str]) {
        let started = std::time::Instant::now();
        loop {
            let log = LOG.lock().unwrap().clone();
            let mut panics = log.lines().filter(|line| line.contains("panicked at"));
            if let Some(line) = panics.find(|line| line.contains(&self.uri)) {
                assert!(parts.iter().all(|part| line.contains(part)), "{line}");
                return;
            }
            assert!(started.elapsed() < TIMEOUT, "no panic was logged");
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

#[track_caller]
fn assert_internal_error(response: &Value) {
    assert_eq!(response["error"]["code"], ErrorCode::InternalError.code(), "{response}");
    assert_eq!(
        response["error"]["message"],
        "Offside hit an internal error; see the log for details"
    );
}

#[test]
fn a_panic_in_a_request_fails_only_that_request() {
    for (name, method) in [("job.oxml", "test/panicInJob"), ("handler.oxml", "test/panicInHandler")]
    {
        let mut client = TestClient::open(name, "<a>b", json!({}));
        assert_internal_error(&client.request_at_first_tag(method));
        client.assert_panic_is_logged(&["ERROR", method, "id=2", "tests.rs:", r"boom\n", "[2J"]);
        assert!(!LOG.lock().unwrap().contains('\u{1b}'));

        client.assert_hover_shows("<a>b</a>");
        client.edit(&[(4..4, "</c>")]);
        assert_eq!(client.pushed_codes(), ["stray-end-tag"]);
    }
}

#[test]
fn diagnostics_are_pushed_again_after_a_panic() {
    let mut client = TestClient::open("push.oxml", &format!("<a>{PANIC_IN_CHECK}"), json!({}));
    client.assert_panic_is_logged(&["diagnostics{", "diagnostics.rs:", PANIC_IN_CHECK]);
    client.assert_hover_shows(PANIC_IN_CHECK);
    client.edit(&[(3..4, "</c>")]);
    assert_eq!(client.pushed_codes(), ["stray-end-tag"]);
}

#[test]
fn a_panic_in_pulled_diagnostics_fails_only_that_request() {
    let capabilities = json!({"textDocument": {"diagnostic": {}}});
    let mut client = TestClient::open("pull.oxml", &format!("<a>{PANIC_IN_CHECK}"), capabilities);
    assert_internal_error(&client.request_at_first_tag("textDocument/diagnostic"));
    client.assert_panic_is_logged(&["textDocument/diagnostic", PANIC_IN_CHECK]);
    client.edit(&[(3..4, "</c>")]);
    let response = client.request_at_first_tag("textDocument/diagnostic");
    assert_eq!(response["result"]["items"][0]["code"], "stray-end-tag");
}

#[test]
fn a_panic_in_the_search_leaves_the_fast_diagnostics() {
    let client = TestClient::open("search.xcerpt", &format!("GOAL {PANIC_IN_SEARCH}"), json!({}));
    assert_eq!(client.pushed_codes(), ["program-syntax"]);
    client.assert_panic_is_logged(&["diagnostics{", PANIC_IN_SEARCH]);
}

#[test]
fn a_panic_while_applying_an_edit_loses_no_edit() {
    let mut client = TestClient::open("edit.oxml", "<a>b", json!({}));
    client.edit(&[(3..3, PANIC_IN_EDIT), (3..3, "next ")]);
    client.assert_panic_is_logged(&["textDocument/didChange", PANIC_IN_EDIT]);
    assert_eq!(client.pushed_codes(), [Value::Null; 0]);
    client.assert_hover_shows(&format!("<a>next {PANIC_IN_EDIT}b</a>"));
}

#[test]
fn a_document_that_panics_the_parser_recovers_when_it_is_edited() {
    let mut client = TestClient::open("parser.oxml", &format!("<a>{PANIC_IN_PARSER}b"), json!({}));
    client.assert_panic_is_logged(&["textDocument/didOpen", PANIC_IN_PARSER]);
    client.edit(&[(1..2, "c")]);
    client.edit(&[(3..3 + PANIC_IN_PARSER.len(), "")]);
    client.assert_hover_shows("<c>b</c>");
}
