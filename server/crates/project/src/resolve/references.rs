//! Searches the whole project for a name.
//!
//! A search for the plain text comes first, and only the files that contain it are parsed.

use std::ops::Range;
use std::sync::Arc;

use memchr::memmem::Finder;
use offside_markup::hamlet::is_name_char;
use offside_markup::{DEFAULT_MAX_DEPTH, FileKind, Source};
use offside_text::lines::{line_end, line_start};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::symbols::{Binding, RouteRef, Symbol};
use super::variables::top_level;
use super::view::View;
use crate::file::{File, FileRange, Role};
use crate::haskell;
use crate::index::Index;
use crate::names::is_constructor;
use crate::template::{self, Name};

/// So many uses of a name are looked at to tell whether a library has it.
const MAX_USES_EXAMINED: usize = 64;
/// The start of an import is searched for no further above a name in its list.
const MAX_IMPORT_LINES: usize = 200;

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
        let mut ranges = Search::new(self, file, symbol).run();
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

/// The search for one symbol in one file.
struct Search<'a> {
    index: &'a Index,
    file: &'a File,
    symbol: &'a Symbol,
    name: SmolStr,
    /// Whether the name, with each qualifier, is the symbol where nothing binds it locally. Finding
    /// that out follows the imports, which is too slow to repeat for each use.
    is_symbol_at_top_level: FxHashMap<Option<&'a str>, bool>,
}

impl<'a> Search<'a> {
    fn new(index: &'a Index, file: &'a File, symbol: &'a Symbol) -> Self {
        let is_symbol_at_top_level = FxHashMap::default();
        Search { index, file, symbol, name: symbol.name(), is_symbol_at_top_level }
    }

    fn run(mut self) -> Vec<Range<usize>> {
        let file = self.file;
        let in_templates: Vec<&Name> =
            file.template_names().iter().filter(|used| used.text == self.name).collect();
        let mut ranges = Vec::new();
        if file.role() == Role::Module {
            ranges = haskell::occurrences(file.text(), &self.name);
            if !is_constructor(&self.name) {
                let all = ranges.iter().chain(in_templates.iter().map(|used| &used.range));
                let mut offsets: Vec<usize> = all.map(|range| range.start).collect();
                offsets.sort_unstable();
                file.read_scopes(&offsets);
            }
            ranges.retain(|range| self.is_use_in_haskell(range.start));
        }
        for used in in_templates {
            if self.is_use_in_template(used) {
                ranges.push(used.range.clone());
            }
        }
        ranges
    }

    fn is_use_in_template(&mut self, used: &'a Name) -> bool {
        let Some(view) = self.index.view(self.file.path(), used.range.start) else { return false };
        if view.is_static_argument(used) {
            return view.resolve(used).contains(self.symbol);
        }
        self.is_symbol(&view, used.qualifier.as_deref())
    }

    fn is_use_in_haskell(&mut self, offset: usize) -> bool {
        let file = self.file;
        let Some(view) = self.index.view(file.path(), offset) else { return false };
        match qualifier_before(file.text(), offset) {
            Some(qualifier) => self.is_symbol(&view, Some(qualifier)),
            None if is_module_name(file.text(), offset) => false,
            None if self.is_symbol(&view, None) => true,
            None => {
                let qualifier = qualified_import_at(file, offset);
                qualifier.is_some() && self.is_symbol(&view, qualifier)
            }
        }
    }

    fn is_symbol(&mut self, view: &View, qualifier: Option<&'a str>) -> bool {
        let resolve = || view.resolve_identifier(qualifier, &self.name).contains(self.symbol);
        if !is_constructor(&self.name) && view.may_bind_locally(&self.name) {
            return resolve();
        }
        *self.is_symbol_at_top_level.entry(qualifier).or_insert_with(resolve)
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

/// Returns the qualifier of the qualified import whose list contains `offset`.
fn qualified_import_at(module: &File, offset: usize) -> Option<&str> {
    let mut lines = module.text()[..offset].rsplit('\n').take(MAX_IMPORT_LINES);
    let first_line = lines.find(|line| line.starts_with(char::is_alphabetic))?;
    let (head, _) = first_line.split_once('(').unwrap_or((first_line, ""));
    let words: Vec<&str> = head.strip_prefix("import ")?.split_whitespace().collect();
    if !words.contains(&"qualified") {
        return None;
    }
    words.into_iter().rfind(|word| word.starts_with(char::is_uppercase))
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
