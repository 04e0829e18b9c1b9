//! Parses declarations: rules, signatures, data types, classes.

use std::ops::Range;
use std::sync::Arc;

use smol_str::SmolStr;

use super::lexer::TokenKind;
use super::parser::END_OF_ITEM;
use super::{
    Bindings, Branch, Constructor, Expr, ExprKind, Function, Obstacle, ParseError, ParseResult,
    Parser, Rule, Signature, Type, is_keyword,
};

impl Bindings {
    fn entry(&mut self, name: &str) -> &mut Function {
        let index = *self.by_name.entry(name.into()).or_insert(self.functions.len());
        if index == self.functions.len() {
            self.functions.push(Function { name: name.into(), ..Function::default() });
        }
        &mut self.functions[index]
    }
}

impl Parser<'_> {
    pub(super) fn module(&mut self) -> Bindings {
        if self.word() == "module" {
            let header_end = (0..self.tokens.len()).find(|&index| self.text_at(index) == "where");
            self.at = header_end.map_or(1, |index| index + 1);
        }
        let mut top = Bindings::default();
        // Each iteration resumes after a token that broke the layout.
        while self.at < self.tokens.len() {
            let before = self.at;
            let _ = self.block(|parser| {
                parser.declaration(&mut top);
                parser.skip_to(";");
                Ok(())
            });
            self.at = self.at.max(before + 1);
        }
        top
    }

    pub(super) fn local_bindings(&mut self) -> ParseResult<Arc<Bindings>> {
        let mut locals = Bindings::default();
        self.block(|parser| {
            parser.declaration(&mut locals);
            Ok(())
        })?;
        Ok(Arc::new(locals))
    }

    fn declaration(&mut self, bindings: &mut Bindings) {
        let first = self.at;
        match self.word() {
            "data" | "newtype" => self.data_type(),
            "class" | "instance" => self.methods(bindings),
            "import" | "type" | "infix" | "infixl" | "infixr" | "default" | "external" => {}
            _ => {
                if self.declared_names(bindings).is_ok() {
                    return;
                }
                self.at = first;
                if self.equation(bindings).is_ok() {
                    return;
                }
                if self.tokens.get(first).is_some_and(|token| token.kind == TokenKind::Lower) {
                    bindings.entry(self.text_at(first)).obstacle = Some(Obstacle::IncompleteRule);
                }
            }
        }
        self.skip_to(END_OF_ITEM);
    }

    /// Parses `a, b :: type`, `a, b free` or `a external`.
    fn declared_names(&mut self, bindings: &mut Bindings) -> ParseResult<()> {
        let first = self.at;
        let mut names = Vec::new();
        loop {
            let is_operator = self.eat("(");
            let kind = if is_operator { TokenKind::Symbol } else { TokenKind::Lower };
            if self.peek().is_none_or(|token| token.kind != kind) {
                return Err(ParseError::Syntax);
            }
            names.push(self.word());
            self.at += 1;
            if is_operator {
                self.expect(")")?;
            }
            if !self.eat(",") {
                break;
            }
        }
        if self.eat("free") {
            bindings.free.extend(names.into_iter().map(SmolStr::from));
        } else if self.eat("external") {
            for name in names {
                bindings.entry(name).obstacle = Some(Obstacle::External);
            }
        } else {
            self.expect("::")?;
            let result = self.result_type()?;
            let is_function = (first..self.at).any(|at| self.text_at(at) == "->");
            let signature = Signature { range: self.range_from(first), result, is_function };
            for name in names {
                bindings.entry(name).signature = Some(signature.clone());
            }
        }
        Ok(())
    }

    /// Parses a type, and returns what follows its last arrow.
    pub(super) fn result_type(&mut self) -> ParseResult<Type> {
        self.nested(|parser| {
            let mut result = None;
            while let Some(token) = parser.peek() {
                let word = parser.word();
                let is_name =
                    matches!(token.kind, TokenKind::Lower | TokenKind::Upper) && !is_keyword(word);
                if matches!(word, "->" | "=>" | ".") {
                    parser.at += 1;
                    result = None;
                } else if is_name || matches!(word, "(" | "[") {
                    let atom = parser.type_atom()?;
                    let is_application = result.is_some();
                    result = Some(if is_application { Type::Other } else { atom });
                } else {
                    break;
                }
            }
            Ok(result.unwrap_or(Type::Other))
        })
    }

    fn type_atom(&mut self) -> ParseResult<Type> {
        let word = self.word();
        self.at += 1;
        match word {
            "String" => Ok(Type::String),
            "[" if self.word() == "Char" && self.text_at(self.at + 1) == "]" => {
                self.at += 2;
                Ok(Type::String)
            }
            "[" => {
                let item = self.result_type()?;
                self.expect("]")?;
                Ok(Type::List(Box::new(item)))
            }
            "(" => {
                let mut fields = vec![self.result_type()?];
                while self.eat(",") {
                    fields.push(self.result_type()?);
                }
                self.expect(")")?;
                Ok(if fields.len() == 1 { fields.remove(0) } else { Type::Tuple(fields) })
            }
            _ => Ok(Type::Other),
        }
    }

    fn equation(&mut self, bindings: &mut Bindings) -> ParseResult<()> {
        let first = self.at;
        let left = self.operators()?;
        if !matches!(self.word(), "=" | "|") {
            return Err(ParseError::Syntax);
        }
        let (head, parameters) = match left.kind {
            ExprKind::Name(_) => (left, Vec::new()),
            ExprKind::Apply(head, parameters) if matches!(head.kind, ExprKind::Name(_)) => {
                (*head, parameters)
            }
            _ => {
                let rule = self.right_side(first, left.range.clone(), Vec::new(), "=");
                bindings.patterns.push((left, rule));
                return Ok(());
            }
        };
        let rule = self.right_side(first, head.range.clone(), parameters, "=");
        let function = bindings.entry(head.name().unwrap_or_default());
        if !function.rules.is_empty() && function.arity() != rule.parameters.len() {
            function.obstacle = Some(Obstacle::ArityMismatch);
        }
        function.rules.push(rule);
        Ok(())
    }

    /// Parses guards, bodies and `where`. `separator` is `=`, or `->` in a `case`. It never fails,
    /// so that a rule that is still being typed keeps its left side.
    pub(super) fn right_side(
        &mut self,
        first: usize,
        head: Range<usize>,
        parameters: Vec<Expr>,
        separator: &str,
    ) -> Arc<Rule> {
        let start = self.at;
        let mut branches = Vec::new();
        if let Err(error) = self.branches(&mut branches, separator) {
            self.skip_to("where");
            let guard =
                if self.text_at(start) == "|" { Some(self.error_expr(error, start)) } else { None };
            branches.push(Branch { guard, body: self.error_expr(error, start) });
        }
        let locals = if self.eat("where") { self.local_bindings() } else { Ok(Arc::default()) };
        let locals = locals.unwrap_or_else(|error| {
            self.skip_to(END_OF_ITEM);
            for branch in &mut branches {
                branch.body = self.error_expr(error, start);
            }
            Arc::default()
        });
        Arc::new(Rule { head, range: self.range_from(first), parameters, branches, locals })
    }

    fn branches(&mut self, branches: &mut Vec<Branch>, separator: &str) -> ParseResult<()> {
        loop {
            let guard = if self.eat("|") { Some(self.expression()?) } else { None };
            self.expect(separator)?;
            let start = self.at;
            let body = self.expression().and_then(|body| match self.word() {
                END_OF_ITEM | "|" | "where" | "in" | ";" | ")" | "]" | "}" | "," | "then"
                | "else" | "of" => Ok(body),
                _ => Err(ParseError::Syntax),
            });
            let body = body.unwrap_or_else(|error| {
                self.skip_to("where");
                self.error_expr(error, start)
            });
            let is_last = guard.is_none() || self.word() != "|";
            branches.push(Branch { guard, body });
            if is_last {
                return Ok(());
            }
        }
    }

    fn data_type(&mut self) {
        self.skip_to("=");
        let start = self.at;
        self.skip_to("deriving");
        let end = self.at;
        self.skip_to(END_OF_ITEM);
        let derives: Arc<[SmolStr]> = (end..self.at).map(|at| self.text_at(at).into()).collect();
        let separators = (start..end).filter(|&at| matches!(self.text_at(at), "=" | "|"));
        for (index, separator) in separators.collect::<Vec<_>>().into_iter().enumerate() {
            let is_record = self.text_at(separator + 2) == "{";
            let constructor = Constructor { index, is_record, derives: derives.clone() };
            self.constructors.insert(self.text_at(separator + 1).into(), constructor);
        }
    }

    /// Parses a class or an instance. Its rules may be queries, but they cannot be called, because
    /// choosing an instance needs types.
    fn methods(&mut self, bindings: &mut Bindings) {
        let is_class = self.word() == "class";
        self.skip_to("where");
        let mut methods = Bindings::default();
        if self.eat("where") {
            let _ = self.block(|parser| {
                parser.declaration(&mut methods);
                Ok(())
            });
        }
        for method in methods.functions {
            let method = Function { obstacle: Some(Obstacle::ClassMethod), ..method };
            if is_class {
                bindings.by_name.insert(method.name.clone(), bindings.functions.len());
            }
            bindings.functions.push(method);
        }
    }
}
