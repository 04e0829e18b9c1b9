//! Plain HTML tags in a line's text. To Hamlet they are text, but the browser sees tags.

use std::ops::Range;

use offside_text::lines::is_blank;

use super::content::{Interpolation, parts};
use super::scanner::Scanner;
use crate::elements::{is_text_only, is_void};
use crate::kind::{Attribute, AttributeForm, Element, EndTag, Kind, PartKind, Value};

/// The text of a line up to `end`, after its interpolations have been found.
pub(super) struct InlineText<'a> {
    pub text: &'a str,
    pub end: usize,
    pub interpolations: &'a [Interpolation],
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b':')
}

/// The name in a start or end tag.
struct TagName {
    range: Range<usize>,
    is_end_tag: bool,
}

impl InlineText<'_> {
    /// Returns the first offset at or after `from`, outside interpolations, where `stops` is true, or
    /// else the end.
    fn find(&self, mut from: usize, stops: impl Fn(&[u8]) -> bool) -> usize {
        let first = self.interpolations.partition_point(|it| it.range.start < from);
        let mut interpolations = self.interpolations[first..].iter().peekable();
        while from < self.end && !stops(&self.text.as_bytes()[from..self.end]) {
            from = match interpolations.next_if(|it| it.range.start == from) {
                Some(interpolation) => interpolation.range.end,
                None => from + 1,
            };
        }
        from
    }

    fn skip_blanks(&self, from: usize) -> usize {
        self.find(from, |rest| !is_blank(rest[0]))
    }

    fn byte(&self, offset: usize) -> Option<u8> {
        self.text.as_bytes()[..self.end].get(offset).copied()
    }

    /// Returns the name of the tag that the `<` at `start` opens, if it opens one.
    fn tag_name_at(&self, start: usize) -> Option<TagName> {
        let is_end_tag = self.byte(start + 1) == Some(b'/');
        let name_start = start + if is_end_tag { "</".len() } else { "<".len() };
        if !self.byte(name_start)?.is_ascii_alphabetic() {
            return None;
        }
        let name_end = self.find(name_start, |rest| !is_name_byte(rest[0]));
        let is_tag = if is_end_tag {
            self.byte(self.skip_blanks(name_end)) == Some(b'>')
        } else {
            self.byte(name_end).is_none_or(|byte| is_blank(byte) || matches!(byte, b'/' | b'>'))
        };
        is_tag.then_some(TagName { range: name_start..name_end, is_end_tag })
    }

    /// Returns where the next tag starts. Inside the raw element named `raw`, only its end tag counts.
    pub(super) fn next_tag(&self, mut from: usize, raw: Option<&str>) -> Option<usize> {
        loop {
            from = self.find(from, |rest| rest[0] == b'<');
            if from >= self.end {
                return None;
            }
            if let Some(TagName { range, is_end_tag }) = self.tag_name_at(from)
                && raw.is_none_or(|raw| is_end_tag && self.text[range].eq_ignore_ascii_case(raw))
            {
                return Some(from);
            }
            from = if raw.is_none() && self.text[from..].starts_with("<!--") {
                self.find(from + "<!".len(), |rest| rest.starts_with(b"-->"))
            } else {
                from + 1
            };
        }
    }

    /// Reads the tag that [`Self::next_tag`] found at the scanner, at most to the end of the line.
    pub(super) fn read_tag(&self, s: &mut Scanner) -> Kind {
        let start = s.pos;
        let TagName { range, is_end_tag } = self
            .tag_name_at(start)
            .unwrap_or(TagName { range: start + 1..start + 1, is_end_tag: false });
        let name = &self.text[range.clone()];
        let name_span = s.span(range.clone());
        if is_end_tag {
            s.pos = self.find(range.end, |rest| rest[0] == b'>') + 1;
            return Kind::EndTag(EndTag { name: name.into(), name_span, closes: false });
        }
        let mut attributes = vec![];
        let mut previous_end = range.end;
        loop {
            s.pos = self.find(previous_end, |rest| !is_blank(rest[0]) && rest[0] != b'/');
            if self.byte(s.pos).is_none_or(|byte| byte == b'>') {
                break;
            }
            if let Some(attribute) = self.read_attribute(s) {
                attributes.push(attribute);
            }
            previous_end = s.pos;
        }
        let self_closing = self.text[previous_end..s.pos].ends_with('/');
        s.pos = self.end.min(s.pos + 1);
        Kind::Element(Box::new(Element {
            name: name.into(),
            name_span,
            attributes,
            self_closing,
            void: is_void(name),
            raw: is_text_only(name),
            inline: Some(parts(s, start..s.pos, self.interpolations)),
            strict: false,
        }))
    }

    fn read_attribute(&self, s: &mut Scanner) -> Option<Attribute> {
        let start = s.pos;
        // As in a browser, a leading `=` is part of the name.
        let from = start + usize::from(self.byte(start) == Some(b'='));
        s.pos = self.find(from, |rest| is_blank(rest[0]) || b"=/>".contains(&rest[0]));
        let name = start..s.pos;
        let next = self.skip_blanks(s.pos);
        let value =
            if self.byte(next) == Some(b'=') { Some(self.read_value(s, next + 1)) } else { None };
        let name_parts = parts(s, name.clone(), self.interpolations);
        if name_parts.iter().any(|part| part.kind != PartKind::Text) {
            // An interpolated name could be any attribute, just like `*{…}`.
            let parts = parts(s, start..s.pos, self.interpolations);
            return Some(Attribute {
                name_span: s.span(start..start),
                value: Some(Value { span: s.span(start..s.pos), quote: None, parts }),
                form: AttributeForm::Spread,
                ..Attribute::default()
            });
        }
        let text = name_parts.first().filter(|part| !part.is_line_join())?.value.clone();
        Some(Attribute { name: text, name_span: s.span(name), value, ..Attribute::default() })
    }

    fn read_value(&self, s: &mut Scanner, from: usize) -> Value {
        let start = self.skip_blanks(from);
        let quote = self.byte(start).filter(|byte| matches!(byte, b'"' | b'\''));
        let inside = match quote {
            Some(quote) => start + 1..self.find(start + 1, |rest| rest[0] == quote),
            None => start..self.find(start, |rest| is_blank(rest[0]) || rest[0] == b'>'),
        };
        s.pos = self.end.min(inside.end + usize::from(quote.is_some()));
        let parts = parts(s, inside, self.interpolations);
        Value { span: s.span(start..s.pos), quote: quote.map(char::from), parts }
    }
}
