//! The lexer for Curry. Invalid text becomes a token too, so an error affects one declaration only.

use std::ops::Range;

use offside_markup::PROSE_MASK;
use offside_text::lines::{line_end, next_column};
use smol_str::SmolStr;

use super::literals;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TokenKind {
    /// A variable or a keyword, without its qualifier.
    Lower,
    Upper,
    /// An operator, including the reserved ones.
    Symbol,
    /// One of `()[]{},;` and the backtick.
    Punctuation,
    Int(i64),
    Float(f64),
    Char(char),
    String(SmolStr),
    /// An integrated block, from its backticks through its quotes.
    Block,
    Invalid,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: TokenKind,
    pub(super) range: Range<usize>,
    /// Where the name starts, after any qualifier.
    pub(super) name_start: usize,
    pub(super) column: u32,
    pub(super) starts_line: bool,
}

impl Token {
    /// Returns the token's text without its qualifier.
    pub(super) fn name<'t>(&self, code: &'t str) -> &'t str {
        &code[self.name_start..self.range.end]
    }

    pub(super) fn qualifier<'t>(&self, code: &'t str) -> Option<&'t str> {
        code[self.range.start..self.name_start].strip_suffix('.')
    }
}

#[derive(Default)]
pub(super) struct Lexed {
    pub(super) tokens: Vec<Token>,
    pub(super) comments: Vec<Range<usize>>,
}

fn is_symbol(char: char) -> bool {
    "~!@#$%^&*+-=<>?./|\\:".contains(char)
}

fn is_name_part(char: char) -> bool {
    char.is_alphanumeric() || matches!(char, '_' | '\'')
}

/// Returns the length of the longest prefix whose characters all pass `test`.
pub(super) fn prefix_len(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|char| !test(char)).unwrap_or(text.len())
}

/// Lexes `text` from `start` on.
pub(super) fn lex(text: &str, start: usize) -> Lexed {
    let mut lexed = Lexed::default();
    let mut at = start;
    let mut column = 0;
    let mut starts_line = true;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let length = if first.is_whitespace() || first == '\u{feff}' {
            starts_line |= matches!(first, '\n' | '\r');
            first.len_utf8()
        } else if let Some(length) = comment_len(rest) {
            lexed.comments.push(at..at + length);
            starts_line |= rest[..length].contains(['\n', '\r']);
            length
        } else {
            let qualifier = qualifier_len(rest);
            let (kind, length) = token(&rest[qualifier..]);
            let range = at..at + qualifier + length;
            lexed.tokens.push(Token {
                kind,
                range,
                name_start: at + qualifier,
                column,
                starts_line,
            });
            starts_line = false;
            qualifier + length
        };
        // A byte-order mark takes no column, wherever it is.
        column =
            rest[..length].chars().filter(|&char| char != '\u{feff}').fold(column, next_column);
        at += length;
    }
    lexed
}

/// Returns the length of the comment that `text` starts with. The masked prose of a literate module
/// counts as a comment.
fn comment_len(text: &str) -> Option<usize> {
    if text.starts_with(PROSE_MASK) || starts_line_comment(text) {
        Some(line_end(text, 0))
    } else if text.starts_with("{-") {
        Some(block_comment_len(text.as_bytes()))
    } else {
        None
    }
}

/// Dashes that are part of a longer operator, such as `-->`, do not start a comment.
fn starts_line_comment(text: &str) -> bool {
    text.starts_with("--|")
        || text.starts_with("--") && !text.trim_start_matches('-').starts_with(is_symbol)
}

fn block_comment_len(bytes: &[u8]) -> usize {
    let mut depth = 1;
    let mut at = "{-".len();
    while depth > 0 && at < bytes.len() {
        match &bytes[at..] {
            [b'{', b'-', ..] => {
                depth += 1;
                at += 2;
            }
            [b'-', b'}', ..] => {
                depth -= 1;
                at += 2;
            }
            _ => at += 1,
        }
    }
    at
}

/// Returns the length of the `Module.` parts before a name.
fn qualifier_len(text: &str) -> usize {
    let mut length = 0;
    while text[length..].starts_with(char::is_uppercase) {
        let end = length + prefix_len(&text[length..], is_name_part);
        match text[end..].strip_prefix('.') {
            Some(name)
                if name.starts_with(|char: char| char.is_alphabetic() || is_symbol(char)) =>
            {
                length = end + 1;
            }
            _ => break,
        }
    }
    length
}

/// Returns the kind and the length of the token that `text` starts with.
fn token(text: &str) -> (TokenKind, usize) {
    let first = text.chars().next().unwrap_or_default();
    match first {
        '`' if text.starts_with("``") => block(text),
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | '`' => (TokenKind::Punctuation, 1),
        '"' => literals::string(text),
        '\'' => literals::character(text),
        '0'..='9' => literals::number(text),
        _ if first.is_uppercase() => (TokenKind::Upper, prefix_len(text, is_name_part)),
        _ if first.is_alphabetic() || first == '_' => {
            (TokenKind::Lower, prefix_len(text, is_name_part))
        }
        _ if is_symbol(first) => (TokenKind::Symbol, prefix_len(text, is_symbol)),
        _ => (TokenKind::Invalid, first.len_utf8()),
    }
}

fn block(text: &str) -> (TokenKind, usize) {
    let ticks = prefix_len(text, |char| char == '`');
    let next_opener = text[ticks..].find(&text[..ticks]).map_or(text.len(), |at| at + ticks);
    match text[..next_opener].find(&"'".repeat(ticks)) {
        Some(closer) => (TokenKind::Block, closer + ticks),
        None => (TokenKind::Invalid, ticks),
    }
}
