//! Gives features access to other files, through `offside_ide`'s `Files` trait.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_base::Project;
use offside_ide::{Document, FileError, Files, ReadError};
use offside_project::Index;
use offside_query::sample::{self, Loaded, Options};
use offside_text::position::{Location, Point};

use super::text::{self, SizeLimit};
use super::{Access, Buffers, FileStamp, SampleCache, absolute, display_path, normalize, walk};

pub(crate) struct WorkspaceFiles<'a> {
    pub buffers: &'a dyn Buffers,
    pub cache: &'a SampleCache,
    /// Outside these folders, only the chosen samples are read. `None` allows every file.
    pub allowed_folders: Option<&'a [PathBuf]>,
    pub chosen_samples: &'a [PathBuf],
    /// Returns the index of the document's project. It may have to wait for it.
    pub index: &'a (dyn Fn() -> Option<Index> + Sync),
    pub text_limit: SizeLimit,
    pub sample_limit: SizeLimit,
}

impl WorkspaceFiles<'_> {
    fn is_allowed(&self, path: &Path) -> bool {
        let Some(folders) = self.allowed_folders else { return true };
        Access::within(folders.iter().chain(self.chosen_samples)).allows(path)
    }

    /// Checks that the file may be read, and records it as a dependency.
    /// Returns its normalized path and its current stamp.
    fn access(&self, path: &Path) -> Result<(PathBuf, FileStamp), ReadError> {
        let path = normalize(path);
        if !self.is_allowed(&path) {
            let cause = "not read because it is outside the workspace; choose it as the sample, \
                         or add its folder to the editor setting `offside.sampleFolders`";
            return Err(text::error(&path, cause).into());
        }
        let stamp = FileStamp::of(&path, self.buffers);
        self.buffers.depend_on(&path, stamp);
        Ok((path, stamp))
    }

    /// Returns the text of the file's buffer, or else the decoded file.
    fn read(
        &self,
        path: &Path,
        limit: SizeLimit,
        decode: impl FnOnce(Vec<u8>) -> Result<String, ReadError>,
    ) -> Result<String, ReadError> {
        if let Some(buffer) = self.buffers.get(path) {
            limit.check(path, buffer.text.len_bytes() as u64)?;
            return Ok(buffer.text.to_string());
        }
        // Opening a pipe or a device can block forever. Only the command line allows that.
        if self.allowed_folders.is_some() && path.exists() && !path.is_file() {
            return Err(text::error(path, "not a regular file").into());
        }
        decode(text::read_bytes(path, limit)?)
    }

    fn load_sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, ReadError> {
        let source = self.read(path, self.sample_limit, |bytes| {
            sample::decode(bytes).map_err(|error| sample_error(path, &error))
        })?;
        tracing::debug!(?path, bytes = source.len(), "parsing a sample");
        match sample::read(&path.to_string_lossy(), source, options) {
            Ok(loaded) => Ok(Arc::new(loaded)),
            Err(error) => Err(sample_error(path, &error)),
        }
    }
}

fn sample_error(path: &Path, error: &sample::Fault) -> ReadError {
    let line = error.line - 1;
    let [bytes, utf16, chars] = &*error.columns;
    let location = Location {
        path: path.to_owned(),
        start: Point { line, bytes: bytes.start, utf16: utf16.start, chars: chars.start },
        end: Point { line, bytes: bytes.end, utf16: utf16.end, chars: chars.end },
    };
    ReadError::invalid(display_path(path), location, &error.message)
}

/// This is no warning, because the feature that asked for the file reports the error.
fn log_unreadable(error: &ReadError) {
    tracing::info!("cannot use a file: {error}");
}

impl Files for WorkspaceFiles<'_> {
    fn text(&self, path: &Path) -> Result<String, FileError> {
        Ok(self.read_text(path)?)
    }

    fn sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, FileError> {
        Ok(self.read_sample(path, options)?)
    }

    fn read_text(&self, path: &Path) -> Result<String, ReadError> {
        let (path, _) = self.access(path).inspect_err(log_unreadable)?;
        self.read(&path, self.text_limit, |bytes| Ok(text::decode(&path, bytes)?.0))
            .inspect_err(log_unreadable)
    }

    fn read_sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, ReadError> {
        let (path, stamp) = self.access(path).inspect_err(log_unreadable)?;
        self.cache.get_or_load(&path, options, stamp, || {
            self.load_sample(&path, options).inspect_err(log_unreadable)
        })
    }

    fn exists(&self, path: &Path) -> bool {
        self.access(path).is_ok_and(|(_, stamp)| stamp != FileStamp::Missing)
    }

    fn glob(&self, folder: &Path, pattern: &str) -> Vec<PathBuf> {
        let (base, pattern) = walk::split_glob(folder, pattern);
        // The folder is a dependency: its stamp changes when a file is added or removed.
        if self.access(&base).inspect_err(log_unreadable).is_err() {
            return Vec::new();
        }
        walk::glob(&base, pattern, || self.is_cancelled())
    }

    fn chosen_samples(&self) -> Vec<PathBuf> {
        self.chosen_samples.to_vec()
    }

    fn users_of_sample(&self, path: &Path) -> Vec<Document> {
        self.buffers.users_of_sample(&normalize(path))
    }

    fn project(&self, path: &Path) -> Option<Project> {
        Some(Project { index: (self.index)()?, path: absolute(path) })
    }

    fn is_cancelled(&self) -> bool {
        self.buffers.is_cancelled()
    }
}
