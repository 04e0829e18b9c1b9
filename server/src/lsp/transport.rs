//! Carries messages between the client's streams and tower-lsp's service.
//!
//! tower-lsp's own loop stops at the first malformed message, lingers after `exit`, runs only four
//! requests at once, and dies when a handler panics.

use std::io::{self, BufReader, Read, Write};
use std::panic::AssertUnwindSafe;
use std::time::Instant;

use futures_util::{FutureExt, SinkExt, Stream, StreamExt, poll};
use offside_text::display::truncate_output;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tower::{Service, ServiceExt};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::{ClientSocket, ExitedError, LspService};
use tracing::{Instrument, Span};

use super::framing::{self, FramingError};
use super::job::panic_error;
use super::uris::UriSpellings;
use super::{Server, capabilities};

const INPUT_BUFFER_SIZE: usize = 64 << 10;
/// How much of each message is logged at the `trace` level.
const MAX_LOGGED_CHARS: usize = 2000;

/// How the session ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    AfterShutdown,
    WithoutShutdown,
}

enum Event {
    Received(Value),
    ReceivedMalformed(FramingError),
    Send(Value),
    ClientGone,
}

/// Posts events to the main loop, from any thread or task.
#[derive(Clone)]
struct EventSender(UnboundedSender<Event>);

impl EventSender {
    fn post(&self, event: Event) {
        // This fails only when the loop has ended, and the process is about to.
        let _ = self.0.send(event);
    }

    fn send(&self, message: impl Serialize) {
        match serde_json::to_value(message) {
            Ok(message) => self.post(Event::Send(message)),
            Err(cause) => tracing::error!("cannot serialize a message: {cause}"),
        }
    }

    fn reject_malformed(&self, id: Id, error: Error, cause: impl std::fmt::Display) {
        tracing::warn!("received a malformed message: {cause}");
        self.send(Response::from_error(id, with_cause(error, cause)));
    }
}

fn with_cause(error: Error, cause: impl std::fmt::Display) -> Error {
    Error { message: format!("{}: {cause}", error.message).into(), ..error }
}

pub(super) async fn run(
    mut service: LspService<Server>,
    socket: ClientSocket,
    input: impl Read + Send + 'static,
    mut output: impl Write,
) -> Exit {
    let (sender, mut queue) = unbounded_channel();
    let events = EventSender(sender);
    let (server_requests, mut client_responses) = socket.split();
    tokio::spawn(forward_to_client(server_requests, events.clone()));
    spawn_reader(input, events.clone());

    let mut spellings = UriSpellings::default();
    let mut exit = Exit::WithoutShutdown;
    while let Some(event) = queue.recv().await {
        let mut message = match event {
            Event::Received(message) => message,
            Event::ReceivedMalformed(cause) => {
                events.reject_malformed(Id::Null, Error::parse_error(), cause);
                continue;
            }
            Event::Send(message) => {
                if let Err(cause) = write(&mut output, message, &spellings) {
                    tracing::info!("cannot write to the client: {cause}");
                    return exit;
                }
                continue;
            }
            Event::ClientGone => break,
        };
        tracing::trace!("received {}", truncated(&message));
        spellings.record(&message);
        match message["method"].as_str() {
            Some("exit") => break,
            Some("shutdown") => exit = Exit::AfterShutdown,
            Some("initialize") => {
                watch_client_process(&message["params"]["processId"], &events);
                capabilities::rename_diagnostics_capability(&mut message);
            }
            None if is_response(&message) => {
                match serde_json::from_value::<Response>(message) {
                    Ok(response) => _ = client_responses.send(response).await,
                    Err(cause) => tracing::warn!("received a malformed response: {cause}"),
                }
                continue;
            }
            _ => {}
        }
        dispatch(&mut service, message, &events).await;
    }

    // Responses that are ready must not be lost to an `exit` that arrived in the same write.
    while let Ok(event) = queue.try_recv() {
        if let Event::Send(message) = event {
            let _ = write(&mut output, message, &spellings);
        }
    }
    exit
}

async fn forward_to_client(mut requests: impl Stream<Item = Request> + Unpin, events: EventSender) {
    while let Some(request) = requests.next().await {
        events.send(request);
    }
}

fn spawn_reader(input: impl Read + Send + 'static, events: EventSender) {
    std::thread::spawn(move || {
        let mut input = BufReader::with_capacity(INPUT_BUFFER_SIZE, input);
        while let Some(message) = framing::read(&mut input) {
            events.post(match message {
                Ok(message) => Event::Received(message),
                Err(cause) => Event::ReceivedMalformed(cause),
            });
        }
        tracing::info!("the client closed the input");
        events.post(Event::ClientGone);
    });
}

