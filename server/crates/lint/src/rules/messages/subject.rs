//! What the rules that compare message files are given.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use offside_base::Document;
use offside_project::messages::{Message, MessageFile};
use offside_project::{Catalog, File};
use offside_text::lines::lines;
use offside_text::position::{Location, Points};
use rustc_hash::FxHashMap;

/// A message file, with the others of its folder.
pub(crate) struct CatalogFile<'a> {
    pub document: &'a Document,
    pub text: &'a str,
    pub messages: &'a MessageFile,
    pub catalog: &'a Catalog,
    pub language: &'a str,
    /// As the catalog spells it.
    pub path: &'a Path,
}

/// The first message of each name.
pub(super) type MessagesByName<'a> = FxHashMap<&'a str, (&'a Arc<File>, &'a Message)>;

impl<'a> CatalogFile<'a> {
    pub(crate) fn is_main(&self) -> bool {
        self.language == self.catalog.main_language
    }

    /// Returns the other files of this file's language.
    pub(super) fn siblings(&self) -> impl Iterator<Item = &'a Arc<File>> {
        let files = self.catalog.files.iter().filter(|other| other.language == self.language);
        files.map(|other| &other.file).filter(|file| file.path() != self.path)
    }

    /// Returns the files of this file's language whose paths come before its own.
    pub(super) fn earlier_siblings(&self) -> impl Iterator<Item = &'a Arc<File>> {
        self.siblings().filter(|file| file.path() < self.path)
    }

    pub(super) fn main_messages(&self) -> MessagesByName<'a> {
        by_name(self.catalog.main_files())
    }
}

pub(super) fn by_name<'a>(files: impl Iterator<Item = &'a Arc<File>>) -> MessagesByName<'a> {
    let mut by_name = MessagesByName::default();
    for file in files {
        for message in messages_of(file) {
            by_name.entry(&message.name).or_insert((file, message));
        }
    }
    by_name
}

pub(super) fn messages_of(file: &File) -> &[Message] {
    file.messages().map_or(&[], |messages| &messages.messages)
}

/// Finds lines and columns in other files, scanning each file once however often it is asked.
#[derive(Default)]
pub(super) struct Locations<'a> {
    line_starts: FxHashMap<&'a Path, Vec<usize>>,
}

impl<'a> Locations<'a> {
    pub(super) fn get(&mut self, file: &'a File, range: Range<usize>) -> Location {
        let text = file.text();
        let entry = self.line_starts.entry(file.path());
        let starts = entry.or_insert_with(|| lines(text).map(|line| line.start).collect());
        let line = starts.partition_point(|&start| start <= range.start) - 1;
        let start = starts[line];
        let mut location = Points::new(&text[start..])
            .location(file.path(), range.start - start..range.end - start);
        location.start.line += line;
        location.end.line += line;
        location
    }
}
