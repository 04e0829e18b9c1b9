//! Finds the folder that a project's index covers.

use std::path::{Path, PathBuf};

use offside_project::Role;

use crate::workspace::{Access, FileStamp};

/// These files list the packages of a repository.
const PACKAGE_LISTS: [&str; 2] = ["cabal.project", "stack.yaml"];

/// The root of the project around a folder, and what that result depends on.
pub(crate) struct RootSearch {
    pub root: Option<PathBuf>,
    pub access: Access,
    folder: PathBuf,
    /// A folder's stamp changes when a file is added to it or removed.
    searched: Vec<(PathBuf, FileStamp)>,
}

impl RootSearch {
    /// Finds the nearest package at or above `folder`, and then the outermost folder that lists
    /// packages. The search ends at the root of a git repository. `folder` must be absolute.
    pub(crate) fn from_folder(folder: &Path, access: &Access) -> RootSearch {
        let mut search = RootSearch {
            root: None,
            access: access.clone(),
            folder: folder.to_owned(),
            searched: Vec::new(),
        };
        for ancestor in folder.ancestors().take_while(|ancestor| access.allows(ancestor)) {
            search.searched.push((ancestor.to_owned(), FileStamp::on_disk(ancestor)));
            let is_root = match search.root {
                None => is_package(ancestor),
                Some(_) => PACKAGE_LISTS.iter().any(|name| ancestor.join(name).is_file()),
            };
            if is_root {
                search.root = Some(ancestor.to_owned());
            }
            if is_git_root(ancestor) {
                break;
            }
        }
        search
    }

    pub(crate) fn repeat(&self) -> RootSearch {
        RootSearch::from_folder(&self.folder, &self.access)
    }

    /// Whether searching again would find the same root.
    pub(crate) fn is_current(&self) -> bool {
        self.searched.iter().all(|(folder, stamp)| FileStamp::on_disk(folder) == *stamp)
    }
}

pub(super) fn is_git_root(folder: &Path) -> bool {
    folder.join(".git").exists()
}

fn is_package(folder: &Path) -> bool {
    let Ok(entries) = folder.read_dir() else { return false };
    entries.flatten().any(|entry| is_manifest(entry.file_name().as_ref()) && entry.path().is_file())
}

pub(super) fn is_manifest(path: &Path) -> bool {
    Role::of_path(path) == Some(Role::Manifest)
}

/// Whether a file with this name decides where a project's root is.
pub(crate) fn marks_root(path: &Path) -> bool {
    is_manifest(path) || PACKAGE_LISTS.iter().any(|name| path.ends_with(name))
}
