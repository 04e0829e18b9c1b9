//! Which of the project's modules a module can get a name from.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::file::File;
use crate::haskell::Import;
use crate::index::{Index, Key};

/// Which imports are followed.
#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    /// Those that can supply any name without a qualifier.
    Unqualified,
    Name {
        qualifier: Option<&'a str>,
        name: &'a str,
    },
}

impl Wanted<'_> {
    pub(super) fn may_come_from(self, import: &Import) -> bool {
        let Wanted::Name { qualifier, name } = self else { return !import.is_qualified };
        let is_in_scope = match qualifier {
            Some(qualifier) => import.alias.as_ref().unwrap_or(&import.module) == qualifier,
            None => !import.is_qualified,
        };
        is_in_scope && import.names.as_ref().is_none_or(|names| names.iter().any(|it| it == name))
    }

    /// What an imported module must import itself, to export the name again.
    fn when_re_exported(self) -> Self {
        match self {
            Wanted::Name { name, .. } => Wanted::Name { qualifier: None, name },
            Wanted::Unqualified => Wanted::Unqualified,
        }
    }
}

impl Index {
    /// Returns `module` and the project's modules that it imports, directly or not, nearest first.
    ///
    /// Export lists are not read, so this assumes that each module exports all that it imports.
    pub(super) fn reachable_modules(&self, module: &Arc<File>, wanted: Wanted) -> Vec<Arc<File>> {
        let mut modules = vec![module.clone()];
        let mut seen = FxHashSet::from_iter([Arc::as_ptr(module)]);
        let mut next = 0;
        while let Some(importer) = modules.get(next).cloned() {
            let wanted = if next == 0 { wanted } else { wanted.when_re_exported() };
            let imports = importer.module().into_iter().flat_map(|facts| &facts.imports);
            for import in imports.filter(|import| wanted.may_come_from(import)) {
                for imported in self.imported_files(importer.path(), import) {
                    if seen.insert(Arc::as_ptr(imported)) {
                        modules.push(imported.clone());
                    }
                }
            }
            next += 1;
        }
        modules
    }

    /// Returns the project's modules that an import may mean: none for a library's. Many packages
    /// have an `Import` or a `Foundation`, so the importer's own comes before all others.
    pub(super) fn imported_files(&self, importer: &Path, import: &Import) -> Vec<&Arc<File>> {
        let mut files: Vec<&Arc<File>> =
            self.files_by(&Key::ModuleNamed(import.module.clone())).iter().collect();
        if files.len() > 1 && files.iter().any(|file| self.share_package(file.path(), importer)) {
            files.retain(|file| self.share_package(file.path(), importer));
        }
        files
    }

    pub(super) fn share_package(&self, a: &Path, b: &Path) -> bool {
        self.package_of(a).map(std::ptr::from_ref) == self.package_of(b).map(std::ptr::from_ref)
    }
}
