//! An open file: its text, its trees, and what was computed from them.

use std::any::Any;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use offside_markup::{Block, Reading, Source};
use ropey::Rope;

use crate::FileType;
use crate::settings::Settings;

/// A clone is a cheap snapshot, which later edits leave alone.
#[derive(Clone)]
pub struct Document {
    path: Arc<PathBuf>,
    file_type: FileType,
    content: Content,
    options: Options,
    encoding: &'static str,
    derived: Arc<Store>,
    kept: Arc<Store>,
}

/// How the text is parsed.
#[derive(Clone, Copy)]
struct Options {
    max_len: u64,
    max_depth: usize,
    reading: Option<Reading>,
}

#[derive(Clone)]
enum Content {
    Markup(Arc<Source>),
    /// Of a type without templates, or past the size limit.
    Plain(Rope),
}

impl Content {
    fn new(file_type: FileType, text: &str, options: Options) -> Content {
        match file_type.markup_kind().filter(|_| text.len() as u64 <= options.max_len) {
            Some(kind) => Content::Markup(Arc::new(Source::parse_as(
                kind,
                text,
                options.max_depth,
                options.reading,
            ))),
            None => Content::Plain(Rope::from_str(text)),
        }
    }
}

impl Document {
    /// Paths in the file are relative to `path`'s folder. Nothing is read from it.
    pub fn new(
        path: impl Into<PathBuf>,
        file_type: FileType,
        text: &str,
        settings: &Settings,
    ) -> Self {
        let limits = &settings.limits;
        let options =
            Options { max_len: limits.file_size, max_depth: limits.nesting, reading: None };
        Document {
            path: Arc::new(path.into()),
            file_type,
            content: Content::new(file_type, text, options),
            options,
            encoding: "UTF-8",
            derived: Arc::default(),
            kept: Arc::default(),
        }
    }

    /// The Curry module with this reading, whatever its pragma says.
    pub fn read_as(mut self, reading: Reading) -> Self {
        self.options.reading = Some(reading);
        if self.source().is_some_and(|source| source.reading() != reading) {
            self.content = Content::new(self.file_type, &self.text(), self.options);
            self.derived = Arc::default();
        }
        self
    }

    /// Notes the encoding that the text was decoded from.
    pub fn decoded_from(self, encoding: &'static str) -> Self {
        Document { encoding, ..self }
    }

    pub fn encoding(&self) -> &'static str {
        self.encoding
    }

    /// Replaces `range`, whose ends must be character boundaries.
    pub fn edit(&mut self, range: Range<usize>, new_text: &str) {
        self.derived = Arc::default();
        let len = self.rope().len_bytes() - range.len() + new_text.len();
        let fits = len as u64 <= self.options.max_len;
        if !fits {
            self.content = Content::Plain(self.rope().clone());
        }
        match &mut self.content {
            Content::Markup(source) => Arc::make_mut(source).edit(range, new_text),
            Content::Plain(rope) => {
                let start = rope.byte_to_char(range.start);
                rope.remove(start..rope.byte_to_char(range.end));
                rope.insert(start, new_text);
                if fits && self.file_type.markup_kind().is_some() {
                    self.content = Content::new(self.file_type, &rope.to_string(), self.options);
                }
            }
        }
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

    /// The whole text in one piece. This copies it once for each version, so keystrokes avoid it.
    pub fn text(&self) -> Arc<String> {
        struct Text(Arc<String>);
        self.derived(|| Text(Arc::new(self.rope().to_string()))).0.clone()
    }

    pub fn slice(&self, range: Range<usize>) -> String {
        self.rope().byte_slice(range).to_string()
    }

    /// The line that holds `offset`, counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.rope().byte_to_line(offset)
    }

    /// The range of the line that holds `offset`, without its line break.
    pub fn line_range(&self, offset: usize) -> Range<usize> {
        let (rope, line) = (self.rope(), self.line_of(offset));
        let (start, mut end) = (rope.line_to_byte(line), rope.line_to_byte(line + 1));
        while end > start && offside_markup::text::is_line_break(rope.byte(end - 1)) {
            end -= 1;
        }
        start..end
    }

    /// The line break that the file uses: that of its first line, else LF.
    pub fn line_break(&self) -> &'static str {
        match self.slice(self.line_range(0).end..self.rope().line_to_byte(1)).as_str() {
            "\r\n" => "\r\n",
            "\r" => "\r",
            _ => "\n",
        }
    }

    /// The parsed file, where its type can hold templates.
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

    /// The value of type `T` for this version of the text, computed when it is first asked for.
    pub(crate) fn derived<T: Any + Send + Sync>(&self, compute: impl FnOnce() -> T) -> Arc<T> {
        self.derived.get(compute)
    }

    /// A value of type `T` that all versions of the document share.
    pub(crate) fn kept<T: Any + Send + Sync + Default>(&self) -> Arc<T> {
        self.kept.get(T::default)
    }
}

/// Holds one value of each type.
#[derive(Default)]
struct Store(Mutex<Vec<Arc<dyn Any + Send + Sync>>>);

impl Store {
    fn get<T: Any + Send + Sync>(&self, compute: impl FnOnce() -> T) -> Arc<T> {
        // The list is unlocked before `compute` runs, since that may ask for other values.
        let cell = {
            let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let known = cells.iter().find_map(|cell| cell.clone().downcast().ok());
            known.unwrap_or_else(|| {
                let cell = Arc::new(OnceLock::<Arc<T>>::new());
                cells.push(cell.clone());
                cell
            })
        };
        cell.get_or_init(|| Arc::new(compute())).clone()
    }
}
