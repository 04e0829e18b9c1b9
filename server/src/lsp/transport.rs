//! Carries messages between the standard streams and tower-lsp's service.
//!
//! tower-lsp's own loop ends at the first malformed message, lingers after `exit`, lets only four
//! requests run at once, and dies with a handler's panic.

use std::io::{BufReader, stdin, stdout};
use std::panic::AssertUnwindSafe;
use std::task::Poll;

use futures_util::{FutureExt, SinkExt, StreamExt, poll};
use serde::Serialize;
use serde_json::{Value, json};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tower::{Service, ServiceExt};
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LspService};

use super::spelling::Spellings;
use super::{Server, framing};
use crate::cli::Status;

enum Event {
    Received(Result<Value, String>),
    Send(Value),
    ClientGone,
}

#[derive(Clone)]
struct Events(UnboundedSender<Event>);

impl Events {
    fn post(&self, event: Event) {
        // The loop has ended, and the process is about to.
        let _ = self.0.send(event);
    }

    fn send(&self, message: impl Serialize) {
        if let Ok(message) = serde_json::to_value(message) {
            self.post(Event::Send(message));
        }
    }

    fn refuse(&self, id: Id, error: Error, cause: &str) {
        self.send(Response::from_error(
            id,
            Error { message: format!("{}: {cause}", error.message).into(), ..error },
        ));
    }
}

pub(super) async fn run(mut service: LspService<Server>, socket: ClientSocket) -> Status {
    let (sender, mut queue) = unbounded_channel();
    let events = Events(sender);
    let (mut outgoing, mut answers) = socket.split();
    tokio::spawn({
        let events = events.clone();
        async move {
            while let Some(request) = outgoing.next().await {
                events.send(request);
            }
        }
    });
    std::thread::spawn({
        let events = events.clone();
        move || {
            let mut input = BufReader::with_capacity(1 << 16, stdin());
            while let Some(message) = framing::read(&mut input) {
                events.post(Event::Received(message));
            }
            events.post(Event::ClientGone);
        }
    });

    let (mut spellings, mut status) = (Spellings::default(), Status::Findings);
    while let Some(event) = queue.recv().await {
        let mut message = match event {
            Event::Received(Ok(message)) => message,
            Event::Received(Err(cause)) => {
                events.refuse(Id::Null, Error::parse_error(), &cause);
                continue;
            }
            Event::Send(mut message) => {
                spellings.restore(&mut message);
                if framing::write(&mut stdout().lock(), &message).is_err() {
                    return status;
                }
                continue;
            }
            Event::ClientGone => break,
        };
        spellings.note(&message);
        match message["method"].as_str() {
            Some("exit") => break,
            Some("shutdown") => status = Status::Fine,
            Some("initialize") => {
                watch_client(&message["params"]["processId"], &events);
                super::capabilities::mend_initialize(&mut message);
            }
            None if message.get("result").or(message.get("error")).is_some() => {
                if let Ok(response) = serde_json::from_value::<Response>(message) {
                    let _ = answers.send(response).await;
                }
                continue;
            }
            _ => {}
        }
        // tower-lsp refuses a method without parameters when it is given empty ones.
        if message["method"] == "shutdown" || message.get("params") == Some(&json!(null)) {
            message.as_object_mut().map(|fields| fields.remove("params"));
        }
        call(&mut service, message, &events).await;
    }
    // What is answered already must not be lost to an `exit` that came in the same write.
    while let Ok(event) = queue.try_recv() {
        if let Event::Send(mut message) = event {
            spellings.restore(&mut message);
            let _ = framing::write(&mut stdout().lock(), &message);
        }
    }
    status
}

async fn call(service: &mut LspService<Server>, message: Value, events: &Events) {
    let id: Option<Id> = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let request: Request = match serde_json::from_value(message) {
        Ok(request) => request,
        Err(cause) => {
            return events.refuse(
                id.unwrap_or(Id::Null),
                Error::invalid_request(),
                &cause.to_string(),
            );
        }
    };
    let Ok(service) = service.ready().await else { return };
    let (handled, events) =
        (AssertUnwindSafe(service.call(request)).catch_unwind(), events.clone());
    let mut answered = Box::pin(async move {
        match (handled.await, id) {
            (Ok(Ok(Some(response))), _) => events.send(response),
            // tower-lsp leaves an unknown `$/` request without the answer that the protocol demands.
            (Ok(_), Some(id)) => events.refuse(id, Error::method_not_found(), "not supported"),
            (Err(_), Some(id)) => {
                events.refuse(id, Error::internal_error(), "see the server's log")
            }
            (_, None) => {}
        }
    });
    // A handler runs to its first wait before the next message is looked at, so edits keep order.
    if poll!(&mut answered) == Poll::Pending {
        tokio::spawn(answered);
    }
}

/// Ends the server when the editor's process does, even if another holds the pipes open.
#[cfg(unix)]
fn watch_client(process_id: &Value, events: &Events) {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let pid = process_id
        .as_i64()
        .and_then(|id| i32::try_from(id).ok())
        .filter(|&id| id > 0)
        .and_then(Pid::from_raw);
    let is_gone = |pid| test_kill_process(pid) == Err(Errno::SRCH);
    // An editor in another container has an id that means nothing here.
    let Some(pid) = pid.filter(|&pid| !is_gone(pid)) else { return };
    let events = events.clone();
    tokio::spawn(async move {
        while !is_gone(pid) {
            tokio::time::sleep(std::time::Duration::from_millis(500)).await;
        }
        events.post(Event::ClientGone);
    });
}

#[cfg(not(unix))]
fn watch_client(_process_id: &Value, _events: &Events) {}
