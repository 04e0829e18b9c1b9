//! Brings an index into line with the files on disk and the editor's buffers.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use offside_ide::settings::FILE_NAME;
use offside_project::{File, Index, Request, Role};

use super::listing::{IGNORE_FILES, Listing, is_build_output, is_message_file};
use super::read::Reader;
use crate::workspace::text::SizeLimit;
use crate::workspace::{Access, Buffers, Config, FileStamp, map_in_parallel};

pub(crate) struct ProjectLoader {
    root: PathBuf,
    access: Access,
    index: Index,
    /// The state in which each file was read. A requested file may be missing.
    stamps: HashMap<PathBuf, FileStamp>,
    /// The folders and ignore files that decide which files there are.
    layout: HashMap<PathBuf, FileStamp>,
    /// The settings at the root, and those of each folder below it that has its own.
    configs: HashMap<PathBuf, Config>,
    requests: Vec<Request>,
    changes: Changes,
    /// How many entries of `stamps` and `layout` the current round of polling has looked at.
    polled: usize,
}

/// What has happened to the index since the last call of [`ProjectLoader::take_changes`].
#[derive(Default)]
pub(crate) struct Changes {
    /// The templates whose text was replaced. A template declares nothing.
    pub edited_templates: HashSet<PathBuf>,
    /// The other files that were replaced, and all that were added or removed.
    pub other_files: HashSet<PathBuf>,
    pub settings: bool,
}

impl Changes {
    pub(crate) fn add(&mut self, later: Changes) {
        self.edited_templates.extend(later.edited_templates);
        self.other_files.extend(later.other_files);
        self.settings |= later.settings;
    }
}

