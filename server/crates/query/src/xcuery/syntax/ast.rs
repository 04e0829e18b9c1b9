//! As much of a Curry module as queries need. Patterns are expressions, as functional ones must be.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::Value;

#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    /// Without any parentheses around it.
    pub(crate) range: Range<usize>,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    /// A variable, a function or an operator.
    Name(SmolStr),
    /// A library function that no definition can hide, as syntactic sugar needs.
    Library(SmolStr),
    Constructor(SmolStr),
    Literal(Value),
    Wildcard,
    As(Box<Expr>, Box<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Lambda(Arc<Function>),
    Let(Arc<Bindings>, Box<Expr>),
    If(Box<[Expr; 3]>),
    Case(Box<Expr>, Arc<Function>),
    /// An integrated block, with its translation once that is needed.
    Block(OnceLock<Box<Expr>>),
    /// What is outside the subset, named for the user, and the expressions inside it.
    Outside(SmolStr, Vec<Expr>),
}

/// A function rule, a lambda or an alternative of a `case`.
#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) head: Range<usize>,
    pub(crate) range: Range<usize>,
    pub(crate) parameters: Vec<Expr>,
    pub(crate) branches: Vec<Branch>,
    pub(crate) locals: Arc<Bindings>,
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub(crate) guard: Option<Expr>,
    pub(crate) body: Expr,
}

#[derive(Debug, Default)]
pub(crate) struct Function {
    pub(crate) name: SmolStr,
    pub(crate) rules: Vec<Arc<Rule>>,
    /// Only the first rule that applies counts, as in `case`. Else all do.
    pub(crate) is_rigid: bool,
    /// Whether two rules may match the same arguments, once that is needed.
    pub(crate) overlaps: OnceLock<bool>,
    /// Why it cannot be called, such as a rule that is unfinished.
    pub(crate) obstacle: Option<&'static str>,
    pub(crate) signature: Option<Signature>,
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub(crate) range: Range<usize>,
    pub(crate) result: Type,
    pub(crate) is_function: bool,
}

/// As much of a type as tells an empty string from an empty list.
#[derive(Clone, Debug)]
pub(crate) enum Type {
    String,
    List(Box<Type>),
    Tuple(Vec<Type>),
    Other,
}

/// The declarations of a module, a `where` or a `let`.
#[derive(Debug, Default)]
pub(crate) struct Bindings {
    pub(crate) functions: Vec<Function>,
    pub(crate) by_name: FxHashMap<SmolStr, usize>,
    /// Each pattern with a rule of no parameters for its value.
    pub(crate) patterns: Vec<(Expr, Arc<Rule>)>,
    pub(crate) free: Vec<SmolStr>,
}

/// What a `data` declaration says of a constructor.
#[derive(Debug)]
pub(crate) struct Constructor {
    pub(crate) index: usize,
    pub(crate) is_record: bool,
    pub(crate) derives: Arc<[SmolStr]>,
}

impl Expr {
    pub(crate) fn outside(what: &str, inner: Vec<Expr>, range: Range<usize>) -> Expr {
        Expr { kind: ExprKind::Outside(what.into(), inner), range }
    }

