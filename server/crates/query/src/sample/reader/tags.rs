//! Reads start tags, attributes and end tags.

use std::ops::Range;

use offside_text::lines::count_line_breaks;

use super::chars::{is_same_name, name_end, skip_space};
use super::{ReadResult, Reader, Reference, XmlError};

impl Reader<'_> {
    /// Pushes the range of the tag's name on `open_names`, unless the tag is self-closing.
    #[inline]
    pub(super) fn start_tag(
        &mut self,
        text: &str,
        start: usize,
        open_names: &mut Vec<Range<usize>>,
    ) -> ReadResult<usize> {
        let bytes = text.as_bytes();
        let name = start + 1..name_end(bytes, start + 1);
        if name.is_empty() {
            return self.fail(start..start + 1, XmlError::StrayLessThan);
        }
        if self.builder.depth() == 0 && self.element_count > 0 {
            return self.fail(name, XmlError::SecondRoot);
        }
        if self.builder.depth() >= self.options.nesting {
            return self.fail(name, XmlError::ElementsTooDeep(self.options.nesting));
        }
        self.flush_text();
        self.element_count += 1;
        let id = self.intern(text, name.clone());
        self.builder.open_interned(id, self.source_range(name.clone()).start);
        let mut end = name.end;
        loop {
            let at = skip_space(bytes, end);
            match (bytes.get(at), bytes.get(at + 1)) {
                (Some(b'>'), _) => {
                    open_names.push(name);
                    return Ok(at + 1);
                }
                (Some(b'/'), Some(b'>')) => {
                    self.builder.close();
                    return Ok(at + 2);
                }
                _ if at > end && name_end(bytes, at) > at => end = self.attribute(text, at)?,
                _ => return self.fail(at..at + 1, XmlError::MalformedStartTag(text[name].into())),
            }
        }
    }

    #[inline]
    fn intern(&mut self, text: &str, range: Range<usize>) -> u32 {
        let name = &text.as_bytes()[range.clone()];
        let index = usize::from(name_hash(name));
        let (recent_name, recent_id) = self.recent_names[index];
        if is_same_name(recent_name.as_bytes(), name) {
            return recent_id;
        }
        let id = self.builder.intern(&text[range.clone()]);
        // The cache borrows from the source, so it cannot store a name from an entity.
        if self.expanding.is_empty() {
            self.recent_names[index] = (&self.source[range], id);
        }
        id
    }

    fn attribute(&mut self, text: &str, start: usize) -> ReadResult<usize> {
        let bytes = text.as_bytes();
        let name = start..name_end(bytes, start);
        let equals = skip_space(bytes, name.end);
        let opening = skip_space(bytes, equals + 1);
        let (Some(b'='), Some(&quote @ (b'"' | b'\''))) = (bytes.get(equals), bytes.get(opening))
        else {
            return self.fail(name.clone(), XmlError::UnquotedValue(text[name].into()));
        };
        let mut value = opening + 1..opening + 1;
        let mut is_verbatim = self.expanding.is_empty();
        loop {
            match bytes.get(value.end) {
                Some(&byte) if byte == quote => break,
                Some(b'<') | None => {
                    let error = XmlError::UnclosedValue(text[name].into());
                    return self.fail(opening..opening + 1, error);
                }
                Some(b'&' | b'\t' | b'\n' | b'\r') => is_verbatim = false,
                Some(_) => {}
            }
            value.end += 1;
        }
        let id = self.intern(text, name.clone());
        if !self.claim_attribute(id) {
            return self.fail(name.clone(), XmlError::DuplicateAttribute(text[name].into()));
        }
        if is_verbatim {
            self.builder.attribute_span(id, value.clone());
        } else {
            let mut decoded = String::new();
            self.decode_value(&text[..value.end], value.start, &mut decoded)?;
            self.builder.attribute(&text[name], &decoded, self.source_range(value.clone()));
        }
        Ok(value.end + 1)
    }

    /// Records that the current element has this attribute. Returns `false` if it had it already.
    #[inline]
    fn claim_attribute(&mut self, name: u32) -> bool {
        let index = name as usize;
        if self.attribute_owners.len() <= index {
            self.attribute_owners.resize(index + 1, 0);
        }
        let last_owner = std::mem::replace(&mut self.attribute_owners[index], self.element_count);
        last_owner != self.element_count
    }

    /// Appends the attribute value `text[at..]` to `value`.
    fn decode_value(&mut self, text: &str, mut at: usize, value: &mut String) -> ReadResult<()> {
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
                            self.decode_value(&replacement, 0, value)?;
                            self.leave_entity();
                        }
                    }
                }
                _ => value.push(char),
            }
        }
        Ok(())
    }

    /// `open_name` is the range of the name in the start tag that this tag should close.
    #[inline]
    pub(super) fn end_tag(
        &mut self,
        text: &str,
        start: usize,
        open_name: Option<Range<usize>>,
    ) -> ReadResult<usize> {
        let bytes = text.as_bytes();
        let name_start = start + "</".len();
        if let Some(open_name) = &open_name {
            let name = name_start..name_start + open_name.len();
            let end = skip_space(bytes, name.end);
            if bytes.get(end) == Some(&b'>')
                && is_same_name(&bytes[name], &bytes[open_name.clone()])
            {
                self.flush_text();
                self.builder.close();
                return Ok(end + 1);
            }
        }
        let end = name_end(bytes, name_start);
        self.fail(start..end, self.end_tag_error(text, &text[name_start..end], open_name))
    }

    #[cold]
    fn end_tag_error(&self, text: &str, found: &str, open_name: Option<Range<usize>>) -> XmlError {
        let Some(open_name) = open_name else {
            return XmlError::MissingStartTag(found.into());
        };
        let expected = &text[open_name.clone()];
        if expected == found {
            return XmlError::MalformedEndTag(found.into());
        }
        let line = 1 + count_line_breaks(self.source, 0..self.source_range(open_name).start);
        XmlError::MismatchedEndTag { expected: expected.into(), line, found: found.into() }
    }
}

/// Hashes a name's length and its first, middle and last bytes.
#[inline]
fn name_hash(name: &[u8]) -> u8 {
    let sampled = [name[0], name[name.len() / 2], name[name.len() - 1]];
    sampled
        .into_iter()
        .fold(name.len() as u8, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte))
}
