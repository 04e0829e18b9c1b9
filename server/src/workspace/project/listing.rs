//! Lists the files of a project.

use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use offside_project::{Request, Role};

use super::root::{is_git_root, is_manifest};
use crate::workspace::paths::resolve_links;
use crate::workspace::{Access, FileStamp};

const BUILD_FOLDERS: [&str; 3] = ["dist-newstyle", ".stack-work", ".git"];
pub(super) const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];

/// What a walk found.
#[derive(Default)]
pub(super) struct Listing {
    pub files: Vec<(PathBuf, Role)>,
    /// While their stamps stay the same, another walk finds the same files.
    pub folders: Vec<(PathBuf, FileStamp)>,
}

/// Which files a walk looks for.
#[derive(Clone, Copy)]
enum Wanted {
    /// Those that have a role by their names, and are neither hidden nor ignored.
    Named,
    Messages,
    Static,
}

impl Wanted {
    fn role_of(self, path: &Path) -> Option<Role> {
        match self {
            Wanted::Named => Role::of_path(path),
            Wanted::Messages if is_message_file(path) => Some(Role::Messages),
            Wanted::Messages => None,
            Wanted::Static => Some(Role::Static),
        }
    }

    fn walker(self, folder: &Path) -> WalkBuilder {
        let mut walker = WalkBuilder::new(folder);
        walker.filter_entry(|entry| !is_build_output(entry.file_name().as_ref()));
        match self {
            // Only with `require_git` do the ignore files above a repository's root not apply.
            Wanted::Named => walker.require_git(folder.ancestors().any(is_git_root)),
            Wanted::Messages => walker.standard_filters(false),
            Wanted::Static => walker.standard_filters(false).hidden(true),
        };
        walker
    }
}

impl Listing {
    pub(super) fn of_root(root: &Path, access: &Access) -> Listing {
        Listing::of_folder(root, Wanted::Named, access)
    }

    pub(super) fn of_request(request: &Request, root: &Path, access: &Access) -> Listing {
        let (folder, wanted) = match request {
            Request::File(path, role) => {
                return Listing { files: vec![(path.clone(), *role)], folders: Vec::new() };
            }
            Request::MessageFolder(folder) => (folder, Wanted::Messages),
            Request::StaticFolder(folder) => (folder, Wanted::Static),
        };
        // A path that is being typed may be `/` or `..` for a moment.
        if folder != root && root.starts_with(folder) {
            return Listing::default();
        }
        Listing::of_folder(folder, wanted, access)
    }

    /// Follows links to folders, but not the links inside those, so that every walk ends.
    fn of_folder(folder: &Path, wanted: Wanted, access: &Access) -> Listing {
        let mut listing = Listing::default();
        for link in listing.add_folder(folder, wanted, access) {
            listing.add_folder(&link, wanted, access);
        }
        listing
    }

    /// Returns the links to folders, which it does not follow.
    fn add_folder(&mut self, folder: &Path, wanted: Wanted, access: &Access) -> Vec<PathBuf> {
        let mut links = Vec::new();
        if !access.allows(folder) {
            return links;
        }
        self.folders.push((folder.to_owned(), FileStamp::on_disk(folder)));
        if !folder.is_dir() || leads_upwards(folder) {
            return links;
        }
        for entry in wanted.walker(folder).build().flatten().filter(|entry| entry.depth() > 0) {
            let is_folder = entry.file_type().is_some_and(|it| it.is_dir());
            let is_link = entry.path_is_symlink();
            let path = entry.into_path();
            if is_folder {
                let stamp = FileStamp::on_disk(&path);
                self.folders.push((path, stamp));
            } else if is_link && path.is_dir() {
                links.push(path);
            } else if let Some(role) = wanted.role_of(&path) {
                self.files.push((path, role));
            }
        }
        links
    }
}

/// Whether `folder` is a link to a folder that contains the link.
fn leads_upwards(folder: &Path) -> bool {
    folder.parent().is_some_and(|parent| resolve_links(parent).starts_with(resolve_links(folder)))
}

pub(super) fn is_message_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "msg")
}

/// Whether a relative path leads through a folder that a build tool or git owns.
pub(super) fn is_build_output(path: &Path) -> bool {
    path.iter().any(|name| BUILD_FOLDERS.iter().any(|folder| name == *folder))
}

/// Returns the `.cabal` and `package.yaml` files below `folder`, except the ignored ones.
pub(crate) fn manifests_below(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = Wanted::Named.walker(folder).build().flatten();
    entries.map(ignore::DirEntry::into_path).filter(|path| is_manifest(path))
}
