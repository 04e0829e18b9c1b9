//! Reading a text file as people save it, and writing it back the same way.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use offside_ide::{FileError, Points};

use super::shown;

/// A cap on a file's size, with the key in `offside.toml` that sets it.
#[derive(Clone, Copy)]
pub(crate) struct SizeLimit {
    pub bytes: u64,
    pub setting: &'static str,
}

impl SizeLimit {
    pub(crate) fn for_source(settings: &offside_ide::settings::Settings) -> SizeLimit {
        SizeLimit { bytes: settings.limits.file_size, setting: "file-size" }
    }

    pub(crate) fn check(self, path: &Path, len: u64) -> Result<(), FileError> {
        if len <= self.bytes {
            return Ok(());
        }
        let (bytes, setting) = (self.bytes, self.setting);
        Err(error(
            path,
            format!("larger than the limit of {bytes} bytes (`limits.{setting}` in offside.toml)"),
        ))
    }
}

pub(crate) fn error(path: &Path, cause: impl std::fmt::Display) -> FileError {
    FileError { message: format!("{}: {cause}", shown(path)), location: None }
}

pub(crate) fn io_error(path: &Path, cause: &io::Error) -> FileError {
    match cause.kind() {
        io::ErrorKind::NotFound => error(path, "no such file"),
        kind => error(path, format!("cannot be read: {kind}")),
    }
}

/// An error at `range` of the file's `text`.
pub(crate) fn error_at(
    path: &Path,
    text: &str,
    range: std::ops::Range<usize>,
    cause: &str,
) -> FileError {
    let location = Points::new(text).location(path, range);
    let (line, column) = (location.start.line + 1, location.start.chars + 1);
    FileError {
        message: format!("{}:{line}:{column}: {cause}", shown(path)),
        location: Some(location),
    }
}

pub(crate) fn read_bytes(path: &Path, limit: SizeLimit) -> Result<Vec<u8>, FileError> {
    let file = File::open(path).map_err(|cause| io_error(path, &cause))?;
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
        .map_err(|cause| io_error(path, &cause))?;
    limit.check(path, bytes.len() as u64)?;
    Ok(bytes)
}

/// How a file's text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Format {
    pub encoding: &'static Encoding,
    has_mark: bool,
}

/// The text without its byte-order mark, and how to store it again.
pub(crate) fn decode(path: &Path, bytes: &[u8]) -> Result<(String, Format), FileError> {
    let (encoding, mark_len) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=127, 0, _, 0, ..] => (UTF_16LE, 0),
        [0, 1..=127, 0, _, ..] => (UTF_16BE, 0),
        _ => (declared_encoding(path, bytes)?, 0),
    });
    let bytes = &bytes[mark_len..];
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    if !is_malformed {
        return Ok((text.into_owned(), Format { encoding, has_mark: mark_len > 0 }));
    }
    let (at, cause) = if encoding == UTF_8 {
        let at = Encoding::utf8_valid_up_to(bytes);
        let advice =
            "the file seems to be in a legacy encoding such as Windows-1252; save it as UTF-8";
        (at, format!("the byte 0x{:02X} is not UTF-8: {advice}", bytes[at]))
    } else {
        (
            text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0),
            format!("this is not valid {}", encoding.name()),
        )
    };
    Err(error_at(path, &text, at..at, &cause))
}

fn declared_encoding(path: &Path, bytes: &[u8]) -> Result<&'static Encoding, FileError> {
    let unknown = |fault| FileError { message: format!("{}:{fault}", shown(path)), location: None };
    offside_query::sample::declared_encoding(bytes).map_err(unknown)
}

impl Format {
    pub(crate) fn encode(self, text: &str) -> io::Result<Vec<u8>> {
        let marked = if self.has_mark { format!("\u{feff}{text}") } else { text.to_owned() };
        if self.encoding == UTF_16LE {
            return Ok(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Ok(marked.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        match self.encoding.encode(&marked) {
            (bytes, _, false) => Ok(bytes.into_owned()),
            _ => {
                Err(io::Error::other(format!("the new text does not fit {}", self.encoding.name())))
            }
        }
    }
}

/// Replaces the file in one step, so that an interruption leaves the old one or the new one.
///
/// A link stays a link, and the file keeps its mode.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&target).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let folder = target.parent().unwrap_or(&target);
    // Made as any new file is, since a temporary file's own mode is private.
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".offside-").make_in(folder, create)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only the superuser may give a file away; for anyone else it stays their own.
            let _ = fchown(file.as_file(), Some(old.uid()), Some(old.gid()));
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_data()?;
    file.persist(&target).map(drop).map_err(|failure| failure.error)
}
