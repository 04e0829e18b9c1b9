//! Finds, loads and rewrites the files that a command is given.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_ide::{Context, Document, FileError, FileType, TextEdit};
use offside_project::Index;
use offside_text::encoding::FileEncoding;
use tracing::Span;

use super::output;
use crate::workspace::project::declared_type;
use crate::workspace::text::{self, SizeLimit};
use crate::workspace::{
    self, Config, ConfigCache, NoBuffers, SampleCache, SettingsFile, WorkspaceFiles, absolute,
    display_path, normalize, source_files,
};

const STDIN: &str = "-";

#[derive(clap::Args)]
pub(super) struct OneFile {
    /// The file, or - for standard input
    file: PathBuf,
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
    /// The file name to assume for standard input; it selects the language and the settings
    #[arg(long, value_name = "NAME")]
    stdin_filename: Option<PathBuf>,
}

/// A file that has not been read yet.
#[derive(Clone)]
pub(super) struct InputFile {
    pub path: PathBuf,
    pub is_stdin: bool,
    pub config: Arc<Config>,
    /// The index of the file's project, if the command needs it.
    pub index: Option<Index>,
}

impl StdinName {
    fn resolve(&self, argument: &Path, configs: &mut ConfigCache) -> InputFile {
        let is_stdin = argument == Path::new(STDIN);
        let path = match &self.stdin_filename {
            Some(name) if is_stdin => name,
            _ => argument,
        };
        InputFile {
            path: path.to_owned(),
            is_stdin,
            config: configs.of_file(path, &NoBuffers),
            index: None,
        }
    }
}

impl OneFile {
    pub(super) fn resolve(&self) -> InputFile {
        self.stdin.resolve(&self.file, &mut ConfigCache::default())
    }
}

impl ManyFiles {
    pub(super) fn folders(&self) -> impl Iterator<Item = &Path> {
        self.paths.iter().map(PathBuf::as_path).filter(|path| is_folder(path))
    }

    /// Returns each file once, in order, and the errors of the folders that could not be read.
    pub(super) fn list(&self) -> (Vec<InputFile>, Vec<FileError>) {
        let mut configs = ConfigCache::default();
        let mut files = Vec::new();
        let mut errors = Vec::new();
        for argument in &self.paths {
            if !is_folder(argument) {
                files.push(self.stdin.resolve(argument, &mut configs));
                continue;
            }
            for found in source_files(argument) {
                match found {
                    Ok(path) => {
                        let config = configs.of_file(&path, &NoBuffers);
                        files.push(InputFile { path, is_stdin: false, config, index: None });
                    }
                    Err(error) => errors.push(error),
                }
            }
        }
        let mut seen = HashSet::new();
        files.retain(|file| seen.insert(normalize(&file.path)));
        (files, errors)
    }
}

fn is_folder(argument: &Path) -> bool {
    argument != Path::new(STDIN) && argument.is_dir()
}

/// Loads each file and calls `work` on it, on all cores. The results are in the order of `files`.
pub(super) fn map_in_parallel<T: Send>(
    files: &[InputFile],
    work: impl Fn(LoadedFile) -> Result<T, FileError> + Sync,
) -> Vec<Result<T, FileError>> {
    workspace::map_in_parallel(files, |file| work(file.clone().load()?))
}

/// Returns the span that names `path` in the log. It has the level of a panic, which must name it.
pub(super) fn file_span(path: &Path) -> Span {
    tracing::error_span!("file", ?path)
}

impl InputFile {
    pub(super) fn read_bytes(&self) -> Result<Vec<u8>, FileError> {
        let limit = SizeLimit::for_source(&self.config.settings);
        if self.is_stdin {
            text::read_stream(std::io::stdin(), &self.path, 0, limit)
        } else {
            text::read_bytes(&self.path, limit)
        }
    }

