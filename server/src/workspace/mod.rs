//! File system access that the commands and the server share.

mod access;
mod buffers;
mod config;
mod files;
mod parallel;
mod paths;
pub(crate) mod project;
mod samples;
pub(crate) mod text;
mod walk;

pub(crate) use access::Access;
pub(crate) use buffers::{Buffer, Buffers, FileStamp, NoBuffers};
pub(crate) use config::{Config, ConfigCache, SettingsFile};
pub(crate) use files::WorkspaceFiles;
pub(crate) use offside_text::paths::normalize;
pub(crate) use parallel::map_in_parallel;
pub(crate) use paths::{absolute, display_path, relative_to};
pub(crate) use samples::SampleCache;
pub(crate) use walk::source_files;
