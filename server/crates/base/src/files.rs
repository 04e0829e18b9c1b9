//! Access to files other than the current document.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_query::sample::{Loaded, Options};
use offside_text::position::Location;

use crate::document::Document;
use crate::project::Project;

/// Why a file cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    /// Names the file, and the position if there is one.
    pub message: String,
    pub location: Option<Location>,
}

impl FileError {
    fn not_found(path: &Path) -> FileError {
        FileError { message: format!("{} does not exist", path.display()), location: None }
    }
}

/// Like [`FileError`], but keeps the cause separate from the file's name and the position.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    /// The file is missing, too large, or not accessible.
    #[error("{message}")]
    Unreadable { message: String },
    /// The file's content has an error at `location`.
    #[error("{message}")]
    Invalid { message: String, location: Box<Location>, cause: String },
}

impl ReadError {
    /// `name` is how the message names the file.
    pub fn invalid(name: impl Display, location: Location, cause: impl Display) -> ReadError {
        ReadError::Invalid {
            message: format!("{name}:{}: {cause}", location.start),
            location: Box::new(location),
            cause: cause.to_string(),
        }
    }
}

impl From<ReadError> for FileError {
    fn from(error: ReadError) -> FileError {
        match error {
            ReadError::Unreadable { message } => FileError { message, location: None },
            ReadError::Invalid { message, location, .. } => {
                FileError { message, location: Some(*location) }
            }
        }
    }
}

/// A [`FileError`] has no separate cause, so its whole message serves as one.
impl From<FileError> for ReadError {
    fn from(FileError { message, location }: FileError) -> ReadError {
        match location {
            Some(location) => {
                ReadError::Invalid { cause: message.clone(), message, location: Box::new(location) }
            }
            None => ReadError::Unreadable { message },
        }
    }
}

/// Everything outside the document. An unsaved buffer takes precedence over the disk.
///
/// The default methods behave as if there were no other files.
pub trait Files: Sync {
    fn text(&self, path: &Path) -> Result<String, FileError> {
        Err(FileError::not_found(path))
    }

    /// Reads an XML document as a sample that is named by its path.
    fn sample(&self, path: &Path, _options: &Options) -> Result<Arc<Loaded>, FileError> {
        Err(FileError::not_found(path))
    }

    /// Like [`Self::text`], with a more detailed error.
    fn read_text(&self, path: &Path) -> Result<String, ReadError> {
        Ok(self.text(path)?)
    }

    /// Like [`Self::sample`], with a more detailed error.
    fn read_sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, ReadError> {
        Ok(self.sample(path, options)?)
    }

    fn exists(&self, path: &Path) -> bool {
        self.text(path).is_ok()
    }

    /// Returns the files that match `pattern`, which is relative to `folder`, in sorted order.
    fn glob(&self, _folder: &Path, _pattern: &str) -> Vec<PathBuf> {
        vec![]
    }

    /// Returns the samples that the user chose for the document. They override all others.
    fn chosen_samples(&self) -> Vec<PathBuf> {
        vec![]
    }

    /// Returns the open documents whose patterns have used this file as a sample.
    fn users_of_sample(&self, _path: &Path) -> Vec<Document> {
        vec![]
    }

    /// Returns the Yesod project that the file at `path` belongs to, if any.
    fn project(&self, _path: &Path) -> Option<Project> {
        None
    }

    /// Whether the result is no longer needed. Slow work checks this regularly.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// A [`Files`] without any files.
pub struct NoFiles;

impl Files for NoFiles {}