    fn file_type(&self) -> Result<FileType, FileError> {
        let declared = self.index.as_ref().and_then(|it| declared_type(it, &absolute(&self.path)));
        match declared.or_else(|| FileType::of_path(&self.path)) {
            Some(known) if known.is_source() || known == FileType::Settings => Ok(known),
            _ => Err(text::error(&self.path, self.why_type_is_unknown())),
        }
    }

    fn why_type_is_unknown(&self) -> String {
        if self.is_stdin && self.path == Path::new(STDIN) {
            return "cannot tell the language of standard input; pass --stdin-filename".into();
        }
        if !self.is_stdin && !self.path.exists() {
            return "no such file".into();
        }
        if !self.is_stdin && self.path.is_dir() {
            return "expected a file, found a folder".into();
        }
        let extensions: Vec<String> =
            FileType::source_extensions().map(|extension| format!(".{extension}")).collect();
        format!("unknown file type; Offside reads {}", extensions.join(", "))
    }

    pub(super) fn load(self) -> Result<LoadedFile, FileError> {
        let span = file_span(&self.path);
        let (document, encoding) = span.in_scope(|| self.read_document())?;
        Ok(LoadedFile { input: self, document, encoding, span })
    }

    fn read_document(&self) -> Result<(Document, FileEncoding), FileError> {
        let file_type = self.file_type()?;
        let (text, encoding) = text::decode(&self.path, self.read_bytes()?)?;
        tracing::debug!(?file_type, encoding = encoding.name(), bytes = text.len(), "read");
        Ok((self.parse(file_type, &text, encoding), encoding))
    }

    fn parse(&self, file_type: FileType, text: &str, encoding: FileEncoding) -> Document {
        Document::new(&self.path, file_type, text, &self.config.settings)
            .decoded_from(encoding.name())
            .with_byte_order_mark(encoding.has_byte_order_mark())
    }
}

pub(super) struct LoadedFile {
    pub input: InputFile,
    pub document: Document,
    encoding: FileEncoding,
    span: Span,
}

impl LoadedFile {
    /// Returns the path for a message.
    pub(super) fn name(&self) -> String {
        display_path(&self.input.path)
    }

    /// Runs a feature that needs no samples.
    pub(super) fn run<T>(&self, feature: impl FnOnce(Context) -> T) -> T {
        self.run_with_samples(&SampleCache::default(), &[], feature)
    }

    /// Runs a feature. On the command line, it may read any file that the user can.
    pub(super) fn run_with_samples<T>(
        &self,
        cache: &SampleCache,
        chosen_samples: &[PathBuf],
        feature: impl FnOnce(Context) -> T,
    ) -> T {
        let config = &self.input.config;
        let files = WorkspaceFiles {
            buffers: &NoBuffers,
            cache,
            allowed_folders: None,
            chosen_samples,
            index: &|| self.input.index.clone(),
            text_limit: SizeLimit::for_source(&config.settings),
            sample_limit: SizeLimit::for_sample_in_command(&config.settings),
        };
        self.span.in_scope(|| feature(config.context(&self.document, &files)))
    }

    /// Applies `edits` to the file. Text from standard input is printed instead.
    pub(super) fn rewrite(&mut self, edits: &[TextEdit]) -> Result<(), FileError> {
        if edits.is_empty() && !self.input.is_stdin {
            return Ok(());
        }
        let _entered = self.span.enter();
        let path = &self.input.path;
        if let Some(SettingsFile { path: settings, document: Err(_) }) =
            &self.input.config.settings_file
        {
            let cause = format!("not changed because {} cannot be read", display_path(settings));
            return Err(text::error(path, cause));
        }
        let text = TextEdit::apply_all(&self.document.text(), edits);
        let bytes = self.encoding.encode(&text).map_err(|cause| text::write_error(path, cause))?;
        if self.input.is_stdin {
            output::print(&bytes).map_err(|cause| text::error(path, cause))?;
        } else {
            text::write_atomically(path, &bytes).map_err(|cause| text::write_error(path, cause))?;
        }
        self.document = self.input.parse(self.document.file_type(), &text, self.encoding);
        Ok(())
    }
}
