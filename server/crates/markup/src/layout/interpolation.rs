//! Text with `{e}` and `{{e}}` in it, by the standard reading.

use crate::dialect::primes_at;
use crate::parse::Cursor;
use crate::text::{is_line_break, line_end};
use crate::{FaultKind, Part, PartKind};

/// After so many unclosed braces on a line the rest are not tried, which keeps reading linear.
const MAX_UNCLOSED_PER_LINE: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Content,
    Attribute,
}

/// Reads parts until the text's end, or until `stops` holds of the text that is left.
pub(super) fn read_parts(
    cursor: &mut Cursor,
    place: Place,
    stops: impl Fn(&[u8]) -> bool,
) -> Vec<Part> {
    let bytes = cursor.text.as_bytes();
    let (mut parts, mut text_start) = (vec![], cursor.pos);
    while cursor.pos < bytes.len() && !stops(&bytes[cursor.pos..]) {
        let start = cursor.pos;
        match bytes[start..] {
            [b'\\', b'{', ..] => cursor.pos += 2,
            [b'{', ..] => {
                if let Some(part) = read_interpolation(cursor, place) {
                    parts.extend(text_part(cursor, text_start, start));
                    parts.push(part);
                    text_start = cursor.pos;
                }
            }
            _ => cursor.pos += 1,
        }
    }
    parts.extend(text_part(cursor, text_start, cursor.pos));
    parts
}

pub(super) fn text_part(cursor: &Cursor, start: usize, end: usize) -> Option<Part> {
    let text = cursor.dialect.dedent(&cursor.text[start..end]);
    let value = if text.contains('\\') { text.replace("\\{", "{").into() } else { (&*text).into() };
    (start < end).then(|| Part { kind: PartKind::Text, span: cursor.span(start..end), value })
}

/// Moves past the interpolation at the cursor, or past as much of a faulty one as stays text.
fn read_interpolation(cursor: &mut Cursor, place: Place) -> Option<Part> {
    let start = cursor.pos;
    let (kind, closer) = if cursor.rest().starts_with("{{") {
        (PartKind::Node, "}}")
    } else {
        (PartKind::String, "}")
    };
    cursor.pos += closer.len();
    if start > cursor.unclosed.0 {
        cursor.unclosed.1 = 0;
    }
    if cursor.unclosed.1 >= MAX_UNCLOSED_PER_LINE {
        return None;
    }
    let found =
        expression(cursor.rest()).filter(|(len, _)| cursor.rest()[*len..].starts_with(closer));
    let Some((len, expression)) = found else {
        cursor.unclosed = (line_end(cursor.text, start), cursor.unclosed.1 + 1);
        cursor.fault(FaultKind::UnclosedInterpolation, start..cursor.pos);
        return None;
    };
    cursor.pos += len + closer.len();
    let fault = match (kind, place) {
        _ if expression.trim().is_empty() => FaultKind::EmptyInterpolation,
        (PartKind::Node, Place::Attribute) => FaultKind::NodeInAttribute,
        _ => {
            return Some(Part {
                kind,
                span: cursor.span(start..cursor.pos),
                value: expression.into(),
            });
        }
    };
    cursor.fault(fault, start..cursor.pos);
    None
}

/// The expression before the first unmatched `}` of the line, and its length as written.
fn expression(text: &str) -> Option<(usize, String)> {
    let bytes = text.as_bytes();
    let (mut value, mut copied) = (String::new(), 0);
    let (mut i, mut depth, mut in_string) = (0, 0usize, false);
    loop {
        match *bytes.get(i)? {
            byte if is_line_break(byte) => return None,
            b'\\' if bytes.get(i + 1) == Some(&b'}') => {
                value.push_str(&text[copied..i]);
                copied = i + 1;
                i += 1;
            }
            b'\\' if in_string && matches!(bytes.get(i + 1), Some(b'"' | b'\\')) => i += 1,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'\'' => match primes_at(text, i) {
                0 => i += bracing_literal_len(&bytes[i..]).saturating_sub(1),
                primes => i += primes - 1,
            },
            b'{' => depth += 1,
            b'}' if depth == 0 => return Some((i, value + &text[copied..i])),
            b'}' => depth -= 1,
            _ => {}
        }
        i += 1;
    }
}

/// The length of the character literal at the start, if it could hold a brace or a quote; else 0.
fn bracing_literal_len(bytes: &[u8]) -> usize {
    match bytes {
        [_, b'\\', b'"' | b'\'' | b'\\', b'\'', ..] => 4,
        [_, byte, b'\'', ..] if !is_line_break(*byte) => 3,
        _ => 0,
    }
}
