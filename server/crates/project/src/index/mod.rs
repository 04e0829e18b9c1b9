//! All files of a project.

mod packages;

use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rpds::{HashTrieMapSync, RedBlackTreeMapSync};
use smol_str::SmolStr;

pub use self::packages::Package;
use crate::declarations::{Catalog, Site};
use crate::file::{File, Role};
use crate::options::Options;

/// A clone is a cheap snapshot, which later changes leave alone. All paths are absolute and
/// normalized.
#[derive(Clone, Default)]
pub struct Index {
    version: u64,
    files: RedBlackTreeMapSync<PathBuf, Arc<File>>,
    by_key: HashTrieMapSync<Key, Vec<Arc<File>>>,
    /// Each with the folder of its settings file.
    options: Arc<Vec<(PathBuf, Options)>>,
    /// Gathered on first use, and again after a change to a file that declares something.
    packages: Arc<OnceLock<Vec<Package>>>,
}

/// What files are looked up by, besides their paths.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Manifests,
    /// Modules with a splice that declares routes, messages, static files or models.
    DeclaringModules,
    ModuleNamed(SmolStr),
    /// Modules with a splice whose argument has this [`stem`].
    LoadsStem(SmolStr),
    TemplateWithStem(SmolStr),
}

/// What the project's code or settings refer to, and the index therefore needs. It may be ignored by
/// git, or have a name that does not show its role.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Request {
    File(PathBuf, Role),
    /// The `.msg` files below the folder, hidden ones too.
    MessageFolder(PathBuf),
    /// The paths of all files below the folder.
    StaticFolder(PathBuf),
}

impl Index {
    /// Grows with every change.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// Adds a file, or replaces the one with its path.
    pub fn insert(&mut self, file: Arc<File>) {
        self.remove(file.path());
        self.note_change(&file);
        for key in keys(&file) {
            match self.by_key.get_mut(&key) {
                Some(files) => {
                    let index = files.partition_point(|other| other.path() < file.path());
                    files.insert(index, file.clone());
                }
                None => self.by_key.insert_mut(key, vec![file.clone()]),
            }
        }
        self.files.insert_mut(file.path().to_owned(), file);
    }

    pub fn remove(&mut self, path: &Path) {
        let Some(file) = self.file(path).cloned() else { return };
        self.note_change(&file);
        for key in keys(&file) {
            let Some(files) = self.by_key.get_mut(&key) else { continue };
            files.retain(|other| !Arc::ptr_eq(other, &file));
            if files.is_empty() {
                self.by_key.remove_mut(&key);
            }
        }
        self.files.remove_mut(path);
    }

    fn note_change(&mut self, file: &File) {
        self.version += 1;
        let declares = match file.role() {
            Role::Manifest | Role::Routes | Role::Messages | Role::Static => true,
            Role::Module => file.module().is_some_and(|module| !module.declarations.is_empty()),
            Role::Hamlet | Role::StyleOrScript | Role::Models => false,
        };
        if declares {
            self.packages = Arc::default();
        }
    }

    /// Replaces the options of all settings files, each given with its folder.
    pub fn set_options(&mut self, options: Vec<(PathBuf, Options)>) {
        if *self.options != options {
            self.options = Arc::new(options);
            self.packages = Arc::default();
            self.version += 1;
        }
    }

    pub fn file(&self, path: &Path) -> Option<&Arc<File>> {
        self.files.get(path)
    }

    /// Returns every file, in the order of their paths.
    pub fn files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.values()
    }

    /// Returns the files at any depth below `folder`, in the order of their paths.
    pub fn files_below<'a>(&'a self, folder: &'a Path) -> impl Iterator<Item = &'a Arc<File>> {
        let from_folder = self.files.range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded));
        from_folder.take_while(move |(path, _)| path.starts_with(folder)).map(|(_, file)| file)
    }

    pub(crate) fn files_by(&self, key: &Key) -> &[Arc<File>] {
        self.by_key.get(key).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn all_options(&self) -> &[(PathBuf, Options)] {
        &self.options
    }

    /// Returns the options of the nearest settings file above `path`, with that file's folder.
    pub(crate) fn options_for(&self, path: &Path) -> Option<&(PathBuf, Options)> {
        let above = self.options.iter().filter(|(folder, _)| path.starts_with(folder));
        above.max_by_key(|(folder, _)| folder.as_os_str().len())
    }

    /// Returns the packages in the order of their folders.
    pub fn packages(&self) -> &[Package] {
        self.packages.get_or_init(|| packages::gather(self))
    }

    /// Returns the nearest package above `path`.
    pub fn package_of(&self, path: &Path) -> Option<&Package> {
        let packages = self.packages();
        self::packages::package_index(packages, path).map(|index| &packages[index])
    }

    /// Returns the sites whose routes are written in this file.
    pub fn sites_in<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a Arc<Site>> {
        let sites = self.packages().iter().flat_map(|package| &package.sites);
        sites.filter(move |site| site.file.path() == path)
    }

    /// Returns the messages that this `.msg` file belongs to.
    pub fn catalog_of(&self, path: &Path) -> Option<&Arc<Catalog>> {
        let mut catalogs = self.packages().iter().flat_map(|package| &package.catalogs);
        catalogs.find(|catalog| catalog.files.iter().any(|it| it.file.path() == path))
    }

    /// Returns what must be in the index besides the files that have a role by their names.
    pub fn requests(&self) -> Vec<Request> {
        self.packages().iter().flat_map(|package| package.requests.iter().cloned()).collect()
    }
}

fn keys(file: &File) -> Vec<Key> {
    let mut keys = Vec::new();
    match file.role() {
        Role::Manifest => keys.push(Key::Manifests),
        Role::Hamlet | Role::StyleOrScript => keys.push(Key::TemplateWithStem(stem(file.path()))),
        Role::Module | Role::Routes | Role::Messages | Role::Models | Role::Static => {}
    }
    if let Some(module) = file.module() {
        keys.push(Key::ModuleNamed(module.name.clone()));
        if !module.declarations.is_empty() {
            keys.push(Key::DeclaringModules);
        }
        let mut stems: Vec<SmolStr> =
            module.splices.iter().map(|splice| stem(Path::new(&splice.argument))).collect();
        stems.sort_unstable();
        stems.dedup();
        keys.extend(stems.into_iter().map(Key::LoadsStem));
    }
    keys
}

/// Returns a file's name up to its first dot, which a splice has whether or not it names the extension.
pub(crate) fn stem(path: &Path) -> SmolStr {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').next().unwrap_or_default().into()
}
