//! Classifies a module's lexemes, and drops its comments and preprocessor lines.

use std::ops::Range;

use offside_markup::hamlet::{is_name_char, is_operator_char, is_upper};
use offside_markup::haskell_lexer::{
    KEYWORDS, Lexeme, Lexer, QUOTE_CLOSER, QuasiQuote, unclosed_body_len,
};
use offside_text::lines::{column_after, line_break_len, line_end, line_start};

use super::tree::{Kind, Node};

/// How many bytes after `[x|` are searched for the bracket that would end a list comprehension.
const MAX_COMPREHENSION_LEN: usize = 500;

/// How the names of the quoters for templates end.
const TEMPLATE_LANGUAGES: [&str; 4] = ["hamlet", "cassius", "lucius", "julius"];

/// Returns each variable and constructor in the code, without its module.
///
/// Comments, strings and the bodies of quasi-quotes are not code. A quoter's name is.
pub fn identifiers(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    Tokens::new(text, 0).filter_map(|token| match token.node.kind {
        Kind::Variable | Kind::Constructor => Some((token.node.name_range(), token.node.text)),
        Kind::Quote => {
            let end = token.node.quote_body(text).start - "|".len();
            Some((end - token.node.text.len()..end, token.node.text))
        }
        _ => None,
    })
}

/// Returns the range of each of the [`identifiers`] that is spelled `name`.
pub fn occurrences(text: &str, name: &str) -> Vec<Range<usize>> {
    if !text.contains(name) {
        return vec![];
    }
    identifiers(text).filter(|(_, found)| *found == name).map(|(range, _)| range).collect()
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub node: Node<'a>,
    /// The token's column, if it is the first on its line.
    pub indent: Option<u32>,
}

pub(super) struct Tokens<'a> {
    lexer: Lexer<'a>,
    is_first_on_line: bool,
    /// The last template opener found inside another quote, cached so that it is searched for once.
    inner_opener: usize,
    /// An unclosed comment has been skipped. Finding that out for each one would be quadratic.
    has_unclosed_comment: bool,
}

