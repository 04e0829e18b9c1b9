//! The project as one template, or one position in a module, sees it.

use std::path::Path;
use std::sync::Arc;

use super::imports::Wanted;
use super::symbols::{MessageRef, RouteRef, Symbol};
use crate::declarations::{Catalog, StaticFile};
use crate::file::{File, Role};
use crate::haskell::Import;
use crate::index::{Index, Package};
use crate::template::{Name, Position};

pub struct View<'a> {
    pub(super) index: &'a Index,
    package: &'a Package,
    /// The positions whose Haskell scope applies: each splice of a template, or a quote itself.
    pub(super) origins: Vec<Origin>,
}

pub(super) struct Origin {
    pub module: Arc<File>,
    pub offset: usize,
}

impl Index {
    /// Returns the view from `offset` of a file, or `None` if the file is in no package.
    pub fn view(&self, path: &Path, offset: usize) -> Option<View<'_>> {
        let mut origins = Vec::new();
        match self.file(path) {
            Some(file) if file.role() == Role::Module => {
                origins.push(Origin { module: file.clone(), offset });
            }
            _ => {
                for splice in self.splices_of(path) {
                    let offset = splice.splice().range.start;
                    origins.push(Origin { module: splice.module, offset });
                }
            }
        }
        // A template may lie outside the package that loads it.
        let package = self.package_of(origins.first().map_or(path, |it| it.module.path()))?;
        Some(View { index: self, package, origins })
    }
}

