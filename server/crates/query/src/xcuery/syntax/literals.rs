//! Lexes and prints Curry's literals.

use offside_text::lines::line_end;

use super::lexer::{TokenKind, prefix_len};

/// The names of the control characters, by code.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

const RADIX_PREFIXES: [(&str, u32); 6] =
    [("0x", 16), ("0X", 16), ("0o", 8), ("0O", 8), ("0b", 2), ("0B", 2)];

pub(super) fn number(text: &str) -> (TokenKind, usize) {
    for (prefix, radix) in RADIX_PREFIXES {
        let Some(rest) = text.strip_prefix(prefix) else { continue };
        let digits = &rest[..digits_len(rest, radix)];
        if !digits.is_empty() {
            let kind =
                i64::from_str_radix(digits, radix).map_or(TokenKind::Invalid, TokenKind::Int);
            return (kind, prefix.len() + digits.len());
        }
    }
    let whole_end = digits_len(text, 10);
    let fraction_end = whole_end + marked_digits_len(&text[whole_end..], &["."]);
    let end = fraction_end
        + marked_digits_len(&text[fraction_end..], &["e-", "e+", "e", "E-", "E+", "E"]);
    let kind = if end == whole_end {
        text[..end].parse().map_or(TokenKind::Invalid, TokenKind::Int)
    } else {
        text[..end].parse().map_or(TokenKind::Invalid, TokenKind::Float)
    };
    (kind, end)
}

fn digits_len(text: &str, radix: u32) -> usize {
    prefix_len(text, |char| char.is_digit(radix))
}

/// Returns the length of one of `marks` and the digits after it, or 0 if there are no such digits.
fn marked_digits_len(text: &str, marks: &[&str]) -> usize {
    for mark in marks {
        let digits = text.strip_prefix(mark).map_or(0, |rest| digits_len(rest, 10));
        if digits > 0 {
            return mark.len() + digits;
        }
    }
    0
}

pub(super) fn character(text: &str) -> (TokenKind, usize) {
    match unescape(&text[1..]) {
        Some((Some(char), length)) if text[1 + length..].starts_with('\'') => {
            (TokenKind::Char(char), length + 2)
        }
        _ => (TokenKind::Invalid, 1),
    }
}

pub(super) fn string(text: &str) -> (TokenKind, usize) {
    let mut content = String::new();
    let mut at = 1;
    while !text[at..].starts_with('"') {
        let Some((char, length)) = unescape(&text[at..]) else {
            return (TokenKind::Invalid, line_end(text, at));
        };
        if let Some(char) = char {
            content.push(char);
        }
        at += length;
    }
    (TokenKind::String(content.into()), at + 1)
}

/// Returns the next character of a literal and its length. `\&` and a gap produce no character.
fn unescape(text: &str) -> Option<(Option<char>, usize)> {
    let Some(escape) = text.strip_prefix('\\') else {
        let char = text.chars().next().filter(|char| !matches!(char, '\n' | '\r'))?;
        return Some((Some(char), char.len_utf8()));
    };
    if escape.starts_with('&') {
        return Some((None, 2));
    }
    let gap = prefix_len(escape, char::is_whitespace);
    if gap > 0 {
        return if escape[gap..].starts_with('\\') { Some((None, gap + 2)) } else { None };
    }
    let (char, length) = escaped_character(escape)?;
    Some((Some(char), 1 + length))
}

/// Returns the character for the escape that follows a backslash, and that escape's length.
fn escaped_character(escape: &str) -> Option<(char, usize)> {
    let char = match escape.chars().next()? {
        '0'..='9' => return numeric_escape(escape, 0, 10),
        'x' => return numeric_escape(escape, 1, 16),
        'o' => return numeric_escape(escape, 1, 8),
        '^' => {
            let letter = escape.as_bytes().get(1).filter(|byte| (b'@'..=b'_').contains(*byte))?;
            return Some((char::from(letter - b'@'), 2));
        }
        'A'..='Z' => {
            let mut names = CONTROL_NAMES.into_iter().zip(0u8..).chain([("DEL", 0x7f)]);
            let (name, code) = names.find(|(name, _)| escape.starts_with(name))?;
            return Some((char::from(code), name.len()));
        }
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        same @ ('\\' | '"' | '\'') => same,
        _ => return None,
    };
    Some((char, 1))
}

fn numeric_escape(escape: &str, start: usize, radix: u32) -> Option<(char, usize)> {
    let end = start + digits_len(&escape[start..], radix);
    let code = u32::from_str_radix(&escape[start..end], radix).ok()?;
    Some((char::from_u32(code)?, end))
}

/// Returns a Curry string literal for `text`, leaving letters beyond ASCII unescaped if it can.
pub fn string_literal(text: &str) -> String {
    if text.chars().all(needs_no_escape) { format!("\"{text}\"") } else { ascii_literal(text, '"') }
}

fn needs_no_escape(char: char) -> bool {
    char.is_alphanumeric() || matches!(char, ' '..='~') && !matches!(char, '"' | '\\')
}

/// Returns `text` between `quote`s and in ASCII, as Curry's `show` prints it.
pub(crate) fn ascii_literal(text: &str, quote: char) -> String {
    let mut literal = String::from(quote);
    let mut chars = text.chars().peekable();
    while let Some(char) = chars.next() {
        let code = u32::from(char) as usize;
        match char {
            _ if char == quote || char == '\\' => literal.extend(['\\', char]),
            ' '..='~' => literal.push(char),
            '\x07'..='\r' => literal.extend(['\\', char::from(b"abtnvfr"[code - 0x07])]),
            '\x7f' => literal.push_str("\\DEL"),
            _ => {
                literal.push('\\');
                match CONTROL_NAMES.get(code) {
                    Some(name) => literal.push_str(name),
                    None => literal.push_str(&code.to_string()),
                }
                if chars.peek().is_some_and(|&next| extends_escape(char, next)) {
                    literal.push_str("\\&");
                }
            }
        }
    }
    literal.push(quote);
    literal
}

/// Whether `next` would be read as part of the escape before it, as in `\SOH` or `\2281`.
fn extends_escape(escaped: char, next: char) -> bool {
    match escaped {
        '\x0e' => next == 'H',
        _ => !escaped.is_ascii() && next.is_ascii_digit(),
    }
}
