//! Curry's tokens. Anything unknown becomes a token too, so that one fault spoils one declaration.

use std::ops::Range;

use smol_str::SmolStr;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    /// A variable or a keyword, without its qualifier.
    Lower,
    Upper,
    /// An operator, a reserved one too.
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
    pub(super) kind: Kind,
    pub(super) range: Range<usize>,
    /// Where the name starts, after any qualifier.
    pub(super) name_start: usize,
    pub(super) column: usize,
    pub(super) starts_line: bool,
}

#[derive(Default)]
pub(super) struct Lexed {
    pub(super) tokens: Vec<Token>,
    pub(super) comments: Vec<Range<usize>>,
}

/// The names of the control characters, by code.
pub(crate) const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

fn is_symbol(char: char) -> bool {
    "~!@#$%^&*+-=<>?./|\\:".contains(char)
}

fn is_name_part(char: char) -> bool {
    char.is_alphanumeric() || matches!(char, '_' | '\'')
}

fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|char| !test(char)).unwrap_or(text.len())
}

/// Lexes `text` from `start` on.
pub(super) fn lex(text: &str, start: usize) -> Lexed {
    let mut lexed = Lexed::default();
    let (mut at, mut column, mut starts_line) = (start, 0, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let length = if first.is_whitespace() || first == '\u{feff}' {
            starts_line |= matches!(first, '\n' | '\r');
            first.len_utf8()
        } else if let Some(length) = comment(rest) {
            lexed.comments.push(at..at + length);
            starts_line |= rest[..length].contains(['\n', '\r']);
            length
        } else {
            let qualifier = qualifier(rest);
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
        column = rest[..length].chars().fold(column, |column, char| match char {
            '\n' | '\r' => 0,
            '\t' => column / 8 * 8 + 8,
            '\u{feff}' => column,
            _ => column + 1,
        });
        at += length;
    }
    lexed
}

/// The prose of a literate module, which is masked, counts as a comment too.
fn comment(text: &str) -> Option<usize> {
    if text.starts_with('\u{1a}')
        || text.starts_with("--") && text[..run(text, is_symbol)].bytes().all(|byte| byte == b'-')
        || text.starts_with("--|")
    {
        return Some(run(text, |char| !matches!(char, '\n' | '\r')));
    }
    let bytes = text.strip_prefix("{-").map(|_| text.as_bytes())?;
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < bytes.len() {
        (depth, at) = match &bytes[at..] {
            [b'{', b'-', ..] => (depth + 1, at + 2),
            [b'-', b'}', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// The length of the `Module.` parts before a name.
fn qualifier(text: &str) -> usize {
    let mut length = 0;
    while text[length..].starts_with(char::is_uppercase) {
        let end = length + run(&text[length..], is_name_part);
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

fn token(text: &str) -> (Kind, usize) {
    let first = text.chars().next().unwrap_or_default();
    match first {
        '`' if text.starts_with("``") => block(text),
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | '`' => (Kind::Punctuation, 1),
        '"' => string(text),
        '\'' => match character(&text[1..]) {
            Some((Some(char), length)) if text[1 + length..].starts_with('\'') => {
                (Kind::Char(char), length + 2)
            }
            _ => (Kind::Invalid, 1),
        },
        '0'..='9' => number(text),
        _ if first.is_uppercase() => (Kind::Upper, run(text, is_name_part)),
        _ if first.is_alphabetic() || first == '_' => (Kind::Lower, run(text, is_name_part)),
        _ if is_symbol(first) => (Kind::Symbol, run(text, is_symbol)),
        _ => (Kind::Invalid, first.len_utf8()),
    }
}

fn block(text: &str) -> (Kind, usize) {
    let ticks = run(text, |char| char == '`');
    let next_opener = text[ticks..].find(&text[..ticks]).map_or(text.len(), |at| at + ticks);
    match text[..next_opener].find(&"'".repeat(ticks)) {
        Some(closer) => (Kind::Block, closer + ticks),
        None => (Kind::Invalid, ticks),
    }
}

fn number(text: &str) -> (Kind, usize) {
    for (prefix, radix) in [("0x", 16), ("0X", 16), ("0o", 8), ("0O", 8), ("0b", 2), ("0B", 2)] {
        let digits = text.strip_prefix(prefix).map_or(0, |rest| run(rest, |c| c.is_digit(radix)));
        if digits > 0 {
            let number = i64::from_str_radix(&text[2..2 + digits], radix);
            return (number.map_or(Kind::Invalid, Kind::Int), 2 + digits);
        }
    }
    let digits = |at: usize| run(&text[at..], |char| char.is_ascii_digit());
    let whole = digits(0);
    let mut end = whole;
    for marks in [&["."][..], &["e-", "e+", "e", "E-", "E+", "E"]] {
        let follows =
            |mark: &&&str| text[end..].starts_with(**mark) && digits(end + mark.len()) > 0;
        if let Some(mark) = marks.iter().find(follows) {
            end += mark.len() + digits(end + mark.len());
        }
    }
    let kind = match end == whole {
        true => text[..end].parse().map_or(Kind::Invalid, Kind::Int),
        false => text[..end].parse().map_or(Kind::Invalid, Kind::Float),
    };
    (kind, end)
}

fn string(text: &str) -> (Kind, usize) {
    let (mut content, mut at) = (String::new(), 1);
    while !text[at..].starts_with('"') {
        let Some((char, length)) = character(&text[at..]) else {
            return (Kind::Invalid, at + run(&text[at..], |char| !matches!(char, '\n' | '\r')));
        };
        content.extend(char);
        at += length;
    }
    (Kind::String(content.into()), at + 1)
}

/// One character of a literal and its length. `\&` and a gap stand for no character.
fn character(text: &str) -> Option<(Option<char>, usize)> {
    let Some(escape) = text.strip_prefix('\\') else {
        let char = text.chars().next().filter(|char| !matches!(char, '\n' | '\r'))?;
        return Some((Some(char), char.len_utf8()));
    };
    let code = |skip: usize, radix: u32| {
        let end = skip + run(&escape[skip..], |char| char.is_digit(radix));
        let code = u32::from_str_radix(&escape[skip..end], radix).ok()?;
        Some((Some(char::from_u32(code)?), 1 + end))
    };
    let char = match escape.chars().next()? {
        '0'..='9' => return code(0, 10),
        'x' => return code(1, 16),
        'o' => return code(1, 8),
        '&' => return Some((None, 2)),
        '^' => {
            let letter = escape.as_bytes().get(1).filter(|byte| (b'@'..=b'_').contains(*byte))?;
            return Some((Some(char::from(letter - b'@')), 3));
        }
        space if space.is_whitespace() => {
            let gap = run(escape, char::is_whitespace);
            return escape[gap..].starts_with('\\').then_some((None, gap + 2));
        }
        'A'..='Z' => {
            let mut names = CONTROL_NAMES.into_iter().zip(0u8..).chain([("DEL", 127)]);
            let (name, code) = names.find(|(name, _)| escape.starts_with(name))?;
            return Some((Some(char::from(code)), 1 + name.len()));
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
    Some((Some(char), 2))
}
