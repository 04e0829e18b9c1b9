//! Reads XML into the arena in one pass.
//!
//! It scans bytes itself, because a general pull parser would use up the time allowed for a large
//! sample just to produce its events.
//!
//! Methods take the `text` being read, which is the source or an entity's replacement, and an
//! offset in it. Most return the offset after what they have read.

mod chars;
mod doctype;
mod error;
mod references;
mod tags;

use std::ops::Range;
use std::sync::Arc;

use memchr::memmem;
use rustc_hash::FxHashSet;

use super::{Builder, Fault, Sample};
use crate::Limits;
use crate::remark::Remark;
use chars::{CollapsedText, skip_space, verbatim_end};
use doctype::Entities;
use error::XmlError;
use references::{Expansion, Reference};

const DOCTYPE: &str = "<!DOCTYPE";
const CDATA: &str = "<![CDATA[";
/// The opener and the closer of comments, processing instructions and CDATA.
const SECTIONS: [(&str, &str); 3] = [("<!--", "-->"), ("<?", "?>"), (CDATA, "]]>")];

/// How to read a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    /// Read as Curry's XML library does: CDATA is dropped, and a comment splits the text around it.
    pub as_curry: bool,
    pub nesting: usize,
    /// Entities may expand to this many times the document's size…
    pub expansion: usize,
    /// …and always to this many bytes.
    pub expansion_floor: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            as_curry: false,
            nesting: Limits::default().nesting,
            expansion: 10,
            expansion_floor: 1 << 20,
        }
    }
}

/// A well-formed sample.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub sample: Arc<Sample>,
    /// The first use of each entity that was kept as written.
    pub warnings: Vec<Remark>,
    /// The first CDATA section that was dropped.
    pub dropped_cdata: Option<Range<usize>>,
}

/// Reads the XML document `source` as a sample called `name`.
pub fn read(name: &str, source: String, options: &Options) -> Result<Loaded, Fault> {
    if u32::try_from(source.len()).is_err() {
        return Err(document_fault(XmlError::TooLarge));
    }
    let mut reader = Reader::new(&source, *options);
    let start = source.len() - source.strip_prefix('\u{feff}').unwrap_or(&source).len();
    if let Err(failure) = reader.content(&source, start) {
        return Err(Fault::new(&source, failure.range, failure.error.to_string()));
    }
    let Reader { builder, warnings, dropped_cdata, .. } = reader;
    let sample = builder.finish(name, source).ok_or_else(|| document_fault(XmlError::NoRoot))?;
    Ok(Loaded { sample, warnings, dropped_cdata })
}

fn document_fault(error: XmlError) -> Fault {
    Fault::new("", 0..0, error.to_string())
}

struct LocatedError {
    error: XmlError,
    range: Range<usize>,
}

/// The error is boxed so that the result fits in registers.
type ReadResult<T> = Result<T, Box<LocatedError>>;

