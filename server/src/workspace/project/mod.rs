//! Builds the index of a Yesod project from its files, and keeps it current.

mod listing;
mod loader;
mod read;
mod root;

use std::path::Path;

use offside_ide::FileType;
use offside_project::{Index, Role};

pub(crate) use self::listing::manifests_below;
pub(crate) use self::loader::{Changes, ProjectLoader};
pub(crate) use self::root::{RootSearch, marks_root};

/// Whether a file can belong to a project. A route file can have any name.
pub(crate) fn can_be_in_project(path: &Path) -> bool {
    match FileType::of_path(path) {
        None
        | Some(FileType::Hamlet | FileType::Haskell | FileType::Routes | FileType::Messages) => {
            true
        }
        Some(
            FileType::LayoutHtml
            | FileType::LayoutXml
            | FileType::Curry
            | FileType::LiterateCurry
            | FileType::Xcerpt
            | FileType::Clpflex
            | FileType::Xml
            | FileType::Json
            | FileType::Settings,
        ) => false,
    }
}

/// Returns the type of a file that the project uses for routes or messages, whatever its name.
pub(crate) fn declared_type(index: &Index, path: &Path) -> Option<FileType> {
    type_of_role(index.file(path)?.role())
}

/// Returns the type that a role implies, for the roles that a file's name may not show.
pub(crate) fn type_of_role(role: Role) -> Option<FileType> {
    match role {
        Role::Routes => Some(FileType::Routes),
        Role::Messages => Some(FileType::Messages),
        Role::Manifest
        | Role::Module
        | Role::Hamlet
        | Role::StyleOrScript
        | Role::Models
        | Role::Static => None,
    }
}