impl<'a> Tokens<'a> {
    /// `start` must be the start of a line.
    pub(super) fn new(text: &'a str, start: usize) -> Tokens<'a> {
        let mut lexer = Lexer::new(text);
        lexer.pos = start.max(text.len() - text.trim_start_matches('\u{feff}').len());
        let mut tokens =
            Tokens { lexer, is_first_on_line: true, inner_opener: 0, has_unclosed_comment: false };
        tokens.skip_directive();
        tokens
    }

    /// Skips the preprocessor directive or the `#!` that the current line may be.
    fn skip_directive(&mut self) {
        let text = self.lexer.text;
        let Some(rest) = text[self.lexer.pos..].strip_prefix('#') else { return };
        if !rest.trim_start_matches(' ').starts_with(|c: char| c == '!' || c.is_alphabetic()) {
            return;
        }
        let mut end = line_end(text, self.lexer.pos);
        while end < text.len() && text[..end].ends_with('\\') {
            end = line_end(text, end + line_break_len(&text[end..]));
        }
        self.lexer.pos = end;
    }

    /// Ends the comment at `start` with its line if it has no closer, as while it is being typed.
    fn shorten_unclosed_comment(&mut self, start: usize) {
        let text = self.lexer.text;
        if text[start..].starts_with("{-") && !text.ends_with("-}") && !self.has_unclosed_comment {
            self.has_unclosed_comment = true;
            self.lexer.pos = line_end(text, start);
        }
    }

    fn name(&mut self, name: &'a str, range: Range<usize>) -> Node<'a> {
        let text = self.lexer.text;
        // With `MagicHash` a name may end in `#`. Directly before another name, that is an operator.
        let rest = text[range.end..].trim_start_matches('#');
        let mut end = text.len() - rest.len();
        if end > range.end && rest.starts_with(|c| is_name_char(c) || is_operator_char(c)) {
            end = range.end;
        }
        self.lexer.pos = end;
        let is_qualified = name.len() < range.len();
        let name = &text[range.end - name.len()..end];
        let kind = if name.starts_with(is_upper) {
            Kind::Constructor
        } else if name.starts_with(char::is_numeric) {
            Kind::Other
        } else if name == "do" || name == "mdo" || (!is_qualified && KEYWORDS.contains(&name)) {
            Kind::Keyword
        } else {
            Kind::Variable
        };
        Node::leaf(kind, name, range.start..end)
    }

    fn quote(&mut self, quote: &QuasiQuote<'a>, range: Range<usize>) -> Node<'a> {
        let body = &self.lexer.text[quote.body_start..range.end];
        if !is_template_quoter(quote.quoter) && is_comprehension(body) {
            self.lexer.pos = range.start + 1;
            return Node::leaf(Kind::Punctuation, "[", range.start..self.lexer.pos);
        }
        // A quote that runs into a later declaration's template has no closer of its own yet.
        if self.inner_opener < quote.body_start
            && let Some(opener) = find_template_opener(body)
        {
            self.inner_opener = quote.body_start + opener;
        }
        if self.inner_opener > quote.body_start {
            let before_opener = &self.lexer.text[quote.body_start..self.inner_opener];
            let len = unclosed_body_len(before_opener);
            if len < before_opener.trim_ascii_end().len() {
                self.lexer.pos = quote.body_start + len;
            }
        }
        Node::leaf(Kind::Quote, quote.quoter, range.start..self.lexer.pos)
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let text = self.lexer.text;
        loop {
            let (lexeme, range) = self.lexer.next_lexeme()?;
            let node = match lexeme {
                Lexeme::LineBreak => {
                    self.is_first_on_line = true;
                    self.skip_directive();
                    continue;
                }
                Lexeme::Space => {
                    if range.end == text.len() {
                        self.shorten_unclosed_comment(range.start);
                    }
                    continue;
                }
                Lexeme::Name(name) => self.name(name, range),
                Lexeme::String => Node::leaf(Kind::String, &text[range.clone()], range),
                Lexeme::QuasiQuote(quote) => self.quote(&quote, range),
                Lexeme::Other if text[range.clone()].starts_with(char::is_whitespace) => continue,
                Lexeme::Other => symbol(&text[range.clone()], range),
            };
            let mut indent = None;
            if std::mem::take(&mut self.is_first_on_line) {
                indent = Some(column_after(0, &text[line_start(text, node.start)..node.start]));
            }
            return Some(Token { node, indent });
        }
    }
}

fn symbol(text: &str, range: Range<usize>) -> Node<'_> {
    let text = match text {
        "∷" => "::",
        "→" => "->",
        "←" => "<-",
        "⇒" => "=>",
        _ => text,
    };
    let kind = match text {
        "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | "`" => Kind::Punctuation,
        _ if text.starts_with(is_operator_char) => Kind::Operator,
        _ => Kind::Other,
    };
    Node::leaf(kind, text, range)
}

fn is_template_quoter(name: &str) -> bool {
    TEMPLATE_LANGUAGES.iter().any(|end| name.ends_with(end))
}

/// Whether the text after `[x|` has a generator and then closes the bracket without a `|`.
///
/// The module's pragmas cannot decide this, because its package may turn `QuasiQuotes` on.
fn is_comprehension(body: &str) -> bool {
    let mut depth = 0usize;
    for (index, byte) in body.bytes().take(MAX_COMPREHENSION_LEN).enumerate() {
        match byte {
            b'[' => depth += 1,
            b']' if depth > 0 => depth -= 1,
            b']' => return body[..index].contains("<-") && !body[..=index].ends_with(QUOTE_CLOSER),
            _ => {}
        }
    }
    false
}

/// Returns the offset of the first opener such as `[whamlet|` in `body`.
fn find_template_opener(body: &str) -> Option<usize> {
    body.match_indices('|').find_map(|(bar, _)| {
        let before_name = body[..bar].trim_end_matches(is_name_char);
        let is_opener = before_name.ends_with('[') && is_template_quoter(&body[..bar]);
        if is_opener { Some(before_name.len() - 1) } else { None }
    })
}
