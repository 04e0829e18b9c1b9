//! The language server. It only translates: the features themselves are in `offside-ide`.

mod backend;
mod capabilities;
mod commands;
mod convert;
mod diagnostics;
mod framing;
mod job;
mod positions;
mod samples;
mod spelling;
mod state;
mod symbols;
mod transport;
mod watch;

use std::sync::Arc;

use tower_lsp::{Client, LspService};

use crate::cli::Status;
use crate::workspace::SampleCache;

/// Cheap to clone: tasks take one with them.
#[derive(Clone)]
struct Server {
    client: Client,
    state: Arc<state::Shared>,
    samples: Arc<SampleCache>,
}

/// Serves on standard input and output until the client says `exit` or goes away.
pub(crate) fn serve() -> std::io::Result<Status> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(crate::STACK_SIZE)
        .build()?;
    let (service, socket) = LspService::build(|client| Server {
        client,
        state: Arc::default(),
        samples: Arc::default(),
    })
    .custom_method("offside/preview", Server::preview)
    .finish();
    let status = runtime.block_on(transport::run(service, socket));
    // A search that is still running must not keep the process alive.
    runtime.shutdown_background();
    Ok(status)
}
