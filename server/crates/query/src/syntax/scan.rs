//! A coarse scanner that recognises only quotes, comments, words and brackets. It finds where rules
//! end and which tokens surround an error; everything else is left to the grammar.

use std::ops::Range;

const VERTICAL_TAB: char = '\u{b}';

/// Scanned as one token, so that an error after it can name it.
const CLAUSE_NECK: &str = ":-";

/// The lexical conventions of a language.
pub(crate) struct Lexicon {
    pub(crate) line_comment: char,
    pub(crate) quotes: &'static [char],
    /// Characters that may join the parts of a name.
    pub(crate) name_joiners: &'static [char],
    /// Pairs of an opening and a closing bracket, longest first.
    pub(crate) brackets: &'static [(&'static str, &'static str)],
    /// Tokens that appear only at the start of a rule.
    pub(crate) rule_starters: &'static [&'static str],
    pub(crate) rule_terminator: &'static str,
    /// Whether a line that starts with this character is likely to start a rule.
    pub(crate) may_start_rule: fn(char) -> bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Word,
    Quoted,
    Comment,
    UnclosedQuote,
    UnclosedComment,
    Punctuation,
}

#[derive(Clone, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: TokenKind,
    pub(crate) text: &'a str,
    pub(crate) range: Range<usize>,
}

impl Lexicon {
    pub(super) fn tokens<'a>(
        &'a self,
        text: &'a str,
        range: Range<usize>,
    ) -> impl Iterator<Item = Token<'a>> {
        let mut rest = &text[range.clone()];
        std::iter::from_fn(move || {
            rest = rest.trim_start_matches(is_whitespace);
            let (kind, length) = self.first_token(rest)?;
            let start = range.end - rest.len();
            rest = &rest[length..];
            Some(Token { kind, text: &text[start..start + length], range: start..start + length })
        })
    }

    /// Returns the tokens in `range` that are not comments.
    pub(crate) fn code_tokens<'a>(
        &'a self,
        text: &'a str,
        range: Range<usize>,
    ) -> impl Iterator<Item = Token<'a>> {
        self.tokens(text, range).filter(|token| token.kind != TokenKind::Comment)
    }

    pub(crate) fn comments(&self, text: &str) -> Vec<Range<usize>> {
        self.tokens(text, 0..text.len())
            .filter(|token| token.kind == TokenKind::Comment)
            .map(|token| token.range)
            .collect()
    }

    /// Returns the kind and length of the token that `text` starts with.
    fn first_token(&self, text: &str) -> Option<(TokenKind, usize)> {
        let first = text.chars().next()?;
        let token = if first == self.line_comment {
            (TokenKind::Comment, text.find(['\n', '\r']).unwrap_or(text.len()))
        } else if let Some(inside) = text.strip_prefix("/*") {
            match inside.find("*/") {
                Some(length) => (TokenKind::Comment, length + "/**/".len()),
                None => (TokenKind::UnclosedComment, text.len()),
            }
        } else if self.quotes.contains(&first) {
            quoted_token(text, first)
        } else if is_word_char(first) {
            (TokenKind::Word, self.word_length(text))
        } else {
            (
                TokenKind::Punctuation,
                self.known_punctuation(text).map_or(first.len_utf8(), str::len),
            )
        };
        Some(token)
    }

    fn known_punctuation(&self, text: &str) -> Option<&'static str> {
        let openers = self.brackets.iter().map(|&(opener, _)| opener);
        let mut known = self.rule_starters.iter().copied().chain(openers).chain([CLAUSE_NECK]);
        known.find(|token| text.starts_with(token))
    }

    fn word_length(&self, text: &str) -> usize {
        let is_number = starts_with_digit(text);
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(is_word_char);
            let next_part = match rest.strip_prefix('.') {
                Some(fraction) if is_number && starts_with_digit(fraction) => fraction,
                _ => rest.trim_start_matches(self.name_joiners),
            };
            if !next_part.starts_with(is_word_char) {
                return text.len() - rest.len();
            }
            rest = next_part;
        }
    }

    /// Splits the text into ranges that contain at most one rule each.
    pub(super) fn chunks(&self, text: &str) -> Vec<Range<usize>> {
        let mut bounds = vec![0];
        let mut is_in_rule = false;
        for token in self.code_tokens(text, 0..text.len()) {
            if is_in_rule && self.rule_starters.contains(&token.text) {
                bounds.push(token.range.start);
            }
            // The dot in `file.xml` is an error inside a clause, not the end of one.
            let ends_rule = token.text == self.rule_terminator
                && !text[token.range.end..].starts_with(is_word_char);
            if ends_rule {
                bounds.push(token.range.end);
            }
            is_in_rule = !ends_rule;
        }
        bounds.push(text.len());
        bounds.windows(2).map(|pair| pair[0]..pair[1]).filter(|chunk| !chunk.is_empty()).collect()
    }

    /// Returns the start of the first line in `range` that looks like a rule, or the end of
    /// `range`.
    pub(super) fn next_rule_start(&self, text: &str, range: Range<usize>) -> usize {
        let start = text.ceil_char_boundary(range.start).min(range.end);
        for token in self.tokens(text, start..range.end) {
            let starts_line = text[..token.range.start].ends_with(['\n', '\r']);
            if starts_line && token.text.starts_with(self.may_start_rule) {
                return token.range.start;
            }
        }
        range.end
    }

    /// Returns a closing bracket for each one that is open at the end of `range`, outermost first.
    pub(super) fn missing_closers(&self, text: &str, range: Range<usize>) -> Vec<&'static str> {
        let mut closers: Vec<&'static str> = Vec::new();
        // A closer such as `}}` spans two tokens, of which the second must be skipped.
        let mut last_closer_end = range.start;
        for token in self.tokens(text, range) {
            if token.kind != TokenKind::Punctuation || token.range.start < last_closer_end {
                continue;
            }
            let rest = &text[token.range.start..];
            if let Some(closer) = self.closer_of(token.text) {
                closers.push(closer);
            } else if let Some(closer) = closers.pop_if(|closer| rest.starts_with(*closer)) {
                last_closer_end = token.range.start + closer.len();
            }
        }
        closers
    }

    fn closer_of(&self, token: &str) -> Option<&'static str> {
        self.brackets.iter().find(|(opener, _)| *opener == token).map(|&(_, closer)| closer)
    }
}

fn is_whitespace(char: char) -> bool {
    char.is_ascii_whitespace() || char == VERTICAL_TAB
}

fn is_word_char(char: char) -> bool {
    char.is_alphanumeric() || char == '_'
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|char: char| char.is_ascii_digit())
}

fn quoted_token(text: &str, quote: char) -> (TokenKind, usize) {
    let mut is_escaped = false;
    for (offset, char) in text.char_indices().skip(1) {
        match char {
            '\n' | '\r' => return (TokenKind::UnclosedQuote, offset),
            _ if char == quote && !is_escaped => return (TokenKind::Quoted, offset + 1),
            _ => is_escaped = char == '\\' && !is_escaped,
        }
    }
    (TokenKind::UnclosedQuote, text.len())
}
