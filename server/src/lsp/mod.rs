//! The language server. It only translates: the features themselves are in `offside-ide`.
//!
//! `transport` reads each message and calls its handler in `backend`. A notification updates
//! `state` on the protocol thread. A request runs as a `job` on another thread, and `convert` turns
//! its result into the protocol's types.

mod backend;
mod capabilities;
mod commands;
mod convert;
mod diagnostics;
mod document;
mod framing;
mod handlers;
mod job;
mod positions;
mod preview;
mod progress;
mod samples;
mod state;
mod symbols;
#[cfg(test)]
mod tests;
mod transport;
mod uris;
mod watch;

use std::io::{self, Read, Write};
use std::sync::Arc;

use tower_lsp::{Client, LspService};

use self::state::SharedState;
pub(crate) use self::transport::Exit;
use crate::workspace::SampleCache;

/// Cheap to clone, so that each task can own one.
#[derive(Clone)]
struct Server {
    client: Client,
    state: Arc<SharedState>,
    samples: Arc<SampleCache>,
}

impl Server {
    fn new(client: Client) -> Server {
        Server { client, state: Arc::default(), samples: Arc::default() }
    }
}

/// Serves until the client sends `exit` or goes away.
pub(crate) fn serve(input: impl Read + Send + 'static, output: impl Write) -> io::Result<Exit> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(crate::STACK_SIZE)
        .build()?;
    let builder = LspService::build(Server::new).custom_method("offside/preview", Server::preview);
    #[cfg(test)]
    let builder = tests::add_panicking_methods(builder);
    let (service, socket) = builder.finish();
    let exit = runtime.block_on(transport::run(service, socket, input, output));
    // A search that is still running must not keep the process alive.
    runtime.shutdown_background();
    tracing::info!(?exit, "the server stopped");
    Ok(exit)
}
