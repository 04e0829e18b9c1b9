//! Finds and loads the settings that apply in a folder.

use std::path::{Path, PathBuf};

use offside_ide::settings::{FILE_NAME, Settings};
use offside_ide::{Context, Document, FileError, FileType, Files};

use super::text::{self, SizeLimit};
use super::{Buffers, FileStamp, normalize};

#[derive(Default)]
pub(crate) struct Project {
    pub settings: Settings,
    pub settings_file: Option<SettingsFile>,
    /// Each path at which a settings file was looked for, and what was there.
    searched: Vec<(PathBuf, FileStamp)>,
}

pub(crate) struct SettingsFile {
    pub path: PathBuf,
    /// The file as a document, so that it can be checked.
    pub document: Result<Document, FileError>,
}

impl Project {
    /// Reads the nearest `offside.toml` in `folder` or above it.
    pub(crate) fn of_folder(folder: &Path, buffers: &dyn Buffers) -> Project {
        let mut project = Project::default();
        let absolute = normalize(&std::path::absolute(folder.join(".")).unwrap_or_default());
        for (levels_up, ancestor) in absolute.ancestors().enumerate() {
            let candidate = ancestor.join(FILE_NAME);
            let stamp = FileStamp::of(&candidate, buffers);
            project.searched.push((candidate, stamp));
            if stamp != FileStamp::Missing {
                // The path starts from `folder`, so that it is relative if the user's path was.
                let settings_folder = normalize(&folder.join("../".repeat(levels_up)));
                project.load_settings(settings_folder.join(FILE_NAME), buffers);
                return project;
            }
        }
        tracing::debug!(folder = ?absolute, "found no {FILE_NAME}; using the default settings");
        project
    }

    fn load_settings(&mut self, path: PathBuf, buffers: &dyn Buffers) {
        let document = match self.read_settings(&path, buffers) {
            Ok(text) => {
                let document = Document::new(&path, FileType::Settings, &text, &self.settings);
                let (settings, errors) = Settings::parse(&text);
                tracing::info!(?path, bad_settings = errors.len(), "loaded settings");
                self.settings = settings;
                Ok(document)
            }
            Err(error) => {
                tracing::info!("cannot load settings: {}", error.message);
                Err(error)
            }
        };
        self.settings_file = Some(SettingsFile { path, document });
    }

    fn read_settings(&self, path: &Path, buffers: &dyn Buffers) -> Result<String, FileError> {
        if let Some(buffer) = buffers.get(path) {
            return Ok(buffer.text.to_string());
        }
        if !path.is_file() {
            return Err(text::error(path, "not a regular file"));
        }
        text::read(path, SizeLimit::for_source(&self.settings))
    }

    /// Whether searching again would find the same settings.
    pub(crate) fn is_current(&self, buffers: &dyn Buffers) -> bool {
        self.searched.iter().all(|(path, stamp)| FileStamp::of(path, buffers) == *stamp)
    }

    pub(crate) fn context<'a>(
        &'a self,
        document: &'a Document,
        files: &'a dyn Files,
    ) -> Context<'a> {
        let settings_folder = self.settings_file.as_ref().and_then(|file| file.path.parent());
        Context { document, settings: &self.settings, settings_folder, files }
    }
}
