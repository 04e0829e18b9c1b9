//! Updates the splices when templates, or folders with templates, are renamed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_project::{File, Index, Loader, Role, SpliceRef, SpliceTarget};
use offside_text::display::quoted;
use offside_text::paths::with_slashes;

use super::targets::short_path;
use crate::data::ProjectChange;

/// What to do with the other files of a widget when one of them is renamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Siblings {
    Rename,
    /// The editor cannot rename files on the server's behalf.
    Warn,
}

/// What has to accompany a renaming of files.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileRenames {
    pub change: ProjectChange,
    /// Plain text about what the change cannot keep working.
    pub warnings: Vec<String>,
}

/// Returns the change to apply before each file or folder of `renames` gets its new path.
pub fn rename_files(
    index: &Index,
    renames: &[(PathBuf, PathBuf)],
    siblings: Siblings,
) -> FileRenames {
    let mut plan =
        Plan { index, renames, new_paths: BTreeMap::new(), result: FileRenames::default() };
    for (old, new) in renames {
        for file in index.file(old).into_iter().chain(index.files_below(old)) {
            if file.role().is_template() {
                plan.new_paths
                    .extend(moved(file.path(), old, new).map(|it| (file.path().into(), it)));
            }
        }
    }
    if siblings == Siblings::Rename {
        for splice in plan.splices() {
            plan.rename_siblings(&splice);
        }
    }
    // The siblings may have splices of their own.
    for splice in plan.splices() {
        plan.update(&splice);
    }
    plan.result
}

/// Returns what becomes of `path` when `old` is renamed, if it is `old` or below it.
fn moved(path: &Path, old: &Path, new: &Path) -> Option<PathBuf> {
    Some(new.iter().chain(path.strip_prefix(old).ok()?).collect())
}

struct Plan<'a> {
    index: &'a Index,
    renames: &'a [(PathBuf, PathBuf)],
    /// For each template that moves.
    new_paths: BTreeMap<PathBuf, PathBuf>,
    result: FileRenames,
}

impl Plan<'_> {
    /// Returns the splices of the templates that move.
    fn splices(&self) -> Vec<SpliceRef> {
        let mut splices: Vec<SpliceRef> =
            self.new_paths.keys().flat_map(|path| self.index.splices_of(path)).collect();
        splices.sort_by_cached_key(|it| (it.module.path().to_owned(), it.splice().range.start));
        splices.dedup_by(|a, b| a.argument() == b.argument());
        splices
    }

    fn new_path<'p>(&'p self, file: &'p File) -> &'p Path {
        self.new_paths.get(file.path()).map_or(file.path(), PathBuf::as_path)
    }

    fn rename_siblings(&mut self, splice: &SpliceRef) {
        let target = self.index.target_of(splice);
        let renamed = target.files.iter().find_map(|file| self.new_paths.get(file.path())).cloned();
        let Some(renamed) = renamed else { return };
        // A file that leaves the folder, or is no template any more, leaves the widget.
        if self.argument_for(splice, &target, &renamed).is_none() {
            return;
        }
        let mut siblings = Vec::new();
        for file in target.files.iter().filter(|file| !self.new_paths.contains_key(file.path())) {
            let new = renamed.with_extension(file.path().extension().unwrap_or_default());
            // If one cannot follow, the renamed file is joining another widget.
            if self.index.file(&new).is_some() || self.new_paths.values().any(|it| *it == new) {
                return;
            }
            siblings.push((file.path().to_owned(), new));
        }
        self.new_paths.extend(siblings.clone());
        self.result.change.renames.extend(siblings);
    }

    /// The splice follows its first file, which is the Hamlet file if it has one.
    fn update(&mut self, splice: &SpliceRef) {
        let target = self.index.target_of(splice);
        let old = splice.splice().argument.as_str();
        let argument_of =
            |file: &Arc<File>| self.argument_for(splice, &target, self.new_path(file));
        let new = target.files.first().and_then(argument_of).unwrap_or_else(|| old.to_owned());
        let mut lost = Vec::new();
        for file in &target.files {
            if argument_of(file).as_ref() != Some(&new) {
                lost.push(quoted(&short_path(self.index, self.new_path(file))));
            }
        }
        if !lost.is_empty() {
            let module = quoted(&short_path(self.index, splice.module.path()));
            let warning = format!("the splice in {module} no longer loads {}", lost.join(", "));
            self.result.warnings.push(warning);
        }
        if new != old {
            let literal = new.replace('\\', "\\\\").replace('"', "\\\"");
            self.result.change.edits.push((splice.argument().location(), literal));
        }
    }

    /// Returns the argument with which the splice would load the file at `path`, if there is one.
    fn argument_for(
        &self,
        splice: &SpliceRef,
        target: &SpliceTarget,
        path: &Path,
    ) -> Option<String> {
        let written = splice.splice().argument.as_str();
        let first = target.files.first()?.path();
        let has_extension = Path::new(written).file_name() == first.file_name();
        let name_of =
            |path: &Path| if has_extension { path.to_owned() } else { path.with_extension("") };
        let is_loadable = match target.loader {
            _ if has_extension => true,
            Loader::Widget { .. } | Loader::Unknown => {
                Role::of_path(path).is_some_and(Role::is_template)
            }
            Loader::Hamlet(_) | Loader::StyleOrScript => path.extension() == first.extension(),
        };
        if !is_loadable {
            return None;
        }

        // The argument is a way to some folder, such as `../`, and then the names below that folder.
        let old = name_of(first);
        let names = written.rsplit('/').take_while(|name| !matches!(*name, "" | "." | ".."));
        let mut folder = old.as_path();
        let mut way = written;
        for name in names {
            folder = folder.parent()?;
            way = way.trim_end_matches('/').strip_suffix(name)?;
        }
        let folder = self.after_package_move(splice, folder);
        let below = with_slashes(name_of(path).strip_prefix(folder).ok()?);
        if below.contains(char::is_control) { None } else { Some(format!("{way}{below}")) }
    }

    /// Paths start at the package, so if that moves, the folders that they start in move along.
    fn after_package_move(&self, splice: &SpliceRef, folder: &Path) -> PathBuf {
        let package = self.index.package_of(splice.module.path());
        let mut renames = self.renames.iter();
        let rename = renames.find(|(old, _)| package.is_some_and(|it| it.folder.starts_with(old)));
        rename.and_then(|(old, new)| moved(folder, old, new)).unwrap_or_else(|| folder.to_owned())
    }
}
