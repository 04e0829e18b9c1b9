//! Renames a route or a message in all files of the project.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use offside_project::haskell::{self, MessagesKind};
use offside_project::{File, FileRange, Index, MessageRef, Role, RouteRef, Symbol};
use offside_project::{is_constructor, library};
use offside_text::edit::TextEdit;
use offside_text::position::Points;

use super::mention::{Mention, MentionKind};
use super::messages::defines_constructors;
use super::navigation::declarations;
use super::targets::short_path;
use crate::data::{ProjectChange, Rename};
use crate::rename::RenameError;

fn is_renameable(mention: &Mention) -> bool {
    mention.kind != MentionKind::RoutePath
        && matches!(mention.symbols[0], Symbol::Route(_) | Symbol::Message(_))
}

/// Returns the occurrences of a route or a message in the document.
pub(super) fn occurrences(mention: &Mention) -> Option<Rename> {
    if !is_renameable(mention) {
        return None;
    }
    let index = &mention.project.index;
    let file = mention.project.file()?;
    let mut ranges = declarations(index, &mention.symbols[0]);
    ranges.retain(|it| it.file.path() == file.path());
    ranges.extend(index.references_in(file, &mention.symbols[0]));
    let occurrences = ranges.into_iter().map(|it| it.range).collect();
    Some(Rename { range: mention.range.clone(), occurrences })
}

/// Returns `None` if the mention is neither a route nor a message.
pub(super) fn rename(
    mention: &Mention,
    new_name: &str,
) -> Option<Result<ProjectChange, RenameError>> {
    if !is_renameable(mention) {
        return None;
    }
    let mut renaming = Renaming { index: &mention.project.index, files: BTreeMap::new() };
    let result = match &mention.symbols[..] {
        _ if new_name.is_empty() => Err(RenameError::EmptyName),
        [Symbol::Route(route)] => renaming.route(route, new_name),
        [Symbol::Message(message), others @ ..]
            if others.iter().all(|it| is_variant(it, message)) =>
        {
            renaming.message(message, without_prefix(message, new_name, mention.kind))
        }
        symbols => Err(RenameError::Ambiguous(symbols[0].name().into())),
    };
    Some(result.map(|()| renaming.into_change()))
}

/// Whether the two are one constructor, which `mkMessageVariant` translates a second time.
fn is_variant(symbol: &Symbol, message: &MessageRef) -> bool {
    let Symbol::Message(other) = symbol else { return false };
    [other, message].iter().any(|it| it.catalog.kind == MessagesKind::Variant)
}

/// The new name may be typed as in a template or as in a message file.
fn without_prefix<'a>(message: &MessageRef, new_name: &'a str, kind: MentionKind) -> &'a str {
    match new_name.strip_prefix(message.catalog.prefix()) {
        Some(name) if kind == MentionKind::Use || is_constructor(name) => name,
        _ => new_name,
    }
}

struct Renaming<'a> {
    index: &'a Index,
    files: BTreeMap<PathBuf, (Arc<File>, Vec<TextEdit>)>,
}

