//! Just enough of a Haskell lexer to tell code from comments, literals and quasi-quotes.

use std::ops::Range;

use offside_text::lines::{line_break_len, line_end, lines};

use crate::dialect::Quoter;
use crate::hamlet::{is_name_char, is_operator_char, is_upper};
use crate::lexical::nested_comment_end;

pub const KEYWORDS: [&str; 23] = [
    "_", "case", "class", "data", "default", "deriving", "do", "else", "foreign", "if", "import",
    "in", "infix", "infixl", "infixr", "instance", "let", "module", "newtype", "of", "then",
    "type", "where",
];

pub const QUOTE_CLOSER: &str = "|]";

/// Template Haskell's own brackets, which contain code.
const CODE_QUOTERS: [&str; 4] = ["e", "d", "t", "p"];

/// How many characters are searched for the closing quote of a literal such as `'\1114111'`.
const MAX_ESCAPE_LEN: usize = 8;

pub enum Lexeme<'a> {
    /// A name, without its module.
    Name(&'a str),
    String,
    QuasiQuote(QuasiQuote<'a>),
    LineBreak,
    /// Blanks or a comment.
    Space,
    Other,
}

pub struct QuasiQuote<'a> {
    /// The quoter's name, without its module.
    pub quoter: &'a str,
    pub body_start: usize,
    pub is_closed: bool,
}

pub struct Lexer<'a> {
    pub text: &'a str,
    pub pos: usize,
    /// A search for `|]` reached the end of the text. The caller resets this.
    pub(super) looked_to_end: bool,
    /// What the last search for `|]` passed over. It ends at that closer, or with the text.
    searched: Option<Range<usize>>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer { text, pos: 0, looked_to_end: false, searched: None }
    }

    pub fn next_lexeme(&mut self) -> Option<(Lexeme<'a>, Range<usize>)> {
        let text = self.text;
        let start = self.pos;
        let rest = &text[start..];
        let (lexeme, end) = match rest.chars().next()? {
            '\n' | '\r' => (Lexeme::LineBreak, start + line_break_len(rest)),
            ' ' | '\t' => (Lexeme::Space, self.run_end(start, |c| matches!(c, ' ' | '\t'))),
            '"' => (Lexeme::String, self.string_end()),
            '\'' => (Lexeme::Other, start + char_literal_len(rest)),
            '{' if rest.starts_with("{-") => {
                (Lexeme::Space, nested_comment_end(text, start).unwrap_or(text.len()))
            }
            '[' => match self.quasi_quote() {
                Some((quote, end)) => (Lexeme::QuasiQuote(quote), end),
                None => (Lexeme::Other, start + 1),
            },
            c if is_name_char(c) => {
                let name = self.unqualified_name(start);
                (Lexeme::Name(&text[name.clone()]), name.end)
            }
            c if is_operator_char(c) => {
                let end = self.run_end(start, is_operator_char);
                if starts_line_comment(&text[start..end]) {
                    (Lexeme::Space, line_end(text, start))
                } else {
                    (Lexeme::Other, end)
                }
            }
            c => (Lexeme::Other, start + c.len_utf8()),
        };
        self.pos = end;
        Some((lexeme, start..end))
    }

    /// Returns the end of the run of characters at `from` that satisfy `predicate`.
    fn run_end(&self, from: usize, predicate: impl Fn(char) -> bool) -> usize {
        self.text[from..].find(|c| !predicate(c)).map_or(self.text.len(), |len| from + len)
    }

    /// Returns the range of the last component of the qualified name at `from`.
    fn unqualified_name(&self, mut from: usize) -> Range<usize> {
        loop {
            let end = self.run_end(from, is_name_char);
            let after_dot = self.text[end..].strip_prefix('.');
            let is_module = self.text[from..].starts_with(is_upper)
                && after_dot.is_some_and(|rest| rest.starts_with(is_name_char));
            if !is_module {
                return from..end;
            }
            from = end + 1;
        }
    }

    /// Returns the end of the string at the lexer. An unclosed string ends with its line.
    fn string_end(&self) -> usize {
        let bytes = self.text.as_bytes();
        let mut i = self.pos + 1;
        loop {
            match bytes[i..] {
                [b'"', ..] => return i + 1,
                [] | [b'\n' | b'\r', ..] => return i,
                [b'\\', b' ' | b'\t' | b'\n' | b'\r', ..] => {
                    // A string gap is whitespace between two backslashes.
                    i = self.run_end(i + 1, |c| c.is_ascii_whitespace());
                    if bytes.get(i) == Some(&b'\\') {
                        i += 1;
                    }
                }
                [b'\\', b'^', b'\\', ..] => i += 3,
                [b'\\', b'"' | b'\\', ..] => i += 2,
                _ => i += 1,
            }
        }
    }

    /// Returns the quasi-quote that the `[` at the lexer opens, if any, and its end.
    fn quasi_quote(&mut self) -> Option<(QuasiQuote<'a>, usize)> {
        let name = self.unqualified_name(self.pos + 1);
        let quoter = &self.text[name.clone()];
        let is_code = name.start == self.pos + 1 && CODE_QUOTERS.contains(&quoter);
        let is_variable = quoter.starts_with(|c: char| c == '_' || c.is_lowercase());
        if is_code || !is_variable || !self.text[name.end..].starts_with('|') {
            return None;
        }
        let body_start = name.end + 1;
        if let Some(closer) = self.next_closer(body_start) {
            let end = closer + QUOTE_CLOSER.len();
            return Some((QuasiQuote { quoter, body_start, is_closed: true }, end));
        }
        self.looked_to_end = true;
        // Without a closer, `[x|` is a list comprehension unless the name is a known quoter.
        Quoter::named(quoter)?;
        let end = body_start + unclosed_body_len(&self.text[body_start..]);
        Some((QuasiQuote { quoter, body_start, is_closed: false }, end))
    }

    /// Returns the offset of the first `|]` at or after `from`, without searching any text twice.
    fn next_closer(&mut self, from: usize) -> Option<usize> {
        let text = self.text;
        let closer = match &self.searched {
            Some(searched) if searched.start <= from && from <= searched.end => searched.end,
            _ => text[from..].find(QUOTE_CLOSER).map_or(text.len(), |len| from + len),
        };
        self.searched = Some(from..closer);
        if closer < text.len() { Some(closer) } else { None }
    }
}

/// Whether a run of operator characters starts a comment, as `--` and `---` do but `-->` does not.
fn starts_line_comment(operator: &str) -> bool {
    operator.len() >= 2 && operator.bytes().all(|byte| byte == b'-')
}

/// Guesses that an unclosed quasi-quote ends before the next line that starts like a declaration.
pub fn unclosed_body_len(text: &str) -> usize {
    let declaration =
        lines(text).skip(1).find(|line| text[line.clone()].starts_with(char::is_lowercase));
    text[..declaration.map_or(text.len(), |line| line.start)].trim_ascii_end().len()
}

/// Returns the length of the character literal that `text` starts with, or 1 for the quote mark of a
/// Template Haskell name.
fn char_literal_len(text: &str) -> usize {
    let mut chars = text.char_indices().skip(1).take_while(|(_, c)| !matches!(c, '\n' | '\r'));
    let closer = match chars.next() {
        Some((_, '\\')) => chars.skip(1).take(MAX_ESCAPE_LEN).find(|(_, c)| *c == '\''),
        Some((_, '\'')) | None => None,
        Some(_) => chars.next().filter(|(_, c)| *c == '\''),
    };
    closer.map_or(1, |(index, _)| index + 1)
}
