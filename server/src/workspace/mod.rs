//! File system access that the commands and the server share.

mod buffers;
mod files;
mod paths;
mod project;
mod samples;
pub(crate) mod text;
mod walk;

pub(crate) use buffers::{Buffer, Buffers, FileStamp, NoBuffers};
pub(crate) use files::WorkspaceFiles;
pub(crate) use offside_text::paths::normalize;
pub(crate) use paths::display_path;
pub(crate) use project::{Project, SettingsFile};
pub(crate) use samples::SampleCache;
pub(crate) use walk::source_files;
