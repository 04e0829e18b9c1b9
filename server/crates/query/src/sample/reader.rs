//! Reads XML into the arena in one pass.
//!
//! It scans bytes itself: a general pull parser spends the whole time that a large sample may take
//! on its events alone.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use memchr::memmem;
use offside_markup::reference_character;
use rustc_hash::FxHashSet;

use super::doctype::{self, Entities};
use super::text::{CLASSES, Collapsed, SPECIAL, name_end, skip_space};
use super::{Builder, Fault, Sample};
use crate::program::Remark;

/// How to read a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    /// Read as Curry's XML library does: CDATA is dropped, and a comment parts the text around it.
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
            nesting: crate::Limits::default().nesting,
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

/// Reads the XML document `source`, which will be known as `name`.
pub fn read(name: &str, source: String, options: &Options) -> Result<Loaded, Fault> {
    if u32::try_from(source.len()).is_err() {
        return Err(Fault::new("", 0..0, "a sample cannot be larger than 4 GiB".into()));
    }
    let mut reader = Reader {
        options: *options,
        source: &source,
        builder: Builder::default(),
        recent_names: [("", 0); 256],
        attribute_owners: Vec::new(),
        elements: 0,
        pending: Collapsed::default(),
        entities: Entities::default(),
        expanding: Vec::new(),
        expanded: 0,
        kept: FxHashSet::default(),
        warnings: Vec::new(),
        dropped_cdata: None,
    };
    let start = if source.starts_with('\u{feff}') { 3 } else { 0 };
    let result = reader.content(&source, start);
    let Reader { builder, warnings, dropped_cdata, .. } = reader;
    result.map_err(|fault| Fault::new(&source, fault.range, fault.message))?;
    let empty = || Fault::new("", 0..0, "the document has no element".into());
    Ok(Loaded { sample: builder.finish(name, source).ok_or_else(empty)?, warnings, dropped_cdata })
}

type Scan<T = usize> = Result<T, Box<Remark>>;

