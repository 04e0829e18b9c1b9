//! Resolves variables, functions and fields in the Haskell scope of a template.

use std::sync::Arc;

use offside_text::paths::normalize;

use super::imports::Wanted;
use super::symbols::Binding;
use super::view::{Origin, View};
use crate::file::{File, FileRange};
use crate::haskell::{Binder, Declaration, Definition, DefinitionKind};

impl View<'_> {
    /// Returns what the name is bound to at each splice, without repeats. A library's name has none.
    pub fn bindings(&self, qualifier: Option<&str>, name: &str) -> Vec<Binding> {
        let mut bindings = Vec::new();
        for origin in &self.origins {
            if let Some(binding) = self.binding_at(origin, qualifier, name)
                && !bindings.contains(&binding)
            {
                bindings.push(binding);
            }
        }
        bindings
    }

    /// Returns the local names that are in scope at one of the splices.
    pub fn local_bindings(&self) -> Vec<Binding> {
        let mut bindings = Vec::new();
        for Origin { module, offset } in &self.origins {
            bindings.extend(module.scope_at(*offset).binders.iter().map(|it| local(module, it)));
        }
        bindings
    }

    /// Returns the project's top-level names that may be in scope, nearest first.
    pub fn top_level_bindings(&self) -> Vec<Binding> {
        let mut bindings = Vec::new();
        for module in self.reachable_modules(Wanted::Unqualified) {
            for file in self.with_model_files(&module) {
                bindings.extend(file.definitions().iter().map(|it| top_level(&file, it)));
            }
        }
        bindings
    }

    /// Whether a `{..}` pattern around a splice binds the fields of a record that is not the project's.
    pub fn has_unknown_wildcard(&self) -> bool {
        self.origins.iter().any(|origin| {
            let scope = origin.module.scope_at(origin.offset);
            scope.wildcards.iter().any(|record| self.binding_at(origin, None, record).is_none())
        })
    }

    /// Whether a local binder or a `{..}` pattern may decide what the variable refers to.
    pub(super) fn may_bind_locally(&self, name: &str) -> bool {
        self.origins.iter().any(|origin| {
            let scope = origin.module.scope_at(origin.offset);
            !scope.wildcards.is_empty() || scope.binders.iter().any(|binder| binder.name == name)
        })
    }

    /// A field that a `{..}` pattern binds resolves to the field itself, like any top-level name.
    fn binding_at(&self, origin: &Origin, qualifier: Option<&str>, name: &str) -> Option<Binding> {
        let scope = origin.module.scope_at(origin.offset);
        if qualifier.is_none()
            && let Some(binder) = scope.binders.iter().find(|binder| binder.name == name)
        {
            return Some(local(&origin.module, binder));
        }
        let modules =
            self.index.reachable_modules(&origin.module, Wanted::Name { qualifier, name });
        // A qualified name is not the module's own.
        let imported = modules.iter().skip(usize::from(qualifier.is_some()));
        let mut first = None;
        for file in imported.flat_map(|module| self.with_model_files(module)) {
            for definition in file.definitions().iter().filter(|it| it.name == name) {
                let is_bound_by_wildcard = matches!(&definition.kind,
                    DefinitionKind::Field { constructor } if scope.wildcards.contains(constructor));
                if is_bound_by_wildcard || scope.wildcards.is_empty() {
                    return Some(top_level(&file, definition));
                }
                first.get_or_insert_with(|| top_level(&file, definition));
            }
        }
        first
    }

    /// Returns the module, and the model files whose names it defines.
    fn with_model_files(&self, module: &Arc<File>) -> Vec<Arc<File>> {
        let mut files = vec![module.clone()];
        for declaration in module.module().into_iter().flat_map(|facts| &facts.declarations) {
            if let Declaration::ModelFile { path } = declaration
                && let Some(package) = self.index.package_of(module.path())
                && let Some(file) = self.index.file(&normalize(&package.folder.join(&path.value)))
            {
                files.push(file.clone());
            }
        }
        files
    }
}

fn local(module: &Arc<File>, binder: &Binder) -> Binding {
    Binding {
        name: binder.name.clone(),
        definition: FileRange::new(module, binder.range.clone()),
        signature: binder.signature.clone().map(|range| FileRange::new(module, range)),
        is_local: true,
    }
}

pub(super) fn top_level(file: &Arc<File>, definition: &Definition) -> Binding {
    Binding {
        name: definition.name.clone(),
        definition: FileRange::new(file, definition.range.clone()),
        signature: definition.signature.clone().map(|range| FileRange::new(file, range)),
        is_local: false,
    }
}
