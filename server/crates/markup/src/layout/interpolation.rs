//! Text with `{e}` and `{{e}}` in it, in the standard reading.

use std::ops::Range;

use offside_text::lines::{is_line_break, line_end};

use crate::cursor::Cursor;
use crate::fault::FaultKind;
use crate::kind::{Part, PartKind};
use crate::lexical::count_primes;

/// After this many unclosed braces on a line the rest are text, which keeps parsing linear.
const MAX_UNCLOSED_PER_LINE: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TextContext {
    Content,
    Attribute,
}

/// Reads parts until the text ends or `stops` is true for the remaining bytes.
pub(super) fn read_parts(
    cursor: &mut Cursor,
    context: TextContext,
    stops: impl Fn(&[u8]) -> bool,
) -> Vec<Part> {
    let bytes = cursor.text.as_bytes();
    let mut parts = vec![];
    let mut text_start = cursor.pos;
    while cursor.pos < bytes.len() && !stops(&bytes[cursor.pos..]) {
        let start = cursor.pos;
        match bytes[start..] {
            [b'\\', b'{', ..] => cursor.pos += 2,
            [b'{', ..] => {
                if let Some(part) = read_interpolation(cursor, context) {
                    push_text(&mut parts, cursor, text_start..start);
                    parts.push(part);
                    text_start = cursor.pos;
                }
            }
            _ => cursor.pos += 1,
        }
    }
    push_text(&mut parts, cursor, text_start..cursor.pos);
    parts
}

/// Adds the text in `range` to `parts`, unless it is empty.
pub(super) fn push_text(parts: &mut Vec<Part>, cursor: &Cursor, range: Range<usize>) {
    if range.is_empty() {
        return;
    }
    let text = cursor.dialect.dedent(&cursor.text[range.clone()]);
    let value = if text.contains('\\') { text.replace("\\{", "{").into() } else { (&*text).into() };
    parts.push(Part { kind: PartKind::Text, span: cursor.span(range), value });
}

/// Reads the interpolation at the cursor. For an invalid one, skips the part that stays text.
fn read_interpolation(cursor: &mut Cursor, context: TextContext) -> Option<Part> {
    let start = cursor.pos;
    let kind = if cursor.rest().starts_with("{{") { PartKind::Node } else { PartKind::String };
    let closer = if kind == PartKind::Node { "}}" } else { "}" };
    cursor.pos += closer.len();
    if start > cursor.unclosed.line_end {
        cursor.unclosed.count = 0;
    }
    if cursor.unclosed.count >= MAX_UNCLOSED_PER_LINE {
        return None;
    }
    let rest = cursor.rest();
    let closed = scan_expression(rest).filter(|(len, _)| rest[*len..].starts_with(closer));
    let Some((len, expression)) = closed else {
        cursor.unclosed.line_end = line_end(cursor.text, start);
        cursor.unclosed.count += 1;
        cursor.fault(FaultKind::UnclosedInterpolation, start..cursor.pos);
        return None;
    };
    cursor.pos += len + closer.len();
    let range = start..cursor.pos;
    if expression.trim().is_empty() {
        cursor.fault(FaultKind::EmptyInterpolation, range);
        return None;
    }
    if kind == PartKind::Node && context == TextContext::Attribute {
        cursor.fault(FaultKind::NodeInAttribute, range);
        return None;
    }
    Some(Part { kind, span: cursor.span(range), value: expression.into() })
}

/// Finds the first unmatched `}` on the line. Returns its offset, and the unescaped text before it.
fn scan_expression(text: &str) -> Option<(usize, String)> {
    let bytes = text.as_bytes();
    let mut value = String::new();
    let mut copied_to = 0;
    let mut depth = 0usize;
    let mut in_string = false;
    let mut i = 0;
    loop {
        match *bytes.get(i)? {
            byte if is_line_break(byte) => return None,
            b'\\' if bytes.get(i + 1) == Some(&b'}') => {
                value.push_str(&text[copied_to..i]);
                copied_to = i + 1;
                i += 1;
            }
            b'\\' if in_string && matches!(bytes.get(i + 1), Some(b'"' | b'\\')) => i += 1,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'\'' => match count_primes(text, i) {
                0 => i += short_char_literal_len(&bytes[i..]).saturating_sub(1),
                primes => i += primes - 1,
            },
            b'{' => depth += 1,
            b'}' if depth == 0 => return Some((i, value + &text[copied_to..i])),
            b'}' => depth -= 1,
            _ => {}
        }
        i += 1;
    }
}

/// Returns the length of the character literal that `bytes` starts with, or 0. Only literals short
/// enough to contain a brace or a quote count, as no other can end an interpolation by mistake.
fn short_char_literal_len(bytes: &[u8]) -> usize {
    match bytes {
        [_, b'\\', b'"' | b'\'' | b'\\', b'\'', ..] => 4,
        [_, byte, b'\'', ..] if !is_line_break(*byte) => 3,
        _ => 0,
    }
}
