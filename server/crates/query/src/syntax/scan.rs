//! A rough scanner that knows quotes, comments and brackets. It finds where rules end, and it
//! describes the place of an error; all else is the grammar's.

use std::ops::Range;

pub(crate) struct Lexicon {
    pub(crate) line_comment: char,
    pub(crate) quotes: &'static [char],
    /// Characters that may join the parts of a name.
    pub(crate) joiners: &'static [char],
    /// Openers with their closers, the longest first.
    pub(crate) brackets: &'static [(&'static str, &'static str)],
    /// Tokens that only stand at the start of a rule.
    pub(crate) starters: &'static [&'static str],
    /// The token that ends a rule.
    pub(crate) terminator: &'static str,
    /// Whether a line that starts with this character is likely to start a rule.
    pub(crate) starts_rule: fn(char) -> bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Word,
    Quoted,
    Comment,
    UnclosedQuote,
    UnclosedComment,
    Other,
}

#[derive(Clone, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: TokenKind,
    pub(crate) text: &'a str,
    pub(crate) range: Range<usize>,
}

impl Lexicon {
    pub(crate) fn tokens<'a>(
        &'a self,
        text: &'a str,
        range: Range<usize>,
    ) -> impl Iterator<Item = Token<'a>> {
        let mut rest = &text[range.clone()];
        std::iter::from_fn(move || {
            rest =
                rest.trim_start_matches(|char: char| char.is_ascii_whitespace() || char == '\u{b}');
            let (kind, length) = self.first_token(rest)?;
            let start = range.end - rest.len();
            rest = &rest[length..];
            Some(Token { kind, text: &text[start..start + length], range: start..start + length })
        })
    }

    fn first_token(&self, text: &str) -> Option<(TokenKind, usize)> {
        let first = text.chars().next()?;
        Some(if first == self.line_comment {
            (TokenKind::Comment, text.find(['\n', '\r']).unwrap_or(text.len()))
        } else if let Some(inside) = text.strip_prefix("/*") {
            inside.find("*/").map_or((TokenKind::UnclosedComment, text.len()), |end| {
                (TokenKind::Comment, end + 4)
            })
        } else if self.quotes.contains(&first) {
            quoted(text, first)
        } else if is_word(first) {
            (TokenKind::Word, self.word_length(text))
        } else {
            let openers = self.brackets.iter().map(|(opener, _)| opener);
            let mut long = self.starters.iter().chain(openers).chain(&[":-"]);
            (
                TokenKind::Other,
                long.find(|token| text.starts_with(**token))
                    .map_or(first.len_utf8(), |it| it.len()),
            )
        })
    }

    fn word_length(&self, text: &str) -> usize {
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(is_word);
            let is_fraction = text.starts_with(|char: char| char.is_ascii_digit())
                && rest
                    .strip_prefix('.')
                    .is_some_and(|next| next.starts_with(|char: char| char.is_ascii_digit()));
            let joined =
                if is_fraction { &rest[1..] } else { rest.trim_start_matches(self.joiners) };
            if !joined.starts_with(is_word) {
                return text.len() - rest.len();
            }
            rest = joined;
        }
    }

    pub(crate) fn comments(&self, text: &str) -> Vec<Range<usize>> {
        let comments =
            self.tokens(text, 0..text.len()).filter(|token| token.kind == TokenKind::Comment);
        comments.map(|token| token.range).collect()
    }

    /// Cuts the text into stretches of at most one rule each.
    pub(crate) fn pieces(&self, text: &str) -> Vec<Range<usize>> {
        let mut cuts = vec![0];
        let mut begun = false;
        for token in
            self.tokens(text, 0..text.len()).filter(|token| token.kind != TokenKind::Comment)
        {
            if begun && self.starters.contains(&token.text) {
                cuts.push(token.range.start);
            }
            // The dot in `file.xml` is a fault within a clause, not its end.
            begun = token.text != self.terminator || text[token.range.end..].starts_with(is_word);
            if !begun {
                cuts.push(token.range.end);
            }
        }
        cuts.push(text.len());
        cuts.windows(2).map(|pair| pair[0]..pair[1]).filter(|piece| !piece.is_empty()).collect()
    }

    /// Where parsing goes on after an error at the start of `range`.
    pub(crate) fn resume(&self, text: &str, range: Range<usize>) -> usize {
        let rest = text.ceil_char_boundary(range.start).min(range.end)..range.end;
        let starts_rule = |token: &Token| {
            text[..token.range.start].ends_with(['\n', '\r'])
                && token.text.starts_with(self.starts_rule)
        };
        self.tokens(text, rest).find(starts_rule).map_or(range.end, |token| token.range.start)
    }

    /// The closers of the brackets that are open at the end of `range`, the outermost first.
    pub(crate) fn open_brackets(&self, text: &str, range: Range<usize>) -> Vec<&'static str> {
        let mut open: Vec<&'static str> = Vec::new();
        let mut closed_to = range.start;
        for token in self.tokens(text, range).filter(|token| token.kind == TokenKind::Other) {
            if token.range.start < closed_to {
                continue;
            }
            if let Some((_, closer)) =
                self.brackets.iter().find(|(opener, _)| *opener == token.text)
            {
                open.push(closer);
            } else if let Some(closer) =
                open.pop_if(|closer| text[token.range.start..].starts_with(*closer))
            {
                closed_to = token.range.start + closer.len();
            }
        }
        open
    }
}

fn is_word(char: char) -> bool {
    char.is_alphanumeric() || char == '_'
}

fn quoted(text: &str, quote: char) -> (TokenKind, usize) {
    let mut escaped = false;
    for (at, char) in text.char_indices().skip(1) {
        match char {
            '\n' | '\r' => return (TokenKind::UnclosedQuote, at),
            _ if char == quote && !escaped => return (TokenKind::Quoted, at + 1),
            _ => escaped = char == '\\' && !escaped,
        }
    }
    (TokenKind::UnclosedQuote, text.len())
}
