//! A file and the templates in it.
//!
//! A *host* is a Curry or Haskell module with embedded templates. Any other file is one template.

mod curry;
mod haskell;
pub mod haskell_lexer;
mod literate;
mod pragma;
mod regions;
mod scan;
mod template_files;

use std::ops::Range;

use ropey::Rope;

use crate::dialect::{Dialect, Language, Reading};
use crate::fault::{HostFault, HostFaultKind};
use crate::parse::{Edit, Template};
use crate::tree::At;
use pragma::ModuleHeader;
use regions::{ParseOptions, Regions};
pub use template_files::{TemplateFile, template_files};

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
    /// Whether the file is code in another language, with templates embedded in it.
    pub fn is_host(self) -> bool {
        match self {
            FileKind::Curry | FileKind::LiterateCurry | FileKind::Haskell => true,
            FileKind::Layout(_) | FileKind::Hamlet => false,
        }
    }

    pub fn is_curry(self) -> bool {
        match self {
            FileKind::Curry | FileKind::LiterateCurry => true,
            FileKind::Layout(_) | FileKind::Hamlet | FileKind::Haskell => false,
        }
    }

    /// Whether only the lines that start with `>` are code.
    pub(crate) fn is_literate(self) -> bool {
        match self {
            FileKind::LiterateCurry => true,
            FileKind::Layout(_) | FileKind::Curry | FileKind::Hamlet | FileKind::Haskell => false,
        }
    }
}

/// A template with its location in the file.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// From the opener to the end of the closer. In a standalone file, the whole file.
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
    header: ModuleHeader,
    /// Overrides the reading that the header selects.
    forced_reading: Option<Reading>,
    regions: Regions,
}

impl Source {
    pub fn parse(kind: FileKind, text: &str, max_depth: usize) -> Source {
        Source::parse_as(kind, text, max_depth, None)
    }

    /// Like [`Self::parse`]. With `forced`, a Curry module has that reading whatever its pragma says.
    pub fn parse_as(
        kind: FileKind,
        text: &str,
        max_depth: usize,
        forced: Option<Reading>,
    ) -> Source {
        let rope = Rope::from_str(text);
        let masked = if kind.is_literate() { Some(literate::mask(text)) } else { None };
        let code = match &masked {
            Some(masked) => Rope::from_str(masked),
            None => rope.clone(),
        };
        let header =
            if kind.is_curry() { pragma::read_header(code.slice(..)) } else { ModuleHeader::NONE };
        let mut source = Source {
            kind,
            max_depth,
            text: rope,
            code,
            header,
            forced_reading: forced,
            regions: Regions::default(),
        };
        source.regions = Regions::parse(masked.as_deref().unwrap_or(text), source.options());
        source
    }

    /// Replaces `range`, whose ends must be character boundaries, and reparses what that affects.
    pub fn edit(&mut self, range: Range<usize>, new_text: &str) {
        let edit = self.edit_ropes(range, new_text);
        let old_reading = self.reading();
        if self.kind.is_curry() && edit.start <= self.header.end {
            self.header = pragma::read_header(self.code.slice(..));
        }
        let options = self.options();
        if options.reading == old_reading {
            self.regions.edit(self.code.slice(..), edit, options);
        } else {
            self.regions = Regions::parse(&self.code.to_string(), options);
        }
    }

    /// Updates `text` and `code`, and returns the edit that was made to `code`.
    fn edit_ropes(&mut self, range: Range<usize>, new_text: &str) -> Edit {
        let edit =
            Edit { start: range.start, old_end: range.end, new_end: range.start + new_text.len() };
        if self.kind.is_literate() {
            replace(&mut self.text, range, new_text);
            let (line_edit, masked) = literate::mask_edited_lines(&self.text, edit);
            replace(&mut self.code, line_edit.start..line_edit.old_end, &masked);
            return line_edit;
        }
        // `code` shares its nodes with `text`. Dropping it first lets `text` change in place.
        self.code = Rope::new();
        replace(&mut self.text, range, new_text);
        self.code = self.text.clone();
        edit
    }

    fn options(&self) -> ParseOptions {
        ParseOptions { kind: self.kind, reading: self.reading(), max_depth: self.max_depth }
    }

    pub fn kind(&self) -> FileKind {
        self.kind
    }

    /// How the file's templates are parsed. In Curry, the module's pragma decides.
    pub fn reading(&self) -> Reading {
        match self.kind {
            FileKind::Layout(_) | FileKind::Curry | FileKind::LiterateCurry => {
                self.forced_reading.unwrap_or(self.header.reading)
            }
            FileKind::Hamlet | FileKind::Haskell => Reading::Hamlet,
        }
    }

    pub fn text(&self) -> &Rope {
        &self.text
    }

    /// The text that the compiler sees, at the same offsets.
    ///
    /// In a literate file each `>` mark is a space, and each byte of prose is
    /// [`PROSE_MASK`](crate::PROSE_MASK).
    pub fn code(&self) -> &Rope {
        &self.code
    }

    /// The `html`, `xml` and Hamlet templates, in order.
    pub fn blocks(&self) -> &[Block] {
        &self.regions.blocks
    }

    /// Returns the block that contains `offset`, counting both of its ends.
    pub fn block_at(&self, offset: usize) -> Option<&Block> {
        let after = self.blocks().partition_point(|block| block.range.start <= offset);
        self.blocks()[..after].last().filter(|block| offset <= block.range.end)
    }

    /// The ranges of the blocks in other languages, including their delimiters.
    pub fn foreign_blocks(&self) -> &[Range<usize>] {
        &self.regions.foreign
    }

    /// Returns the errors in how the file embeds its blocks. A module without blocks has none.
    pub fn host_faults(&self) -> Vec<HostFault> {
        if self.blocks().is_empty() && self.foreign_blocks().is_empty() {
            return vec![];
        }
        let mut faults = Vec::with_capacity(self.regions.faults.len());
        let mut has_carriage_return = false;
        for fault in &self.regions.faults {
            if fault.kind == HostFaultKind::CarriageReturn {
                if has_carriage_return {
                    continue;
                }
                has_carriage_return = true;
            }
            faults.push(fault.clone());
        }
        faults
    }
}

fn replace(rope: &mut Rope, range: Range<usize>, text: &str) {
    let start = rope.byte_to_char(range.start);
    rope.remove(start..rope.byte_to_char(range.end));
    rope.insert(start, text);
}
