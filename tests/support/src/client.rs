//! A small LSP client that runs the server as a child process.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::Sandbox;

/// Only keeps a broken server from hanging the tests.
const TIMEOUT: Duration = Duration::from_secs(120);

/// Documents are named by their path in the sandbox, or by a URI.
pub struct Client<'a> {
    sandbox: &'a Sandbox,
    child: Child,
    incoming: Receiver<Value>,
    unread: VecDeque<Value>,
    last_id: u64,
    /// The version of the last text that was sent. All documents share the count.
    pub version: u64,
    pub capabilities: Value,
}

fn read_message(input: &mut impl BufRead) -> Option<Value> {
    let headers: Vec<String> =
        input.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let length =
        headers.iter().find_map(|line| line.strip_prefix("Content-Length: "))?.parse().unwrap();
    let mut body = vec![0; length];
    input.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

/// Reads the server's messages on another thread, so that the server never blocks on writing.
fn spawn_reader(output: ChildStdout) -> Receiver<Value> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut output = BufReader::new(output);
        while let Some(message) = read_message(&mut output) {
            if sender.send(message).is_err() {
                break;
            }
        }
    });
    receiver
}

impl<'a> Client<'a> {
    pub fn start(sandbox: &'a Sandbox, mut command: Command) -> Client<'a> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let incoming = spawn_reader(child.stdout.take().unwrap());
        Client {
            sandbox,
            child,
            incoming,
            unread: VecDeque::new(),
            last_id: 0,
            version: 0,
            capabilities: Value::Null,
        }
    }

    /// Performs the handshake. The fields of `overrides` are added to the default parameters of
    /// `initialize`, or replace them.
    pub fn initialize(&mut self, overrides: Value) {
        let mut params =
            json!({"processId": null, "rootUri": self.sandbox.uri(""), "capabilities": {}});
        for (key, value) in overrides.as_object().unwrap() {
            params[key] = value.clone();
        }
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    pub fn process_id(&self) -> u32 {
        self.child.id()
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.to_owned() } else { self.sandbox.uri(name) }
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.child.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request without waiting, and returns its id.
    pub fn send_request(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        let id = self.last_id;
        let request = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        self.send_body(&request.to_string());
        id
    }

    /// Returns the first unread message that is `wanted`. The server's requests all succeed.
    #[track_caller]
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            let message = match self.incoming.recv_timeout(TIMEOUT) {
                Ok(message) => message,
                Err(cause) => panic!("{cause}; unread: {:#?}", self.unread),
            };
            if message.get("method").is_some() && message.get("id").is_some() {
                self.respond_with_success(&message);
            }
            if wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    fn respond_with_success(&mut self, request: &Value) {
        let result = match request["method"].as_str() {
            Some("window/showDocument") => json!({"success": true}),
            _ => Value::Null,
        };
        let response = json!({"jsonrpc": "2.0", "id": request["id"], "result": result});
        self.send_body(&response.to_string());
    }

    /// Returns the messages that arrived while waiting for others.
    pub fn take_unread(&mut self) -> Vec<Value> {
        self.unread.drain(..).collect()
    }

    /// Returns the whole response, with its result or error.
    #[track_caller]
    pub fn response(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    /// Sends a request that must succeed, and returns its result.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send_request(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    /// Sends the request `textDocument/METHOD` for a document, and returns its result.
    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        self.request(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub fn ask_at(&mut self, method: &str, name: &str, position: Value) -> Value {
        self.ask(method, name, json!({"position": position}))
    }

    /// Returns the hover's Markdown, or an empty string.
    #[track_caller]
    pub fn hover(&mut self, name: &str, position: Value) -> String {
        self.ask_at("hover", name, position)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    #[track_caller]
    pub fn actions(&mut self, name: &str, range: Value) -> Vec<Value> {
        let params = json!({"range": range, "context": {"diagnostics": []}});
        serde_json::from_value(self.ask("codeAction", name, params)).unwrap()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "", text);
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        self.version += 1;
        let document = json!({"uri": self.uri(name), "languageId": language, "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Replaces `range`, or the whole text if `range` is null.
    pub fn edit(&mut self, name: &str, range: Value, text: &str) {
        self.version += 1;
        let document = json!({"uri": self.uri(name), "version": self.version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [{"range": range, "text": text}]}),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// Returns the parameters of the document's first unread `publishDiagnostics` that is `wanted`.
    #[track_caller]
    pub fn published(&mut self, name: &str, wanted: impl Fn(&Value) -> bool) -> Value {
        let uri = self.uri(name);
        let mut notification = self.wait_for(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && wanted(&message["params"])
        });
        notification["params"].take()
    }

    /// Returns the diagnostics that are pushed for the text that was sent last.
    #[track_caller]
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let version = self.version;
        let mut params = self.published(name, |params| params["version"] == version);
        serde_json::from_value(params["diagnostics"].take()).unwrap()
    }

    pub fn close_input(&mut self) {
        self.child.stdin.take();
    }

    /// Waits for the server to exit by itself, and returns its exit status.
    pub fn exit_status(&mut self) -> Option<i32> {
        loop {
            match self.incoming.recv_timeout(TIMEOUT) {
                Ok(message) => self.unread.push_back(message),
                Err(RecvTimeoutError::Disconnected) => return self.child.wait().unwrap().code(),
                Err(RecvTimeoutError::Timeout) => panic!("the server is still running"),
            }
        }
    }
}

impl Drop for Client<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
