//! Expressions and patterns. Sugar is replaced by calls of library functions.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::header::Associativity;
use super::lexer::{Kind, Token};
use super::{
    Bindings, Branch, Expr, ExprKind, Function, Parse, Parser, Rule, Unreadable, is_keyword,
};
use crate::Value;

enum Statement {
    Bind(Expr, Expr),
    Let(Arc<Bindings>),
    Plain(Expr),
}

fn apply(function: Expr, mut arguments: Vec<Expr>, range: Range<usize>) -> Expr {
    let kind = match function.kind {
        ExprKind::Apply(inner, mut earlier) => {
            earlier.append(&mut arguments);
            ExprKind::Apply(inner, earlier)
        }
        _ => ExprKind::Apply(Box::new(function), arguments),
    };
    Expr { kind, range }
}

fn call(library_function: &str, arguments: Vec<Expr>, range: Range<usize>) -> Expr {
    let function = Expr { kind: ExprKind::Library(library_function.into()), range: range.clone() };
    apply(function, arguments, range)
}

/// A function that takes the first alternative that matches.
fn lambda(alternatives: Vec<(Vec<Expr>, Expr)>, range: Range<usize>) -> Expr {
    let rules = alternatives.into_iter().map(|(parameters, body)| {
        let branches = vec![Branch { guard: None, body }];
        let (head, range) = (range.clone(), range.clone());
        Arc::new(Rule { head, range, parameters, branches, locals: Arc::default() })
    });
    let function = Function { rules: rules.collect(), is_rigid: true, ..Function::default() };
    Expr { kind: ExprKind::Lambda(Arc::new(function)), range }
}

