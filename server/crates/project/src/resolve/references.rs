//! Searches the whole project for a name.
//!
//! A search for the plain text comes first, and only the files that contain it are parsed.

use std::ops::Range;
use std::sync::Arc;

use memchr::memmem::Finder;
use offside_markup::hamlet::is_name_char;
use offside_markup::{DEFAULT_MAX_DEPTH, FileKind, Source};
use offside_text::lines::{line_end, line_start};
use rustc_hash::FxHashSet;

use super::symbols::{Binding, RouteRef, Symbol};
use super::variables::top_level;
use crate::file::{File, FileRange, Role};
use crate::haskell;
use crate::index::Index;
use crate::template;

/// So many uses of a name are looked at to tell whether a library has it.
const MAX_USES_EXAMINED: usize = 64;

impl Index {
    /// Returns every use of the symbol in templates and Haskell code, in the order of paths and
    /// offsets. The ranges leave out module qualifiers.
    pub fn references(&self, symbol: &Symbol) -> Vec<FileRange> {
        let files = self.code_containing(&symbol.name());
        files.flat_map(|file| self.references_in(file, symbol)).collect()
    }

    /// Like [`Self::references`], in one file.
    pub fn references_in(&self, file: &Arc<File>, symbol: &Symbol) -> Vec<FileRange> {
        if !self.may_refer_to(file, symbol) {
            return Vec::new();
        }
        let mut ranges = self.uses_in_templates(file, symbol);
        if file.role() == Role::Module {
            ranges.extend(self.uses_in_haskell(file, symbol));
        }
        ranges.sort_by_key(|range| range.start);
        ranges.dedup();
        ranges.into_iter().map(|range| FileRange::new(file, range)).collect()
    }

    /// A local name is visible only in its module and in the templates spliced there.
    fn may_refer_to(&self, file: &File, symbol: &Symbol) -> bool {
        let Symbol::Binding(Binding { definition, is_local: true, .. }) = symbol else {
            return true;
        };
        let module = definition.file.path();
        file.path() == module
            || self.splices_of(file.path()).iter().any(|splice| splice.module.path() == module)
    }

    fn uses_in_templates(&self, file: &File, symbol: &Symbol) -> Vec<Range<usize>> {
        let name = symbol.name();
        let mut ranges = Vec::new();
        for used in file.template_names().iter().filter(|used| used.text == name) {
            if let Some(view) = self.view(file.path(), used.range.start)
                && view.resolve(used).contains(symbol)
            {
                ranges.push(used.range.clone());
            }
        }
        ranges
    }

    fn uses_in_haskell(&self, file: &File, symbol: &Symbol) -> Vec<Range<usize>> {
        let name = symbol.name();
        let mut ranges = haskell::occurrences(file.text(), &name);
        ranges.retain(|range| {
            let Some(view) = self.view(file.path(), range.start) else { return false };
            let is_symbol = |qualifier| view.resolve_identifier(qualifier, &name).contains(symbol);
            match qualifier_before(file.text(), range.start) {
                Some(qualifier) => is_symbol(Some(qualifier)),
                None if is_module_name(file.text(), range.start) => false,
                None => is_symbol(None) || import_qualifiers(file, &name).map(Some).any(is_symbol),
            }
        });
        ranges
    }

    /// Returns a file in which [`Self::references`] may miss a use of `name`, because the file
    /// cannot be read or has a syntax error next to the name.
    pub fn file_hiding(&self, name: &str) -> Option<&Arc<File>> {
        let unreadable = self.files().find(|file| is_code(file) && !file.is_readable());
        unreadable.or_else(|| self.code_containing(name).find(|file| has_unparsed_use(file, name)))
    }

    /// Returns the functions that handle a route, in the order of its methods.
    pub fn handlers(&self, route: &RouteRef) -> Vec<Binding> {
        let mut handlers = Vec::new();
        for name in route.route().handlers() {
            let mut found: Vec<Binding> = self.definitions_named(&name).collect();
            // Another site may have a route of the same name.
            if found.len() > 1 {
                let symbol = Symbol::Route(route.clone());
                found.retain(|handler| {
                    let view = self.view(handler.definition.file.path(), 0);
                    view.is_some_and(|it| {
                        it.resolve_identifier(None, &symbol.name()).contains(&symbol)
                    })
                });
            }
            handlers.extend(found);
        }
        handlers
    }

    /// Returns the top-level definitions of a name in all modules and model files.
    pub fn definitions_named(&self, name: &str) -> impl Iterator<Item = Binding> {
        self.files().flat_map(move |file| {
            let definitions = file.definitions().iter().filter(move |it| it.name == name);
            definitions.map(move |definition| top_level(file, definition))
        })
    }

