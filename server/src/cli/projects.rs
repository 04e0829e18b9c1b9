//! Gives the files of a command their Yesod projects.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use offside_project::Index;

use super::input::InputFile;
use crate::workspace::project::{ProjectLoader, RootSearch, can_be_in_project, declared_type};
use crate::workspace::{Access, ConfigCache, NoBuffers, absolute, normalize};

/// Builds the index of each project once.
#[derive(Default)]
struct Projects {
    root_by_folder: HashMap<PathBuf, Option<PathBuf>>,
    index_by_root: HashMap<PathBuf, Index>,
}

impl Projects {
    /// `folder` must be absolute.
    fn of_folder(&mut self, folder: &Path) -> Option<Index> {
        let root = self
            .root_by_folder
            .entry(folder.to_owned())
            .or_insert_with(|| RootSearch::from_folder(folder, &Access::Everywhere).root)
            .as_ref()?;
        let index = self.index_by_root.entry(root.clone()).or_insert_with(|| {
            ProjectLoader::load(root.clone(), Access::Everywhere, &NoBuffers).index().clone()
        });
        Some(index.clone())
    }
}

/// Gives each file its project, and adds the route and message files that the projects have below
/// `folders`.
pub(super) fn attach<'a>(files: &mut Vec<InputFile>, folders: impl Iterator<Item = &'a Path>) {
    let mut projects = Projects::default();
    let mut listed = HashSet::new();
    for file in files.iter_mut() {
        let path = absolute(&file.path);
        if can_be_in_project(&path) {
            file.index = path.parent().and_then(|folder| projects.of_folder(folder));
        }
        listed.insert(path);
    }

    let mut configs = ConfigCache::default();
    let mut declared = Vec::new();
    for folder in folders {
        let absolute_folder = absolute(folder);
        // The folder may contain nothing but a route file.
        projects.of_folder(&absolute_folder);
        for index in projects.index_by_root.values() {
            for path in index.files_below(&absolute_folder).map(|file| file.path()) {
                if declared_type(index, path).is_some()
                    && path.is_file()
                    && let Ok(relative) = path.strip_prefix(&absolute_folder)
                    && listed.insert(path.to_owned())
                {
                    let path = normalize(&folder.join(relative));
                    let config = configs.of_file(&path, &NoBuffers);
                    let index = Some(index.clone());
                    declared.push(InputFile { path, is_stdin: false, config, index });
                }
            }
        }
    }
    declared.sort_by(|a, b| a.path.cmp(&b.path));
    files.extend(declared);
}
