//! Start and end tags, by the standard reading.

use std::ops::Range;

use super::interpolation::{Place, read_parts};
use super::standard::is_tag_space;
use crate::dialect::is_one_of;
use crate::parse::Cursor;
use crate::text::{is_line_break, is_name_char, line_end};
use crate::{Attribute, Element, EndTag, FaultKind, Kind, Language, Value, is_void};

/// A tag whose values swallow the start of so many later lines' tags has lost a quote.
/// Stopping there keeps reading linear.
const MAX_RUNAWAY_VALUES: usize = 16;

pub(super) fn start_tag(cursor: &mut Cursor) -> Kind {
    let (start, unclosed) = (cursor.pos, cursor.unclosed);
    let mut element = read_start_tag(cursor, Extent::AnyLines).unwrap_or_else(|| {
        // What follows an unclosed tag is more likely content than attributes.
        cursor.looked_to(line_end(cursor.text, cursor.pos));
        cursor.retract_faults();
        (cursor.pos, cursor.unclosed) = (start, unclosed);
        read_start_tag(cursor, Extent::FirstLine).unwrap_or_default()
    });
    if cursor.dialect.language == Language::Html {
        element.void = is_void(&element.name);
        element.raw = is_one_of(&element.name, &["script", "style"]);
        element.strict = element.raw || is_one_of(&element.name, &["pre", "textarea"]);
    }
    Kind::Element(Box::new(element))
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    AnyLines,
    /// Recovery: takes what the tag's first line holds, and blames the missing quote or `>`.
    FirstLine,
}

impl Extent {
    fn ends_at(self, byte: u8) -> bool {
        self == Extent::FirstLine && is_line_break(byte)
    }
}

fn read_start_tag(cursor: &mut Cursor, extent: Extent) -> Option<Element> {
    let start = cursor.pos;
    cursor.pos += 1;
    let name = read_name(cursor);
    let mut element = Element {
        name: cursor.text[name.clone()].into(),
        name_span: cursor.span(name.clone()),
        ..Element::default()
    };
    let mut runaway_values = 0;
    loop {
        let previous_end = cursor.pos;
        skip_space(cursor, extent);
        match cursor.rest().as_bytes() {
            [b'>', ..] => cursor.pos += 1,
            [b'/', b'>', ..] => (cursor.pos, element.self_closing) = (cursor.pos + 2, true),
            [] | [b'<' | b'\n' | b'\r', ..] if extent == Extent::AnyLines => return None,
            [] | [b'<' | b'\n' | b'\r', ..] => {
                cursor.pos = previous_end;
                cursor.fault(FaultKind::UnclosedTag, start..name.end);
            }
            [b'/' | b'=', ..] => {
                cursor.fault(FaultKind::JunkAtTagEnd, cursor.pos..cursor.pos + 1);
                cursor.pos += 1;
                continue;
            }
            _ => {
                let attribute_start = cursor.pos;
                let (attribute, quote_closed) = read_attribute(cursor, extent);
                if attribute_start == name.end {
                    let end = attribute_start + attribute.name_span.range().len();
                    cursor.fault(FaultKind::BadNameCharacter, name.start..end);
                } else if attribute_start == previous_end {
                    let first = attribute.name.chars().next().map_or(0, char::len_utf8);
                    cursor.fault(
                        FaultKind::UnseparatedAttributes,
                        attribute_start..attribute_start + first,
                    );
                }
                let written = &cursor.text[attribute_start..cursor.pos];
                runaway_values += usize::from(written[line_end(written, 0)..].contains('<'));
                element.attributes.push(attribute);
                match (quote_closed, extent) {
                    (true, _) if runaway_values <= MAX_RUNAWAY_VALUES => continue,
                    (_, Extent::AnyLines) => return None,
                    (_, Extent::FirstLine) => {}
                }
            }
        }
        element.attributes.shrink_to_fit();
        return Some(element);
    }
}

fn read_name(cursor: &mut Cursor) -> Range<usize> {
    let (start, rest) = (cursor.pos, cursor.rest());
    cursor.pos += rest.find(|c| !is_name_char(c)).unwrap_or(rest.len());
    start..cursor.pos
}

