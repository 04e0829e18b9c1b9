//! A tolerant parser for Curry. What it cannot read spoils only the declaration it stands in.

mod ast;
mod declarations;
mod expressions;
mod header;
mod lexer;

use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(crate) use ast::*;
pub(crate) use header::Header;
pub(crate) use lexer::CONTROL_NAMES;
use lexer::{Kind, Token};

use crate::program::Remark;

const KEYWORDS: [&str; 22] = [
    "case", "class", "data", "default", "deriving", "do", "else", "external", "fcase", "free",
    "if", "import", "in", "infix", "infixl", "infixr", "instance", "let", "module", "newtype",
    "of", "then",
];

pub(crate) struct Parsed {
    pub(crate) top: Bindings,
    pub(crate) header: Header,
    pub(crate) constructors: FxHashMap<SmolStr, Constructor>,
    pub(crate) comments: Vec<Range<usize>>,
    /// The arguments of `readXmlFile`.
    pub(crate) files: Vec<(SmolStr, Range<usize>)>,
    pub(crate) errors: Vec<Remark>,
}

pub(crate) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word) || matches!(word, "type" | "where")
}

pub(crate) fn parse_module(code: &str, nesting: usize) -> Parsed {
    let lexed = lexer::lex(code, 0);
    let header = Header::read(code, &lexed.tokens);
    let mut parser = Parser::new(code, &lexed.tokens, &header, nesting);
    let top = parser.module();
    let Parser { constructors, errors, .. } = parser;
    let files = lexed.tokens.iter().enumerate().filter_map(|(index, token)| {
        let is_reader = matches!(token.name(code), "readXmlFile" | "readUnsafeXmlFile");
        let mut following = lexed.tokens[index + 1..].iter().take_while(|_| is_reader);
        let argument = following.find(|token| !matches!(token.name(code), "(" | "$"))?;
        match &argument.kind {
            Kind::String(path) => Some((path.clone(), argument.range.clone())),
            _ => None,
        }
    });
    Parsed { top, constructors, files: files.collect(), comments: lexed.comments, errors, header }
}

/// Parses an expression that stands by itself, such as an interpolation.
pub(crate) fn parse_expression(code: &str, header: &Header, nesting: usize) -> Expr {
    let tokens = unlaid(lexer::lex(code, 0).tokens);
    let mut parser = Parser::new(code, &tokens, header, nesting);
    match parser.expression() {
        Ok(expr) if parser.at == tokens.len() => expr,
        result => parser.unreadable(result.err().unwrap_or(Unreadable::Syntax), 0),
    }
}

/// Parses `name = expression`, once or with commas between.
pub(crate) fn parse_equations(
    code: &str,
    header: &Header,
    nesting: usize,
) -> Option<Vec<(SmolStr, Expr)>> {
    let tokens = unlaid(lexer::lex(code, 0).tokens);
    let mut parser = Parser::new(code, &tokens, header, nesting);
    let mut equations = Vec::new();
    while let Some(name) = parser.peek().filter(|token| token.kind == Kind::Lower) {
        parser.at += 1;
        parser.expect("=").ok()?;
        equations.push((name.name(code).into(), parser.expression().ok()?));
        let _ = parser.eat(",") || parser.eat(";");
    }
    (parser.at == tokens.len()).then_some(equations)
}

/// The variables that `code[range]` mentions, with their ranges.
pub(crate) fn mentions(code: &str, range: Range<usize>) -> Vec<(&str, Range<usize>)> {
    let tokens = lexer::lex(&code[..range.end], range.start).tokens.into_iter();
    let names = tokens.filter(|token| token.kind == Kind::Lower && token.qualifier(code).is_none());
    names.map(|token| (token.name(code), token.range)).collect()
}

/// Lifts the layout rule, for text that has been moved out of its place.
fn unlaid(mut tokens: Vec<Token>) -> Vec<Token> {
    tokens.iter_mut().for_each(|token| token.starts_line = false);
    tokens
}

impl Token {
    fn name<'t>(&self, code: &'t str) -> &'t str {
        &code[self.name_start..self.range.end]
    }

    fn qualifier<'t>(&self, code: &'t str) -> Option<&'t str> {
        code[self.range.start..self.name_start].strip_suffix('.')
    }
}

#[derive(Clone, Copy)]
enum Unreadable {
    Syntax,
    TooDeep,
}

