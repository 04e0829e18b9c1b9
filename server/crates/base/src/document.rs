//! An open file: its text, its trees, and what was computed from them.

use std::any::Any;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use offside_markup::{Block, Reading, Source};
use offside_text::edit::TextEdit;
use offside_text::position::LineIndex;
use ropey::Rope;

use crate::cache::TypeCache;
use crate::file_type::FileType;
use crate::settings::Settings;

/// A clone is a cheap snapshot, which later edits do not change.
#[derive(Clone)]
pub struct Document {
    path: Arc<PathBuf>,
    file_type: FileType,
    content: Content,
    options: ParseOptions,
    encoding: &'static str,
    had_byte_order_mark: bool,
    /// Replaced by each edit.
    version_cache: Arc<TypeCache>,
    /// Shared by all versions.
    shared_cache: Arc<TypeCache>,
}

#[derive(Clone, Copy)]
struct ParseOptions {
    max_len: u64,
    max_depth: usize,
    reading: Option<Reading>,
}

#[derive(Clone)]
enum Content {
    Markup(Arc<Source>),
    /// The file type has no templates, or the text exceeds the size limit.
    Plain(Rope),
}

impl Content {
    fn new(file_type: FileType, text: &str, options: ParseOptions) -> Content {
        match file_type.markup_kind() {
            Some(kind) if text.len() as u64 <= options.max_len => {
                let source = Source::parse_as(kind, text, options.max_depth, options.reading);
                Content::Markup(Arc::new(source))
            }
            _ => Content::Plain(Rope::from_str(text)),
        }
    }
}

impl Document {
    /// `path` is not read. Paths in the text are relative to its folder.
    pub fn new(
        path: impl Into<PathBuf>,
        file_type: FileType,
        text: &str,
        settings: &Settings,
    ) -> Self {
        let limits = &settings.limits;
        let options =
            ParseOptions { max_len: limits.file_size, max_depth: limits.nesting, reading: None };
        Document {
            path: Arc::new(path.into()),
            file_type,
            content: Content::new(file_type, text, options),
            options,
            encoding: "UTF-8",
            had_byte_order_mark: false,
            version_cache: Arc::default(),
            shared_cache: Arc::default(),
        }
    }

    /// Parses a Curry module with this reading, whatever its pragma says.
    pub fn read_as(mut self, reading: Reading) -> Self {
        self.options.reading = Some(reading);
        if self.source().is_some_and(|source| source.reading() != reading) {
            self.content = Content::new(self.file_type, &self.text(), self.options);
            self.version_cache = Arc::default();
        }
        self
    }

    /// Records the encoding that the text was decoded from.
    pub fn decoded_from(self, encoding: &'static str) -> Self {
        Document { encoding, ..self }
    }