struct Reader<'s> {
    options: Options,
    source: &'s str,
    builder: Builder,
    /// A cache in front of the builder's table of names, indexed by a one-byte hash.
    recent_names: [(&'s str, u32); 256],
    /// For each name, the number of the last element that had such an attribute.
    attribute_owners: Vec<usize>,
    element_count: usize,
    /// Text that is not in the builder yet, because more of it may follow.
    pending_text: CollapsedText,
    entities: Entities,
    /// The entities being expanded, outermost first.
    expanding: Vec<Expansion>,
    expanded_len: usize,
    warned_entities: FxHashSet<String>,
    warnings: Vec<Remark>,
    dropped_cdata: Option<Range<usize>>,
}

impl<'s> Reader<'s> {
    fn new(source: &'s str, options: Options) -> Self {
        Reader {
            options,
            source,
            builder: Builder::default(),
            recent_names: [("", 0); 256],
            attribute_owners: Vec::new(),
            element_count: 0,
            pending_text: CollapsedText::default(),
            entities: Entities::default(),
            expanding: Vec::new(),
            expanded_len: 0,
            warned_entities: FxHashSet::default(),
            warnings: Vec::new(),
            dropped_cdata: None,
        }
    }

    /// Maps a range of the text being read to the source. All of an entity maps to its reference.
    #[inline]
    fn source_range(&self, range: Range<usize>) -> Range<usize> {
        self.expanding.first().map_or(range, |outermost| outermost.reference.clone())
    }

    #[cold]
    fn fail<T>(&self, range: Range<usize>, error: XmlError) -> ReadResult<T> {
        Err(Box::new(LocatedError { error, range: self.source_range(range) }))
    }

    /// Reads the source or an entity's replacement. The tags in each must be balanced.
    fn content(&mut self, text: &str, mut at: usize) -> ReadResult<()> {
        let bytes = text.as_bytes();
        let mut open_names: Vec<Range<usize>> = Vec::new();
        while at < bytes.len() {
            at = match (bytes[at], bytes.get(at + 1)) {
                (b'<', Some(b'/')) => self.end_tag(text, at, open_names.pop())?,
                (b'<', Some(b'!' | b'?')) => self.declaration(text, at)?,
                (b'<', _) => self.start_tag(text, at, &mut open_names)?,
                _ => self.text(text, at)?,
            };
        }
        match open_names.pop() {
            Some(name) => self.fail(name.clone(), XmlError::MissingEndTag(text[name].into())),
            None => Ok(()),
        }
    }

    #[inline]
    fn flush_text(&mut self) {
        if !self.pending_text.text.is_empty() {
            self.builder.text(&self.pending_text.text, self.pending_text.range.clone());
            self.pending_text.text.clear();
        }
    }

    /// Reads text up to the next tag or through the next reference.
    #[inline]
    fn text(&mut self, text: &str, start: usize) -> ReadResult<usize> {
        let bytes = text.as_bytes();
        let first = skip_space(bytes, start);
        if self.builder.depth() == 0 {
            return match bytes.get(first) {
                None | Some(b'<') => Ok(first),
                Some(_) => self.fail(first..first + 1, XmlError::TextOutsideRoot),
            };
        }
        // Most text fills the space between two tags and needs no decoding, so it is not copied.
        if self.pending_text.text.is_empty() && self.expanding.is_empty() {
            let end = verbatim_end(bytes, first);
            let after = skip_space(bytes, end);
            if starts_tag(bytes, after) {
                if end > first {
                    self.builder.text_span(first..end);
                }
                return Ok(after);
            }
        }
        self.decoded_text(text, start)
    }

    fn decoded_text(&mut self, text: &str, start: usize) -> ReadResult<usize> {
        let rest = &text.as_bytes()[start..];
        let at = start + memchr::memchr2(b'<', b'&', rest).unwrap_or(rest.len());
        self.push_words(text, start..at);
        if !text[at..].starts_with('&') {
            return Ok(at);
        }
        let (reference, end) = self.reference(text, at)?;
        let range = self.source_range(at..end);
        match reference {
            Reference::Char(char) => {
                self.pending_text.push_verbatim(char.encode_utf8(&mut [0; 4]), range);
            }
            Reference::AsWritten => self.pending_text.push_verbatim(&text[at..end], range),
            Reference::Entity(replacement) => {
                self.content(&replacement, 0)?;
                self.leave_entity();
            }
        }
        Ok(end)
    }

    fn push_words(&mut self, text: &str, piece: Range<usize>) {
        let outermost = self.expanding.first();
        self.pending_text.push(&text[piece.clone()], |word| match outermost {
            Some(entity) => entity.reference.clone(),
            None => piece.start + word.start..piece.start + word.end,
        });
    }

    /// Reads a comment, a processing instruction, CDATA or the doctype.
    fn declaration(&mut self, text: &str, start: usize) -> ReadResult<usize> {
        let rest = &text[start..];
        if rest.get(..DOCTYPE.len()).is_some_and(|word| word.eq_ignore_ascii_case(DOCTYPE)) {
            return self.doctype(text, start);
        }
        let section = SECTIONS.into_iter().find(|(opener, _)| rest.starts_with(opener));
        let Some((opener, closer)) = section else {
            return self.fail(start..start + "<!".len(), XmlError::UnknownDeclaration);
        };
        let inside = start + opener.len();
        let Some(length) = memmem::find(&text.as_bytes()[inside..], closer.as_bytes()) else {
            return self.fail(start..inside, XmlError::UnclosedSection { opener, closer });
        };
        let end = inside + length + closer.len();
        let is_cdata = opener == CDATA;
        if is_cdata && self.builder.depth() == 0 {
            return self.fail(start..inside, XmlError::CdataOutsideRoot);
        }
        if self.options.as_curry {
            self.flush_text();
            if is_cdata && self.dropped_cdata.is_none() {
                self.dropped_cdata = Some(self.source_range(start..end));
            }
        } else if is_cdata {
            self.push_words(text, inside..inside + length);
        }
        Ok(end)
    }

    fn doctype(&mut self, text: &str, start: usize) -> ReadResult<usize> {
        let keyword = start..start + DOCTYPE.len();
        if self.element_count > 0 {
            return self.fail(keyword, XmlError::LateDoctype);
        }
        match doctype::read(&text[start..], &mut self.entities) {
            Some(length) => Ok(start + length),
            None => self.fail(keyword, XmlError::UnclosedDoctype),
        }
    }
}

/// Whether a start tag or an end tag is at `at`.
#[inline]
fn starts_tag(bytes: &[u8], at: usize) -> bool {
    bytes.get(at) == Some(&b'<') && !matches!(bytes.get(at + 1), Some(b'!' | b'?'))
}
