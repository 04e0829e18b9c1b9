//! The files that a command is given.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_ide::{Context, Document, FileError, FileType, TextEdit};
use rayon::prelude::*;

use super::{Failure, output, report};
use crate::workspace::text::{self, Format, SizeLimit};
use crate::workspace::{NoBuffers, Project, Reader, SampleCache, normalize, shown, source_files};

const STDIN: &str = "-";

#[derive(clap::Args)]
pub(super) struct OneFile {
    /// The file, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    stdin: StdinName,
}

#[derive(clap::Args)]
pub(super) struct ManyFiles {
    /// Files and folders, or - for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    stdin: StdinName,
}

#[derive(clap::Args)]
struct StdinName {
    /// The name that standard input goes by; it decides the language and the settings
    #[arg(long, value_name = "NAME")]
    stdin_filename: Option<PathBuf>,
}

/// A file that is yet to be read.
#[derive(Clone)]
pub(super) struct Named {
    pub path: PathBuf,
    pub is_stdin: bool,
    pub project: Arc<Project>,
}

#[derive(Default)]
pub(super) struct Projects(HashMap<PathBuf, Arc<Project>>);

impl Projects {
    pub(super) fn name(&mut self, path: PathBuf, is_stdin: bool) -> Named {
        let folder = path.parent().unwrap_or(Path::new(""));
        let project = self
            .0
            .entry(folder.to_owned())
            .or_insert_with(|| Arc::new(Project::of_folder(folder, &NoBuffers)))
            .clone();
        Named { path, is_stdin, project }
    }
}

impl StdinName {
    fn name(&self, path: &Path, projects: &mut Projects) -> Named {
        let is_stdin = path == Path::new(STDIN);
        projects.name(
            self.stdin_filename.as_deref().filter(|_| is_stdin).unwrap_or(path).to_owned(),
            is_stdin,
        )
    }
}

impl OneFile {
    pub(super) fn named(&self) -> Named {
        self.stdin.name(&self.file, &mut Projects::default())
    }

    /// Reads the file, and says what is wrong with its settings.
    pub(super) fn load(&self) -> Result<Input, Failure> {
        let named = self.named();
        report::complain_of_settings(std::slice::from_ref(&named));
        Ok(named.load()?)
    }
}

impl ManyFiles {
    /// Each file once, in order, and the folders that could not be read.
    pub(super) fn list(&self) -> (Vec<Named>, Vec<FileError>) {
        let (mut projects, mut files, mut errors) = (Projects::default(), vec![], vec![]);
        for path in &self.paths {
            if path == Path::new(STDIN) || !path.is_dir() {
                files.push(self.stdin.name(path, &mut projects));
                continue;
            }
            for found in source_files(path) {
                match found {
                    Ok(path) => files.push(projects.name(path, false)),
                    Err(error) => errors.push(error),
                }
            }
        }
        let mut seen = HashSet::new();
        files.retain(|file| seen.insert(normalize(&file.path)));
        (files, errors)
    }
}

/// Does `work` on each file, on all cores, and keeps the order.
pub(super) fn for_each<T: Send>(
    files: &[Named],
    work: impl Fn(Input) -> Result<T, FileError> + Sync,
) -> Vec<Result<T, FileError>> {
    let one = |file: &Named| work(file.clone().load()?);
    let pool = (files.len() > 1)
        .then(|| rayon::ThreadPoolBuilder::new().stack_size(crate::STACK_SIZE).build().ok());
    match pool.flatten() {
        Some(pool) => pool.install(|| files.par_iter().map(one).collect()),
        None => files.iter().map(one).collect(),
    }
}

impl Named {
    pub(super) fn read_bytes(&self) -> Result<Vec<u8>, FileError> {
        let limit = SizeLimit::for_source(&self.project.settings);
        if self.is_stdin {
            text::read_stream(std::io::stdin(), &self.path, 0, limit)
        } else {
            text::read_bytes(&self.path, limit)
        }
    }

    fn file_type(&self) -> Result<FileType, FileError> {
        let known = FileType::of_path(&self.path)
            .filter(|known| known.is_source() || *known == FileType::Settings);
        known.ok_or_else(|| {
            let extensions: Vec<_> =
                FileType::source_extensions().map(|extension| format!(".{extension}")).collect();
            let cause = match self.is_stdin {
                true if self.path == Path::new(STDIN) => {
                    "give --stdin-filename, so that the language is known".into()
                }
                false if !self.path.exists() => "no such file".into(),
                false if self.path.is_dir() => "a folder, but this command takes a file".into(),
                _ => format!("unknown kind of file; Offside reads {}", extensions.join(", ")),
            };
            text::error(&self.path, cause)
        })
    }

    pub(super) fn load(self) -> Result<Input, FileError> {
        let file_type = self.file_type()?;
        let (text, format) = text::decode(&self.path, &self.read_bytes()?)?;
        let document = Document::new(&self.path, file_type, &text, &self.project.settings)
            .decoded_from(format.encoding.name());
        Ok(Input { named: self, document, format })
    }
}

pub(super) struct Input {
    pub named: Named,
    pub document: Document,
    pub format: Format,
}

impl Input {
    pub(super) fn name(&self) -> String {
        shown(&self.named.path)
    }

    /// Runs a feature. On the command line it may read any file that the user may.
    pub(super) fn with<T>(
        &self,
        samples: &SampleCache,
        chosen: &[PathBuf],
        feature: impl FnOnce(Context) -> T,
    ) -> T {
        let project = &self.named.project;
        let files = Reader {
            buffers: &NoBuffers,
            cache: samples,
            allowed: None,
            chosen,
            text_limit: SizeLimit::for_source(&project.settings),
            sample_limit: SizeLimit {
                bytes: project.settings.limits.match_sample_size,
                setting: "match-sample-size",
            },
        };
        feature(project.context(&self.document, &files))
    }

    /// Runs a feature that needs no samples.
    pub(super) fn ask<T>(&self, feature: impl FnOnce(Context) -> T) -> T {
        self.with(&SampleCache::default(), &[], feature)
    }

    /// Applies `edits` to the file. What came from standard input goes to standard output.
    pub(super) fn rewrite(&mut self, edits: &[TextEdit]) -> Result<(), FileError> {
        if edits.is_empty() && !self.named.is_stdin {
            return Ok(());
        }
        let (path, text) = (&self.named.path, TextEdit::apply_all(&self.document.text(), edits));
        let failed = |cause| text::error(path, format!("cannot be written: {cause}"));
        if let Some((settings, Err(_))) = self.named.project.file() {
            return Err(text::error(
                path,
                format!("left as it is, since {} cannot be read", shown(&settings)),
            ));
        }
        let bytes = self.format.encode(&text).map_err(failed)?;
        if self.named.is_stdin {
            output::print(&bytes).map_err(|failure| text::error(path, failure.0))?;
        } else {
            text::write_atomically(path, &bytes).map_err(failed)?;
        }
        self.document =
            Document::new(path, self.document.file_type(), &text, &self.named.project.settings)
                .decoded_from(self.format.encoding.name());
        Ok(())
    }
}
