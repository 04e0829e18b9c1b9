//! One file of a project, with the facts read from it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use offside_markup::{DEFAULT_MAX_DEPTH, FileKind, Source};
use offside_text::lines::{line_end, line_start};
use offside_text::position::{Location, Points};
use rustc_hash::FxHashMap;

use crate::haskell::{self, Definition, Module, Scope, models};
use crate::messages::{self, MessageFile};
use crate::routes::RouteTable;
use crate::template::{self, Name};

/// What a file is to a Yesod project.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A `.cabal` file or a `package.yaml`. It marks its folder as a package.
    Manifest,
    Module,
    Hamlet,
    /// A Cassius, Lucius or Julius template.
    StyleOrScript,
    Routes,
    Messages,
    Models,
    /// A file that the site serves as it is.
    Static,
}

impl Role {
    /// Returns the role that a file has by its name alone. Other files get one from a
    /// [`Request`](crate::Request).
    pub fn of_path(path: &Path) -> Option<Role> {
        if path.file_name()? == "package.yaml" {
            return Some(Role::Manifest);
        }
        match path.extension()?.to_str()? {
            "cabal" => Some(Role::Manifest),
            "hs" => Some(Role::Module),
            "hamlet" => Some(Role::Hamlet),
            "cassius" | "lucius" | "julius" => Some(Role::StyleOrScript),
            "yesodroutes" => Some(Role::Routes),
            "msg" if messages::is_in_usual_folder(path) => Some(Role::Messages),
            _ => None,
        }
    }

    pub fn is_template(self) -> bool {
        matches!(self, Role::Hamlet | Role::StyleOrScript)
    }

    /// Whether the index needs the file's text. For the others, the path is enough.
    pub fn needs_text(self) -> bool {
        !matches!(self, Role::Manifest | Role::Static)
    }
}

/// The text is kept, because a hover shows its lines and a search for references reads it.
pub struct File {
    path: PathBuf,
    role: Role,
    text: String,
    is_readable: bool,
    facts: Facts,
    names: OnceLock<Vec<Name>>,
    /// By offset.
    scopes: Mutex<FxHashMap<usize, Arc<Scope>>>,
}

enum Facts {
    None,
    Module(Module),
    Routes(Arc<RouteTable>),
    Messages(MessageFile),
    Models(Vec<Definition>),
}

impl File {
    /// `path` must be absolute and normalized, as all paths of the index are.
    pub fn new(path: PathBuf, role: Role, text: String) -> File {
        let facts = match role {
            Role::Module => Facts::Module(Module::parse(&text)),
            Role::Routes => Facts::Routes(Arc::new(RouteTable::parse(&text, 0..text.len()))),
            Role::Messages => Facts::Messages(MessageFile::parse(&text)),
            Role::Models => Facts::Models(models::definitions(&text, 0..text.len())),
            Role::Manifest | Role::Hamlet | Role::StyleOrScript | Role::Static => Facts::None,
        };
        File {
            path,
            role,
            text,
            is_readable: true,
            facts,
            names: OnceLock::new(),
            scopes: Mutex::default(),
        }
    }

    /// A file that exists but is too large or cannot be decoded. It may declare anything.
    pub fn unreadable(path: PathBuf, role: Role) -> File {
        File { is_readable: false, ..File::new(path, role, String::new()) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn role(&self) -> Role {
        self.role
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_readable(&self) -> bool {
        self.is_readable
    }

    pub fn module(&self) -> Option<&Module> {
        if let Facts::Module(module) = &self.facts { Some(module) } else { None }
    }

    pub fn routes(&self) -> Option<&Arc<RouteTable>> {
        if let Facts::Routes(table) = &self.facts { Some(table) } else { None }
    }

    pub fn messages(&self) -> Option<&MessageFile> {
        if let Facts::Messages(messages) = &self.facts { Some(messages) } else { None }
    }

    /// Returns the top-level names of a module, or the names that a model file generates.
    pub fn definitions(&self) -> &[Definition] {
        match &self.facts {
            Facts::Module(module) => &module.definitions,
            Facts::Models(definitions) => definitions,
            Facts::None | Facts::Routes(_) | Facts::Messages(_) => &[],
        }
    }

    /// Returns the names that the file's templates use. They are read on first use.
    pub fn template_names(&self) -> &[Name] {
        self.names.get_or_init(|| {
            let kind = match self.role {
                Role::Hamlet => FileKind::Hamlet,
                Role::Module => FileKind::Haskell,
                Role::StyleOrScript => {
                    return template::names_in_text(&self.text, 0..self.text.len());
                }
                Role::Manifest | Role::Routes | Role::Messages | Role::Models | Role::Static => {
                    return Vec::new();
                }
            };
            let source = Source::parse(kind, &self.text, DEFAULT_MAX_DEPTH);
            let mut names = Vec::new();
            let mut offset = 0;
            for block in source.blocks() {
                // Between a module's Hamlet quotes there may be Julius or Lucius quotes.
                names.extend(template::names_in_text(&self.text, offset..block.range.start));
                names.extend(template::names(block));
                offset = block.range.end;
            }
            names.extend(template::names_in_text(&self.text, offset..self.text.len()));
            names
        })
    }

    /// Prepares [`Self::scope_at`] for many ascending offsets at once.
    pub(crate) fn read_scopes(&self, offsets: &[usize]) {
        let read = haskell::scopes_at(&self.text, offsets).into_iter().map(Arc::new);
        let mut scopes = self.scopes.lock().unwrap_or_else(PoisonError::into_inner);
        scopes.extend(offsets.iter().copied().zip(read));
    }

    /// Returns the local names that are in scope at an offset of this module.
    pub(crate) fn scope_at(&self, offset: usize) -> Arc<Scope> {
        let mut scopes = self.scopes.lock().unwrap_or_else(PoisonError::into_inner);
        let scope =
            scopes.entry(offset).or_insert_with(|| Arc::new(haskell::scope_at(&self.text, offset)));
        scope.clone()
    }
}

/// A range of a file's text, in bytes.
#[derive(Clone)]
pub struct FileRange {
    pub file: Arc<File>,
    pub range: Range<usize>,
}

impl FileRange {
    pub fn new(file: &Arc<File>, range: Range<usize>) -> FileRange {
        FileRange { file: file.clone(), range }
    }

    pub fn text(&self) -> &str {
        &self.file.text[self.range.clone()]
    }

    /// Returns the line on which the range starts, trimmed.
    pub fn line(&self) -> &str {
        let text = &self.file.text;
        text[line_start(text, self.range.start)..line_end(text, self.range.start)].trim()
    }

    pub fn location(&self) -> Location {
        Points::new(&self.file.text).location(&self.file.path, self.range.clone())
    }
}

impl PartialEq for FileRange {
    fn eq(&self, other: &Self) -> bool {
        self.range == other.range && self.file.path == other.file.path
    }
}