fn skip_space(cursor: &mut Cursor, extent: Extent) {
    cursor.pos +=
        cursor.rest().bytes().take_while(|&b| is_tag_space(b) && !extent.ends_at(b)).count();
}

/// The attribute, and whether its value's quote is closed.
fn read_attribute(cursor: &mut Cursor, extent: Extent) -> (Attribute, bool) {
    let start = cursor.pos;
    let in_name = |byte: &u8| !is_tag_space(*byte) && !b"=<>/".contains(byte);
    cursor.pos += cursor.rest().bytes().take_while(in_name).count();
    let name_end = cursor.pos;
    let name = cursor.text[start..name_end].into();
    let mut attribute =
        Attribute { name, name_span: cursor.span(start..name_end), ..Attribute::default() };
    skip_space(cursor, extent);
    if cursor.peek() != Some(b'=') {
        cursor.pos = name_end;
        return (attribute, true);
    }
    cursor.pos += 1;
    let after_equals = cursor.pos;
    skip_space(cursor, extent);
    let (value, closed) = match cursor.peek() {
        Some(quote @ (b'"' | b'\'')) => quoted_value(cursor, quote, extent),
        _ => (unquoted_value(cursor), true),
    };
    attribute.value = Some(if value.span.range().is_empty() {
        cursor.pos = after_equals;
        cursor.fault(FaultKind::EmptyUnquotedValue, start..after_equals);
        Value { span: cursor.span(after_equals..after_equals), ..value }
    } else {
        value
    });
    (attribute, closed)
}

fn quoted_value(cursor: &mut Cursor, quote: u8, extent: Extent) -> (Value, bool) {
    let start = cursor.pos;
    cursor.pos += 1;
    let parts =
        read_parts(cursor, Place::Attribute, |rest| rest[0] == quote || extent.ends_at(rest[0]));
    let closed = cursor.peek() == Some(quote);
    if closed {
        cursor.pos += 1;
    } else {
        cursor.fault(FaultKind::UnclosedQuote, start..start + 1);
    }
    (
        Value {
            span: cursor.span(start..cursor.pos),
            quote: Some(quote as char),
            parts: parts.into(),
        },
        closed,
    )
}

fn unquoted_value(cursor: &mut Cursor) -> Value {
    let start = cursor.pos;
    let stops = |rest: &[u8]| is_tag_space(rest[0]) || rest[0] == b'>' || rest.starts_with(b"/>");
    let parts = read_parts(cursor, Place::Attribute, stops);
    let origin = start - cursor.span(start..start).start as usize;
    for part in parts.iter().filter(|part| part.kind == crate::PartKind::Text) {
        let at = origin + part.span.start as usize;
        if let Some(quote) = cursor.text[at..origin + part.span.end as usize].find(['"', '\'']) {
            cursor.fault(FaultKind::BadCharacterInUnquotedValue, at + quote..at + quote + 1);
        }
    }
    Value { span: cursor.span(start..cursor.pos), quote: None, parts: parts.into() }
}

pub(super) fn end_tag(cursor: &mut Cursor) -> Kind {
    let start = cursor.pos;
    cursor.pos += 2;
    let name = read_name(cursor);
    skip_space(cursor, Extent::AnyLines);
    let junk_start = cursor.pos;
    let stop =
        cursor.rest().find(['>', '<', '\n', '\r']).map_or(cursor.text.len(), |i| junk_start + i);
    if cursor.text[stop..].starts_with('>') {
        if junk_start < stop {
            cursor.fault(FaultKind::JunkAtTagEnd, junk_start..stop);
        }
        cursor.pos = stop + 1;
    } else {
        cursor.looked_to(stop + 1);
        cursor.fault(FaultKind::UnclosedTag, start..name.end);
        cursor.pos = name.end;
    }
    Kind::EndTag(EndTag {
        name: cursor.text[name.clone()].into(),
        name_span: cursor.span(name),
        closes: false,
    })
}