impl<'a> View<'a> {
    pub fn index(&self) -> &'a Index {
        self.index
    }

    pub fn package(&self) -> &'a Package {
        self.package
    }

    /// Returns what a name of a template refers to. There may be several, as when two handlers
    /// splice the template and each binds the variable.
    pub fn resolve(&self, name: &Name) -> Vec<Symbol> {
        let qualifier = name.qualifier.as_deref();
        if self.is_static_argument(name)
            && let Some(file) = self.static_file(&name.text)
        {
            return vec![Symbol::StaticFile(file.clone())];
        }
        self.resolve_identifier(qualifier, &name.text)
    }

    /// Like [`Self::resolve`], for an identifier about whose use nothing is known.
    pub fn resolve_identifier(&self, qualifier: Option<&str>, name: &str) -> Vec<Symbol> {
        let mut symbols: Vec<Symbol> = Vec::new();
        if name.starts_with(char::is_uppercase) {
            if !self.defines_itself(qualifier, name) {
                symbols.extend(self.route(qualifier, name).into_iter().map(Symbol::Route));
            }
            symbols.extend(self.message(qualifier, name).into_iter().map(Symbol::Message));
        }
        if symbols.is_empty() {
            symbols.extend(self.bindings(qualifier, name).into_iter().map(Symbol::Binding));
        }
        if symbols.is_empty() {
            symbols.extend(self.static_file(name).into_iter().cloned().map(Symbol::StaticFile));
        }
        symbols
    }

    /// Whether the view's own module has a constructor with this name, which then is no route.
    fn defines_itself(&self, qualifier: Option<&str>, name: &str) -> bool {
        let mut definitions = self.origins.iter().flat_map(|origin| origin.module.definitions());
        qualifier.is_none() && definitions.any(|definition| definition.name == name)
    }

    /// Returns the route with this name; several only if it cannot be told which site is meant.
    pub fn route(&self, qualifier: Option<&str>, name: &str) -> Vec<RouteRef> {
        let mut candidates = Vec::new();
        for package in self.index.packages() {
            for site in &package.sites {
                if let Some(index) = site.find(name) {
                    let value = RouteRef { site: site.clone(), index };
                    candidates.push(Candidate { package, module: site.module.as_ref(), value });
                }
            }
        }
        self.choose(candidates, Wanted::Name { qualifier, name })
    }

    /// `constructor` has its prefix.
    pub fn message(&self, qualifier: Option<&str>, constructor: &str) -> Vec<MessageRef> {
        let mut candidates = Vec::new();
        for package in self.index.packages() {
            for catalog in &package.catalogs {
                if let Some(name) = constructor.strip_prefix(catalog.prefix())
                    && catalog.main_message(name).is_some()
                {
                    let value = MessageRef { catalog: catalog.clone(), name: name.into() };
                    candidates.push(Candidate { package, module: catalog.module.as_ref(), value });
                }
            }
        }
        self.choose(candidates, Wanted::Name { qualifier, name: constructor })
    }

    /// Returns every route that can be named here.
    pub fn routes(&self) -> Vec<RouteRef> {
        let mut routes = Vec::new();
        for site in self.visible_packages().into_iter().flat_map(|package| &package.sites) {
            let indices = 0..site.table.routes.len();
            routes.extend(indices.map(|index| RouteRef { site: site.clone(), index }));
        }
        routes
    }

    /// Returns the catalogs whose messages can be named here, the package's own first.
    pub fn catalogs(&self) -> Vec<&'a Arc<Catalog>> {
        self.visible_packages().into_iter().flat_map(|package| &package.catalogs).collect()
    }

    pub fn messages(&self) -> Vec<MessageRef> {
        let mut messages = Vec::new();
        for catalog in self.catalogs() {
            for (_, message) in catalog.main_messages() {
                messages.push(MessageRef { catalog: catalog.clone(), name: message.name.clone() });
            }
        }
        messages
    }

    pub fn static_files(&self) -> impl Iterator<Item = &'a StaticFile> + use<'a> {
        let index = self.index;
        self.visible_packages().into_iter().flat_map(move |package| package.static_files(index))
    }

    pub fn static_file(&self, name: &str) -> Option<&'a StaticFile> {
        self.visible_packages().into_iter().find_map(|package| {
            let files = package.static_files(self.index);
            files.binary_search_by(|file| file.name.as_str().cmp(name)).ok().map(|at| &files[at])
        })
    }

    /// Whether the name is the whole argument of a route such as `StaticR`.
    pub fn is_static_argument(&self, name: &Name) -> bool {
        let Position::LastArgumentOf(route) = &name.position else { return false };
        !name.is_constructor()
            && name.arguments() == 0
            && self.route(None, route).iter().any(RouteRef::serves_static_files)
    }

    /// Returns the view's own package, then those that it imports modules from.
    pub fn visible_packages(&self) -> Vec<&'a Package> {
        let mut packages = vec![self.package];
        if self.index.packages().len() == 1 {
            return packages;
        }
        for module in self.reachable_modules(Wanted::Unqualified) {
            if let Some(package) = self.index.package_of(module.path())
                && !packages.iter().any(|known| std::ptr::eq(*known, package))
            {
                packages.push(package);
            }
        }
        packages
    }

    /// Returns the imports of libraries through which an unqualified `name` could be in scope.
    pub fn library_imports(&self, name: &str) -> Vec<Import> {
        let wanted = Wanted::Name { qualifier: None, name };
        let mut imports = Vec::new();
        for module in self.reachable_modules(wanted) {
            for import in module.module().into_iter().flat_map(|facts| &facts.imports) {
                if wanted.may_come_from(import)
                    && self.index.imported_files(module.path(), import).is_empty()
                {
                    imports.push(import.clone());
                }
            }
        }
        imports
    }

    /// Whether the view's imports lead to the module that declares something. What only the settings
    /// declare has no module, and is visible everywhere.
    pub fn reaches(&self, module: Option<&Arc<File>>) -> bool {
        module.is_none_or(|module| {
            self.reachable_modules(Wanted::Unqualified).iter().any(|it| it.path() == module.path())
        })
    }

    /// Whether the Haskell scope is known. It is not for a template whose splice was not found.
    pub fn has_scope(&self) -> bool {
        !self.origins.is_empty()
    }

    pub(super) fn reachable_modules(&self, wanted: Wanted) -> Vec<Arc<File>> {
        let from_each =
            self.origins.iter().map(|it| self.index.reachable_modules(&it.module, wanted));
        from_each.flatten().collect()
    }

    /// Chooses among the declarations of one name: the nearest that the imports reach, or else those
    /// of the view's package.
    fn choose<T>(&self, mut candidates: Vec<Candidate<T>>, wanted: Wanted) -> Vec<T> {
        let is_qualified = matches!(wanted, Wanted::Name { qualifier: Some(_), .. });
        let is_obvious =
            matches!(&candidates[..], [only] if std::ptr::eq(only.package, self.package));
        if !candidates.is_empty() && (is_qualified || !is_obvious) {
            let mut reachable = self.reachable_modules(wanted);
            if is_qualified {
                // A qualified name is not the module's own.
                reachable.retain(|it| !self.origins.iter().any(|own| Arc::ptr_eq(&own.module, it)));
            }
            let nearest = reachable.iter().find(|it| candidates.iter().any(|c| c.is_from(it)));
            match nearest {
                Some(module) => candidates.retain(|candidate| candidate.is_from(module)),
                // The qualifier names a library.
                None if is_qualified && self.has_scope() => candidates.clear(),
                None => candidates.retain(|it| std::ptr::eq(it.package, self.package)),
            }
        }
        candidates.into_iter().map(|candidate| candidate.value).collect()
    }
}

struct Candidate<'a, T> {
    package: &'a Package,
    module: Option<&'a Arc<File>>,
    value: T,
}

impl<T> Candidate<'_, T> {
    fn is_from(&self, module: &File) -> bool {
        self.module.is_some_and(|own| own.path() == module.path())
    }
}
