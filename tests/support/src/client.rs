//! A small LSP client.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::Sandbox;

/// Only keeps a broken server from hanging the tests; nothing is measured by it.
const PATIENCE: Duration = Duration::from_secs(120);

/// Documents are named by their path in the sandbox, or by a URI.
pub struct Client<'a> {
    sandbox: &'a Sandbox,
    child: Child,
    incoming: Receiver<Value>,
    unread: VecDeque<Value>,
    last_id: u64,
    /// The version of the last text that was sent, for whichever document.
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

impl<'a> Client<'a> {
    pub fn start(sandbox: &'a Sandbox, mut command: Command) -> Client<'a> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, incoming)) =
            (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output))
                .try_for_each(|message| sender.send(message))
        });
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

    pub fn initialize(&mut self, params: Value) {
        let mut all =
            json!({"processId": null, "rootUri": self.sandbox.uri(""), "capabilities": {}});
        params.as_object().unwrap().iter().for_each(|(key, value)| all[key] = value.clone());
        self.capabilities = self.request("initialize", all)["capabilities"].take();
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

    /// Sends a request without waiting, and gives its id.
    pub fn send_request(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send_body(
            &json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params})
                .to_string(),
        );
        self.last_id
    }

    /// The first unread message that is `wanted`. The server's requests are all granted.
    #[track_caller]
    pub fn wait_for(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            let message = match self.incoming.recv_timeout(PATIENCE) {
                Ok(message) => message,
                Err(cause) => panic!("{cause}; unread: {:#?}", self.unread),
            };
            if message.get("method").is_some() && message.get("id").is_some() {
                let result = if message["method"] == "window/showDocument" {
                    json!({"success": true})
                } else {
                    Value::Null
                };
                self.send_body(
                    &json!({"jsonrpc": "2.0", "id": message["id"], "result": result}).to_string(),
                );
            }
            if wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    /// The messages that came while others were waited for.
    pub fn take_unread(&mut self) -> Vec<Value> {
        self.unread.drain(..).collect()
    }

    /// The whole response, with its result or error.
    #[track_caller]
    pub fn response(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send_request(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    /// Asks `textDocument/METHOD` about a document.
    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        self.request(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub fn ask_at(&mut self, method: &str, name: &str, position: Value) -> Value {
        self.ask(method, name, json!({"position": position}))
    }

    /// The hover's Markdown, or nothing.
    #[track_caller]
    pub fn hover(&mut self, name: &str, position: Value) -> String {
        self.ask_at("hover", name, position)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    #[track_caller]
    pub fn actions(&mut self, name: &str, range: Value) -> Vec<Value> {
        serde_json::from_value(self.ask(
            "codeAction",
            name,
            json!({"range": range, "context": {"diagnostics": []}}),
        ))
        .unwrap()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "", text);
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        self.version += 1;
        let document = json!({"uri": self.uri(name), "languageId": language, "version": self.version, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    /// Replaces `range`, or with null the whole text.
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

    /// The parameters of the first unread publication for the document that are `wanted`.
    #[track_caller]
    pub fn published(&mut self, name: &str, wanted: impl Fn(&Value) -> bool) -> Value {
        let uri = self.uri(name);
        let is_it = |message: &Value| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && wanted(&message["params"])
        };
        self.wait_for(is_it)["params"].take()
    }

    /// The diagnostics that are pushed for the text that was sent last.
    #[track_caller]
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let version = self.version;
        serde_json::from_value(
            self.published(name, |params| params["version"] == version)["diagnostics"].take(),
        )
        .unwrap()
    }

    pub fn close_input(&mut self) {
        self.child.stdin.take();
    }

    /// Waits for the server to end by itself, and gives its exit status.
    pub fn exit_status(&mut self) -> Option<i32> {
        loop {
            match self.incoming.recv_timeout(PATIENCE) {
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

fn position(text: &str, offset: usize) -> Value {
    let line = &text[text[..offset].rfind('\n').map_or(0, |line_break| line_break + 1)..offset];
    json!({"line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count()})
}

/// Where `needle` first starts, in UTF-16 units.
#[track_caller]
pub fn position_of(text: &str, needle: &str) -> Value {
    range_of(text, needle)["start"].take()
}

#[track_caller]
pub fn range_of(text: &str, needle: &str) -> Value {
    let start = text.find(needle).unwrap();
    json!({"start": position(text, start), "end": position(text, start + needle.len())})
}

/// `text` after a list of the protocol's text edits, in UTF-16 units.
pub fn apply_edits(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let [line, units] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        start
            + String::from_utf16(&text[start..].encode_utf16().take(units).collect::<Vec<_>>())
                .unwrap()
                .len()
    };
    let mut edits: Vec<_> = edits.as_array().unwrap().iter().collect();
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    let mut result = text.to_owned();
    for edit in edits.into_iter().rev() {
        result.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    result
}
