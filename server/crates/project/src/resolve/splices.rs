//! Which splice loads which template.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_markup::hamlet::Quoter;
use offside_text::paths::normalize;

use crate::file::{File, FileRange, Role};
use crate::haskell::{self, Splice};
use crate::index::{Index, Key, Package, stem};

/// The files that `widgetFile` combines, in its order.
const WIDGET_EXTENSIONS: [&str; 4] = ["hamlet", "cassius", "julius", "lucius"];
const USUAL_TEMPLATE_FOLDER: &str = "templates";
const STYLE_AND_SCRIPT_QUOTERS: [&str; 4] = ["cassius", "lucius", "julius", "js"];

#[derive(Clone)]
pub struct SpliceRef {
    pub module: Arc<File>,
    /// Among the module's splices.
    index: usize,
}

/// What a splice's function does with its argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loader {
    /// Combines the templates with that name in this folder.
    Widget {
        folder: PathBuf,
    },
    /// Reads the Hamlet file at that path.
    Hamlet(Quoter),
    StyleOrScript,
    /// A function of the project or of another library, which may or may not load a template.
    Unknown,
}

/// What a splice loads.
pub struct SpliceTarget {
    pub loader: Loader,
    /// The files that exist.
    pub files: Vec<Arc<File>>,
    /// The path that it must load, without the extension for a widget. `None` if that is computed.
    pub expected: Option<PathBuf>,
}

impl SpliceRef {
    /// Returns the splices of a module.
    pub fn all_in(module: &Arc<File>) -> impl Iterator<Item = SpliceRef> {
        let count = module.module().map_or(0, |facts| facts.splices.len());
        (0..count).map(|index| SpliceRef { module: module.clone(), index })
    }

    pub fn splice(&self) -> &Splice {
        &self.module.module().expect("only a module has splices").splices[self.index]
    }

    /// Returns the name of the function or instance method that contains it.
    pub fn function(&self) -> Option<&str> {
        haskell::function_at(self.module.text(), self.splice().range.start)
    }

    /// Returns where the template's name is written.
    pub fn argument(&self) -> FileRange {
        FileRange::new(&self.module, self.splice().range.clone())
    }
}

impl Index {
    /// Returns the splices that load this template, in the order of their modules' paths.
    pub fn splices_of(&self, template: &Path) -> Vec<SpliceRef> {
        let template_stem = stem(template);
        self.files_by(&Key::LoadsStem(template_stem.clone()))
            .iter()
            .flat_map(SpliceRef::all_in)
            .filter(|it| stem(Path::new(&it.splice().argument)) == template_stem)
            .filter(|it| self.target_of(it).files.iter().any(|file| file.path() == template))
            .collect()
    }

    pub fn target_of(&self, splice_ref: &SpliceRef) -> SpliceTarget {
        let splice = splice_ref.splice();
        let Some(package) = self.package_of(splice_ref.module.path()) else {
            return SpliceTarget { loader: Loader::Unknown, files: Vec::new(), expected: None };
        };
        let SpliceTarget { loader, files, expected } = self.exact_target(splice_ref, package);
        if files.is_empty() && (expected.is_none() || self.may_load_elsewhere(package, splice)) {
            let files = self.guess_files(&package.folder, splice, &loader);
            return SpliceTarget { loader, files, expected };
        }
        SpliceTarget { loader, files, expected }
    }

    fn exact_target(&self, splice_ref: &SpliceRef, package: &Package) -> SpliceTarget {
        let splice = splice_ref.splice();
        let loader = self.loader(splice_ref, &package.folder);
        let expected = match &loader {
            _ if !splice.is_direct => None,
            Loader::Widget { folder } => Some(normalize(&folder.join(&splice.argument))),
            Loader::Hamlet(_) | Loader::StyleOrScript => {
                Some(normalize(&package.folder.join(&splice.argument)))
            }
            Loader::Unknown => None,
        };
        let files = match (&loader, &expected) {
            (Loader::Widget { .. }, Some(path)) => self.widget_files(path),
            (_, Some(path)) => self.file(path).into_iter().cloned().collect(),
            (_, None) => Vec::new(),
        };
        SpliceTarget { loader, files, expected }
    }

    /// Whether the project defines the splice's function itself, as it does `widgetFile`, and no
    /// other splice shows that it loads from the usual place.
    fn may_load_elsewhere(&self, package: &Package, splice: &Splice) -> bool {
        let mut splices = self.files_below(&package.folder).flat_map(SpliceRef::all_in);
        let is_confirmed = splices.any(|other| {
            other.splice().function == splice.function
                && !self.exact_target(&other, package).files.is_empty()
        });
        !is_confirmed && self.definitions_named(&splice.function).next().is_some()
    }

    fn loader(&self, splice_ref: &SpliceRef, package_folder: &Path) -> Loader {
        let function = splice_ref.splice().function.as_str();
        if let Some((settings_folder, options)) = self.options_for(splice_ref.module.path())
            && let Some((_, folder)) = options.widget_functions.iter().find(|it| it.0 == function)
        {
            return Loader::Widget { folder: normalize(&settings_folder.join(folder)) };
        }
        let Some((quoter, variant)) = function.split_once("File") else { return Loader::Unknown };
        if !matches!(variant, "" | "Reload" | "NoReload" | "Debug" | "WithSettings") {
            Loader::Unknown
        } else if quoter == "widget" {
            Loader::Widget { folder: package_folder.join(USUAL_TEMPLATE_FOLDER) }
        } else if STYLE_AND_SCRIPT_QUOTERS.contains(&quoter) {
            Loader::StyleOrScript
        } else {
            Quoter::named(quoter).map_or(Loader::Unknown, Loader::Hamlet)
        }
    }

    /// `path` has no extension.
    fn widget_files(&self, path: &Path) -> Vec<Arc<File>> {
        let paths = WIDGET_EXTENSIONS.iter().map(|extension| path.with_added_extension(extension));
        paths.filter_map(|path| self.file(&path).cloned()).collect()
    }

    /// Returns the package's templates whose paths end in the splice's argument. If they are in
    /// several folders, only the shallowest counts.
    fn guess_files(
        &self,
        package_folder: &Path,
        splice: &Splice,
        loader: &Loader,
    ) -> Vec<Arc<File>> {
        // `$(logInfo "home")` has the form of a wrapper.
        if splice.function.starts_with("log") {
            return Vec::new();
        }
        let argument = Path::new(splice.argument.trim_start_matches('/'));
        let mut files = self.files_by(&Key::TemplateWithStem(stem(argument))).to_vec();
        files.retain(|file| {
            let path = file.path();
            let has_role = match loader {
                Loader::Hamlet(_) => file.role() == Role::Hamlet,
                Loader::StyleOrScript => file.role() == Role::StyleOrScript,
                Loader::Widget { .. } | Loader::Unknown => true,
            };
            has_role
                && (path.ends_with(argument) || path.with_extension("").ends_with(argument))
                && self.package_of(path).is_some_and(|package| package.folder == package_folder)
        });
        let folders = files.iter().filter_map(|file| file.path().parent());
        let shallowest = folders.min_by_key(|it| it.components().count()).map(Path::to_owned);
        files.retain(|file| file.path().parent() == shallowest.as_deref());
        files
    }
}
