//! Access to files other than the current document.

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
