//! Start and end tags, in the standard reading.

use std::ops::Range;

use offside_text::lines::{is_blank, is_line_break, line_end};
use offside_text::names::is_name_char;

use super::interpolation::{TextContext, read_parts};
use crate::cursor::Cursor;
use crate::dialect::Language;
use crate::elements::{is_one_of, is_void};
use crate::fault::FaultKind;
use crate::kind::{Attribute, Element, EndTag, Kind, PartKind, Value};
use crate::lexical::PROSE_BYTE;

/// A value that contains a `<` on a later line has probably lost its closing quote. Giving up on a
/// tag with more such values than this keeps parsing linear.
const MAX_RUNAWAY_VALUES: usize = 16;

/// How far a tag may reach.
#[derive(Clone, Copy, PartialEq)]
enum TagExtent {
    AnyLines,
    /// For error recovery: the tag ends with its first line, and a missing quote or `>` is reported.
    FirstLine,
}

impl TagExtent {
    fn ends_at(self, byte: u8) -> bool {
        self == TagExtent::FirstLine && is_line_break(byte)
    }
}

/// Whether `byte` is whitespace inside a tag, where a literate file's prose lines count as blank.
pub(super) fn is_tag_space(byte: u8) -> bool {
    is_blank(byte) || is_line_break(byte) || byte == PROSE_BYTE
}

pub(super) fn start_tag(cursor: &mut Cursor) -> Kind {
    let start = cursor.pos;
    let unclosed = cursor.unclosed;
    let mut element = read_start_tag(cursor, TagExtent::AnyLines).unwrap_or_else(|| {
        // The lines after an unclosed tag are more likely content than attributes.
        cursor.record_lookahead(line_end(cursor.text, cursor.pos));
        cursor.clear_faults();
        cursor.pos = start;
        cursor.unclosed = unclosed;
        read_start_tag(cursor, TagExtent::FirstLine).unwrap_or_default()
    });
    if cursor.dialect.language == Language::Html {
        element.void = is_void(&element.name);
        element.raw = is_one_of(&element.name, &["script", "style"]);
        element.strict = element.raw || is_one_of(&element.name, &["pre", "textarea"]);
    }
    Kind::Element(Box::new(element))
}

/// Returns `None` if the tag is not closed and `extent` does not allow recovery.
fn read_start_tag(cursor: &mut Cursor, extent: TagExtent) -> Option<Element> {
    let start = cursor.pos;
    cursor.pos += "<".len();
    let name = read_name(cursor);
    let mut element = Element {
        name: cursor.text[name.clone()].into(),
        name_span: cursor.span(name.clone()),
        ..Element::default()
    };
    let mut runaway_values = 0;
    let is_closed = loop {
        let previous_end = cursor.pos;
        skip_space(cursor, extent);
        match cursor.rest().as_bytes() {
            [b'>', ..] => {
                cursor.pos += 1;
                break true;
            }
            [b'/', b'>', ..] => {
                cursor.pos += 2;
                element.self_closing = true;
                break true;
            }
            [] | [b'<' | b'\n' | b'\r', ..] => {
                if extent == TagExtent::FirstLine {
                    cursor.pos = previous_end;
                    cursor.fault(FaultKind::UnclosedTag, start..name.end);
                }
                break false;
            }
            [b'/' | b'=', ..] => {
                cursor.fault(FaultKind::JunkAtTagEnd, cursor.pos..cursor.pos + 1);
                cursor.pos += 1;
            }
            _ => {
                let attribute_start = cursor.pos;
                let (attribute, is_quote_closed) = read_attribute(cursor, extent);
                if attribute_start == previous_end {
                    report_missing_space(cursor, &attribute, name.clone());
                }
                let written = &cursor.text[attribute_start..cursor.pos];
                if written[line_end(written, 0)..].contains('<') {
                    runaway_values += 1;
                }
                element.attributes.push(attribute);
                if !is_quote_closed || runaway_values > MAX_RUNAWAY_VALUES {
                    break false;
                }
            }
        }
    };
    if !is_closed && extent == TagExtent::AnyLines {
        return None;
    }
    element.attributes.shrink_to_fit();
    Some(element)
}