impl Renaming<'_> {
    fn route(&mut self, route: &RouteRef, new_name: &str) -> Result<(), RenameError> {
        let old_name = &route.route().name;
        if !is_constructor(new_name) {
            return Err(RenameError::InvalidConstructor(new_name.to_owned()));
        }
        if new_name == old_name {
            return Ok(());
        }
        if route.site.find(new_name).is_some() || self.is_route_of_library(route, new_name) {
            return Err(RenameError::AlreadyInUse(new_name.to_owned()));
        }
        let handlers = self.index.handlers(route);
        for name in route.route().handlers() {
            // A handler that is neither defined nor mentioned is probably not written yet.
            if handlers.iter().all(|handler| handler.name != name)
                && (library::has_handler(&name) || self.index.is_used_in_haskell(&name))
            {
                return Err(RenameError::DefinedInLibrary(name));
            }
        }
        let module = route.site.module.as_ref();
        self.replace(route.definition(), new_name);
        self.replace_uses(&Symbol::Route(route.clone()), new_name, module)?;
        for handler in handlers {
            let method = handler.name.strip_suffix(old_name.as_str()).unwrap_or_default();
            let new_handler = format!("{method}{new_name}");
            let module = handler.definition.file.clone();
            if self.is_defined_in_package(&module, &new_handler) {
                return Err(RenameError::AlreadyInUse(new_handler));
            }
            self.replace_uses(&Symbol::Binding(handler), &new_handler, Some(&module))?;
        }
        Ok(())
    }

    fn is_route_of_library(&self, route: &RouteRef, name: &str) -> bool {
        let view = route.site.module.as_ref().and_then(|module| self.index.view(module.path(), 0));
        let imports = view.map(|view| view.library_imports(name)).unwrap_or_default();
        library::has_route(name) && imports.iter().any(|import| import.module == "Yesod.Auth")
    }

    /// The module that dispatches imports all handlers, so two in one package would clash.
    fn is_defined_in_package(&self, module: &File, name: &str) -> bool {
        let package = |file: &File| self.index.package_of(file.path()).map(|it| &it.folder);
        self.index.definitions_named(name).any(|it| package(&it.definition.file) == package(module))
    }

    /// `new_name` has no prefix.
    fn message(&mut self, message: &MessageRef, new_name: &str) -> Result<(), RenameError> {
        let constructor = format!("{}{new_name}", message.catalog.prefix());
        if new_name.is_empty() {
            return Err(RenameError::EmptyName);
        }
        if !is_constructor(&constructor) {
            return Err(RenameError::InvalidConstructor(constructor));
        }
        if new_name == message.name {
            return Ok(());
        }
        let variants = self.variants(message);
        let is_own = variants.iter().any(|it| defines_constructors(&it.catalog))
            || self.index.definitions_named(&message.constructor()).next().is_some();
        if !is_own {
            return Err(RenameError::DefinedInLibrary(message.constructor().into()));
        }
        if library::has_message(&constructor) {
            return Err(RenameError::AlreadyInUse(constructor));
        }
        for variant in variants {
            for language in &variant.catalog.files {
                self.message_lines(&language.file, &message.name, new_name)?;
            }
            let module = variant.catalog.module.clone();
            self.replace_uses(&Symbol::Message(variant), &constructor, module.as_ref())?;
        }
        Ok(())
    }

    /// Returns the message in its own catalog, and in the others of its package that translate it.
    fn variants(&self, message: &MessageRef) -> Vec<MessageRef> {
        let mut variants = vec![message.clone()];
        let module = message.catalog.module.as_ref();
        let package = module.and_then(|module| self.index.package_of(module.path()));
        for catalog in package.into_iter().flat_map(|package| &package.catalogs) {
            let other = MessageRef { catalog: catalog.clone(), name: message.name.clone() };
            if catalog.folder != message.catalog.folder
                && other.constructor() == message.constructor()
                && !other.translations().is_empty()
                && is_variant(&Symbol::Message(other.clone()), message)
            {
                variants.push(other);
            }
        }
        variants
    }

    fn message_lines(&mut self, file: &Arc<File>, old: &str, new: &str) -> Result<(), RenameError> {
        if !file.is_readable() {
            return Err(RenameError::UnreadableFile(short_path(self.index, file.path())));
        }
        for line in file.messages().into_iter().flat_map(|it| &it.messages) {
            if line.name == new {
                return Err(RenameError::AlreadyInUse(new.to_owned()));
            }
            if line.name == old {
                self.replace(FileRange::new(file, line.name_range.clone()), new);
            }
        }
        Ok(())
    }

    /// `module` is the one that defines the symbol.
    fn replace_uses(
        &mut self,
        symbol: &Symbol,
        new_name: &str,
        module: Option<&Arc<File>>,
    ) -> Result<(), RenameError> {
        if let Some(file) = self.index.file_hiding(&symbol.name()) {
            let path = short_path(self.index, file.path());
            return Err(if file.is_readable() {
                RenameError::SyntaxErrorIn(path)
            } else {
                RenameError::UnreadableFile(path)
            });
        }
        let uses = self.index.references(symbol);
        let mut files: Vec<&Arc<File>> = uses.iter().map(|it| &it.file).chain(module).collect();
        files.dedup_by(|a, b| Arc::ptr_eq(a, b));
        if files.into_iter().any(|file| self.is_in_use(file, new_name)) {
            return Err(RenameError::AlreadyInUse(new_name.to_owned()));
        }
        for range in uses {
            self.replace(range, new_name);
        }
        Ok(())
    }

    /// Whether the name already means something in the file. What its Haskell code uses and the
    /// project does not define comes from a library.
    fn is_in_use(&self, file: &File, name: &str) -> bool {
        let view = self.index.view(file.path(), 0);
        view.is_some_and(|view| !view.resolve_identifier(None, name).is_empty())
            || (file.role() == Role::Module && !haskell::occurrences(file.text(), name).is_empty())
    }

    fn replace(&mut self, FileRange { file, range }: FileRange, text: &str) {
        let (_, edits) = self.files.entry(file.path().to_owned()).or_insert((file, Vec::new()));
        edits.push(TextEdit::replace(range, text));
    }

    fn into_change(self) -> ProjectChange {
        let mut change = ProjectChange::default();
        for (path, (file, mut edits)) in self.files {
            edits.sort_by_key(|edit| edit.range.start);
            edits.dedup();
            if file.role() == Role::Module {
                edits.extend(haskell::realign_blocks(file.text(), &edits));
                edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
            }
            let mut points = Points::new(file.text());
            for edit in edits {
                change.edits.push((points.location(&path, edit.range), edit.text));
            }
        }
        change
    }
}