struct Reader<'s> {
    options: Options,
    source: &'s str,
    builder: Builder,
    /// A cache in front of the builder's table of names.
    recent_names: [(&'s str, u32); 256],
    /// By name, the number of the last element with such an attribute.
    attribute_owners: Vec<usize>,
    elements: usize,
    pending: Collapsed,
    entities: Entities,
    /// The entities being expanded, outermost first, each with the range of its reference.
    expanding: Vec<(String, Range<usize>)>,
    expanded: usize,
    kept: FxHashSet<String>,
    warnings: Vec<Remark>,
    dropped_cdata: Option<Range<usize>>,
}

/// What a reference stands for.
enum Reference {
    Char(char),
    Entity(Rc<str>),
    AsWritten,
}

impl Reader<'_> {
    /// Inside an entity, everything is placed at the reference to it.
    #[inline]
    fn place(&self, range: Range<usize>) -> Range<usize> {
        self.expanding.first().map_or(range, |(_, reference)| reference.clone())
    }

    #[cold]
    fn fail<T>(&self, range: Range<usize>, message: impl Into<String>) -> Scan<T> {
        Err(Box::new(Remark { message: message.into(), range: self.place(range) }))
    }

    /// Reads the source, or an entity's replacement, in which tags must balance.
    fn content(&mut self, text: &str, mut at: usize) -> Scan<()> {
        let bytes = text.as_bytes();
        let mut open: Vec<Range<usize>> = Vec::new();
        while at < bytes.len() {
            at = match (bytes[at], bytes.get(at + 1)) {
                (b'<', Some(b'/')) => self.end_tag(text, at, open.pop())?,
                (b'<', Some(b'!' | b'?')) => self.declaration(text, at)?,
                (b'<', _) => self.start_tag(text, at, &mut open)?,
                _ => self.text(text, at)?,
            };
        }
        match open.pop() {
            Some(name) => self.fail(name.clone(), format!("`<{}>` is never closed", &text[name])),
            None => Ok(()),
        }
    }

    #[inline]
    fn flush(&mut self) {
        if !self.pending.text.is_empty() {
            self.builder.text(&self.pending.text, self.pending.range.clone());
            self.pending.text.clear();
        }
    }

    #[inline]
    fn intern(&mut self, text: &str, range: Range<usize>) -> u32 {
        let name = &text.as_bytes()[range.clone()];
        let mix = |hash: u8, byte: u8| hash.wrapping_mul(31).wrapping_add(byte);
        let key = [name[0], name[name.len() / 2], name[name.len() - 1]].into_iter();
        let key = usize::from(key.fold(name.len() as u8, mix));
        if is_same(self.recent_names[key].0.as_bytes(), name) {
            return self.recent_names[key].1;
        }
        let id = self.builder.intern(&text[range.clone()]);
        if self.expanding.is_empty() {
            self.recent_names[key] = (&self.source[range], id);
        }
        id
    }

    #[inline]
    fn start_tag(&mut self, text: &str, start: usize, open: &mut Vec<Range<usize>>) -> Scan {
        let bytes = text.as_bytes();
        let name = start + 1..name_end(bytes, start + 1);
        if name.is_empty() {
            return self
                .fail(start..start + 1, "`<` starts no tag; write `&lt;` for the character");
        }
        if self.builder.depth() == 0 && self.elements > 0 {
            return self.fail(name, "a document has only one root element");
        }
        if self.builder.depth() >= self.options.nesting {
            let limit = self.options.nesting;
            return self.fail(
                name,
                format!("elements nest deeper than {limit} levels (`limits.nesting`)"),
            );
        }
        self.flush();
        self.elements += 1;
        let id = self.intern(text, name.clone());
        self.builder.open_interned(id, self.place(name.clone()).start);
        let mut end = name.end;
        loop {
            let at = skip_space(bytes, end);
            match (bytes.get(at), bytes.get(at + 1)) {
                (Some(b'>'), _) => {
                    open.push(name);
                    return Ok(at + 1);
                }
                (Some(b'/'), Some(b'>')) => {
                    self.builder.close();
                    return Ok(at + 2);
                }
                _ if at > end && name_end(bytes, at) > at => end = self.attribute(text, at)?,
                _ => {
                    let tag = &text[name];
                    let message = format!("expected `>`, or a space and an attribute, in `<{tag}`");
                    return self.fail(at..at + 1, message);
                }
            }
        }
    }

    fn attribute(&mut self, text: &str, start: usize) -> Scan {
        let bytes = text.as_bytes();
        let name = start..name_end(bytes, start);
        let equals = skip_space(bytes, name.end);
        let opening = skip_space(bytes, equals + 1);
        let (Some(b'='), Some(&quote @ (b'"' | b'\''))) = (bytes.get(equals), bytes.get(opening))
        else {
            return self.fail(name.clone(), format!("`{}` needs a value in quotes", &text[name]));
        };
        let mut value = opening + 1..opening + 1;
        let mut is_verbatim = self.expanding.is_empty();
        loop {
            match bytes.get(value.end) {
                Some(&byte) if byte == quote => break,
                Some(b'<') | None => {
                    let name = &text[name];
                    let message = format!("the value of `{name}` has no closing quote before `<`");
                    return self.fail(opening..opening + 1, message);
                }
                Some(b'&' | b'\t' | b'\n' | b'\r') => is_verbatim = false,
                Some(_) => {}
            }
            value.end += 1;
        }
        let id = self.intern(text, name.clone());
        if self.attribute_owners.len() <= id as usize {
            self.attribute_owners.resize(id as usize + 1, 0);
        }
        if std::mem::replace(&mut self.attribute_owners[id as usize], self.elements)
            == self.elements
        {
            return self.fail(name.clone(), format!("`{}` is given twice", &text[name]));
        }
        if is_verbatim {
            self.builder.attribute_span(id, value.clone());
        } else {
            let mut decoded = String::new();
            self.attribute_value(&text[..value.end], value.start, &mut decoded)?;
            self.builder.attribute(&text[name], &decoded, self.place(value.clone()));
        }
        Ok(value.end + 1)
    }

    fn attribute_value(&mut self, text: &str, mut at: usize, value: &mut String) -> Scan<()> {
        while let Some(char) = text[at..].chars().next() {
            let start = at;
            at += char.len_utf8();
            match char {
                '\r' if text[at..].starts_with('\n') => {}
                '\t' | '\n' | '\r' => value.push(' '),
                '&' => {
                    let (reference, end) = self.reference(text, start)?;
                    at = end;
                    match reference {
                        Reference::Char(char) => value.push(char),
                        Reference::AsWritten => value.push_str(&text[start..end]),
                        Reference::Entity(replacement) => {
                            self.attribute_value(&replacement, 0, value)?;
                            self.expanding.pop();
                        }
                    }
                }
                _ => value.push(char),
            }
        }
        Ok(())
    }

    #[inline]
    fn end_tag(&mut self, text: &str, start: usize, open: Option<Range<usize>>) -> Scan {
        let bytes = text.as_bytes();
        if let Some(open) = &open {
            let name = start + 2..start + 2 + open.len();
            let end = skip_space(bytes, name.end);
            if bytes.get(end) == Some(&b'>') && is_same(&bytes[name], &bytes[open.clone()]) {
                self.flush();
                self.builder.close();
                return Ok(end + 1);
            }
        }
        let end = name_end(bytes, start + 2);
        let name = &text[start + 2..end];
        let message = match open {
            Some(open) if text[open.clone()] == *name => format!("expected `>` after `</{name}`"),
            Some(open) => {
                let line =
                    1 + super::line_ends(self.source.as_bytes(), 0..self.place(open.clone()).start);
                format!("expected `</{}>` for line {line}, found `</{name}>`", &text[open])
            }
            None => format!("`</{name}>` has no start tag"),
        };
        self.fail(start..end, message)
    }

    /// Reads text up to the next tag or through the next reference.
    #[inline]
    fn text(&mut self, text: &str, start: usize) -> Scan {
        let bytes = text.as_bytes();
        let first = skip_space(bytes, start);
        let is_tag = |at: usize| {
            bytes.get(at) == Some(&b'<') && !matches!(bytes.get(at + 1), Some(b'!' | b'?'))
        };
        if self.builder.depth() == 0 {
            return match bytes.get(first) {
                None | Some(b'<') => Ok(first),
                Some(_) => self.fail(first..first + 1, "text stands outside the root element"),
            };
        }
        if self.pending.text.is_empty() && self.expanding.is_empty() {
            let is_plain =
                |at: usize| bytes.get(at).is_some_and(|&b| CLASSES[b as usize] & SPECIAL == 0);
            let mut end = first;
            while is_plain(end) || bytes.get(end) == Some(&b' ') && is_plain(end + 1) {
                end += 1;
            }
            let after = skip_space(bytes, end);
            if is_tag(after) {
                if end > first {
                    self.builder.text_span(first..end);
                }
                return Ok(after);
            }
        }
        self.irregular_text(text, start)
    }

    fn irregular_text(&mut self, text: &str, start: usize) -> Scan {
        let rest = &text.as_bytes()[start..];
        let at = start + memchr::memchr2(b'<', b'&', rest).unwrap_or(rest.len());
        self.collect(text, start..at);
        if !text[at..].starts_with('&') {
            return Ok(at);
        }
        let (reference, end) = self.reference(text, at)?;
        let place = self.place(at..end);
        match reference {
            Reference::Char(char) => {
                self.pending.push_verbatim(char.encode_utf8(&mut [0; 4]), place)
            }
            Reference::AsWritten => self.pending.push_verbatim(&text[at..end], place),
            Reference::Entity(replacement) => {
                self.content(&replacement, 0)?;
                self.expanding.pop();
            }
        }
        Ok(end)
    }

    fn collect(&mut self, text: &str, piece: Range<usize>) {
        let reference = self.expanding.first().map(|(_, reference)| reference.clone());
        self.pending.push(&text[piece.clone()], |word| {
            reference.clone().unwrap_or(piece.start + word.start..piece.start + word.end)
        });
    }

    /// Reads the reference at `start`. An entity is left on `expanding` for the caller to take off.
    fn reference(&mut self, text: &str, start: usize) -> Scan<(Reference, usize)> {
        let bytes = text.as_bytes();
        let is_numeric = bytes.get(start + 1) == Some(&b'#');
        let semicolon = match is_numeric {
            true => {
                start
                    + 2
                    + bytes[start + 2..].iter().take_while(|b| b.is_ascii_alphanumeric()).count()
            }
            false => name_end(bytes, start + 1),
        };
        if semicolon == start + 1 || bytes.get(semicolon) != Some(&b';') {
            let message = "`&` starts no reference; write `&amp;` for the character";
            return self.fail(start..start + 1, message);
        }
        let (name, range) = (&text[start + 1..semicolon], start..semicolon + 1);

        let reference = match (reference_character(name), self.entities.get(name).cloned()) {
            (Some(char), _) => Reference::Char(char),
            _ if is_numeric => return self.fail(range, format!("`&{name};` is no character")),
            (_, Some(Some(replacement))) => {
                self.enter(name, replacement.len(), range)?;
                Reference::Entity(replacement)
            }
            (_, declared) => {
                if self.kept.insert(name.to_owned()) {
                    let why = if declared.is_some() { "external" } else { "not declared" };
                    let message = format!("the entity `&{name};` is {why}, and is kept as written");
                    self.warnings.push(Remark { message, range: self.place(range) });
                }
                Reference::AsWritten
            }
        };
        Ok((reference, semicolon + 1))
    }

    fn enter(&mut self, entity: &str, length: usize, range: Range<usize>) -> Scan<()> {
        let limit = self
            .source
            .len()
            .saturating_mul(self.options.expansion)
            .max(self.options.expansion_floor);
        self.expanded += length;
        if self.expanded > limit {
            let message =
                format!("entities expand to more than {limit} bytes (`limits.entity-expansion`)");
            return self.fail(range, message);
        }
        if self.expanding.iter().any(|(outer, _)| outer == entity) {
            return self.fail(range, format!("the entity `&{entity};` refers to itself"));
        }
        if self.expanding.len() >= self.options.nesting {
            let limit = self.options.nesting;
            return self.fail(
                range,
                format!("entities nest deeper than {limit} levels (`limits.nesting`)"),
            );
        }
        self.expanding.push((entity.to_owned(), range));
        Ok(())
    }

    /// Reads a comment, a processing instruction, CDATA or the doctype.
    fn declaration(&mut self, text: &str, start: usize) -> Scan {
        let rest = &text[start..];
        if rest.get(..9).is_some_and(|word| word.eq_ignore_ascii_case("<!DOCTYPE")) {
            return match doctype::read(rest, &mut self.entities) {
                _ if self.elements > 0 => {
                    self.fail(start..start + 9, "a doctype must precede the root")
                }
                Some(length) => Ok(start + length),
                None => self.fail(start..start + 9, "the doctype is never closed"),
            };
        }
        let kinds = [("<!--", "-->"), ("<?", "?>"), ("<![CDATA[", "]]>")];
        let Some((opener, closer)) = kinds.into_iter().find(|kind| rest.starts_with(kind.0)) else {
            return self.fail(start..start + 2, "`<!` starts no comment, CDATA or doctype");
        };
        let inside = start + opener.len();
        let Some(length) = memmem::find(&text.as_bytes()[inside..], closer.as_bytes()) else {
            return self.fail(start..inside, format!("`{opener}` has no `{closer}`"));
        };
        let (is_cdata, end) = (closer == "]]>", inside + length + closer.len());
        if is_cdata && self.builder.depth() == 0 {
            return self.fail(start..inside, "CDATA stands outside the root element");
        }
        if self.options.as_curry {
            self.flush();
            if is_cdata && self.dropped_cdata.is_none() {
                self.dropped_cdata = Some(self.place(start..end));
            }
        } else if is_cdata {
            self.collect(text, inside..inside + length);
        }
        Ok(end)
    }
}

/// Names are short, so a loop beats the call that `==` compiles to.
#[inline]
fn is_same(left: &[u8], right: &[u8]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| left == right)
}
