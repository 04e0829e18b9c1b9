//! Parses expressions and patterns.

use std::sync::{Arc, OnceLock};

use super::desugar::{self, Statement, apply, call, lambda};
use super::header::Associativity;
use super::lexer::{Token, TokenKind};
use super::parser::END_OF_ITEM;
use super::{
    Expr, ExprKind, Function, Obstacle, ParseError, ParseResult, Parser, Unsupported, is_keyword,
};
use crate::Value;

/// Prefix `-` has the precedence of infix `-`, so its operand includes anything that binds tighter.
const NEGATED_OPERAND_PRECEDENCE: u8 = 7;

impl Parser<'_> {
    fn expr(&self, kind: ExprKind, first: usize) -> Expr {
        Expr { kind, range: self.range_from(first) }
    }

    pub(super) fn expression(&mut self) -> ParseResult<Expr> {
        let expr = self.operators()?;
        if self.eat("::") {
            self.result_type()?;
        }
        Ok(expr)
    }

    pub(super) fn operators(&mut self) -> ParseResult<Expr> {
        self.operators_from(0)
    }

    fn operators_from(&mut self, min_precedence: u8) -> ParseResult<Expr> {
        self.nested(|parser| {
            let first = parser.at;
            let mut left =
                if parser.eat("-") { parser.negation(first)? } else { parser.operand()? };
            while let Some((operator, length)) = parser.operator() {
                let name = operator.name().unwrap_or_default();
                let (precedence, associativity) = parser.header.fixity(name);
                let ends_section = parser.text_at(parser.at + length) == ")";
                if precedence < min_precedence || ends_section {
                    break;
                }
                parser.at += length;
                let is_left = associativity == Associativity::Left;
                if is_left {
                    parser.deepen()?;
                }
                let right = parser.operators_from(precedence + u8::from(is_left))?;
                left = apply(operator, vec![left, right], parser.range_from(first));
            }
            Ok(left)
        })
    }

    fn negation(&mut self, first: usize) -> ParseResult<Expr> {
        let operand = self.operators_from(NEGATED_OPERAND_PRECEDENCE)?;
        let literal = match operand.kind {
            ExprKind::Literal(Value::Int(number)) => Value::Int(-number),
            ExprKind::Literal(Value::Float(number)) => Value::Float(-number),
            _ => return Ok(call("negate", vec![operand], self.range_from(first))),
        };
        Ok(self.expr(ExprKind::Literal(literal), first))
    }

    /// Returns the operator that comes next and its number of tokens, without consuming it.
    fn operator(&self) -> Option<(Expr, usize)> {
        let token = self.peek()?;
        match self.word() {
            "=" | "|" | "->" | "<-" | "::" | ".." | "\\" | "@" | "~" | "=>" => None,
            "`" if self.text_at(self.at + 2) == "`" => {
                Some((self.name(&self.tokens[self.at + 1]), 3))
            }
            _ if token.kind == TokenKind::Symbol => Some((self.name(token), 1)),
            _ => None,
        }
    }

    fn name(&self, token: &Token) -> Expr {
        let name = token.name(self.code);
        let kind = match token.qualifier(self.code) {
            Some(module) if !self.header.is_known_module(module) => {
                ExprKind::Name(self.code[token.range.clone()].into())
            }
            _ if name == "True" || name == "False" => {
                ExprKind::Literal(Value::Bool(name == "True"))
            }
            _ if token.kind == TokenKind::Upper || name.starts_with(':') => {
                ExprKind::Constructor(name.into())
            }
            Some(_) => ExprKind::Library(name.into()),
            None if name == "_" => ExprKind::Wildcard,
            None => ExprKind::Name(name.into()),
        };
        Expr { kind, range: token.range.clone() }
    }

    fn operand(&mut self) -> ParseResult<Expr> {
        let first = self.at;
        let keyword = self.word();
        if !matches!(keyword, "\\" | "let" | "if" | "case" | "fcase" | "do") {
            let function = self.atom()?;
            let arguments = self.atoms()?;
            if arguments.is_empty() {
                return Ok(function);
            }
            return Ok(apply(function, arguments, self.range_from(first)));
        }
        self.at += 1;
        let kind = match keyword {
            "\\" => {
                let parameters = self.atoms()?;
                self.expect("->")?;
                let body = self.expression()?;
                lambda(vec![(parameters, body)], self.range_from(first)).kind
            }
            "let" => {
                let locals = self.local_bindings()?;
                self.expect_continuation("in")?;
                ExprKind::Let(locals, Box::new(self.expression()?))
            }
            "if" => {
                let condition = self.expression()?;
                self.expect_continuation("then")?;
                let consequence = self.expression()?;
                self.expect_continuation("else")?;
                ExprKind::If(Box::new([condition, consequence, self.expression()?]))
            }
            "do" => self.do_block(first)?,
            _ => self.case(keyword == "case")?,
        };
        Ok(self.expr(kind, first))
    }

    /// Expects a keyword that is allowed in the same column as the statement that it continues.
    fn expect_continuation(&mut self, keyword: &str) -> ParseResult<()> {
        let is_next = self.text_at(self.at) == keyword;
        self.at += usize::from(is_next);
        if is_next { Ok(()) } else { Err(ParseError::Syntax) }
    }

    fn case(&mut self, is_rigid: bool) -> ParseResult<ExprKind> {
        let subject = self.expression()?;
        self.expect("of")?;
        let mut rules = Vec::new();
        self.block(|parser| {
            let first = parser.at;
            let pattern = parser.operators()?;
            rules.push(parser.right_side(first, pattern.range.clone(), vec![pattern], "->"));
            Ok(())
        })?;
        let obstacle = if rules.is_empty() { Some(Obstacle::NoAlternatives) } else { None };
        let function =
            Function { name: "case".into(), rules, is_rigid, obstacle, ..Function::default() };
        Ok(ExprKind::Case(Box::new(subject), Arc::new(function)))
    }

    fn do_block(&mut self, first: usize) -> ParseResult<ExprKind> {
        let mut statements = Vec::new();
        self.block(|parser| {
            match parser.statement() {
                Ok(statement) => statements.push(statement),
                Err(_) => parser.skip_to(END_OF_ITEM),
            }
            Ok(())
        })?;
        Ok(desugar::do_block(statements, self.range_from(first).end))
    }

    /// Later statements are nested inside a binding, so each binding adds to the depth.
    fn statement(&mut self) -> ParseResult<Statement> {
        let first = self.at;
        if self.eat("let") {
            let locals = self.local_bindings()?;
            self.deepen()?;
            if self.expect_continuation("in").is_err() {
                return Ok(Statement::Let(locals));
            }
            let body = Box::new(self.expression()?);
            return Ok(Statement::Plain(self.expr(ExprKind::Let(locals, body), first)));
        }
        let expr = self.expression()?;
        if !self.eat("<-") {
            return Ok(Statement::Plain(expr));
        }
        self.deepen()?;
        Ok(Statement::Bind(expr, self.expression()?))
    }

    fn atoms(&mut self) -> ParseResult<Vec<Expr>> {
        let mut atoms = Vec::new();
        while self.peek().is_some_and(|token| self.starts_atom(token)) {
            atoms.push(self.atom()?);
        }
        Ok(atoms)
    }

    fn starts_atom(&self, token: &Token) -> bool {
        let word = &self.code[token.range.clone()];
        match token.kind {
            TokenKind::Lower => !is_keyword(word),
            TokenKind::Symbol | TokenKind::Punctuation => matches!(word, "(" | "[" | "~"),
            _ => true,
        }
    }

    fn atom(&mut self) -> ParseResult<Expr> {
        let first = self.at;
        let word = self.word();
        let token =
            self.peek().filter(|token| self.starts_atom(token)).ok_or(ParseError::Syntax)?;
        self.at += 1;
        let kind = match &token.kind {
            TokenKind::Int(number) => ExprKind::Literal(Value::Int(*number)),
            TokenKind::Float(number) => ExprKind::Literal(Value::Float(*number)),
            TokenKind::Char(char) => ExprKind::Literal(Value::Char(*char)),
            TokenKind::String(text) => ExprKind::Literal(Value::Text(text.clone())),
            TokenKind::Block => ExprKind::Block(OnceLock::new()),
            TokenKind::Invalid => return Err(ParseError::Syntax),
            TokenKind::Lower if self.eat("@") => {
                ExprKind::As(Box::new(self.name(token)), Box::new(self.nested(Self::atom)?))
            }
            TokenKind::Lower | TokenKind::Upper => self.name(token).kind,
            TokenKind::Symbol => {
                ExprKind::Unsupported(Unsupported::LazyPattern, vec![self.nested(Self::atom)?])
            }
            TokenKind::Punctuation if word == "[" => self.bracketed(first)?,
            TokenKind::Punctuation => {
                return self.parenthesized(first).and_then(|expr| self.record(expr, first));
            }
        };
        self.record(self.expr(kind, first), first)
    }

    /// Parses any `{ field = value }` after `expr`.
    fn record(&mut self, expr: Expr, first: usize) -> ParseResult<Expr> {
        if self.word() != "{" {
            return Ok(expr);
        }
        let mut inner = vec![expr];
        while self.eat("{") {
            while !self.eat("}") {
                self.atom()?;
                self.expect("=")?;
                inner.push(self.expression()?);
                self.eat(",");
            }
        }
        Ok(Expr::unsupported(Unsupported::Record, inner, self.range_from(first)))
    }

    /// Parses what follows `(`: a tuple, a section, an operator or an expression.
    fn parenthesized(&mut self, first: usize) -> ParseResult<Expr> {
        if self.eat(")") {
            return Ok(self.expr(ExprKind::Tuple(Vec::new()), first));
        }
        if self.eat(",") {
            let is_pair = !self.eat(",");
            self.expect(")")?;
            let function = if is_pair { "primPair" } else { "primTriple" };
            return Ok(self.expr(ExprKind::Library(function.into()), first));
        }
        let is_negation = self.word() == "-" && self.text_at(self.at + 1) != ")";
        if !is_negation && let Some((operator, length)) = self.operator() {
            self.at += length;
            if self.eat(")") {
                return Ok(operator);
            }
            let right = self.operators()?;
            self.expect(")")?;
            return Ok(call("flip", vec![operator, right], self.range_from(first)));
        }
        let mut items = vec![self.expression()?];
        if let Some((operator, length)) = self.operator() {
            self.at += length;
            self.expect(")")?;
            return Ok(apply(operator, items, self.range_from(first)));
        }
        while self.eat(",") {
            items.push(self.expression()?);
        }
        self.expect(")")?;
        Ok(if items.len() == 1 {
            items.remove(0)
        } else {
            self.expr(ExprKind::Tuple(items), first)
        })
    }

    /// Parses what follows `[`: a list, a range or a comprehension.
    fn bracketed(&mut self, first: usize) -> ParseResult<ExprKind> {
        let mut items = Vec::new();
        if self.eat("]") {
            return Ok(ExprKind::List(items));
        }
        items.push(self.expression()?);
        if self.eat("|") {
            return self.nested(|parser| parser.comprehension(items, first));
        }
        while self.eat(",") {
            items.push(self.expression()?);
        }
        if items.len() > 2 || !self.eat("..") {
            self.expect("]")?;
            return Ok(ExprKind::List(items));
        }
        let mut function = String::from(if items.len() == 1 { "enumFrom" } else { "enumFromThen" });
        if self.word() != "]" {
            items.push(self.expression()?);
            function.push_str("To");
        }
        self.expect("]")?;
        Ok(call(&function, items, self.range_from(first)).kind)
    }

    fn comprehension(&mut self, item: Vec<Expr>, first: usize) -> ParseResult<ExprKind> {
        let mut statements = vec![self.statement()?];
        while self.eat(",") {
            self.deepen()?;
            statements.push(self.statement()?);
        }
        self.expect("]")?;
        Ok(desugar::comprehension(item, statements, &self.range_from(first)))
    }
}
