//! The parser's state: the position in the tokens, the layout rule and the nesting limit.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::lexer::Token;
use super::{Constructor, Expr, Header, ParseError, Unsupported};
use crate::program::Remark;

/// What [`Parser::word`] returns at the end of a layout item.
pub(super) const END_OF_ITEM: &str = "";

pub(super) type ParseResult<T> = Result<T, ParseError>;

/// The current item of the innermost layout block.
#[derive(Clone, Copy)]
struct LayoutItem {
    column: u32,
    first_token: usize,
}

pub(super) struct Parser<'t> {
    pub(super) code: &'t str,
    pub(super) tokens: &'t [Token],
    pub(super) header: &'t Header,
    /// The index of the next token.
    pub(super) at: usize,
    layout: Option<LayoutItem>,
    depth: usize,
    nesting: usize,
    pub(super) constructors: FxHashMap<SmolStr, Constructor>,
    pub(super) errors: Vec<Remark>,
}

impl<'t> Parser<'t> {
    pub(super) fn new(
        code: &'t str,
        tokens: &'t [Token],
        header: &'t Header,
        nesting: usize,
    ) -> Self {
        Parser {
            code,
            tokens,
            header,
            at: 0,
            layout: None,
            depth: 0,
            nesting,
            constructors: FxHashMap::default(),
            errors: Vec::new(),
        }
    }

    /// Returns the next token, unless the layout rule ends the current item before it.
    pub(super) fn peek(&self) -> Option<&'t Token> {
        let token = self.tokens.get(self.at)?;
        let is_offside = token.starts_line
            && self
                .layout
                .is_some_and(|item| self.at != item.first_token && token.column <= item.column);
        if is_offside { None } else { Some(token) }
    }

    pub(super) fn text_at(&self, index: usize) -> &'t str {
        self.tokens.get(index).map_or("", |token| &self.code[token.range.clone()])
    }

    /// Returns the text of the next token, or [`END_OF_ITEM`].
    pub(super) fn word(&self) -> &'t str {
        if self.peek().is_some() { self.text_at(self.at) } else { END_OF_ITEM }
    }

    pub(super) fn eat(&mut self, word: &str) -> bool {
        let is_next = self.word() == word;
        self.at += usize::from(is_next);
        is_next
    }

    pub(super) fn expect(&mut self, word: &str) -> ParseResult<()> {
        if self.eat(word) { Ok(()) } else { Err(ParseError::Syntax) }
    }

    /// Returns the range from the token `first` through the last one read.
    pub(super) fn range_from(&self, first: usize) -> Range<usize> {
        let end = self.at.checked_sub(1).map_or(0, |last| self.tokens[last].range.end);
        self.tokens.get(first).map_or(end, |token| token.range.start.min(end))..end
    }

    /// Counts a level of the tree being built, until the enclosing [`Self::nested`] returns.
    pub(super) fn deepen(&mut self) -> ParseResult<()> {
        self.depth += 1;
        if self.depth <= self.nesting {
            return Ok(());
        }
        let error = ParseError::TooDeep(self.nesting);
        if self.errors.is_empty() {
            let range = self.range_from(self.at.saturating_sub(1));
            self.errors.push(Remark { message: error.to_string(), range });
        }
        Err(error)
    }

    pub(super) fn nested<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> ParseResult<T>,
    ) -> ParseResult<T> {
        let depth = self.depth;
        let result = self.deepen().and_then(|()| parse(self));
        self.depth = depth;
        result
    }

    /// Returns a placeholder for the tokens from `first` on, which could not be parsed.
    pub(super) fn error_expr(&self, error: ParseError, first: usize) -> Expr {
        Expr::unsupported(Unsupported::Unparsed(error), Vec::new(), self.range_from(first))
    }

    /// Parses the items of a block in braces or by layout.
    pub(super) fn block(
        &mut self,
        item: impl FnMut(&mut Self) -> ParseResult<()>,
    ) -> ParseResult<()> {
        let outer = self.layout;
        let result = self.nested(|parser| {
            if parser.eat("{") { parser.braced_items(item) } else { parser.layout_items(item) }
        });
        self.layout = outer;
        result
    }

    fn braced_items(
        &mut self,
        mut item: impl FnMut(&mut Self) -> ParseResult<()>,
    ) -> ParseResult<()> {
        while !self.eat("}") {
            if self.eat(";") {
                continue;
            }
            let first_token = self.at;
            item(self)?;
            if self.at == first_token {
                return Err(ParseError::Syntax);
            }
        }
        Ok(())
    }

    fn layout_items(
        &mut self,
        mut item: impl FnMut(&mut Self) -> ParseResult<()>,
    ) -> ParseResult<()> {
        let Some(&Token { column, .. }) = self.peek() else { return Ok(()) };
        loop {
            let first_token = self.at;
            self.layout = Some(LayoutItem { column, first_token });
            item(self)?;
            let has_semicolon = self.eat(";") && self.peek().is_some();
            let next = self.tokens.get(self.at);
            let is_aligned = next.is_some_and(|token| token.starts_line && token.column == column);
            let is_closer = matches!(self.text_at(self.at), "where" | "in" | ")" | "]" | "," | "}");
            if !(has_semicolon || is_aligned) || is_closer || self.at == first_token {
                return Ok(());
            }
        }
    }

    /// Skips up to `word`, but not beyond the current item.
    pub(super) fn skip_to(&mut self, word: &str) {
        while self.peek().is_some() && self.word() != word {
            self.at += 1;
        }
    }
}
