//! Finds and loads the settings that apply in a folder.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_ide::settings::{FILE_NAME, Settings};
use offside_ide::{Context, Document, FileError, FileType, Files};

use super::text::{self, SizeLimit};
use super::{Buffers, FileStamp, absolute, normalize};

#[derive(Default)]
pub(crate) struct Config {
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

impl Config {
    /// Reads the nearest `offside.toml` in `folder` or above it.
    pub(crate) fn of_folder(folder: &Path, buffers: &dyn Buffers) -> Config {
        let mut config = Config::default();
        let absolute = absolute(folder);
        for (levels_up, ancestor) in absolute.ancestors().enumerate() {
            let candidate = ancestor.join(FILE_NAME);
            let stamp = FileStamp::of(&candidate, buffers);
            config.searched.push((candidate, stamp));
            if stamp != FileStamp::Missing {
                // The path starts from `folder`, so that it is relative if the user's path was.
                let settings_folder = normalize(&folder.join("../".repeat(levels_up)));
                config.load_settings(settings_folder.join(FILE_NAME), buffers);
                return config;
            }
        }
        tracing::debug!(folder = ?absolute, "found no {FILE_NAME}; using the default settings");
        config
    }

    fn load_settings(&mut self, path: PathBuf, buffers: &dyn Buffers) {
        let limit = SizeLimit::for_source(&self.settings);
        let document = match text::read_buffer_or_file(&path, buffers, limit) {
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

    /// Whether searching again would find the same settings.
    pub(crate) fn is_current(&self, buffers: &dyn Buffers) -> bool {
        self.searched.iter().all(|(path, stamp)| FileStamp::of(path, buffers) == *stamp)
    }

    /// Returns the state in which the settings file was read.
    pub(crate) fn stamp(&self) -> FileStamp {
        self.searched.last().map_or(FileStamp::Missing, |(_, stamp)| *stamp)
    }

    pub(crate) fn settings_folder(&self) -> Option<&Path> {
        self.settings_file.as_ref()?.path.parent()
    }

    pub(crate) fn context<'a>(
        &'a self,
        document: &'a Document,
        files: &'a dyn Files,
    ) -> Context<'a> {
        let settings_folder = self.settings_folder();
        Context { document, settings: &self.settings, settings_folder, files }
    }
}

/// Loads the settings once for each folder.
#[derive(Default)]
pub(crate) struct ConfigCache(HashMap<PathBuf, Arc<Config>>);

impl ConfigCache {
    pub(crate) fn of_file(&mut self, path: &Path, buffers: &dyn Buffers) -> Arc<Config> {
        let folder = path.parent().unwrap_or(Path::new(""));
        self.0
            .entry(folder.to_owned())
            .or_insert_with(|| Arc::new(Config::of_folder(folder, buffers)))
            .clone()
    }
}
