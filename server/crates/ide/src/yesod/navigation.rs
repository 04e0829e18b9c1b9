//! Definitions of and references to routes, messages, static files and Haskell names.

use offside_base::Target;
use offside_project::{FileRange, Index, Symbol};

use super::mention::{Mention, MentionKind};
use super::targets::targets;

pub(super) fn definitions(mention: &Mention) -> Vec<Target> {
    let index = &mention.project.index;
    let mut ranges = Vec::new();
    for symbol in &mention.symbols {
        let mut handlers = Vec::new();
        if let Symbol::Route(route) = symbol {
            handlers.extend(index.handlers(route).into_iter().map(|it| it.definition));
        }
        // From a route's own line, the handlers are the destination.
        if mention.kind == MentionKind::Use || handlers.is_empty() {
            ranges.extend(declarations(index, symbol));
        }
        ranges.extend(handlers);
    }
    targets(&mention.project, ranges)
}

pub(super) fn references(mention: &Mention, with_definition: bool) -> Vec<Target> {
    let index = &mention.project.index;
    let mut ranges = Vec::new();
    for symbol in &mention.symbols {
        let declarations = declarations(index, symbol);
        let mut uses = index.references(symbol);
        uses.retain(|range| !declarations.contains(range));
        if with_definition {
            ranges.extend(declarations);
        }
        ranges.extend(uses);
    }
    targets(&mention.project, ranges)
}

/// Returns where the symbol's name is declared. A message has a line in each language.
pub(super) fn declarations(index: &Index, symbol: &Symbol) -> Vec<FileRange> {
    match symbol {
        Symbol::Route(route) => vec![route.definition()],
        Symbol::Message(message) => {
            let translations = message.translations().into_iter();
            translations
                .map(|(it, line)| FileRange::new(&it.file, line.name_range.clone()))
                .collect()
        }
        Symbol::StaticFile(file) => {
            index.file(&file.path).map(|file| FileRange::new(file, 0..0)).into_iter().collect()
        }
        Symbol::Binding(binding) => vec![binding.definition.clone()],
    }
}