    /// Whether Haskell code uses the name where no local binder has it. That code presumably
    /// compiles, so the name exists even if the index does not know where.
    pub fn is_used_in_haskell(&self, name: &str) -> bool {
        let modules = self.code_containing(name).filter(|file| file.role() == Role::Module);
        let uses = modules.flat_map(|file| {
            haskell::occurrences(file.text(), name).into_iter().map(move |range| (file, range))
        });
        uses.take(MAX_USES_EXAMINED).any(|(file, range)| !is_local(file, name, &range))
    }

    /// Whether any module has this text anywhere, or cannot be read.
    pub fn may_be_in_haskell(&self, text: &str) -> bool {
        let finder = Finder::new(text);
        let mut modules = self.files().filter(|file| file.role() == Role::Module);
        modules.any(|file| !file.is_readable() || finder.find(file.text().as_bytes()).is_some())
    }

    /// Returns the words that start with `prefix` in all modules and templates, comments included.
    /// `None` if one of them cannot be read.
    pub fn words_with_prefix(&self, prefix: &str) -> Option<FxHashSet<&str>> {
        let finder = Finder::new(prefix);
        let mut words = FxHashSet::default();
        for file in self.files().filter(|file| is_code(file)) {
            if !file.is_readable() {
                return None;
            }
            let text = file.text();
            for start in finder.find_iter(text.as_bytes()) {
                if !text[..start].ends_with(is_name_char) || text[..start].ends_with('\'') {
                    words.extend(text[start..].split(|c| !is_name_char(c)).take(1));
                }
            }
        }
        Some(words)
    }

    fn code_containing<'a>(&'a self, text: &str) -> impl Iterator<Item = &'a Arc<File>> + use<'a> {
        let finder = Finder::new(text).into_owned();
        self.files().filter(move |it| is_code(it) && finder.find(it.text().as_bytes()).is_some())
    }
}

fn is_code(file: &File) -> bool {
    match file.role() {
        Role::Module | Role::Hamlet | Role::StyleOrScript => true,
        Role::Manifest | Role::Routes | Role::Messages | Role::Models | Role::Static => false,
    }
}

fn has_unparsed_use(file: &File, name: &str) -> bool {
    let kind = match file.role() {
        Role::Hamlet => FileKind::Hamlet,
        Role::Module => FileKind::Haskell,
        _ => return false,
    };
    let source = Source::parse(kind, file.text(), DEFAULT_MAX_DEPTH);
    source.blocks().iter().any(|block| template::has_unparsed_use(block, name))
}

/// Whether the identifier at `offset` names a module, in a header, an export list or an import.
fn is_module_name(text: &str, offset: usize) -> bool {
    let before = text[..offset].trim_end_matches(' ');
    match &before[before.trim_end_matches(is_name_char).len()..] {
        "module" | "import" => true,
        "qualified" | "as" => text[line_start(text, offset)..].starts_with("import "),
        _ => false,
    }
}

/// Returns the qualifier of each qualified import that lists `name`. The list itself has none.
fn import_qualifiers<'a>(module: &'a File, name: &'a str) -> impl Iterator<Item = &'a str> {
    let imports = module.module().into_iter().flat_map(|facts| &facts.imports);
    imports
        .filter(move |it| it.is_qualified && it.names.iter().flatten().any(|it| it == name))
        .map(|import| import.alias.as_ref().unwrap_or(&import.module).as_str())
}

/// Whether this occurrence is a local binder, or in the scope of one.
fn is_local(module: &File, name: &str, range: &Range<usize>) -> bool {
    // A binder's scope starts later than the binder: on its line, or with the next statement.
    let text = module.text();
    let line_end = line_end(text, range.end);
    let next_word = text.len() - text[line_end..].trim_start().len();
    [range.start, line_end.saturating_sub(1), next_word].into_iter().any(|offset| {
        let scope = haskell::scope_at(text, text.floor_char_boundary(offset));
        scope.binders.iter().any(|binder| binder.name == name)
    })
}

/// Returns `A.B` if the identifier at `offset` is written `A.B.name`.
fn qualifier_before(text: &str, offset: usize) -> Option<&str> {
    let before = text[..offset].strip_suffix('.')?;
    let start = before.trim_end_matches(|c| is_name_char(c) || c == '.').len();
    Some(&before[start..]).filter(|qualifier| qualifier.starts_with(char::is_uppercase))
}