/// Reports an attribute without whitespace before it. Directly after the tag's name, it was
/// probably meant as part of that name.
fn report_missing_space(cursor: &mut Cursor, attribute: &Attribute, tag_name: Range<usize>) {
    let name = cursor.range(attribute.name_span);
    if name.start == tag_name.end {
        cursor.fault(FaultKind::BadNameCharacter, tag_name.start..name.end);
    } else {
        let first_len = attribute.name.chars().next().map_or(0, char::len_utf8);
        cursor.fault(FaultKind::UnseparatedAttributes, name.start..name.start + first_len);
    }
}

fn read_name(cursor: &mut Cursor) -> Range<usize> {
    let start = cursor.pos;
    let rest = cursor.rest();
    cursor.pos += rest.find(|c| !is_name_char(c)).unwrap_or(rest.len());
    start..cursor.pos
}

fn skip_space(cursor: &mut Cursor, extent: TagExtent) {
    cursor.pos +=
        cursor.rest().bytes().take_while(|&b| is_tag_space(b) && !extent.ends_at(b)).count();
}

fn is_attribute_name_byte(byte: &u8) -> bool {
    !is_tag_space(*byte) && !b"=<>/".contains(byte)
}

/// Returns the attribute, and `false` if its value lacks the closing quote.
fn read_attribute(cursor: &mut Cursor, extent: TagExtent) -> (Attribute, bool) {
    let start = cursor.pos;
    cursor.pos += cursor.rest().bytes().take_while(is_attribute_name_byte).count();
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
    let (mut value, is_closed) = match cursor.peek() {
        Some(quote @ (b'"' | b'\'')) => quoted_value(cursor, quote, extent),
        _ => (unquoted_value(cursor), true),
    };
    if value.span.range().is_empty() {
        cursor.pos = after_equals;
        cursor.fault(FaultKind::EmptyUnquotedValue, start..after_equals);
        value.span = cursor.span(after_equals..after_equals);
    }
    attribute.value = Some(value);
    (attribute, is_closed)
}

/// Returns the value, and whether it has its closing quote.
fn quoted_value(cursor: &mut Cursor, quote: u8, extent: TagExtent) -> (Value, bool) {
    let start = cursor.pos;
    cursor.pos += 1;
    let parts = read_parts(cursor, TextContext::Attribute, |rest| {
        rest[0] == quote || extent.ends_at(rest[0])
    });
    let is_closed = cursor.peek() == Some(quote);
    if is_closed {
        cursor.pos += 1;
    } else {
        cursor.fault(FaultKind::UnclosedQuote, start..start + 1);
    }
    let span = cursor.span(start..cursor.pos);
    (Value { span, quote: Some(quote as char), parts: parts.into() }, is_closed)
}

fn unquoted_value(cursor: &mut Cursor) -> Value {
    let start = cursor.pos;
    let parts = read_parts(cursor, TextContext::Attribute, ends_unquoted_value);
    for part in parts.iter().filter(|part| part.kind == PartKind::Text) {
        let range = cursor.range(part.span);
        if let Some(index) = cursor.text[range.clone()].find(['"', '\'']) {
            let quote = range.start + index;
            cursor.fault(FaultKind::BadCharacterInUnquotedValue, quote..quote + 1);
        }
    }
    Value { span: cursor.span(start..cursor.pos), quote: None, parts: parts.into() }
}

fn ends_unquoted_value(rest: &[u8]) -> bool {
    is_tag_space(rest[0]) || rest[0] == b'>' || rest.starts_with(b"/>")
}

pub(super) fn end_tag(cursor: &mut Cursor) -> Kind {
    let start = cursor.pos;
    cursor.pos += "</".len();
    let name = read_name(cursor);
    skip_space(cursor, TagExtent::AnyLines);
    let junk_start = cursor.pos;
    let rest = cursor.rest();
    let junk_end = junk_start + rest.find(['>', '<', '\n', '\r']).unwrap_or(rest.len());
    if cursor.text[junk_end..].starts_with('>') {
        if junk_start < junk_end {
            cursor.fault(FaultKind::JunkAtTagEnd, junk_start..junk_end);
        }
        cursor.pos = junk_end + 1;
    } else {
        cursor.record_lookahead(junk_end + 1);
        cursor.fault(FaultKind::UnclosedTag, start..name.end);
        cursor.pos = name.end;
    }
    Kind::EndTag(EndTag {
        name: cursor.text[name.clone()].into(),
        name_span: cursor.span(name),
        closes: false,
    })
}
