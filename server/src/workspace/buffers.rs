//! An editor's unsaved text, and stamps that tell when a file has changed.

use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use offside_ide::Document;
use ropey::Rope;

/// The text of a file that is open in the editor.
pub(crate) struct Buffer {
    pub text: Rope,
    /// Counts the edits to all buffers, so it never repeats.
    pub revision: u64,
}

/// What an editor adds to the files on disk. The defaults are those of the command line.
pub(crate) trait Buffers: Sync {
    fn get(&self, _path: &Path) -> Option<Buffer> {
        None
    }

    /// Returns the paths of all open files.
    fn paths(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Records that the result being computed depends on this state of the file.
    fn depend_on(&self, _path: &Path, _stamp: FileStamp) {}

    /// Returns the open programs that use the file as a sample.
    fn users_of_sample(&self, _path: &Path) -> Vec<Document> {
        Vec::new()
    }

    fn is_cancelled(&self) -> bool {
        false
    }
}

pub(crate) struct NoBuffers;

impl Buffers for NoBuffers {}

/// Identifies one state of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileStamp {
    Missing,
    Disk { modified: Option<SystemTime>, len: u64, inode: u64 },
    Buffer { revision: u64 },
}

impl FileStamp {
    pub(crate) fn of(path: &Path, buffers: &dyn Buffers) -> FileStamp {
        if let Some(buffer) = buffers.get(path) {
            return FileStamp::Buffer { revision: buffer.revision };
        }
        FileStamp::on_disk(path)
    }

    pub(crate) fn on_disk(path: &Path) -> FileStamp {
        let Ok(metadata) = std::fs::metadata(path) else { return FileStamp::Missing };
        FileStamp::Disk {
            modified: metadata.modified().ok(),
            len: metadata.len(),
            inode: inode(&metadata),
        }
    }
}

#[cfg(unix)]
fn inode(metadata: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(metadata)
}

#[cfg(not(unix))]
fn inode(_metadata: &Metadata) -> u64 {
    0
}