type Parse<T> = Result<T, Unreadable>;

struct Parser<'t> {
    code: &'t str,
    tokens: &'t [Token],
    header: &'t Header,
    at: usize,
    /// The column of the innermost layout block, and the token that starts its current item.
    layout: Option<(usize, usize)>,
    depth: usize,
    nesting: usize,
    constructors: FxHashMap<SmolStr, Constructor>,
    errors: Vec<Remark>,
}

impl<'t> Parser<'t> {
    fn new(code: &'t str, tokens: &'t [Token], header: &'t Header, nesting: usize) -> Self {
        let (constructors, errors) = Default::default();
        Parser {
            code,
            tokens,
            header,
            at: 0,
            layout: None,
            depth: 0,
            nesting,
            constructors,
            errors,
        }
    }

    /// The next token, unless the layout rule ends the current item before it.
    fn peek(&self) -> Option<&'t Token> {
        let token = self.tokens.get(self.at)?;
        let is_offside = |(column, first)| self.at != first && token.column <= column;
        (!(token.starts_line && self.layout.is_some_and(is_offside))).then_some(token)
    }

    fn text_at(&self, index: usize) -> &'t str {
        self.tokens.get(index).map_or("", |token| &self.code[token.range.clone()])
    }

    /// The text of the next token, or nothing at the item's end.
    fn word(&self) -> &'t str {
        self.peek().map_or("", |_| self.text_at(self.at))
    }

    fn eat(&mut self, word: &str) -> bool {
        let is_next = self.word() == word;
        self.at += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, word: &str) -> Parse<()> {
        if self.eat(word) { Ok(()) } else { Err(Unreadable::Syntax) }
    }

    /// The range from the token `first` through the last one read.
    fn range_from(&self, first: usize) -> Range<usize> {
        let end = self.at.checked_sub(1).map_or(0, |last| self.tokens[last].range.end);
        self.tokens.get(first).map_or(end, |token| token.range.start.min(end))..end
    }

    /// Counts a level of the tree being built. The caller restores `depth`.
    fn deepen(&mut self) -> Parse<()> {
        self.depth += 1;
        if self.depth <= self.nesting {
            return Ok(());
        }
        if self.errors.is_empty() {
            let range = self.range_from(self.at.saturating_sub(1));
            self.errors.push(Remark { message: self.describe(Unreadable::TooDeep), range });
        }
        Err(Unreadable::TooDeep)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let depth = self.depth;
        let result = self.deepen().and_then(|()| parse(self));
        self.depth = depth;
        result
    }

    fn describe(&self, why: Unreadable) -> String {
        match why {
            Unreadable::Syntax => "code that is unfinished or not understood".into(),
            Unreadable::TooDeep => {
                format!("code that nests deeper than {} levels (`limits.nesting`)", self.nesting)
            }
        }
    }

    fn unreadable(&self, why: Unreadable, first: usize) -> Expr {
        Expr::outside(&self.describe(why), Vec::new(), self.range_from(first))
    }

    /// Reads the items of a block in braces or by layout.
    fn block(&mut self, mut item: impl FnMut(&mut Self) -> Parse<()>) -> Parse<()> {
        let outer = self.layout;
        let result = self.nested(|parser| {
            if parser.eat("{") {
                while !parser.eat("}") {
                    if !parser.eat(";") {
                        let before = parser.at;
                        item(parser)?;
                        if parser.at == before {
                            return Err(Unreadable::Syntax);
                        }
                    }
                }
                return Ok(());
            }
            let Some(column) = parser.peek().map(|token| token.column) else { return Ok(()) };
            loop {
                parser.layout = Some((column, parser.at));
                item(parser)?;
                let has_semicolon = parser.eat(";") && parser.peek().is_some();
                let is_aligned = |token: &Token| token.starts_line && token.column == column;
                let goes_on = has_semicolon || parser.tokens.get(parser.at).is_some_and(is_aligned);
                let is_closer =
                    matches!(parser.text_at(parser.at), "where" | "in" | ")" | "]" | "," | "}");
                if !goes_on || is_closer || parser.layout == Some((column, parser.at)) {
                    return Ok(());
                }
            }
        });
        self.layout = outer;
        result
    }

    /// Skips the rest of the item, or up to `word`.
    fn skip_to(&mut self, word: &str) {
        while self.peek().is_some() && self.word() != word {
            self.at += 1;
        }
    }
}
