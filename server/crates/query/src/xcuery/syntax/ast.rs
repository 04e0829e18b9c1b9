//! The parts of a Curry module that queries need. Functional patterns contain calls, so patterns
//! and expressions share one type.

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
    /// A library function that no definition can shadow, for desugaring and qualified names.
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
    /// An integrated block, and its cached translation.
    Block(OnceLock<Box<Expr>>),
    /// A construct that cannot be evaluated, and the expressions inside it.
    Unsupported(Unsupported, Vec<Expr>),
}

/// A construct that previews cannot evaluate. It prints as a noun phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unsupported {
    #[error("a `do` block")]
    DoBlock,
    #[error("a record")]
    Record,
    #[error("a lazy pattern")]
    LazyPattern,
    #[error("a block that is not `xml` or `html`")]
    ForeignBlock,
    #[error(transparent)]
    Unparsed(ParseError),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ParseError {
    #[error("incomplete or unsupported syntax")]
    Syntax,
    #[error("code that is nested more than {0} levels deep (`limits.nesting`)")]
    TooDeep(usize),
}

/// Why a function cannot be called. It prints as the predicate of a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Obstacle {
    #[error("has no rule")]
    NoRule,
    #[error("has no alternatives")]
    NoAlternatives,
    #[error("has an incomplete rule")]
    IncompleteRule,
    #[error("has rules with different numbers of arguments")]
    ArityMismatch,
    #[error("is external")]
    External,
    #[error("is a class method")]
    ClassMethod,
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
    /// Only the first rule that applies counts, as in `case`. Otherwise all do.
    pub(crate) is_rigid: bool,
    /// Whether two rules may match the same arguments. It is computed on the first call.
    pub(crate) overlaps: OnceLock<bool>,
    pub(crate) obstacle: Option<Obstacle>,
    pub(crate) signature: Option<Signature>,
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub(crate) range: Range<usize>,
    pub(crate) result: Type,
    pub(crate) is_function: bool,
}

/// Just enough of a type to distinguish an empty string from an empty list.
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
    /// Pattern bindings: each pattern, and a rule without parameters for its value.
    pub(crate) patterns: Vec<(Expr, Arc<Rule>)>,
    pub(crate) free: Vec<SmolStr>,
}

/// A constructor of a `data` declaration.
#[derive(Debug)]
pub(crate) struct Constructor {
    /// Its position among the constructors of its type.
    pub(crate) index: usize,
    pub(crate) is_record: bool,
    pub(crate) derives: Arc<[SmolStr]>,
}

impl Expr {
    pub(crate) fn unsupported(what: Unsupported, inner: Vec<Expr>, range: Range<usize>) -> Expr {
        Expr { kind: ExprKind::Unsupported(what, inner), range }
    }

    /// Returns the function and the arguments of a call. Any other expression has no arguments.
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

    /// Returns the direct subexpressions, except those in a scope of their own.
    pub(crate) fn operands(&self) -> impl Iterator<Item = &Expr> {
        let (first, second, others): (Option<&Expr>, Option<&Expr>, &[Expr]) = match &self.kind {
            ExprKind::As(name, pattern) => (Some(name), Some(pattern), &[]),
            ExprKind::Apply(function, arguments) => (Some(function), None, arguments),
            ExprKind::List(items) | ExprKind::Tuple(items) | ExprKind::Unsupported(_, items) => {
                (None, None, items)
            }
            ExprKind::If(parts) => (None, None, &parts[..]),
            ExprKind::Case(subject, _) => (Some(subject), None, &[]),
            _ => (None, None, &[]),
        };
        first.into_iter().chain(second).chain(others)
    }

    /// Calls `found` for each occurrence of a variable in this pattern.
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
