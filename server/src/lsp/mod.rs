//! The language server. It only translates: the features themselves are in `offside-ide`.
//!
//! `transport` reads each message and calls its handler in `backend`. A notification updates
//! `state` on the protocol thread. A request runs as a `job` on another thread, and `convert` turns
//! its result into the protocol's types. Each Yesod project has an `indexer` thread, from which jobs
//! get snapshots.

mod backend;
mod capabilities;
mod commands;
mod convert;
mod diagnostics;
mod document;
mod file_renames;
mod findings;
mod framing;
mod handlers;
mod indexer;
mod job;
mod positions;
mod preview;
mod progress;
mod projects;
mod samples;
mod state;
mod symbols;
#[cfg(test)]
mod tests;
mod transport;
mod uris;
mod watch;
mod workspace_diagnostics;

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex};

use tower_lsp::{Client, LspService};

use self::state::SharedState;
use self::symbols::SymbolCache;
pub(crate) use self::transport::Exit;
use self::workspace_diagnostics::WorkspaceChecks;
use crate::workspace::SampleCache;

/// Cheap to clone, so that each task can own one.
#[derive(Clone)]
struct Server {
    client: Client,
    state: Arc<SharedState>,
    samples: Arc<SampleCache>,
    /// Unlike `state`, these two are locked for long, and never on the protocol thread.
    symbols: Arc<Mutex<SymbolCache>>,
    workspace_checks: Arc<Mutex<WorkspaceChecks>>,
}

impl Server {
    fn new(client: Client) -> Server {
        Server {
            client,
            state: Arc::default(),
            samples: Arc::default(),
            symbols: Arc::default(),
            workspace_checks: Arc::default(),
        }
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
