//! The tokenizer of the currypp reading: it cuts the text where currypp 3.2.0 does.

use super::currypp_tag;
use crate::parse::Cursor;
use crate::text::{is_blank, is_line_break, line_break_len};
use crate::tree::Token;
use crate::{FaultKind, Kind, Part, PartKind};

/// A tab in layout white space weighs this much wherever it stands.
const TAB_WEIGHT: u32 = 8;

/// A character as currypp sees it, with the bytes of the file that it stands for.
#[derive(Clone, Copy)]
pub(super) struct Char {
    pub value: char,
    pub start: usize,
    pub end: usize,
}

pub(super) fn next_token(cursor: &mut Cursor, strict: bool) -> Option<Token> {
    cursor.skip_margin();
    if !strict {
        skip_layout(cursor);
    }
    let (start, column) = (cursor.pos, cursor.column);
    let kind = match cursor.peek()? {
        b'<' => {
            let chars = take_tag(cursor);
            currypp_tag::read(cursor, &chars).unwrap_or_else(|| Kind::Text(parts(cursor, &chars)))
        }
        blank if is_blank(blank) => {
            let chars = take_while(cursor, |byte| byte == blank);
            let extra = if blank == b'\t' { TAB_WEIGHT - 1 } else { 0 };
            cursor.column = cursor.column.saturating_add(extra.saturating_mul(chars.len() as u32));
            Kind::Text(parts(cursor, &chars))
        }
        _ => {
            let mut chars = take_while(cursor, |byte| byte != b'<' && !is_line_break(byte));
            if cursor.peek().is_some_and(is_line_break) {
                chars.extend(take_char(cursor));
            }
            Kind::Text(parts(cursor, &chars))
        }
    };
    Some(cursor.token(start, column, kind))
}

fn skip_layout(cursor: &mut Cursor) {
    while cursor.peek().is_some_and(|byte| is_blank(byte) || is_line_break(byte)) {
        if take_char(cursor).is_some_and(|skipped| skipped.value == '\t') {
            cursor.column = cursor.column.saturating_add(TAB_WEIGHT - 1);
        }
        cursor.skip_margin();
    }
}

/// The column of the first token after `token` that is not white space. The cursor stays.
pub(super) fn column_ahead(cursor: &mut Cursor, token: &mut Token) -> u32 {
    let saved = (cursor.pos, cursor.column, cursor.before_margin);
    skip_layout(cursor);
    let (ahead, column) = (cursor.pos, cursor.column);
    (cursor.pos, cursor.column, cursor.before_margin) = saved;
    cursor.farthest = cursor.farthest.max(ahead);
    token.horizon = (token.source.len() + ahead - cursor.pos) as u32;
    column
}

fn take_char(cursor: &mut Cursor) -> Option<Char> {
    let (start, value) = (cursor.pos, cursor.rest().chars().next()?);
    let line_break = line_break_len(cursor.rest());
    cursor.before_margin = line_break > 0;
    cursor.pos += line_break.max(value.len_utf8());
    cursor.column = cursor.column.saturating_add(1);
    Some(Char { value: if line_break > 0 { '\n' } else { value }, start, end: cursor.pos })
}

fn take_while(cursor: &mut Cursor, wanted: impl Fn(u8) -> bool) -> Vec<Char> {
    std::iter::from_fn(|| {
        cursor.peek().filter(|&byte| wanted(byte)).and_then(|_| take_char(cursor))
    })
    .collect()
}

/// From `<` to the next `>` outside quotes, or to the block's end.
fn take_tag(cursor: &mut Cursor) -> Vec<Char> {
    let (mut chars, mut quote) = (vec![], None);
    while let Some(next) = take_char(cursor) {
        chars.push(next);
        // A line break in quotes counts as one more column; any other starts the count anew.
        let column = cursor.column;
        cursor.skip_margin();
        match (quote, next.value) {
            (None, '>') => break,
            (None, '"' | '\'') => quote = Some(next.value),
            (None, _) => {}
            (Some(open), value) => {
                (quote, cursor.column) = (quote.filter(|_| value != open), column)
            }
        }
    }
    chars
}

/// Splits text at its interpolations. Escapes hide a brace but keep their backslash.
pub(super) fn parts(cursor: &mut Cursor, chars: &[Char]) -> Box<[Part]> {
    let (mut parts, mut rest) = (vec![], chars);
    while let [first, ..] = rest {
        let (kind, closer) = match (first.value, rest.get(1).map(|c| c.value)) {
            ('{', Some('{')) => (PartKind::Node, "}}"),
            ('{', _) => (PartKind::String, "}"),
            _ => (PartKind::Text, ""),
        };
        let inside = &rest[closer.len()..];
        let found = find_unescaped(inside, if kind == PartKind::Text { "{" } else { closer });
        let content = &inside[..found.unwrap_or(inside.len())];
        let taken = found.map_or(rest.len(), |len| len + 2 * closer.len());
        let range = first.start..rest[taken - 1].end;
        if kind != PartKind::Text && found.is_none() {
            cursor.fault(FaultKind::UnclosedInterpolation, first.start..rest[closer.len() - 1].end);
        } else if kind != PartKind::Text && content.iter().all(|c| c.value.is_whitespace()) {
            cursor.fault(FaultKind::EmptyInterpolation, range.clone());
        }
        if !content.is_empty() {
            let value = content.iter().map(|c| c.value).collect();
            parts.push(Part { kind, span: cursor.span(range), value });
        }
        rest = &rest[taken..];
    }
    parts.into()
}

fn find_unescaped(chars: &[Char], braces: &str) -> Option<usize> {
    let brace = braces.chars().next()?;
    let is = |index: usize, wanted: char| chars.get(index).is_some_and(|c| c.value == wanted);
    let mut i = 0;
    while i < chars.len() {
        if (i..i + braces.len()).all(|index| is(index, brace)) {
            return Some(i);
        }
        i += if is(i, '\\') && is(i + 1, brace) { 2 } else { 1 };
    }
    None
}
