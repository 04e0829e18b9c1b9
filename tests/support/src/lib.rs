//! Drives the real binaries, as a shell or an editor would.

mod client;
mod positions;
mod sandbox;

pub use client::Client;
pub use positions::{apply_edits, position_of, range_of};
pub use sandbox::{Run, Sandbox};

/// Creates a [`Sandbox`] with these files, for the `offside` that was built for the calling test.
#[macro_export]
macro_rules! sandbox {
    ($($name:expr => $content:expr),* $(,)?) => {{
        let sandbox = $crate::Sandbox::new(env!("CARGO_BIN_EXE_offside"));
        $(sandbox.write($name, $content);)*
        sandbox
    }};
}

/// Resolves a path that is relative to the repository's root.
pub fn repository(path: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
