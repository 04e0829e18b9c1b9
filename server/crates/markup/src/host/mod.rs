//! A file and the templates in it.

mod curry;
mod haskell;
mod literate;
mod pragma;
mod regions;

use std::ops::Range;

use ropey::Rope;

use crate::parse::Edit;
use crate::{At, Dialect, HostFault, HostFaultKind, Language, Reading, Template};
pub use haskell::{TemplateFile, template_files};
use regions::Regions;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileKind {
    /// The whole file is one template in the standard reading.
    Layout(Language),
    Curry,
    LiterateCurry,
    /// The whole file is one Hamlet template.
    Hamlet,
    Haskell,
}

impl FileKind {
    /// Whether templates are guests in the file, beside another language's code.
    pub fn is_host(self) -> bool {
        !matches!(self, FileKind::Layout(_) | FileKind::Hamlet)
    }

    pub fn is_curry(self) -> bool {
        matches!(self, FileKind::Curry | FileKind::LiterateCurry)
    }
}

/// A template with its place in the file.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// From the opener to the end of the closer. In a standalone file, all of it.
    pub range: Range<usize>,
    /// The backticks and the language tag, or `[hamlet|`. Empty in a standalone file.
    pub opener: Range<usize>,
    /// The template's own text.
    pub body: Range<usize>,
    pub template: Template,
}

impl Block {
    pub fn root(&self) -> At<'_> {
        self.template.root_at(self.body.start)
    }

    pub fn dialect(&self) -> Dialect {
        self.template.dialect
    }
}

/// A file's text with its parsed templates. A clone is a cheap snapshot.
#[derive(Clone)]
pub struct Source {
    kind: FileKind,
    max_depth: usize,
    text: Rope,
    code: Rope,
    header: pragma::Header,
    /// The reading that holds whatever the header says.
    forced: Option<Reading>,
    regions: Regions,
}

impl Source {
    pub fn parse(kind: FileKind, text: &str, max_depth: usize) -> Source {
        Source::parse_as(kind, text, max_depth, None)
    }

    /// With `forced`, a Curry module has that reading whatever its pragma says.
    pub fn parse_as(
        kind: FileKind,
        text: &str,
        max_depth: usize,
        forced: Option<Reading>,
    ) -> Source {
        let rope = Rope::from_str(text);
        let masked = (kind == FileKind::LiterateCurry).then(|| literate::mask(text));
        let code = masked.as_deref().map_or_else(|| rope.clone(), Rope::from_str);
        let header =
            if kind.is_curry() { pragma::read(code.slice(..)) } else { pragma::Header::NONE };
        let regions = Regions::default();
        let mut source = Source { kind, max_depth, text: rope, code, header, forced, regions };
        source.regions = Regions::parse(masked.as_deref().unwrap_or(text), source.finder());
        source
    }

    /// Replaces `range`, whose ends must be character boundaries, and parses what that changes.
    pub fn edit(&mut self, range: Range<usize>, new_text: &str) {
        // Dropping the second handle lets the rope change in place.
        let mut code = std::mem::take(&mut self.code);
        if self.kind != FileKind::LiterateCurry {
            code = Rope::new();
        }
        replace(&mut self.text, range.clone(), new_text);
        let mut edit =
            Edit { start: range.start, old_end: range.end, new_end: range.start + new_text.len() };
        self.code = if self.kind == FileKind::LiterateCurry {
            edit = literate::remask(&self.text, &mut code, edit);
            code
        } else {
            self.text.clone()
        };
        let reading = self.reading();
        if self.kind.is_curry() && edit.start <= self.header.end {
            self.header = pragma::read(self.code.slice(..));
        }
        let finder = self.finder();
        if finder.reading == reading {
            self.regions.edit(self.code.slice(..), edit, finder);
        } else {
            self.regions = Regions::parse(&self.code.to_string(), finder);
        }
    }

    fn finder(&self) -> regions::Finder {
        regions::Finder { kind: self.kind, reading: self.reading(), max_depth: self.max_depth }
    }

    pub fn kind(&self) -> FileKind {
        self.kind
    }

    /// How the file's templates are read. In Curry, the module's pragma decides.
    pub fn reading(&self) -> Reading {
        match self.kind {
            FileKind::Hamlet | FileKind::Haskell => Reading::Hamlet,
            _ => self.forced.unwrap_or(self.header.reading),
        }
    }

    pub fn text(&self) -> &Rope {
        &self.text
    }

    /// The text that the compiler sees, at the same offsets.
    ///
    /// In a literate file each `>` mark is a space, and each byte of prose is U+001A.
    pub fn code(&self) -> &Rope {
        &self.code
    }

    /// The `html`, `xml` and Hamlet templates, in order.
    pub fn blocks(&self) -> &[Block] {
        &self.regions.blocks
    }

    /// The block that `offset` is in, or at either end of.
    pub fn block_at(&self, offset: usize) -> Option<&Block> {
        let after = self.blocks().partition_point(|block| block.range.start <= offset);
        self.blocks()[..after].last().filter(|block| offset <= block.range.end)
    }

    /// Where the blocks of other languages stand, with their delimiters.
    pub fn foreign_blocks(&self) -> &[Range<usize>] {
        &self.regions.foreign
    }

    /// What is wrong with how the file holds its blocks. A module without blocks has no faults.
    pub fn host_faults(&self) -> Vec<HostFault> {
        if self.blocks().is_empty() && self.foreign_blocks().is_empty() {
            return vec![];
        }
        let mut seen_return = false;
        let mut faults = self.regions.faults.clone();
        faults.retain(|fault| {
            fault.kind != HostFaultKind::CarriageReturn
                || !std::mem::replace(&mut seen_return, true)
        });
        faults
    }
}

fn replace(rope: &mut Rope, range: Range<usize>, text: &str) {
    let start = rope.byte_to_char(range.start);
    rope.remove(start..rope.byte_to_char(range.end));
    rope.insert(start, text);
}
