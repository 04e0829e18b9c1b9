//! Text with `{e}` and `{{e}}` in it, in the currypp reading.

use crate::cursor::Cursor;
use crate::fault::FaultKind;
use crate::kind::{Part, PartKind};

/// A character as currypp sees it, with its byte range in the text. Any line ending is one `\n`.
#[derive(Clone, Copy)]
pub(super) struct SourceChar {
    pub value: char,
    pub start: usize,
    pub end: usize,
}

/// Splits text at its interpolations. An escaped brace is text, and keeps its backslash.
pub(super) fn parts(cursor: &mut Cursor, chars: &[SourceChar]) -> Box<[Part]> {
    let mut parts = vec![];
    let mut rest = chars;
    while let [first, ..] = rest {
        let (kind, brace_count) = match (first.value, rest.get(1).map(|c| c.value)) {
            ('{', Some('{')) => (PartKind::Node, 2),
            ('{', _) => (PartKind::String, 1),
            _ => (PartKind::Text, 0),
        };
        let is_interpolation = kind != PartKind::Text;
        let inside = &rest[brace_count..];
        let content_len = if is_interpolation {
            find_unescaped(inside, '}', brace_count)
        } else {
            find_unescaped(inside, '{', 1)
        };
        let content = &inside[..content_len.unwrap_or(inside.len())];
        let part_len = content_len.map_or(rest.len(), |len| len + 2 * brace_count);
        let range = first.start..rest[part_len - 1].end;
        if is_interpolation && content_len.is_none() {
            cursor.fault(FaultKind::UnclosedInterpolation, first.start..rest[brace_count - 1].end);
        } else if is_interpolation && content.iter().all(|c| c.value.is_whitespace()) {
            cursor.fault(FaultKind::EmptyInterpolation, range.clone());
        }
        if !content.is_empty() {
            let value = content.iter().map(|c| c.value).collect();
            parts.push(Part { kind, span: cursor.span(range), value });
        }
        rest = &rest[part_len..];
    }
    parts.into()
}

/// Returns the index of the first run of `count` braces that no backslash escapes.
fn find_unescaped(chars: &[SourceChar], brace: char, count: usize) -> Option<usize> {
    let mut i = 0;
    while let Some(next) = chars.get(i) {
        if next.value == brace && (i + 1..i + count).all(|index| is_at(chars, index, brace)) {
            return Some(i);
        }
        let is_escape = next.value == '\\' && is_at(chars, i + 1, brace);
        i += if is_escape { 2 } else { 1 };
    }
    None
}

fn is_at(chars: &[SourceChar], index: usize, expected: char) -> bool {
    chars.get(index).is_some_and(|c| c.value == expected)
}
