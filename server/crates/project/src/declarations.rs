//! What a package can declare: sites, messages and static files.

use std::path::PathBuf;
use std::sync::Arc;

use offside_text::position::Location;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::file::{File, FileRange};
use crate::haskell::MessagesKind;
use crate::messages::Message;
use crate::routes::RouteTable;

/// One route table.
pub struct Site {
    /// The foundation type, if the code names it.
    pub name: Option<SmolStr>,
    pub is_subsite: bool,
    pub checks_overlap: bool,
    /// The module that declares it, unless only the settings do.
    pub module: Option<Arc<File>>,
    /// The route file, or the module if the routes are in a quasi-quote.
    pub file: Arc<File>,
    pub table: Arc<RouteTable>,
    /// The index of the first route with each name.
    pub(crate) by_name: FxHashMap<SmolStr, usize>,
}

/// One folder of messages, in all of its languages.
pub struct Catalog {
    pub folder: PathBuf,
    pub kind: MessagesKind,
    pub main_language: SmolStr,
    /// The literal that names the main language. Without one, that is a setting or a guess.
    pub main_language_literal: Option<FileRange>,
    pub module: Option<Arc<File>>,
    /// In the order of their paths.
    pub files: Vec<LanguageFile>,
}

pub struct LanguageFile {
    pub language: SmolStr,
    pub file: Arc<File>,
}

#[derive(Clone)]
pub struct StaticFile {
    /// The identifier that `staticFiles` defines for it.
    pub name: SmolStr,
    pub path: PathBuf,
}

impl Site {
    /// Returns a site about which nothing but its routes is known.
    pub(crate) fn new(file: Arc<File>, table: Arc<RouteTable>) -> Site {
        let mut by_name = FxHashMap::default();
        for (index, route) in table.routes.iter().enumerate() {
            by_name.entry(route.name.clone()).or_insert(index);
        }
        Site {
            name: None,
            is_subsite: false,
            checks_overlap: true,
            module: None,
            file,
            table,
            by_name,
        }
    }

    /// Returns the index of the route with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }
}

impl Catalog {
    /// What comes before a message's name in its constructor.
    pub fn prefix(&self) -> &'static str {
        match self.kind {
            MessagesKind::ForExistingType => "",
            MessagesKind::Defines | MessagesKind::Variant | MessagesKind::WithOptions => "Msg",
        }
    }

    pub fn main_files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.iter().filter(|it| it.language == self.main_language).map(|it| &it.file)
    }

    /// Returns the messages of the main language.
    pub fn main_messages(&self) -> impl Iterator<Item = (&Arc<File>, &Message)> {
        self.main_files().flat_map(|file| {
            let messages = file.messages().into_iter().flat_map(|it| &it.messages);
            messages.map(move |message| (file, message))
        })
    }

    /// Returns a message of the main language by its name without the prefix.
    pub fn main_message(&self, name: &str) -> Option<(&Arc<File>, &Message)> {
        self.main_files().find_map(|file| Some((file, file.messages()?.get(name)?)))
    }

    /// Returns the edit that adds a line to the end of the main language's first file.
    pub fn append_line(&self, line: &str) -> Option<(Location, String)> {
        let file = self.main_files().find(|file| file.is_readable())?;
        let text = file.text();
        let line_break = if text.contains("\r\n") { "\r\n" } else { "\n" };
        let separator = if text.is_empty() || text.ends_with('\n') { "" } else { line_break };
        let end = FileRange::new(file, text.len()..text.len()).location();
        Some((end, format!("{separator}{line}{line_break}")))
    }

    /// Returns the edit that defines the message for `constructor`, with a text made from its name.
    pub fn add_message(&self, constructor: &str, arguments: usize) -> Option<(Location, String)> {
        let name = constructor.strip_prefix(self.prefix()).filter(|name| !name.is_empty())?;
        let mut parameters = String::new();
        let mut text = sentence_from(name);
        for number in 1..=arguments {
            parameters += &format!(" text{number}@Text");
            text += &format!(" #{{text{number}}}");
        }
        self.append_line(&format!("{name}{parameters}: {text}"))
    }

    /// Whether the main language has every constructor of the message type.
    pub fn is_complete(&self) -> bool {
        self.kind == MessagesKind::Defines
            && self.main_files().next().is_some()
            && self.is_main_intact()
    }

    /// Whether all files of the main language could be read, and have no errors.
    pub fn is_main_intact(&self) -> bool {
        self.main_files().all(|file| {
            file.is_readable() && file.messages().is_some_and(|messages| !messages.has_errors())
        })
    }
}

/// Turns `SoldOut` into `Sold out`.
fn sentence_from(name: &str) -> String {
    let mut sentence = String::new();
    for c in name.chars() {
        if c.is_uppercase() && sentence.ends_with(char::is_lowercase) {
            sentence.push(' ');
            sentence.extend(c.to_lowercase());
        } else {
            sentence.push(c);
        }
    }
    sentence
}
