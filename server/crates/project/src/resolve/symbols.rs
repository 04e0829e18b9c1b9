//! What a name can refer to.

use std::sync::Arc;

use smol_str::SmolStr;

use crate::declarations::{Catalog, LanguageFile, Site, StaticFile};
use crate::file::FileRange;
use crate::messages::Message;
use crate::routes::{Route, RouteKind};

#[derive(Clone)]
pub enum Symbol {
    Route(RouteRef),
    Message(MessageRef),
    StaticFile(StaticFile),
    /// A variable, a function, a field, or a constructor of the project's own code.
    Binding(Binding),
}

#[derive(Clone)]
pub struct RouteRef {
    pub site: Arc<Site>,
    /// In the site's table.
    pub index: usize,
}

#[derive(Clone)]
pub struct MessageRef {
    pub catalog: Arc<Catalog>,
    /// As in the message files, so without the prefix.
    pub name: SmolStr,
}

#[derive(Clone, PartialEq)]
pub struct Binding {
    pub name: SmolStr,
    pub definition: FileRange,
    pub signature: Option<FileRange>,
    /// It is bound in the declaration around the splice or the quote.
    pub is_local: bool,
}

impl Symbol {
    /// Returns the identifier that Haskell code and templates use for it.
    pub fn name(&self) -> SmolStr {
        match self {
            Symbol::Route(route) => route.route().name.clone(),
            Symbol::Message(message) => message.constructor(),
            Symbol::StaticFile(file) => file.name.clone(),
            Symbol::Binding(binding) => binding.name.clone(),
        }
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        match (self, other) {
            (Symbol::Route(a), Symbol::Route(b)) => a.definition() == b.definition(),
            (Symbol::Message(a), Symbol::Message(b)) => {
                a.name == b.name && a.catalog.folder == b.catalog.folder
            }
            (Symbol::StaticFile(a), Symbol::StaticFile(b)) => a.path == b.path,
            (Symbol::Binding(a), Symbol::Binding(b)) => a.definition == b.definition,
            _ => false,
        }
    }
}

impl RouteRef {
    pub fn route(&self) -> &Route {
        &self.site.table.routes[self.index]
    }

    /// Returns where its name is written.
    pub fn definition(&self) -> FileRange {
        FileRange::new(&self.site.file, self.route().name_range.clone())
    }

    /// Whether it can be the last argument of `outer`, which is then a parent or a subsite.
    pub fn is_inside(&self, outer: &RouteRef) -> bool {
        let parent = self.route().parent;
        match &outer.route().kind {
            RouteKind::Parent => {
                Arc::ptr_eq(&self.site, &outer.site) && parent == Some(outer.index)
            }
            RouteKind::Subsite { site } => {
                self.site.name.as_ref() == Some(site) && parent.is_none()
            }
            RouteKind::Handlers { .. } => false,
        }
    }

    /// Whether its argument is a static file.
    pub fn serves_static_files(&self) -> bool {
        matches!(&self.route().kind, RouteKind::Subsite { site } if site.ends_with("Static"))
    }
}

impl MessageRef {
    pub fn constructor(&self) -> SmolStr {
        format!("{}{}", self.catalog.prefix(), self.name).into()
    }

    /// Returns the message in each language that has it, the main language first.
    pub fn translations(&self) -> Vec<(&LanguageFile, &Message)> {
        let files = self.catalog.files.iter();
        let mut translations: Vec<_> =
            files.filter_map(|it| Some((it, it.file.messages()?.get(&self.name)?))).collect();
        translations.sort_by_key(|(file, _)| file.language != self.catalog.main_language);
        translations
    }
}