impl Parser<'_> {
    fn expr(&self, kind: ExprKind, first: usize) -> Expr {
        Expr { kind, range: self.range_from(first) }
    }

    pub(super) fn expression(&mut self) -> Parse<Expr> {
        let expr = self.operators()?;
        if self.eat("::") {
            self.result_type()?;
        }
        Ok(expr)
    }

    pub(super) fn operators(&mut self) -> Parse<Expr> {
        self.operators_from(0)
    }

    fn operators_from(&mut self, least_precedence: u8) -> Parse<Expr> {
        self.nested(|parser| {
            let first = parser.at;
            let mut left =
                if parser.eat("-") { parser.negation(first)? } else { parser.operand()? };
            while let Some((operator, length)) = parser.operator() {
                let name = operator.name().unwrap_or_default();
                let (precedence, associativity) = parser.header.fixity(name);
                let ends_section = parser.text_at(parser.at + length) == ")";
                if precedence < least_precedence || ends_section {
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

    fn negation(&mut self, first: usize) -> Parse<Expr> {
        let operand = self.operators_from(7)?;
        let literal = match operand.kind {
            ExprKind::Literal(Value::Int(number)) => Value::Int(-number),
            ExprKind::Literal(Value::Float(number)) => Value::Float(-number),
            _ => return Ok(call("negate", vec![operand], self.range_from(first))),
        };
        Ok(self.expr(ExprKind::Literal(literal), first))
    }

    /// The operator that comes next, and how many tokens it has.
    fn operator(&self) -> Option<(Expr, usize)> {
        let token = self.peek()?;
        match self.word() {
            "=" | "|" | "->" | "<-" | "::" | ".." | "\\" | "@" | "~" | "=>" => None,
            "`" if self.text_at(self.at + 2) == "`" => {
                Some((self.name(&self.tokens[self.at + 1]), 3))
            }
            _ => (token.kind == Kind::Symbol).then(|| (self.name(token), 1)),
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
            _ if token.kind == Kind::Upper || name.starts_with(':') => {
                ExprKind::Constructor(name.into())
            }
            Some(_) => ExprKind::Library(name.into()),
            None if name == "_" => ExprKind::Wildcard,
            None => ExprKind::Name(name.into()),
        };
        Expr { kind, range: token.range.clone() }
    }

    fn operand(&mut self) -> Parse<Expr> {
        let first = self.at;
        let keyword = self.word();
        if !matches!(keyword, "\\" | "let" | "if" | "case" | "fcase" | "do") {
            let function = self.atom()?;
            let arguments = self.atoms()?;
            return Ok(match arguments.is_empty() {
                true => function,
                false => apply(function, arguments, self.range_from(first)),
            });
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
                self.continuation("in")?;
                ExprKind::Let(locals, Box::new(self.expression()?))
            }
            "if" => {
                let condition = self.expression()?;
                self.continuation("then")?;
                let consequence = self.expression()?;
                self.continuation("else")?;
                ExprKind::If(Box::new([condition, consequence, self.expression()?]))
            }
            "do" => self.do_block(first)?,
            _ => self.case(keyword == "case")?,
        };
        Ok(self.expr(kind, first))
    }

    /// Expects a keyword that may stand in the column of the statement that it continues.
    fn continuation(&mut self, keyword: &str) -> Parse<()> {
        let is_next = self.text_at(self.at) == keyword;
        self.at += usize::from(is_next);
        if is_next { Ok(()) } else { Err(Unreadable::Syntax) }
    }

    fn case(&mut self, is_rigid: bool) -> Parse<ExprKind> {
        let subject = self.expression()?;
        self.expect("of")?;
        let mut rules = Vec::new();
        self.block(|parser| {
            let first = parser.at;
            let pattern = parser.operators()?;
            rules.push(parser.right_side(first, pattern.range.clone(), vec![pattern], "->"));
            Ok(())
        })?;
        let obstacle = rules.is_empty().then_some("has no alternative yet");
        let function =
            Function { name: "case".into(), rules, is_rigid, obstacle, ..Function::default() };
        Ok(ExprKind::Case(Box::new(subject), Arc::new(function)))
    }

    /// A `do` block is never run, but the rules and blocks in it need their scopes.
    fn do_block(&mut self, first: usize) -> Parse<ExprKind> {
        let mut statements = Vec::new();
        self.block(|parser| {
            match parser.statement() {
                Ok(statement) => statements.push(statement),
                Err(_) => parser.skip_to(""),
            }
            Ok(())
        })?;
        let end = self.range_from(first).end;
        let mut later: Vec<Expr> = Vec::new();
        for statement in statements.into_iter().rev() {
            let mut rest = |start: usize| Expr::outside("", std::mem::take(&mut later), start..end);
            let exprs = match statement {
                Statement::Plain(expr) => vec![expr],
                Statement::Bind(pattern, source) => {
                    let (rest, range) = (rest(source.range.end), source.range.end..end);
                    vec![source, lambda(vec![(vec![pattern], rest)], range)]
                }
                Statement::Let(locals) => {
                    let rules = locals.functions.iter().flat_map(|function| &function.rules);
                    let start = rules.map(|rule| rule.range.start).min().unwrap_or(end);
                    let kind = ExprKind::Let(locals, Box::new(rest(start)));
                    vec![Expr { kind, range: start..end }]
                }
            };
            later.extend(exprs);
        }
        Ok(ExprKind::Outside("a `do` block".into(), later))
    }

    /// What follows a binding lies inside it, so the caller must restore `depth`.
    fn statement(&mut self) -> Parse<Statement> {
        let first = self.at;
        if self.eat("let") {
            let locals = self.local_bindings()?;
            self.deepen()?;
            if self.continuation("in").is_err() {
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

    fn atoms(&mut self) -> Parse<Vec<Expr>> {
        let mut atoms = Vec::new();
        while self.peek().is_some_and(|token| match token.kind {
            Kind::Lower => !is_keyword(self.word()),
            Kind::Symbol | Kind::Punctuation => matches!(self.word(), "(" | "[" | "~"),
            _ => true,
        }) {
            atoms.push(self.atom()?);
        }
        Ok(atoms)
    }

    fn atom(&mut self) -> Parse<Expr> {
        let first = self.at;
        let (token, word) = (self.peek().ok_or(Unreadable::Syntax)?, self.word());
        let is_punctuation = matches!(token.kind, Kind::Symbol | Kind::Punctuation);
        if is_keyword(word) || is_punctuation && !matches!(word, "(" | "[" | "~") {
            return Err(Unreadable::Syntax);
        }
        self.at += 1;
        let kind = match &token.kind {
            Kind::Int(number) => ExprKind::Literal(Value::Int(*number)),
            Kind::Float(number) => ExprKind::Literal(Value::Float(*number)),
            Kind::Char(char) => ExprKind::Literal(Value::Char(*char)),
            Kind::String(text) => ExprKind::Literal(Value::Text(text.clone())),
            Kind::Block => ExprKind::Block(OnceLock::new()),
            Kind::Invalid => return Err(Unreadable::Syntax),
            Kind::Lower if self.eat("@") => {
                ExprKind::As(Box::new(self.name(token)), Box::new(self.nested(Self::atom)?))
            }
            Kind::Lower | Kind::Upper => self.name(token).kind,
            Kind::Symbol => {
                ExprKind::Outside("a lazy pattern".into(), vec![self.nested(Self::atom)?])
            }
            Kind::Punctuation if word == "[" => self.bracketed(first)?,
            Kind::Punctuation => {
                return self.parenthesized(first).and_then(|expr| self.record(expr, first));
            }
        };
        self.record(self.expr(kind, first), first)
    }

    fn record(&mut self, expr: Expr, first: usize) -> Parse<Expr> {
        let mut inner = vec![expr];
        let mut is_record = false;
        while self.eat("{") {
            is_record = true;
            while !self.eat("}") {
                self.atom()?;
                self.expect("=")?;
                inner.push(self.expression()?);
                self.eat(",");
            }
        }
        Ok(if is_record {
            Expr::outside("a record", inner, self.range_from(first))
        } else {
            inner.remove(0)
        })
    }

    fn parenthesized(&mut self, first: usize) -> Parse<Expr> {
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
        if let Some((operator, length)) = self.operator().filter(|_| !is_negation) {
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

    fn bracketed(&mut self, first: usize) -> Parse<ExprKind> {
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
        let mut function = ["enumFrom", "enumFromThen"][items.len() - 1].to_owned();
        if self.word() != "]" {
            items.push(self.expression()?);
            function.push_str("To");
        }
        self.expect("]")?;
        Ok(call(&function, items, self.range_from(first)).kind)
    }

    fn comprehension(&mut self, item: Vec<Expr>, first: usize) -> Parse<ExprKind> {
        let mut statements = vec![self.statement()?];
        while self.eat(",") {
            self.deepen()?;
            statements.push(self.statement()?);
        }
        self.expect("]")?;
        let expr = |kind| self.expr(kind, first);
        let none = || expr(ExprKind::List(Vec::new()));
        let add = |inner: Expr, statement| match statement {
            Statement::Plain(condition) => expr(ExprKind::If(Box::new([condition, inner, none()]))),
            Statement::Let(locals) => expr(ExprKind::Let(locals, Box::new(inner))),
            Statement::Bind(pattern, source) => {
                let range = inner.range.clone();
                let alternatives =
                    vec![(vec![pattern], inner), (vec![expr(ExprKind::Wildcard)], none())];
                call("concatMap", vec![lambda(alternatives, range.clone()), source], range)
            }
        };
        let innermost = expr(ExprKind::List(item));
        Ok(statements.into_iter().rev().fold(innermost, add).kind)
    }
}
