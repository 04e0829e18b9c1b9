//! An error-tolerant parser for Curry. A syntax error affects only its own declaration.

mod ast;
mod declarations;
mod desugar;
mod expressions;
mod header;
mod lexer;
mod literals;
mod parser;
mod walk;

use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(crate) use ast::*;
pub(crate) use header::Header;
use lexer::{Token, TokenKind};
pub(crate) use literals::ascii_literal;
pub use literals::string_literal;
use parser::{ParseResult, Parser};
pub(crate) use walk::{Visit, Walk};

use crate::program::{Remark, Resource};

const KEYWORDS: [&str; 24] = [
    "case", "class", "data", "default", "deriving", "do", "else", "external", "fcase", "free",
    "if", "import", "in", "infix", "infixl", "infixr", "instance", "let", "module", "newtype",
    "of", "then", "type", "where",
];

pub(crate) struct ParsedModule {
    pub(crate) top: Bindings,
    pub(crate) header: Header,
    pub(crate) constructors: FxHashMap<SmolStr, Constructor>,
    pub(crate) comments: Vec<Range<usize>>,
    /// The arguments of `readXmlFile`.
    pub(crate) resources: Vec<Resource>,
    pub(crate) errors: Vec<Remark>,
}

pub(crate) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word)
}

pub(crate) fn parse_module(code: &str, nesting: usize) -> ParsedModule {
    let lexed = lexer::lex(code, 0);
    let header = Header::read(code, &lexed.tokens);
    let mut parser = Parser::new(code, &lexed.tokens, &header, nesting);
    let top = parser.module();
    let Parser { constructors, errors, .. } = parser;
    let resources = read_files(code, &lexed.tokens);
    ParsedModule { top, header, constructors, comments: lexed.comments, resources, errors }
}

/// Returns the string literals that are passed to a function that reads an XML file.
fn read_files(code: &str, tokens: &[Token]) -> Vec<Resource> {
    let mut files = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if !matches!(token.name(code), "readXmlFile" | "readUnsafeXmlFile") {
            continue;
        }
        let argument = tokens[index + 1..].iter().find(|it| !matches!(it.name(code), "(" | "$"));
        if let Some(Token { kind: TokenKind::String(path), range, .. }) = argument {
            files.push(Resource { name: path.to_string(), range: range.clone() });
        }
    }
    files
}

/// Parses a standalone expression, such as an interpolation.
pub(crate) fn parse_expression(code: &str, header: &Header, nesting: usize) -> Expr {
    let tokens = lex_without_layout(code);
    let mut parser = Parser::new(code, &tokens, header, nesting);
    match parser.expression() {
        Ok(expr) if parser.at == tokens.len() => expr,
        Ok(_) => parser.error_expr(ParseError::Syntax, 0),
        Err(error) => parser.error_expr(error, 0),
    }
}

/// Parses equations `name = expression` that are separated by commas.
pub(crate) fn parse_equations(
    code: &str,
    header: &Header,
    nesting: usize,
) -> Option<Vec<(SmolStr, Expr)>> {
    let tokens = lex_without_layout(code);
    let mut parser = Parser::new(code, &tokens, header, nesting);
    let mut equations = Vec::new();
    while let Some(name) = parser.peek().filter(|token| token.kind == TokenKind::Lower) {
        parser.at += 1;
        parser.expect("=").ok()?;
        equations.push((name.name(code).into(), parser.expression().ok()?));
        let _ = parser.eat(",") || parser.eat(";");
    }
    if parser.at == tokens.len() { Some(equations) } else { None }
}

/// Returns the variables that `code[range]` mentions, with their ranges.
pub(crate) fn mentions(code: &str, range: Range<usize>) -> Vec<(&str, Range<usize>)> {
    let tokens = lexer::lex(&code[..range.end], range.start).tokens.into_iter();
    let names =
        tokens.filter(|token| token.kind == TokenKind::Lower && token.qualifier(code).is_none());
    names.map(|token| (token.name(code), token.range)).collect()
}

/// Lexes a fragment to which the layout rule does not apply.
fn lex_without_layout(code: &str) -> Vec<Token> {
    let mut tokens = lexer::lex(code, 0).tokens;
    for token in &mut tokens {
        token.starts_line = false;
    }
    tokens
}