impl ProjectLoader {
    /// Reads the whole project. `root` must be absolute and normalized.
    pub(crate) fn load(root: PathBuf, access: Access, buffers: &dyn Buffers) -> ProjectLoader {
        let started = Instant::now();
        let mut loader = ProjectLoader {
            root,
            access,
            index: Index::default(),
            stamps: HashMap::new(),
            layout: HashMap::new(),
            configs: HashMap::new(),
            requests: Vec::new(),
            changes: Changes::default(),
            polled: 0,
        };
        loader.rescan(buffers);
        loader.take_changes();
        let files = loader.stamps.len();
        tracing::info!(root = ?loader.root, files, duration = ?started.elapsed(), "indexed");
        loader
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    pub(crate) fn index(&self) -> &Index {
        &self.index
    }

    pub(crate) fn take_changes(&mut self) -> Changes {
        std::mem::take(&mut self.changes)
    }

    /// Reads these files again. Any of them may be new, gone, a folder or no part of the project.
    pub(crate) fn update(&mut self, paths: &HashSet<PathBuf>, buffers: &dyn Buffers) {
        let mut edited = Vec::new();
        for path in paths {
            match self.index.file(path) {
                Some(file) if FileStamp::of(path, buffers) != FileStamp::Missing => {
                    edited.push((path.clone(), file.role()));
                }
                Some(_) => return self.rescan(buffers),
                None if self.may_change_listing(path, buffers) => return self.rescan(buffers),
                None => {}
            }
        }
        // An ignored file is in the index only while it is open.
        let is_closed = |path: &PathBuf| {
            matches!(self.stamps.get(path), Some(FileStamp::Buffer { .. }))
                && buffers.get(path).is_none()
        };
        if paths.iter().any(is_closed) {
            return self.rescan(buffers);
        }
        // Two writes in quick succession can leave the same stamp.
        for (path, _) in &edited {
            self.stamps.remove(path);
        }
        self.read_changed(&edited, buffers);
        if !edited.is_empty() && self.index.requests() != self.requests {
            self.rescan(buffers);
        }
    }

    /// Whether a change at a path that is not in the index can add or remove files.
    fn may_change_listing(&self, path: &Path, buffers: &dyn Buffers) -> bool {
        if path.ends_with(FILE_NAME) {
            return !self.has_current_settings(buffers) || path.starts_with(&self.root);
        }
        if self.stamps.contains_key(path)
            || self.role_by_name(path).is_some()
            || self.is_in_message_folder(path)
        {
            return true;
        }
        // One event may stand for a whole tree of folders, above or below those that are known.
        let is_stale = |path: &Path, stamp: &FileStamp| FileStamp::on_disk(path) != *stamp;
        let nearest = path.ancestors().find_map(|path| self.layout.get_key_value(path));
        nearest.is_some_and(|(path, stamp)| is_stale(path, stamp))
    }

    /// Looks for changes on disk in at most `limit` files and folders, going on from where the
    /// last call stopped.
    pub(crate) fn poll(&mut self, limit: usize, buffers: &dyn Buffers) {
        let total = self.layout.len() + self.stamps.len();
        if self.polled >= total || limit >= total {
            self.polled = 0;
        }
        let entries = self.layout.iter().chain(&self.stamps).skip(self.polled).take(limit);
        let mut changed = HashSet::new();
        for (path, stamp) in entries {
            if !matches!(stamp, FileStamp::Buffer { .. }) && FileStamp::on_disk(path) != *stamp {
                changed.insert(path.clone());
            }
        }
        self.polled = self.polled.saturating_add(limit);
        self.update(&changed, buffers);
    }

    /// Looks for changes in the settings, and in the route and model files. There are few of
    /// those, and no file watcher knows their names.
    pub(crate) fn poll_declared(&mut self, buffers: &dyn Buffers) {
        if !self.has_current_settings(buffers) {
            return self.rescan(buffers);
        }
        let mut changed = HashSet::new();
        for request in &self.requests {
            if let Request::File(path, _) = request
                && self.stamps.get(path).is_some_and(|stamp| *stamp != FileStamp::of(path, buffers))
            {
                changed.insert(path.clone());
            }
        }
        self.update(&changed, buffers);
    }

    fn has_current_settings(&self, buffers: &dyn Buffers) -> bool {
        self.configs.values().all(|config| config.is_current(buffers))
    }

    /// Lists the files again, and reads those that are new or have changed.
    fn rescan(&mut self, buffers: &dyn Buffers) {
        let Listing { mut files, folders } = Listing::of_root(&self.root, &self.access);
        self.load_settings(&folders, buffers);
        self.layout = ignore_files(&folders);
        self.layout.extend(folders);

        // A buffer belongs to the project even before it is first saved.
        let open_paths = buffers.paths();
        for path in &open_paths {
            if let Some(role) = self.role_by_name(path) {
                files.push((path.clone(), role));
            }
        }
        self.read_changed(&files, buffers);
        let mut wanted: HashSet<PathBuf> = files.into_iter().map(|(path, _)| path).collect();
        // A module that is gone must not request anything.
        self.remove_where(|file| {
            matches!(file.role(), Role::Manifest | Role::Module) && !wanted.contains(file.path())
        });

        let mut requested = self.list_requested(&open_paths);
        requested.retain(|(path, _)| wanted.insert(path.clone()));
        self.read_changed(&requested, buffers);
        self.remove_where(|file| !wanted.contains(file.path()));
        self.stamps.retain(|path, _| wanted.contains(path));
    }

    /// Returns the files that the project's code and settings refer to. Of two entries with one
    /// path, the first has the role that says more.
    fn list_requested(&mut self, open_paths: &[PathBuf]) -> Vec<(PathBuf, Role)> {
        self.requests = self.index.requests();
        let mut files = Vec::new();
        for request in &self.requests {
            let listing = Listing::of_request(request, &self.root, &self.access);
            files.extend(listing.files);
            self.layout.extend(listing.folders);
        }
        for path in open_paths {
            if self.is_in_message_folder(path) {
                files.push((path.clone(), Role::Messages));
            }
        }
        files.sort_by_key(|(_, role)| *role == Role::Static);
        files
    }

    fn role_by_name(&self, path: &Path) -> Option<Role> {
        if is_build_output(path.strip_prefix(&self.root).ok()?) {
            return None;
        }
        Role::of_path(path)
    }

    fn is_in_message_folder(&self, path: &Path) -> bool {
        is_message_file(path)
            && self.requests.iter().any(|request| match request {
                Request::MessageFolder(folder) => path.starts_with(folder),
                Request::File(..) | Request::StaticFolder(_) => false,
            })
    }

    fn load_settings(&mut self, folders: &[(PathBuf, FileStamp)], buffers: &dyn Buffers) {
        let mut configured = vec![&self.root];
        for (folder, _) in folders {
            let has_settings =
                FileStamp::of(&folder.join(FILE_NAME), buffers) != FileStamp::Missing;
            if has_settings && *folder != self.root {
                configured.push(folder);
            }
        }
        if configured.len() == self.configs.len()
            && configured.iter().all(|folder| self.configs.contains_key(*folder))
            && self.has_current_settings(buffers)
        {
            return;
        }

        configured.sort();
        let old_limits = self.size_limits();
        self.configs.clear();
        let mut options = Vec::new();
        for folder in configured {
            let config = Config::of_folder(folder, buffers);
            if let Some(settings_folder) = config.settings_folder() {
                options.push((settings_folder.to_owned(), config.settings.yesod.clone()));
            }
            self.configs.insert(folder.clone(), config);
        }
        self.index.set_options(options);
        if self.size_limits() != old_limits {
            self.stamps.clear();
        }
        self.changes.settings = true;
    }

    fn size_limits(&self) -> HashMap<PathBuf, u64> {
        let configs = self.configs.iter();
        configs.map(|(folder, config)| (folder.clone(), config.settings.limits.file_size)).collect()
    }

    fn size_limit(&self, path: &Path) -> SizeLimit {
        let nearest = path.ancestors().find_map(|folder| self.configs.get(folder));
        SizeLimit::for_source(&nearest.unwrap_or_else(|| &self.configs[&self.root]).settings)
    }

    fn read_changed(&mut self, files: &[(PathBuf, Role)], buffers: &dyn Buffers) {
        let mut stale = Vec::new();
        for (path, role) in files {
            let has_role = self.index.file(path).is_some_and(|file| file.role() == *role);
            if !role.needs_text() {
                // Only its existence matters, and its folder's stamp shows that.
                self.stamps.remove(path);
                if !has_role {
                    stale.push((path, *role));
                }
                continue;
            }
            // The stamp is taken first, so that a change during the reading is noticed later.
            let stamp = FileStamp::of(path, buffers);
            let old_stamp = self.stamps.insert(path.clone(), stamp);
            if stamp == FileStamp::Missing {
                self.remove(path);
            } else if !has_role || old_stamp != Some(stamp) {
                stale.push((path, *role));
            }
        }
        let read = map_in_parallel(&stale, |&(path, role)| {
            let reader = Reader { buffers, access: &self.access, limit: self.size_limit(path) };
            reader.read(path, role, self.index.file(path))
        });
        for file in read {
            self.insert(file);
        }
    }

    fn insert(&mut self, file: Arc<File>) {
        let changed = match self.index.file(file.path()) {
            Some(old) if Arc::ptr_eq(old, &file) => return,
            Some(old) if old.role().is_template() && file.role().is_template() => {
                &mut self.changes.edited_templates
            }
            _ => &mut self.changes.other_files,
        };
        changed.insert(file.path().to_owned());
        self.index.insert(file);
    }

    fn remove(&mut self, path: &Path) {
        if self.index.file(path).is_some() {
            self.index.remove(path);
            self.changes.other_files.insert(path.to_owned());
        }
    }

    fn remove_where(&mut self, is_unwanted: impl Fn(&File) -> bool) {
        let before = self.index.clone();
        for file in before.files().filter(|file| is_unwanted(file)) {
            self.remove(file.path());
        }
    }
}

/// Returns the ignore files that exist in `folders`.
fn ignore_files(folders: &[(PathBuf, FileStamp)]) -> HashMap<PathBuf, FileStamp> {
    let mut files = HashMap::new();
    for (folder, _) in folders {
        for path in IGNORE_FILES.map(|name| folder.join(name)) {
            let stamp = FileStamp::on_disk(&path);
            if stamp != FileStamp::Missing {
                files.insert(path, stamp);
            }
        }
    }
    files
}