    pub fn encoding(&self) -> &'static str {
        self.encoding
    }

    /// Records whether decoding removed a byte-order mark from the text.
    pub fn with_byte_order_mark(self, had_byte_order_mark: bool) -> Self {
        Document { had_byte_order_mark, ..self }
    }

    pub fn had_byte_order_mark(&self) -> bool {
        self.had_byte_order_mark
    }

    /// Replaces `range`, whose ends must be character boundaries.
    pub fn edit(&mut self, range: Range<usize>, new_text: &str) {
        self.version_cache = Arc::default();
        let new_len = self.rope().len_bytes() - range.len() + new_text.len();
        let is_within_limit = new_len as u64 <= self.options.max_len;
        if !is_within_limit {
            self.content = Content::Plain(self.rope().clone());
        }
        match &mut self.content {
            Content::Markup(source) => Arc::make_mut(source).edit(range, new_text),
            Content::Plain(rope) => {
                let start = rope.byte_to_char(range.start);
                rope.remove(start..rope.byte_to_char(range.end));
                rope.insert(start, new_text);
                if is_within_limit && self.file_type.markup_kind().is_some() {
                    self.content = Content::new(self.file_type, &rope.to_string(), self.options);
                }
            }
        }
    }

    /// Returns a copy with `edits` applied, to try them out. They must not overlap.
    pub fn with_edits(&self, edits: &[TextEdit]) -> Document {
        let start = edits.iter().map(|edit| edit.range.start).min().unwrap_or(0);
        let end = edits.iter().map(|edit| edit.range.end).max().unwrap_or(0);
        let relative: Vec<TextEdit> = edits
            .iter()
            .map(|edit| {
                TextEdit::replace(edit.range.start - start..edit.range.end - start, &edit.text)
            })
            .collect();
        // Reparsing once costs less than reparsing for each of many edits.
        let mut edited = self.clone();
        edited.edit(start..end, &TextEdit::apply_all(&self.slice(start..end), &relative));
        edited
    }

    /// Returns a copy whose later versions share no cache with those of the original.
    #[doc(hidden)]
    pub fn fork(&self) -> Document {
        Document { shared_cache: Arc::default(), ..self.clone() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn file_type(&self) -> FileType {
        self.file_type
    }

    pub fn rope(&self) -> &Rope {
        match &self.content {
            Content::Markup(source) => source.text(),
            Content::Plain(rope) => rope,
        }
    }

    /// Returns the text as the compiler sees it: in a literate file, the prose is masked.
    pub fn code(&self) -> &Rope {
        self.source().map_or(self.rope(), Source::code)
    }

    /// Returns the whole text in one piece. That copies it once for each version, so code that runs
    /// on every keystroke avoids it.
    pub fn text(&self) -> Arc<String> {
        struct Text(Arc<String>);
        self.cached(|| Text(Arc::new(self.rope().to_string()))).0.clone()
    }

    pub fn slice(&self, range: Range<usize>) -> String {
        self.rope().byte_slice(range).to_string()
    }

    /// Returns the line that contains `offset`, counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.rope().byte_to_line(offset)
    }

    /// Returns the range of the line that contains `offset`, without its line break.
    pub fn line_range(&self, offset: usize) -> Range<usize> {
        LineIndex(self.rope()).line_range(self.line_of(offset))
    }

    /// Returns the line break that the file uses: that of its first line, or LF.
    pub fn line_break(&self) -> &'static str {
        match self.slice(self.line_range(0).end..self.rope().line_to_byte(1)).as_str() {
            "\r\n" => "\r\n",
            "\r" => "\r",
            _ => "\n",
        }
    }

    /// Returns the parsed file, if its type can contain templates.
    pub fn source(&self) -> Option<&Source> {
        match &self.content {
            Content::Markup(source) => Some(source),
            Content::Plain(_) => None,
        }
    }

    pub fn blocks(&self) -> &[Block] {
        self.source().map_or(&[], Source::blocks)
    }

    pub fn block_at(&self, offset: usize) -> Option<&Block> {
        self.source()?.block_at(offset)
    }

    /// Returns the value of type `T` for this version of the text, computing it on first use.
    #[doc(hidden)]
    pub fn cached<T: Any + Send + Sync>(&self, compute: impl FnOnce() -> T) -> Arc<T> {
        self.version_cache.get_or_compute(compute)
    }

    /// Returns the value of type `T` that all versions of the document share.
    #[doc(hidden)]
    pub fn shared<T: Any + Send + Sync + Default>(&self) -> Arc<T> {
        self.shared_cache.get_or_compute(T::default)
    }
}

#[test]
fn trying_edits_keeps_the_original_and_how_it_was_read() {
    let original =
        Document::new("a.curry", FileType::Curry, "v = ``html <p>a''", &Settings::default())
            .read_as(Reading::Standard)
            .decoded_from("UTF-16LE");
    let edited = original.with_edits(&[TextEdit::insert(15, "b"), TextEdit::replace(12..13, "h1")]);
    assert_eq!(*original.text(), "v = ``html <p>a''");
    assert_eq!(*edited.text(), "v = ``html <h1>ab''");
    assert_eq!(edited.blocks()[0].dialect().reading, Reading::Standard);
    assert_eq!(edited.encoding(), "UTF-16LE");
}
