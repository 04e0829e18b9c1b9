//! Other files, as features see them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_ide::{Document, FileError, Files};
use offside_query::sample::{self, Loaded, Options};
use ropey::Rope;

use super::text::{self, SizeLimit};
use super::{SampleCache, Stamp, normalize, walk};

/// What an editor adds to the disk.
pub(crate) trait Buffers: Sync {
    /// The unsaved text of the file, and its revision.
    fn get(&self, _path: &Path) -> Option<(Rope, u64)> {
        None
    }

    /// Notes that an answer depends on the file being as it was at `stamp`.
    fn depend_on(&self, _path: &Path, _stamp: Stamp) {}

    fn users_of(&self, _path: &Path) -> Vec<Document> {
        vec![]
    }

    fn is_cancelled(&self) -> bool {
        false
    }
}

pub(crate) struct NoBuffers;

impl Buffers for NoBuffers {}

pub(crate) struct Reader<'a> {
    pub buffers: &'a dyn Buffers,
    pub cache: &'a SampleCache,
    /// The folders outside which only chosen files are read. `None` allows all.
    pub allowed: Option<&'a [PathBuf]>,
    pub chosen: &'a [PathBuf],
    pub text_limit: SizeLimit,
    pub sample_limit: SizeLimit,
}

impl Reader<'_> {
    /// Judges by where links lead, so that one inside the workspace opens nothing outside it.
    fn permit(&self, path: &Path) -> Result<(), FileError> {
        let Some(allowed) = self.allowed else { return Ok(()) };
        let real = resolve_links(path);
        if allowed.iter().chain(self.chosen).any(|allowed| real.starts_with(resolve_links(allowed)))
        {
            return Ok(());
        }
        let advice = "choose it as the sample, or add its folder to the editor setting `offside.sampleFolders`";
        Err(text::error(path, format!("outside the workspace, so it is not read; {advice}")))
    }

    /// The clean path of a file that may be read, and its state.
    fn visit(&self, path: &Path) -> Result<(PathBuf, Stamp), FileError> {
        let path = normalize(path);
        self.permit(&path)?;
        let stamp = Stamp::of(&path, self.buffers);
        self.buffers.depend_on(&path, stamp);
        Ok((path, stamp))
    }

    fn read(
        &self,
        path: &Path,
        limit: SizeLimit,
        decode: impl FnOnce(Vec<u8>) -> Result<String, FileError>,
    ) -> Result<String, FileError> {
        if let Some((rope, _)) = self.buffers.get(path) {
            limit.check(path, rope.len_bytes() as u64)?;
            return Ok(rope.to_string());
        }
        // Opening a pipe or a device could wait for ever. On the command line that is the user's wish.
        if self.allowed.is_some() && path.exists() && !path.is_file() {
            return Err(text::error(path, "not a regular file"));
        }
        decode(text::read_bytes(path, limit)?)
    }
}

/// `path` with the links resolved in as much of it as exists.
fn resolve_links(path: &Path) -> PathBuf {
    let resolved = |ancestor: &Path| {
        Some(ancestor.canonicalize().ok()?.join(path.strip_prefix(ancestor).ok()?))
    };
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.to_owned())
}

impl Files for Reader<'_> {
    fn text(&self, path: &Path) -> Result<String, FileError> {
        let (path, _) = self.visit(path)?;
        self.read(&path, self.text_limit, |bytes| Ok(text::decode(&path, &bytes)?.0))
    }

    fn sample(&self, path: &Path, options: &Options) -> Result<Arc<Loaded>, FileError> {
        let (path, stamp) = self.visit(path)?;
        let ill_formed = |fault: sample::Fault| {
            let point = |[bytes, utf16, chars]: [usize; 3]| offside_ide::Point {
                line: fault.line - 1,
                bytes,
                utf16,
                chars,
            };
            let (start, end) = (
                point(fault.columns.each_ref().map(|it| it.start)),
                point(fault.columns.each_ref().map(|it| it.end)),
            );
            let location = offside_ide::Location { path: path.clone(), start, end };
            FileError {
                message: format!("{}:{fault}", super::shown(&path)),
                location: Some(location),
            }
        };
        self.cache.get(&path, options, stamp, || {
            let source = self.read(&path, self.sample_limit, |bytes| {
                sample::decode(bytes).map_err(ill_formed)
            })?;
            sample::read(&path.to_string_lossy(), source, options).map(Arc::new).map_err(ill_formed)
        })
    }

    fn exists(&self, path: &Path) -> bool {
        self.visit(path).is_ok_and(|(_, stamp)| stamp != Stamp::Missing)
    }

    fn glob(&self, folder: &Path, pattern: &str) -> Vec<PathBuf> {
        let (base, pattern) = walk::split_glob(folder, pattern);
        // Visiting the folder notices when a file comes or goes.
        if self.visit(&base).is_err() {
            return vec![];
        }
        walk::glob(&base, pattern, || self.is_cancelled())
    }

    fn chosen_samples(&self) -> Vec<PathBuf> {
        self.chosen.to_vec()
    }

    fn users_of_sample(&self, path: &Path) -> Vec<Document> {
        self.buffers.users_of(&normalize(path))
    }

    fn is_cancelled(&self) -> bool {
        self.buffers.is_cancelled()
    }
}
