//! The settings that apply in a folder.

use std::path::{Path, PathBuf};

use offside_ide::settings::{FILE_NAME, Settings};
use offside_ide::{Context, Document, FileError, FileType, Files};

use super::text::{self, SizeLimit};
use super::{Buffers, Stamp, normalize};

#[derive(Default)]
pub(crate) struct Project {
    pub settings: Settings,
    file: Option<Result<Document, FileError>>,
    folder: Option<PathBuf>,
    /// Each place where a settings file was looked for.
    looked_at: Vec<(PathBuf, Stamp)>,
}

impl Project {
    /// Reads the nearest `offside.toml` in `folder` or above it.
    pub(crate) fn of_folder(folder: &Path, buffers: &dyn Buffers) -> Project {
        let mut project = Project::default();
        let absolute =
            std::path::absolute(folder.join(".")).map(|path| normalize(&path)).unwrap_or_default();
        for (level, ancestor) in absolute.ancestors().enumerate() {
            let stamp = Stamp::of(&ancestor.join(FILE_NAME), buffers);
            project.looked_at.push((ancestor.join(FILE_NAME), stamp));
            if stamp != Stamp::Missing {
                // Spelled from `folder`, so that messages show relative paths where the user did.
                project.load(normalize(&folder.join("../".repeat(level))), buffers);
                break;
            }
        }
        project
    }

    fn load(&mut self, folder: PathBuf, buffers: &dyn Buffers) {
        let path = folder.join(FILE_NAME);
        let text = match buffers.get(&path) {
            Some((rope, _)) => Ok(rope.to_string()),
            None if !path.is_file() => Err(text::error(&path, "not a regular file")),
            None => text::read_bytes(&path, SizeLimit::for_source(&self.settings))
                .and_then(|bytes| Ok(text::decode(&path, &bytes)?.0)),
        };
        self.file = Some(text.map(|text| {
            let document = Document::new(path, FileType::Settings, &text, &self.settings);
            self.settings = Settings::parse(&text).0;
            document
        }));
        self.folder = Some(folder);
    }

    /// The settings file, if there is one: as a document, so that it can be checked.
    pub(crate) fn file(&self) -> Option<(PathBuf, &Result<Document, FileError>)> {
        Some((self.folder.as_ref()?.join(FILE_NAME), self.file.as_ref()?))
    }

    /// Whether looking again would find the same.
    pub(crate) fn is_current(&self, buffers: &dyn Buffers) -> bool {
        self.looked_at.iter().all(|(path, stamp)| Stamp::of(path, buffers) == *stamp)
    }

    pub(crate) fn context<'a>(
        &'a self,
        document: &'a Document,
        files: &'a dyn Files,
    ) -> Context<'a> {
        Context {
            document,
            settings: &self.settings,
            settings_folder: self.folder.as_deref(),
            files,
        }
    }
}
