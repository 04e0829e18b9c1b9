//! Reads and writes text files, and words the errors.

use std::fmt::Display;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::Path;

use offside_ide::settings::Settings;
use offside_ide::{FileError, ReadError};
use offside_text::display::printable;
use offside_text::encoding::{self, DecodeError, DecodeErrorKind, FileEncoding};
use offside_text::position::{Location, Points};

use super::{Buffers, display_path};

/// A limit on a file's size, with the key in `offside.toml` that sets it.
#[derive(Clone, Copy)]
pub(crate) struct SizeLimit {
    bytes: u64,
    key: &'static str,
}

impl SizeLimit {
    pub(crate) fn for_source(settings: &Settings) -> SizeLimit {
        SizeLimit { bytes: settings.limits.file_size, key: "file-size" }
    }

    pub(crate) fn for_sample_in_editor(settings: &Settings) -> SizeLimit {
        SizeLimit { bytes: settings.limits.sample_size, key: "sample-size" }
    }

    pub(crate) fn for_sample_in_command(settings: &Settings) -> SizeLimit {
        SizeLimit { bytes: settings.limits.match_sample_size, key: "match-sample-size" }
    }

    pub(super) fn check(self, path: &Path, len: u64) -> Result<(), FileError> {
        let SizeLimit { bytes, key } = self;
        if len <= bytes {
            return Ok(());
        }
        let cause =
            format!("larger than the limit of {bytes} bytes (`limits.{key}` in offside.toml)");
        Err(error(path, cause))
    }
}

/// Returns an error about the file as a whole.
pub(crate) fn error(path: &Path, cause: impl Display) -> FileError {
    FileError { message: format!("{}: {cause}", display_path(path)), location: None }
}

/// Returns an error at `range` of the file's `text`.
pub(crate) fn error_at(path: &Path, text: &str, range: Range<usize>, cause: &str) -> FileError {
    located_error(Points::new(text).location(path, range), cause).into()
}

fn located_error(location: Location, cause: &str) -> ReadError {
    ReadError::invalid(display_path(&location.path), location, cause)
}

fn read_error(path: &Path, cause: &io::Error) -> FileError {
    match cause.kind() {
        io::ErrorKind::NotFound => error(path, "no such file"),
        kind => error(path, format!("cannot be read: {kind}")),
    }
}

pub(crate) fn write_error(path: &Path, cause: impl Display) -> FileError {
    error(path, format!("cannot be written: {cause}"))
}

fn decode_error(path: &Path, cause: &DecodeError) -> ReadError {
    let location = Location { path: path.to_owned(), start: cause.start, end: cause.end };
    match cause.kind {
        DecodeErrorKind::InvalidUtf8(_) => {
            let advice =
                "the file seems to be in a legacy encoding such as Windows-1252; save it as UTF-8";
            located_error(location, &format!("{cause}: {advice}"))
        }
        DecodeErrorKind::InvalidSequence(_) => located_error(location, &cause.to_string()),
        // Without a location, the file counts as unreadable rather than as ill-formed.
        DecodeErrorKind::UnknownEncoding(_) => {
            let message = located_error(location, &printable(&cause.to_string())).to_string();
            ReadError::Unreadable { message }
        }
    }
}

/// Reads and decodes a file.
pub(crate) fn read(path: &Path, limit: SizeLimit) -> Result<String, FileError> {
    let (text, _) = decode(path, read_bytes(path, limit)?)?;
    Ok(text)
}

/// Returns the text of the file's buffer, or else reads it. Unlike [`read`], this never opens a pipe
/// or a device, which can block forever.
pub(crate) fn read_buffer_or_file(
    path: &Path,
    buffers: &dyn Buffers,
    limit: SizeLimit,
) -> Result<String, FileError> {
    if let Some(buffer) = buffers.get(path) {
        limit.check(path, buffer.text.len_bytes() as u64)?;
        return Ok(buffer.text.to_string());
    }
    if !path.is_file() {
        return Err(error(path, "not a regular file"));
    }
    read(path, limit)
}

pub(crate) fn read_bytes(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, FileError> {
    let file = File::open(path).map_err(|cause| read_error(path, &cause))?;
    let len = file.metadata().map_or(0, |metadata| metadata.len());
    limit.check(path, len)?;
    read_stream(file, path, len, limit)
}

/// Reads to the end, but no further than the limit: the file may grow, or be a pipe.
pub(crate) fn read_stream(
    stream: impl Read,
    path: &Path,
    expected_len: u64,
    limit: SizeLimit,
) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    bytes
        .try_reserve_exact(expected_len as usize)
        .map_err(|_| error(path, "does not fit in memory"))?;
    stream
        .take(limit.bytes.saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(|cause| read_error(path, &cause))?;
    limit.check(path, bytes.len() as u64)?;
    Ok(bytes)
}

/// Returns the text without its byte-order mark, and how it was stored. Errors name `path`.
pub(crate) fn decode(path: &Path, bytes: Vec<u8>) -> Result<(String, FileEncoding), ReadError> {
    encoding::decode(bytes).map_err(|cause| decode_error(path, &cause))
}

/// Replaces the file in one step, so that an interruption leaves either the old or the new content.
///
/// A symbolic link stays a link, and the file keeps its mode.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&target).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let folder = target.parent().unwrap_or(&target);
    // `create_new` gives the file the usual mode, where `tempfile` would make it private.
    let mut file = tempfile::Builder::new()
        .prefix(".offside-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        copy_owner_and_mode(&old, file.as_file())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_data()?;
    file.persist(&target).map_err(|failure| failure.error)?;
    tracing::debug!(?path, bytes = bytes.len(), "wrote a file");
    Ok(())
}

fn copy_owner_and_mode(from: &Metadata, to: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only the superuser can change the owner. Anyone else becomes the file's owner.
        let _ = fchown(to, Some(from.uid()), Some(from.gid()));
    }
    to.set_permissions(from.permissions())
}
