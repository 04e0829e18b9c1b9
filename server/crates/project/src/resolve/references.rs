//! Searches the whole project for a name.
//!
//! A search for the plain text comes first, and only the files that contain it are parsed.

use std::ops::Range;
use std::sync::Arc;

use memchr::memmem::Finder;
use offside_markup::hamlet::is_name_char;
use offside_text::lines::line_end;
use rustc_hash::FxHashSet;

use super::symbols::{Binding, RouteRef, Symbol};
use super::variables::top_level;
use crate::file::{File, FileRange, Role};
use crate::haskell;
use crate::index::Index;

/// So many uses of a name are looked at to tell whether a library has it.
const MAX_USES_EXAMINED: usize = 64;

impl Index {
    /// Returns every use of the symbol in templates and Haskell code, in the order of paths and
    /// offsets. The ranges leave out module qualifiers.
    pub fn references(&self, symbol: &Symbol) -> Vec<FileRange> {
        let name = symbol.name();
        let mut references = Vec::new();
        for file in self.code_containing(&name) {
            let mut ranges = self.uses_in_templates(file, symbol, &name);
            if file.role() == Role::Module {
                ranges.extend(self.uses_in_haskell(file, symbol, &name));
            }
            ranges.sort_by_key(|range| range.start);
            ranges.dedup();
            references.extend(ranges.into_iter().map(|range| FileRange::new(file, range)));
        }
        references
    }

    fn uses_in_templates(&self, file: &File, symbol: &Symbol, name: &str) -> Vec<Range<usize>> {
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

    fn uses_in_haskell(&self, file: &File, symbol: &Symbol, name: &str) -> Vec<Range<usize>> {
        let mut ranges = haskell::occurrences(file.text(), name);
        ranges.retain(|range| {
            let qualifier = qualifier_before(file.text(), range.start);
            self.view(file.path(), range.start)
                .is_some_and(|view| view.resolve_identifier(qualifier, name).contains(symbol))
        });
        ranges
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

    fn code_containing(&self, text: &str) -> impl Iterator<Item = &Arc<File>> {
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
