//! Drives the real binaries, as a shell or an editor would.

mod client;
mod sandbox;

pub use client::{Client, apply_edits, position_of, range_of};
pub use sandbox::{Run, Sandbox};

/// A [`Sandbox`] for the `offside` that the calling test was built with.
#[macro_export]
macro_rules! sandbox {
    ($($name:expr => $content:expr),* $(,)?) => {{
        let sandbox = $crate::Sandbox::new(env!("CARGO_BIN_EXE_offside"));
        $(sandbox.write($name, $content);)*
        sandbox
    }};
}

/// A path in the repository.
pub fn repository(path: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
