//! Declarations: rules, signatures, data types, classes.

use std::sync::Arc;

use smol_str::SmolStr;

use super::lexer::Kind;
use super::{
    Bindings, Branch, Constructor, Expr, ExprKind, Function, Parse, Parser, Rule, Signature, Type,
    Unreadable,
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
        // Each turn starts anew after something that broke the layout.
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

    pub(super) fn local_bindings(&mut self) -> Parse<Arc<Bindings>> {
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
                if self.tokens.get(first).is_some_and(|token| token.kind == Kind::Lower) {
                    bindings.entry(self.text_at(first)).obstacle = Some("has an unfinished rule");
                }
            }
        }
        self.skip_to("");
    }

    /// Reads `a, b :: type`, `a, b free` or `a external`.
    fn declared_names(&mut self, bindings: &mut Bindings) -> Parse<()> {
        let first = self.at;
        let mut names = Vec::new();
        loop {
            let is_operator = self.eat("(");
            let kind = if is_operator { Kind::Symbol } else { Kind::Lower };
            self.peek().filter(|token| token.kind == kind).ok_or(Unreadable::Syntax)?;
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
            names.into_iter().for_each(|name| bindings.entry(name).obstacle = Some("is external"));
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

    /// Reads a type, and gives what follows its last arrow.
    pub(super) fn result_type(&mut self) -> Parse<Type> {
        self.nested(|parser| {
            let mut result = None;
            while let Some(token) = parser.peek() {
                let word = parser.word();
                let is_type =
                    matches!(token.kind, Kind::Lower | Kind::Upper) && !super::is_keyword(word);
                if !is_type && !matches!(word, "(" | "[" | "->" | "=>" | ".") {
                    break;
                }
                parser.at += 1;
                let part = match word {
                    "->" | "=>" | "." => {
                        result = None;
                        continue;
                    }
                    "String" => Type::String,
                    "[" if parser.word() == "Char" && parser.text_at(parser.at + 1) == "]" => {
                        parser.at += 2;
                        Type::String
                    }
                    "[" => {
                        let item = parser.result_type()?;
                        parser.expect("]")?;
                        Type::List(Box::new(item))
                    }
                    "(" => {
                        let mut fields = vec![parser.result_type()?];
                        while parser.eat(",") {
                            fields.push(parser.result_type()?);
                        }
                        parser.expect(")")?;
                        if fields.len() == 1 { fields.remove(0) } else { Type::Tuple(fields) }
                    }
                    _ => Type::Other,
                };
                result = Some(if result.is_some() { Type::Other } else { part });
            }
            Ok(result.unwrap_or(Type::Other))
        })
    }

    fn equation(&mut self, bindings: &mut Bindings) -> Parse<()> {
        let first = self.at;
        let left = self.operators()?;
        if !matches!(self.word(), "=" | "|") {
            return Err(Unreadable::Syntax);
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
            function.obstacle = Some("has rules with different numbers of arguments");
        }
        function.rules.push(rule);
        Ok(())
    }

    /// Reads guards, bodies and `where`. A rule that is still being typed keeps its left side.
    pub(super) fn right_side(
        &mut self,
        first: usize,
        head: std::ops::Range<usize>,
        parameters: Vec<Expr>,
        sign: &str,
    ) -> Arc<Rule> {
        let start = self.at;
        let mut branches = Vec::new();
        if let Err(why) = self.branches(&mut branches, sign) {
            self.skip_to("where");
            let guard = (self.text_at(start) == "|").then(|| self.unreadable(why, start));
            branches.push(Branch { guard, body: self.unreadable(why, start) });
        }
        let locals = if self.eat("where") { self.local_bindings() } else { Ok(Arc::default()) };
        let locals = locals.unwrap_or_else(|why| {
            self.skip_to("");
            branches.iter_mut().for_each(|branch| branch.body = self.unreadable(why, start));
            Arc::default()
        });
        Arc::new(Rule { head, range: self.range_from(first), parameters, branches, locals })
    }

    fn branches(&mut self, branches: &mut Vec<Branch>, sign: &str) -> Parse<()> {
        loop {
            let guard = if self.eat("|") { Some(self.expression()?) } else { None };
            self.expect(sign)?;
            let start = self.at;
            let body = self.expression().and_then(|body| match self.word() {
                "" | "|" | "where" | "in" | ";" | ")" | "]" | "}" | "," | "then" | "else"
                | "of" => Ok(body),
                _ => Err(Unreadable::Syntax),
            });
            let body = body.unwrap_or_else(|why| {
                self.skip_to("where");
                self.unreadable(why, start)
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
        self.skip_to("");
        let derives: Arc<[SmolStr]> = (end..self.at).map(|at| self.text_at(at).into()).collect();
        let marks = (start..end).filter(|&at| matches!(self.text_at(at), "=" | "|"));
        for (index, mark) in marks.collect::<Vec<_>>().into_iter().enumerate() {
            let is_record = self.text_at(mark + 2) == "{";
            let constructor = Constructor { index, is_record, derives: derives.clone() };
            self.constructors.insert(self.text_at(mark + 1).into(), constructor);
        }
    }

    /// A method's rules may be queries, but which instance a call means depends on types.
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
            let method = Function { obstacle: Some("is a class method"), ..method };
            if is_class {
                bindings.by_name.insert(method.name.clone(), bindings.functions.len());
            }
            bindings.functions.push(method);
        }
    }
}
