//! Gathers what each package declares from its modules and from the settings.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use offside_text::paths::normalize;
use smol_str::SmolStr;

use super::{Index, Key, Request};
use crate::declarations::{Catalog, LanguageFile, Site, StaticFile};
use crate::file::{File, FileRange, Role};
use crate::haskell::{Declaration, Literal, MessagesKind, Source};
use crate::messages::{self, USUAL_MAIN_LANGUAGE, language_of};
use crate::options::Options;
use crate::routes::RouteTable;

/// Where projects keep static files when the code does not name the folder in a literal.
const USUAL_STATIC_FOLDER: &str = "static";

/// A folder with a `.cabal` file or a `package.yaml`. The paths in its code start there.
#[derive(Default)]
pub struct Package {
    pub folder: PathBuf,
    pub sites: Vec<Arc<Site>>,
    pub catalogs: Vec<Arc<Catalog>>,
    /// It declares routes that could not be read, or not without errors.
    pub has_unknown_routes: bool,
    /// It declares static files whose names could not all be listed.
    pub has_unknown_static_files: bool,
    pub(crate) static_folders: Vec<PathBuf>,
    pub(crate) requests: Vec<Request>,
    static_files: OnceLock<Vec<StaticFile>>,
}

impl Package {
    /// Returns the files of the package's static folders, in the order of their identifiers.
    pub fn static_files(&self, index: &Index) -> &[StaticFile] {
        self.static_files.get_or_init(|| {
            let mut files = Vec::new();
            for folder in &self.static_folders {
                for file in index.files_below(folder) {
                    if let Some(name) = static_name(file.path(), folder) {
                        files.push(StaticFile { name, path: file.path().to_owned() });
                    }
                }
            }
            files.sort_by(|a, b| a.name.cmp(&b.name));
            files
        })
    }

    fn resolve(&self, written: &str) -> PathBuf {
        normalize(&self.folder.join(written))
    }

    fn add_declaration(&mut self, index: &Index, module: &Arc<File>, declaration: &Declaration) {
        match declaration {
            Declaration::Routes { site, is_subsite, source, checks_overlap } => {
                let (file, table) = match source {
                    Source::File(path) => {
                        let Some(found) = self.route_file(index, self.resolve(&path.value)) else {
                            return;
                        };
                        found
                    }
                    Source::Quote(body) => {
                        (module.clone(), Arc::new(RouteTable::parse(module.text(), body.clone())))
                    }
                    Source::Unreadable => {
                        self.has_unknown_routes = true;
                        return;
                    }
                };
                self.add_site(Site {
                    name: site.clone(),
                    is_subsite: *is_subsite,
                    checks_overlap: *checks_overlap,
                    module: Some(module.clone()),
                    ..Site::new(file, table)
                });
            }
            Declaration::Messages { folder, main_language, kind } => {
                let written = folder.as_ref().map_or(messages::USUAL_FOLDER, |it| &it.value);
                // If the folder is a guess, its files may be other messages than those declared.
                let kind = if folder.is_some() { *kind } else { MessagesKind::WithOptions };
                let mut catalog = self.catalog(index, self.resolve(written), kind);
                catalog.module = Some(module.clone());
                if let Some(Literal { value, range }) = main_language {
                    catalog.main_language = value.clone();
                    catalog.main_language_literal = Some(FileRange::new(module, range.clone()));
                }
                self.catalogs.push(Arc::new(catalog));
            }
            Declaration::StaticFiles { folder: Some(folder) } => {
                self.add_static_folder(self.resolve(&folder.value));
            }
            Declaration::StaticFiles { folder: None } | Declaration::OtherStaticNames => {
                self.has_unknown_static_files = true;
                self.add_static_folder(self.resolve(USUAL_STATIC_FOLDER));
            }
            Declaration::ModelFile { path } => {
                self.requests.push(Request::File(self.resolve(&path.value), Role::Models));
            }
        }
    }

    fn route_file(&mut self, index: &Index, path: PathBuf) -> Option<(Arc<File>, Arc<RouteTable>)> {
        let file = index.file(&path).filter(|file| file.is_readable());
        let found = file.and_then(|file| Some((file.clone(), file.routes()?.clone())));
        self.has_unknown_routes |= found.is_none();
        self.requests.push(Request::File(path, Role::Routes));
        found
    }

    fn add_site(&mut self, site: Site) {
        self.has_unknown_routes |= site.table.has_errors();
        // Two declarations may load one file.
        if !self.sites.iter().any(|known| Arc::ptr_eq(&known.table, &site.table)) {
            self.sites.push(Arc::new(site));
        }
    }

