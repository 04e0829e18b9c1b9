//! Plain HTML tags in a line's text. Hamlet copies them, and the browser reads them.

use std::ops::Range;

use super::content::{Hole, parts};
use super::scanner::Scanner;
use crate::dialect::holds_only_text;
use crate::{Attribute, AttributeForm, Element, EndTag, Kind, Value};

/// A line's text, whose interpolations are known.
pub(super) struct Inline<'a> {
    pub text: &'a str,
    pub end: usize,
    pub holes: &'a [Hole],
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b':')
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

impl Inline<'_> {
    /// The first offset from `from` on, outside interpolations, where `stops` holds; else the end.
    fn find(&self, mut from: usize, stops: impl Fn(&[u8]) -> bool) -> usize {
        let mut holes = &self.holes[self.holes.partition_point(|hole| hole.range.start < from)..];
        while from < self.end && !stops(&self.text.as_bytes()[from..self.end]) {
            from = match holes.first() {
                Some(hole) if hole.range.start == from => {
                    holes = &holes[1..];
                    hole.range.end
                }
                _ => from + 1,
            };
        }
        from
    }

    fn byte(&self, offset: usize) -> Option<u8> {
        self.text.as_bytes()[..self.end].get(offset).copied()
    }

    /// The name of the start or end tag that begins at `start`, if one does.
    fn name_at(&self, start: usize) -> Option<Range<usize>> {
        let is_end = self.byte(start + 1) == Some(b'/');
        let from = start + 1 + usize::from(is_end);
        self.byte(from).filter(u8::is_ascii_alphabetic)?;
        let to = self.find(from, |rest| !is_name_byte(rest[0]));
        let is_tag = if is_end {
            self.byte(self.find(to, |rest| !is_blank(rest[0]))) == Some(b'>')
        } else {
            self.byte(to).is_none_or(|byte| is_blank(byte) || matches!(byte, b'/' | b'>'))
        };
        is_tag.then_some(from..to)
    }

    /// Where the next tag starts. Inside the element `raw`, only its end tag is one.
    pub(super) fn next_tag(&self, mut from: usize, raw: Option<&str>) -> Option<usize> {
        loop {
            from = self.find(from, |rest| rest[0] == b'<');
            self.byte(from)?;
            let is_tag = self.name_at(from).is_some_and(|name| {
                let is_end = name.start == from + 2;
                raw.is_none_or(|raw| is_end && self.text[name].eq_ignore_ascii_case(raw))
            });
            if is_tag {
                return Some(from);
            }
            from = if raw.is_none() && self.text[from..].starts_with("<!--") {
                self.find(from + 2, |rest| rest.starts_with(b"-->"))
            } else {
                from + 1
            };
        }
    }

    /// Reads the tag that [`Self::next_tag`] found at the scanner, at most to the line's end.
    pub(super) fn read_tag(&self, s: &mut Scanner) -> Kind {
        let start = s.pos;
        let written = self.name_at(start).unwrap_or(start + 1..start + 1);
        let (name, name_span) = (&self.text[written.clone()], s.span(written.clone()));
        if written.start == start + 2 {
            s.pos = self.find(written.end, |rest| rest[0] == b'>') + 1;
            return Kind::EndTag(EndTag { name: name.into(), name_span, closes: false });
        }
        let (mut attributes, mut last_end) = (vec![], written.end);
        loop {
            s.pos = self.find(last_end, |rest| !is_blank(rest[0]) && rest[0] != b'/');
            if self.byte(s.pos).is_none_or(|byte| byte == b'>') {
                break;
            }
            attributes.extend(self.read_attribute(s));
            last_end = s.pos;
        }
        let self_closing = self.text[last_end..s.pos].ends_with('/');
        s.pos = self.end.min(s.pos + 1);
        Kind::Element(Box::new(Element {
            name: name.into(),
            name_span,
            attributes,
            self_closing,
            void: crate::is_void(name),
            raw: holds_only_text(name),
            inline: Some(parts(s, start..s.pos, self.holes)),
            strict: false,
        }))
    }

    fn read_attribute(&self, s: &mut Scanner) -> Option<Attribute> {
        let start = s.pos;
        let after_equals = start + usize::from(self.byte(start) == Some(b'='));
        s.pos = self.find(after_equals, |rest| is_blank(rest[0]) || b"=/>".contains(&rest[0]));
        let name = start..s.pos;
        let equals = self.find(s.pos, |rest| !is_blank(rest[0]));
        let value = (self.byte(equals) == Some(b'=')).then(|| self.read_value(s, equals + 1));
        let written = parts(s, name.clone(), self.holes);
        if written.iter().any(|part| part.kind != crate::PartKind::Text) {
            // What an interpolated name stands for is as unknown as what `*{…}` adds.
            let (span, parts) = (s.span(start..s.pos), parts(s, start..s.pos, self.holes));
            return Some(Attribute {
                name_span: s.span(start..start),
                value: Some(Value { span, quote: None, parts }),
                form: AttributeForm::Spread,
                ..Attribute::default()
            });
        }
        let text =
            written.first().map(|part| part.value.clone()).filter(|text| !text.is_empty())?;
        Some(Attribute { name: text, name_span: s.span(name), value, ..Attribute::default() })
    }

    fn read_value(&self, s: &mut Scanner, from: usize) -> Value {
        let start = self.find(from, |rest| !is_blank(rest[0]));
        let quote = self.byte(start).filter(|byte| matches!(byte, b'"' | b'\''));
        let inside = match quote {
            Some(quote) => start + 1..self.find(start + 1, |rest| rest[0] == quote),
            None => start..self.find(start, |rest| is_blank(rest[0]) || rest[0] == b'>'),
        };
        s.pos = self.end.min(inside.end + usize::from(quote.is_some()));
        let parts = parts(s, inside, self.holes);
        Value { span: s.span(start..s.pos), quote: quote.map(char::from), parts }
    }
}
