//! What a feature is handed: a document, its settings, and a way to other files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_query::sample::{Loaded, Options};

use crate::settings::Settings;
use crate::{Document, Location};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub document: &'a Document,
    pub settings: &'a Settings,
    /// The folder of the `offside.toml` that the settings come from.
    pub settings_folder: Option<&'a Path>,
    pub files: &'a dyn Files,
}

impl Context<'_> {
    /// The file that a path written in the document means.
    pub fn resolve(&self, written: &str) -> PathBuf {
        self.document.path().parent().unwrap_or(Path::new("")).join(written)
    }
}

/// Why a file cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    /// Names the file, and the position where there is one.
    pub message: String,
    pub location: Option<Location>,
}

/// The world outside the document. An unsaved buffer wins over the disk.
///
/// The defaults are those of a world with no other files.
pub trait Files: Sync {
    fn text(&self, path: &Path) -> Result<String, FileError> {
        Err(FileError { message: format!("{} does not exist", path.display()), location: None })
    }

    /// An XML document, read as a sample and named by its path.
    fn sample(&self, path: &Path, _options: &Options) -> Result<Arc<Loaded>, FileError> {
        Err(FileError { message: format!("{} does not exist", path.display()), location: None })
    }

    fn exists(&self, path: &Path) -> bool {
        self.text(path).is_ok()
    }

    /// The files that fit `pattern`, which is relative to `folder`, in order.
    fn glob(&self, _folder: &Path, _pattern: &str) -> Vec<PathBuf> {
        vec![]
    }

    /// The samples that the user chose for the document, which win over all others.
    fn chosen_samples(&self) -> Vec<PathBuf> {
        vec![]
    }

    /// The open documents for whose patterns this file was read as a sample.
    fn users_of_sample(&self, _path: &Path) -> Vec<Document> {
        vec![]
    }

    /// Whether the answer is no longer wanted. Slow work asks every now and then.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// A world with no other files.
pub struct NoFiles;

impl Files for NoFiles {}
