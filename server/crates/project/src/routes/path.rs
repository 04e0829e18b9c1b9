//! Parses a route's path, and the types in it.

use std::ops::Range;

use smol_str::SmolStr;

use super::lines::Line;
use super::{Piece, PieceKind, RouteError, RouteErrorKind};
use crate::names::{is_common_type_in_lower_case, is_qualified_constructor, is_variable};

const BRACKETS: [char; 4] = ['(', ')', '[', ']'];

#[derive(Default)]
pub(super) struct Path {
    pub pieces: Vec<Piece>,
    pub may_overlap: bool,
}

pub(super) fn parse_path(line: &Line, word: Range<usize>, errors: &mut Vec<RouteError>) -> Path {
    let text = &line.text[word.clone()];
    let mut path = Path { pieces: vec![], may_overlap: text.starts_with('!') };
    let text = text.strip_prefix('!').unwrap_or(text);
    let text = text.strip_prefix('/').unwrap_or(text);
    let mut start = word.end - text.len();
    for segment in text.split_terminator('/') {
        // An empty piece is shown at the slash after it.
        let range = start..start + segment.len().max(1);
        start += segment.len() + 1;
        let (kind, mut text) = split_sigil(segment);
        path.may_overlap |= segment[..segment.len() - text.len()].contains('!');
        if kind != PieceKind::Literal {
            errors.extend(type_error(line, range.clone(), text));
            text = without_braces(text);
        }
        if kind == PieceKind::Multi && start < word.end {
            errors.push(line.error(RouteErrorKind::MultiPieceNotLast, range.clone()));
        }
        path.pieces.push(Piece { kind, text: text.into(), range: line.file_range(range) });
    }
    path
}

/// Removes the sigil, and one `!` before or after it.
fn split_sigil(segment: &str) -> (PieceKind, &str) {
    let rest = segment.strip_prefix('!').unwrap_or(segment);
    let kind = match rest.chars().next() {
        Some('#') => PieceKind::Single,
        Some('*' | '+') => PieceKind::Multi,
        _ => return (PieceKind::Literal, rest),
    };
    let sigil_len = if segment.starts_with('!') || rest[1..].starts_with('!') { 2 } else { 1 };
    (kind, &segment[sigil_len..])
}

pub(super) fn without_braces(text: &str) -> &str {
    text.strip_prefix('{').and_then(|text| text.strip_suffix('}')).unwrap_or(text)
}

/// Checks the type `text`, which is the slice of the line that `range` ends with.
pub(super) fn type_error(line: &Line, range: Range<usize>, text: &str) -> Option<RouteError> {
    if text.starts_with('{')
        && let Some((_, after)) = text.split_once('}')
        && !after.is_empty()
    {
        return Some(
            line.error(RouteErrorKind::TextAfterBrace, range.end - after.len()..range.end),
        );
    }
    if let Some(word) = lowercase_type(without_braces(text)) {
        let start = word.as_ptr().addr() - line.text.as_ptr().addr();
        return Some(line.error(RouteErrorKind::LowercaseType, start..start + word.len()));
    }
    if is_type(without_braces(text)) {
        return None;
    }
    Some(line.error(RouteErrorKind::InvalidType, range))
}

/// Returns a word that was meant as a type's name. A site may have type parameters, but in practice
/// those are single letters, or the arguments of another type.
fn lowercase_type(text: &str) -> Option<&str> {
    let mut names = type_tokens(text).filter(|token| !token.starts_with(BRACKETS));
    let first = names.next().filter(|name| is_variable(name) && name.chars().count() > 1);
    first.or_else(|| names.find(|name| is_common_type_in_lower_case(name)))
}

/// Returns the names and brackets of a type.
fn type_tokens(text: &str) -> impl Iterator<Item = &str> {
    text.split(['-', ' '])
        .flat_map(|word| word.split_inclusive(BRACKETS))
        .flat_map(|token| {
            let name = token.trim_end_matches(BRACKETS);
            [name, &token[name.len()..]]
        })
        .filter(|token| !token.is_empty())
}

fn is_type(text: &str) -> bool {
    let mut closers = vec![];
    let mut is_complete = false;
    for token in type_tokens(text) {
        match token {
            "(" => closers.push(")"),
            "[" => closers.push("]"),
            ")" | "]" if is_complete && closers.pop() == Some(token) => {}
            _ if is_qualified_constructor(token) || is_variable(token) => {}
            _ => return false,
        }
        is_complete = !matches!(token, "(" | "[");
    }
    is_complete && closers.is_empty()
}

/// Writes a type as Haskell does, so `Maybe-Int` becomes `Maybe Int`.
pub(super) fn haskell_type(text: &str) -> SmolStr {
    let mut result = String::new();
    for token in type_tokens(text) {
        if !result.is_empty() && !result.ends_with(['(', '[']) && !matches!(token, ")" | "]") {
            result.push(' ');
        }
        result.push_str(token);
    }
    result.into()
}
