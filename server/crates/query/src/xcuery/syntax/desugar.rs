//! Builds calls and lambdas, and reduces `do` blocks and comprehensions to them.

use std::ops::Range;
use std::sync::Arc;

use super::{Bindings, Branch, Expr, ExprKind, Function, Rule, Unsupported};

/// A statement of a `do` block or a comprehension.
pub(super) enum Statement {
    Bind(Expr, Expr),
    Let(Arc<Bindings>),
    Plain(Expr),
}

pub(super) fn apply(function: Expr, mut arguments: Vec<Expr>, range: Range<usize>) -> Expr {
    let kind = match function.kind {
        ExprKind::Apply(inner, mut earlier) => {
            earlier.append(&mut arguments);
            ExprKind::Apply(inner, earlier)
        }
        _ => ExprKind::Apply(Box::new(function), arguments),
    };
    Expr { kind, range }
}

pub(super) fn call(library_function: &str, arguments: Vec<Expr>, range: Range<usize>) -> Expr {
    let function = Expr { kind: ExprKind::Library(library_function.into()), range: range.clone() };
    apply(function, arguments, range)
}

/// Returns a function that takes the first alternative that matches.
pub(super) fn lambda(alternatives: Vec<(Vec<Expr>, Expr)>, range: Range<usize>) -> Expr {
    let rules = alternatives.into_iter().map(|(parameters, body)| {
        let branches = vec![Branch { guard: None, body }];
        Arc::new(Rule {
            head: range.clone(),
            range: range.clone(),
            parameters,
            branches,
            locals: Arc::default(),
        })
    });
    let function = Function { rules: rules.collect(), is_rigid: true, ..Function::default() };
    Expr { kind: ExprKind::Lambda(Arc::new(function)), range }
}

/// A `do` block is never run, but the rules and blocks in it need their scopes. So each binding
/// becomes a lambda or a `let` around the later statements.
pub(super) fn do_block(statements: Vec<Statement>, end: usize) -> ExprKind {
    let mut later: Vec<Expr> = Vec::new();
    for statement in statements.into_iter().rev() {
        match statement {
            Statement::Plain(expr) => later.push(expr),
            Statement::Bind(pattern, source) => {
                let range = source.range.end..end;
                let rest = Expr::unsupported(Unsupported::DoBlock, later, range.clone());
                later = vec![source, lambda(vec![(vec![pattern], rest)], range)];
            }
            Statement::Let(locals) => {
                let rules = locals.functions.iter().flat_map(|function| &function.rules);
                let start = rules.map(|rule| rule.range.start).min().unwrap_or(end);
                let rest = Expr::unsupported(Unsupported::DoBlock, later, start..end);
                later =
                    vec![Expr { kind: ExprKind::Let(locals, Box::new(rest)), range: start..end }];
            }
        }
    }
    ExprKind::Unsupported(Unsupported::DoBlock, later)
}

/// Desugars `[item | statements]`. `item` is a list of one expression.
pub(super) fn comprehension(
    item: Vec<Expr>,
    statements: Vec<Statement>,
    range: &Range<usize>,
) -> ExprKind {
    let expr = |kind| Expr { kind, range: range.clone() };
    let mut inner = expr(ExprKind::List(item));
    for statement in statements.into_iter().rev() {
        let empty = expr(ExprKind::List(Vec::new()));
        inner = match statement {
            Statement::Plain(condition) => expr(ExprKind::If(Box::new([condition, inner, empty]))),
            Statement::Let(locals) => expr(ExprKind::Let(locals, Box::new(inner))),
            Statement::Bind(pattern, source) => {
                let range = inner.range.clone();
                let alternatives =
                    vec![(vec![pattern], inner), (vec![expr(ExprKind::Wildcard)], empty)];
                call("concatMap", vec![lambda(alternatives, range.clone()), source], range)
            }
        };
    }
    inner.kind
}
