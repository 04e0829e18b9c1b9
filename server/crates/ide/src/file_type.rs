//! The kinds of file that Offside reads.

use std::path::Path;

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
    /// Of interest only as someone's sample.
    Xml,
    /// Of interest only as a template's preview data.
    Json,
    Settings,
}

/// Each type with its extension and the language ids that clients send for it.
const NAMES: [(FileType, &str, &[&str]); 10] = [
    (FileType::LayoutHtml, "ohtml", &["offside-html"]),
    (FileType::LayoutXml, "oxml", &["offside-xml"]),
    (FileType::Curry, "curry", &["curry"]),
    (FileType::LiterateCurry, "lcurry", &["lcurry"]),
    (FileType::Hamlet, "hamlet", &["hamlet", "yesod.hamlet"]),
    (FileType::Haskell, "hs", &["haskell"]),
    (FileType::Xcerpt, "xcerpt", &["xcerpt"]),
    (FileType::Clpflex, "clpflex", &["clpflex"]),
    (FileType::Xml, "xml", &["xml"]),
    (FileType::Json, "json", &["json"]),
];

impl FileType {
    pub fn of_path(path: &Path) -> Option<FileType> {
        if path.file_name()? == crate::settings::FILE_NAME {
            return Some(FileType::Settings);
        }
        let extension = path.extension()?;
        NAMES
            .iter()
            .find(|(_, known, _)| extension.eq_ignore_ascii_case(known))
            .map(|names| names.0)
    }

    pub fn of_language_id(id: &str) -> Option<FileType> {
        NAMES.iter().find(|(_, _, ids)| ids.contains(&id)).map(|names| names.0)
    }

    /// The extensions of the files that hold templates or patterns.
    pub fn source_extensions() -> impl Iterator<Item = &'static str> {
        NAMES.iter().filter(|names| names.0.is_source()).map(|names| names.1)
    }

    /// Whether files of this type hold templates or patterns.
    pub fn is_source(self) -> bool {
        !matches!(self, FileType::Xml | FileType::Json | FileType::Settings)
    }

    /// Whether another language's server is at home in the file, and Offside a guest.
    pub fn is_host(self) -> bool {
        matches!(self, FileType::Curry | FileType::LiterateCurry | FileType::Haskell)
    }

    pub fn has_patterns(self) -> bool {
        matches!(
            self,
            FileType::Curry | FileType::LiterateCurry | FileType::Xcerpt | FileType::Clpflex
        )
    }

    pub fn markup_kind(self) -> Option<FileKind> {
        match self {
            FileType::LayoutHtml => Some(FileKind::Layout(Language::Html)),
            FileType::LayoutXml => Some(FileKind::Layout(Language::Xml)),
            FileType::Curry => Some(FileKind::Curry),
            FileType::LiterateCurry => Some(FileKind::LiterateCurry),
            FileType::Hamlet => Some(FileKind::Hamlet),
            FileType::Haskell => Some(FileKind::Haskell),
            _ => None,
        }
    }
}
