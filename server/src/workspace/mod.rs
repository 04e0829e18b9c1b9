//! The file system, as the commands and the server both use it.

mod files;
mod project;
mod samples;
pub(crate) mod text;
mod walk;

use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

pub(crate) use files::{Buffers, NoBuffers, Reader};
pub(crate) use project::Project;
pub(crate) use samples::SampleCache;
pub(crate) use walk::source_files;

/// Tells one state of a file from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stamp {
    Missing,
    Disk {
        modified: Option<SystemTime>,
        len: u64,
        inode: u64,
    },
    /// Counts the edits to all buffers, so it never repeats.
    Buffer(u64),
}

impl Stamp {
    pub(crate) fn of(path: &Path, buffers: &dyn Buffers) -> Stamp {
        if let Some((_, revision)) = buffers.get(path) {
            return Stamp::Buffer(revision);
        }
        std::fs::metadata(path).map_or(Stamp::Missing, |metadata| {
            #[cfg(unix)]
            let inode = std::os::unix::fs::MetadataExt::ino(&metadata);
            #[cfg(not(unix))]
            let inode = 0;
            Stamp::Disk { modified: metadata.modified().ok(), len: metadata.len(), inode }
        })
    }
}

/// `path` without `.` and `..`, as far as that can be done without asking the file system.
pub(crate) fn normalize(path: &Path) -> PathBuf {
    let mut clean = PathBuf::new();
    for component in path.components() {
        match (component, clean.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = clean.pop(),
            _ => clean.push(component),
        }
    }
    clean
}

/// A path as messages show it: a name cannot bring escape codes to the terminal.
pub(crate) fn shown(path: &Path) -> String {
    offside_query::printable(&path.to_string_lossy())
}