    /// The function and the arguments; a name alone has none.
    pub(crate) fn spine(&self) -> (&Expr, &[Expr]) {
        match &self.kind {
            ExprKind::Apply(function, arguments) => (function, arguments),
            _ => (self, &[]),
        }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Name(name) | ExprKind::Library(name) | ExprKind::Constructor(name) => {
                Some(name)
            }
            _ => None,
        }
    }

    /// The expressions directly inside this one that are in its scope.
    pub(crate) fn operands(&self) -> impl Iterator<Item = &Expr> {
        let (first, second, others): (Option<&Expr>, Option<&Expr>, &[Expr]) = match &self.kind {
            ExprKind::As(name, pattern) => (Some(name), Some(pattern), &[]),
            ExprKind::Apply(function, arguments) => (Some(function), None, arguments),
            ExprKind::List(items) | ExprKind::Tuple(items) | ExprKind::Outside(_, items) => {
                (None, None, items)
            }
            ExprKind::If(parts) => (None, None, &parts[..]),
            ExprKind::Case(subject, _) => (Some(subject), None, &[]),
            _ => (None, None, &[]),
        };
        first.into_iter().chain(second).chain(others)
    }

    /// Each occurrence of a variable in this pattern.
    pub(crate) fn variables<'e>(&'e self, found: &mut impl FnMut(&'e SmolStr, &'e Expr)) {
        match &self.kind {
            ExprKind::Name(name) => found(name, self),
            ExprKind::Apply(_, arguments) => arguments.iter().for_each(|it| it.variables(found)),
            _ => self.operands().for_each(|operand| operand.variables(found)),
        }
    }

    fn binds(&self, wanted: &str) -> bool {
        let mut binds = false;
        self.variables(&mut |name, _| binds |= name == wanted);
        binds
    }
}

impl Function {
    pub(crate) fn arity(&self) -> usize {
        self.rules.first().map_or(0, |rule| rule.parameters.len())
    }
}

impl Bindings {
    pub(crate) fn pattern_binding(&self, name: &str) -> Option<&(Expr, Arc<Rule>)> {
        self.patterns.iter().find(|(pattern, _)| pattern.binds(name))
    }

    pub(crate) fn function(&self, name: &str) -> Option<&Function> {
        self.by_name.get(name).map(|&index| &self.functions[index])
    }
}

/// A construct that brings names into scope.
#[derive(Clone, Debug)]
pub(crate) enum Scope {
    Parameters(Arc<Rule>),
    Locals(Arc<Bindings>),
}

impl Scope {
    pub(crate) fn binds(&self, name: &str) -> bool {
        match self {
            Scope::Parameters(rule) => rule.parameters.iter().any(|pattern| pattern.binds(name)),
            Scope::Locals(locals) => {
                locals.by_name.contains_key(name)
                    || locals.free.iter().any(|free| free == name)
                    || locals.pattern_binding(name).is_some()
            }
        }
    }
}

/// What a [`Walk`] comes across.
pub(crate) enum Visit<'a> {
    /// A rule of a named function, with its index among that function's rules.
    Rule(&'a Function, usize),
    Expr(&'a Expr),
}

/// Visits rules and expressions, outer ones first, each with the scopes around it.
pub(crate) struct Walk<F> {
    scopes: Vec<Scope>,
    visit: F,
}

impl<'a, F: FnMut(Visit<'a>, &[Scope])> Walk<F> {
    pub(crate) fn new(visit: F) -> Self {
        Walk { scopes: Vec::new(), visit }
    }

    pub(crate) fn bindings(&mut self, bindings: &'a Bindings) {
        for function in &bindings.functions {
            for (index, rule) in function.rules.iter().enumerate() {
                (self.visit)(Visit::Rule(function, index), &self.scopes);
                self.rule(rule);
            }
        }
        bindings.patterns.iter().for_each(|(_, rule)| self.rule(rule));
    }

    pub(crate) fn rule(&mut self, rule: &'a Arc<Rule>) {
        self.scopes.extend([Scope::Parameters(rule.clone()), Scope::Locals(rule.locals.clone())]);
        for branch in &rule.branches {
            branch.guard.iter().chain([&branch.body]).for_each(|expr| self.expr(expr));
        }
        self.bindings(&rule.locals);
        self.scopes.truncate(self.scopes.len() - 2);
    }

    fn expr(&mut self, expr: &'a Expr) {
        (self.visit)(Visit::Expr(expr), &self.scopes);
        expr.operands().for_each(|operand| self.expr(operand));
        match &expr.kind {
            ExprKind::Lambda(function) | ExprKind::Case(_, function) => {
                function.rules.iter().for_each(|rule| self.rule(rule));
            }
            ExprKind::Let(locals, body) => {
                self.scopes.push(Scope::Locals(locals.clone()));
                self.bindings(locals);
                self.expr(body);
                self.scopes.pop();
            }
            _ => {}
        }
    }
}
