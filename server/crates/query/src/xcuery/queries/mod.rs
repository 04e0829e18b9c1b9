//! Finds the rules and constants of a module that are queries.

mod compile;
mod outline;
mod uses;

use rustc_hash::FxHashSet;

use super::lower::{OPERATORS, is_builtin_constructor};
use super::syntax::{Bindings, Expr, ExprKind, Function, Scope, Visit, Walk};
pub(super) use compile::CompiledQuery;
pub(super) use outline::describe;
use uses::Uses;

/// Returns the queries of a module in source order.
pub(super) fn find(code: &str, top: &Bindings, nesting: usize) -> Vec<CompiledQuery> {
    let uses = Uses::of(code, top);
    let mut queries = rule_queries(code, top, &uses, nesting);
    queries.sort_by_key(|query| query.rule.head.start);

    let with_queries = top.functions.iter().filter(|function| contains_query(function, &queries));
    let query_users = uses.users_of(with_queries.map(|function| function.name.as_str()).collect());
    for function in &top.functions {
        if function.arity() == 0
            && query_users.contains(function.name.as_str())
            && uses.is_previewable(function, top)
        {
            for index in 0..function.rules.len() {
                queries.push(CompiledQuery::new(code, function, index, &[]));
            }
        }
    }
    queries.sort_by_key(|query| query.rule.head.start);
    queries
}

/// Returns the rules, top-level or local, that have an XML pattern in a parameter.
fn rule_queries(code: &str, top: &Bindings, uses: &Uses, nesting: usize) -> Vec<CompiledQuery> {
    // A function that uses an operator may be an abbreviation, so it counts as an operator too.
    let operators = uses.users_of(OPERATORS.into_iter().collect());
    let mut queries = Vec::new();
    let mut walk = Walk::new(|visit, scopes: &[Scope]| {
        let Visit::Rule(function, index) = visit else { return };
        let mut patterns = Vec::new();
        for parameter in &function.rules[index].parameters {
            find_xml_patterns(parameter, scopes, &operators, &mut patterns);
        }
        if patterns.is_empty() {
            return;
        }
        let mut query = CompiledQuery::new(code, function, index, scopes);
        query.add_patterns(&patterns, &|name| resolve(name, scopes, Some(top)), nesting);
        queries.push(query);
    });
    walk.bindings(top);
    queries
}

/// Whether one of `queries`, which are sorted, is a rule of `function` or is local to one.
fn contains_query(function: &Function, queries: &[CompiledQuery]) -> bool {
    function.rules.iter().any(|rule| {
        let first = queries.partition_point(|query| query.rule.head.start < rule.range.start);
        queries.get(first).is_some_and(|query| rule.range.contains(&query.rule.head.start))
    })
}

/// Resolves a name to a function in `scopes`, or else in `top`.
fn resolve<'m>(name: &str, scopes: &'m [Scope], top: Option<&'m Bindings>) -> Option<&'m Function> {
    match scopes.iter().rfind(|scope| scope.binds(name)) {
        Some(Scope::Locals(locals)) => locals.function(name),
        Some(Scope::Parameters(_)) => None,
        None => top?.function(name),
    }
}

/// Adds the outermost parts of `pattern` that are patterns for XML to `found`.
fn find_xml_patterns<'e>(
    pattern: &'e Expr,
    scopes: &[Scope],
    operators: &FxHashSet<&str>,
    found: &mut Vec<&'e Expr>,
) {
    let (head, arguments) = pattern.spine();
    let fields = match &head.kind {
        ExprKind::Tuple(fields) => fields,
        ExprKind::Constructor(name) if !is_builtin_constructor(name) => arguments,
        _ => {
            if calls_operator(pattern, scopes, operators) {
                found.push(pattern);
            }
            return;
        }
    };
    for field in fields {
        find_xml_patterns(field, scopes, operators, found);
    }
}

fn calls_operator(pattern: &Expr, scopes: &[Scope], operators: &FxHashSet<&str>) -> bool {
    let (head, arguments) = pattern.spine();
    !arguments.is_empty() && head.name().is_some_and(|name| is_operator(name, scopes, operators))
        || pattern.operands().any(|operand| calls_operator(operand, scopes, operators))
}

fn is_operator(name: &str, scopes: &[Scope], operators: &FxHashSet<&str>) -> bool {
    match resolve(name, scopes, None) {
        Some(local) => mentions_any(local, operators),
        None => operators.contains(name),
    }
}

fn mentions_any(function: &Function, names: &FxHashSet<&str>) -> bool {
    let mut found = false;
    let mut walk = Walk::new(|visit, _: &[Scope]| {
        found |=
            matches!(visit, Visit::Expr(expr) if expr.name().is_some_and(|it| names.contains(it)));
    });
    function.rules.iter().for_each(|rule| walk.rule(rule));
    found
}