    fn catalog(&mut self, index: &Index, folder: PathBuf, kind: MessagesKind) -> Catalog {
        self.requests.push(Request::MessageFolder(folder.clone()));
        let mut files = Vec::new();
        for file in index.files_below(&folder).filter(|file| file.role() == Role::Messages) {
            if let Some(language) = language_of(file.path(), &folder) {
                files.push(LanguageFile { language, file: file.clone() });
            }
        }
        let configured = index.options_for(&folder).and_then(|(_, it)| it.main_language.as_deref());
        let main_language = configured.unwrap_or(USUAL_MAIN_LANGUAGE).into();
        Catalog { folder, kind, main_language, main_language_literal: None, module: None, files }
    }

    fn add_static_folder(&mut self, folder: PathBuf) {
        if !self.static_folders.contains(&folder) {
            self.requests.push(Request::StaticFolder(folder.clone()));
            self.static_folders.push(folder);
        }
    }

    /// A project with a generator of its own has the usual folder, but no `mkMessage`.
    fn add_undeclared_messages(&mut self, index: &Index) {
        let folder = self.resolve(messages::USUAL_FOLDER);
        let has_messages = index.files_below(&folder).any(|file| file.role() == Role::Messages);
        if self.catalogs.is_empty() && has_messages {
            let catalog = self.catalog(index, folder, MessagesKind::WithOptions);
            self.catalogs.push(Arc::new(catalog));
        }
    }
}

pub(super) fn gather(index: &Index) -> Vec<Package> {
    let manifests = index.files_by(&Key::Manifests);
    let mut folders: Vec<&Path> = manifests.iter().filter_map(|it| it.path().parent()).collect();
    folders.sort_unstable();
    folders.dedup();
    let mut packages: Vec<Package> = folders
        .into_iter()
        .map(|folder| Package { folder: folder.to_owned(), ..Package::default() })
        .collect();
    for file in index.files_by(&Key::DeclaringModules) {
        let Some(package) = package_index(&packages, file.path()) else { continue };
        for declaration in file.module().into_iter().flat_map(|module| &module.declarations) {
            packages[package].add_declaration(index, file, declaration);
        }
    }
    for (folder, options) in index.all_options() {
        add_options(index, &mut packages, folder, options);
    }
    for package in &mut packages {
        package.add_undeclared_messages(index);
    }
    packages
}

/// Adds each file or folder that the settings name to the package that contains it.
fn add_options(index: &Index, packages: &mut [Package], settings_folder: &Path, options: &Options) {
    for (package, path) in locate(packages, settings_folder, &options.route_files) {
        if let Some((file, table)) = packages[package].route_file(index, path) {
            packages[package].add_site(Site::new(file, table));
        }
    }
    for (package, folder) in locate(packages, settings_folder, &options.message_folders) {
        let package = &mut packages[package];
        if package.catalogs.iter().all(|catalog| catalog.folder != folder) {
            let catalog = package.catalog(index, folder, MessagesKind::Defines);
            package.catalogs.push(Arc::new(catalog));
        }
    }
    for (package, folder) in locate(packages, settings_folder, &options.static_folders) {
        packages[package].add_static_folder(folder);
    }
}

fn locate(packages: &[Package], folder: &Path, written: &[String]) -> Vec<(usize, PathBuf)> {
    let paths = written.iter().map(|path| normalize(&folder.join(path)));
    paths.filter_map(|path| Some((package_index(packages, &path)?, path))).collect()
}

/// Returns the nearest package above `path`. The packages are sorted by folder.
pub(super) fn package_index(packages: &[Package], path: &Path) -> Option<usize> {
    path.ancestors()
        .find_map(|folder| packages.binary_search_by(|it| it.folder.as_path().cmp(folder)).ok())
}

/// Returns the identifier that `staticFiles` defines for a file, unless it skips the file.
fn static_name(path: &Path, folder: &Path) -> Option<SmolStr> {
    let mut components = Vec::new();
    for component in path.strip_prefix(folder).ok()? {
        let component = component.to_str()?;
        if component == "tmp" || component.starts_with('.') {
            return None;
        }
        components.push(component);
    }
    let name = components.join("/").replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let prefix = if name.starts_with(|c: char| c.is_ascii_lowercase()) { "" } else { "_" };
    Some(format!("{prefix}{name}").into())
}

#[test]
fn static_files_are_named_as_yesod_names_them() {
    for (path, expected) in [
        ("css/base.css", Some("css_base_css")),
        ("3d-view.js", Some("_3d_view_js")),
        ("README.md", Some("_README_md")),
        ("_u.js", Some("__u_js")),
        ("img/bröd.png", Some("img_br_d_png")),
        ("js/tmp/a.js", None),
        ("css/.hidden", None),
    ] {
        let folder = Path::new("/site/static");
        assert_eq!(static_name(&folder.join(path), folder).as_deref(), expected);
    }
}