fn write(output: &mut impl Write, mut message: Value, spellings: &UriSpellings) -> io::Result<()> {
    spellings.restore(&mut message);
    tracing::trace!("sending {}", truncated(&message));
    framing::write(output, &message)
}

fn truncated(message: &Value) -> String {
    truncate_output(MAX_LOGGED_CHARS, |out| write!(out, "{message}"))
}

fn is_response(message: &Value) -> bool {
    message.get("result").is_some() || message.get("error").is_some()
}

/// Starts the handler of a request or notification.
async fn dispatch(service: &mut LspService<Server>, mut message: Value, events: &EventSender) {
    remove_empty_params(&mut message);
    let span = message_span(&message);
    let id = message.get("id").and_then(|id| Id::deserialize(id).ok());
    let request: Request = match serde_json::from_value(message) {
        Ok(request) => request,
        Err(cause) => {
            let _entered = span.enter();
            events.reject_malformed(id.unwrap_or(Id::Null), Error::invalid_request(), cause);
            return;
        }
    };
    let Ok(service) = service.ready().await else { return };
    let handler = service.call(request);
    let mut task = Box::pin(respond(handler, id, events.clone()).instrument(span));
    // A handler runs to its first `await` before the next message is read, so edits stay in order.
    if poll!(&mut task).is_pending() {
        tokio::spawn(task);
    }
}

/// tower-lsp rejects empty parameters for a method that takes none.
fn remove_empty_params(message: &mut Value) {
    let is_empty = message["method"] == "shutdown" || message["params"].is_null();
    if is_empty && let Value::Object(fields) = message {
        fields.remove("params");
    }
}

/// Returns the span that names the message in the log. It has the level of a panic, which must name
/// the request.
fn message_span(message: &Value) -> Span {
    tracing::error_span!(
        "message",
        method = message["method"].as_str().map(tracing::field::display),
        id = message.get("id").map(tracing::field::display),
        uri = message["params"]["textDocument"]["uri"].as_str().map(tracing::field::display),
    )
}

/// Runs the handler, and sends exactly one response if the message has an id.
async fn respond(
    handler: impl Future<Output = Result<Option<Response>, ExitedError>>,
    id: Option<Id>,
    events: EventSender,
) {
    let started = Instant::now();
    let response = match AssertUnwindSafe(handler).catch_unwind().await {
        Ok(Ok(Some(response))) => Some(response),
        // tower-lsp does not respond to an unknown `$/` request, although the protocol requires it.
        Ok(_) => id.map(|id| {
            Response::from_error(id, with_cause(Error::method_not_found(), "not supported"))
        }),
        Err(_) => id.map(|id| Response::from_error(id, panic_error())),
    };
    log_outcome(response.as_ref().and_then(Response::error), started);
    if let Some(response) = response {
        events.send(response);
    }
}

fn log_outcome(error: Option<&Error>, started: Instant) {
    let duration = started.elapsed();
    let Some(error) = error else {
        tracing::debug!(?duration, "handled");
        return;
    };
    match error.code {
        ErrorCode::RequestCancelled => tracing::debug!(?duration, "cancelled by the client"),
        ErrorCode::ContentModified => tracing::debug!(?duration, "cancelled by a change"),
        ErrorCode::InternalError => tracing::error!(?duration, "failed: {}", error.message),
        // This is no warning, because it includes the user's mistakes, such as an invalid new name.
        _ => tracing::info!(?duration, "rejected: {}", error.message),
    }
}

/// Stops the server when the editor's process ends, even if another process keeps the pipes open.
#[cfg(unix)]
fn watch_client_process(process_id: &Value, events: &EventSender) {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    const POLL_INTERVAL: std::time::Duration = std::time::Duration::from_millis(500);

    fn has_ended(pid: Pid) -> bool {
        test_kill_process(pid) == Err(Errno::SRCH)
    }

    let Ok(raw_pid @ 1..) = i32::deserialize(process_id) else { return };
    let Some(pid) = Pid::from_raw(raw_pid) else { return };
    // The id of an editor in another container means nothing here.
    if has_ended(pid) {
        return;
    }
    let events = events.clone();
    tokio::spawn(async move {
        while !has_ended(pid) {
            tokio::time::sleep(POLL_INTERVAL).await;
        }
        tracing::info!("the client's process ended");
        events.post(Event::ClientGone);
    });
}

#[cfg(not(unix))]
fn watch_client_process(_process_id: &Value, _events: &EventSender) {}
