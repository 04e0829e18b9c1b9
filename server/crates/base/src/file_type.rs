//! The kinds of file that Offside reads.

use std::path::{Path, absolute};

use offside_markup::{FileKind, Language};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileType {
    LayoutHtml,
    LayoutXml,
    Curry,
    LiterateCurry,
    Hamlet,
    Haskell,
    Xcerpt,
    Clpflex,
    /// Read only as a query's sample.
    Xml,
    /// Read only as a template's preview data.
    Json,
    Settings,
    /// A Yesod route table.
    Routes,
    /// A Yesod site's messages in one language.
    Messages,
}

/// What a file consists of, as far as Offside is concerned.
#[derive(Clone, Copy, Debug)]
pub enum Contents {
    /// One template.
    Template,
    /// Code that belongs to another language server, with templates embedded in it.
    HostCode,
    /// A program in a rule-based query language.
    QueryProgram,
    /// Routes or messages, one to a line.
    Declarations,
    /// A sample or preview data.
    Data,
    Settings,
}

/// How files of one type are recognised.
struct Names {
    file_type: FileType,
    extension: &'static str,
    /// As LSP clients send them.
    language_ids: &'static [&'static str],
}

const fn names(
    file_type: FileType,
    extension: &'static str,
    language_ids: &'static [&'static str],
) -> Names {
    Names { file_type, extension, language_ids }
}

const NAMES: &[Names] = &[
    names(FileType::LayoutHtml, "ohtml", &["offside-html"]),
    names(FileType::LayoutXml, "oxml", &["offside-xml"]),
    names(FileType::Curry, "curry", &["curry"]),
    names(FileType::LiterateCurry, "lcurry", &["lcurry"]),
    names(FileType::Hamlet, "hamlet", &["hamlet", "yesod.hamlet"]),
    names(FileType::Haskell, "hs", &["haskell"]),
    names(FileType::Routes, "yesodroutes", &["yesod-routes"]),
    names(FileType::Messages, "msg", &["yesod-messages"]),
    names(FileType::Xcerpt, "xcerpt", &["xcerpt"]),
    names(FileType::Clpflex, "clpflex", &["clpflex"]),
    names(FileType::Xml, "xml", &["xml"]),
    names(FileType::Json, "json", &["json"]),
];

/// The name of the settings file.
pub const SETTINGS_FILE_NAME: &str = "offside.toml";

impl FileType {
    pub fn of_path(path: &Path) -> Option<FileType> {
        if path.file_name()? == SETTINGS_FILE_NAME {
            return Some(FileType::Settings);
        }
        if path.ends_with("routes") && absolute(path).ok()?.ends_with("config/routes") {
            return Some(FileType::Routes);
        }
        let extension = path.extension()?;
        let names = NAMES.iter().find(|names| extension.eq_ignore_ascii_case(names.extension))?;
        // shakespeare skips a file that ends in `.MSG`.
        if names.file_type == FileType::Messages && extension != names.extension {
            return None;
        }
        Some(names.file_type)
    }

    pub fn of_language_id(id: &str) -> Option<FileType> {
        NAMES.iter().find(|names| names.language_ids.contains(&id)).map(|names| names.file_type)
    }

    /// Returns the extensions of the files that contain templates, patterns, routes or messages.
    pub fn source_extensions() -> impl Iterator<Item = &'static str> {
        NAMES.iter().filter(|names| names.file_type.is_source()).map(|names| names.extension)
    }

    pub fn contents(self) -> Contents {
        match self {
            FileType::LayoutHtml | FileType::LayoutXml | FileType::Hamlet => Contents::Template,
            FileType::Curry | FileType::LiterateCurry | FileType::Haskell => Contents::HostCode,
            FileType::Xcerpt | FileType::Clpflex => Contents::QueryProgram,
            FileType::Routes | FileType::Messages => Contents::Declarations,
            FileType::Xml | FileType::Json => Contents::Data,
            FileType::Settings => Contents::Settings,
        }
    }

    /// Whether files of this type contain templates, patterns, routes or messages.
    pub fn is_source(self) -> bool {
        match self.contents() {
            Contents::Template
            | Contents::HostCode
            | Contents::QueryProgram
            | Contents::Declarations => true,
            Contents::Data | Contents::Settings => false,
        }
    }

    /// Whether the file is code in another language, with templates embedded in it.
    pub fn is_host(self) -> bool {
        matches!(self.contents(), Contents::HostCode)
    }

    pub fn has_patterns(self) -> bool {
        self.pattern_language().is_some()
    }

    /// Returns the language of the file's queries, if it can have any.
    pub fn pattern_language(self) -> Option<offside_query::Language> {
        use offside_query::Language::{Clpflex, Curry, Xcerpt};
        match self {
            FileType::Curry => Some(Curry { is_literate: false }),
            FileType::LiterateCurry => Some(Curry { is_literate: true }),
            FileType::Xcerpt => Some(Xcerpt),
            FileType::Clpflex => Some(Clpflex),
            FileType::LayoutHtml
            | FileType::LayoutXml
            | FileType::Hamlet
            | FileType::Haskell
            | FileType::Xml
            | FileType::Json
            | FileType::Settings
            | FileType::Routes
            | FileType::Messages => None,
        }
    }

    /// Returns how the file's templates are found and parsed, if it can have any.
    pub fn markup_kind(self) -> Option<FileKind> {
        match self {
            FileType::LayoutHtml => Some(FileKind::Layout(Language::Html)),
            FileType::LayoutXml => Some(FileKind::Layout(Language::Xml)),
            FileType::Curry => Some(FileKind::Curry),
            FileType::LiterateCurry => Some(FileKind::LiterateCurry),
            FileType::Hamlet => Some(FileKind::Hamlet),
            FileType::Haskell => Some(FileKind::Haskell),
            FileType::Xcerpt
            | FileType::Clpflex
            | FileType::Xml
            | FileType::Json
            | FileType::Settings
            | FileType::Routes
            | FileType::Messages => None,
        }
    }
}
