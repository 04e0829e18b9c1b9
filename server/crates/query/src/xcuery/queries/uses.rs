//! Which top-level functions use which names.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::xcuery::eval::is_in_library;
use crate::xcuery::syntax::{
    self, Bindings, Expr, ExprKind, Function, Scope, Unsupported, Visit, Walk,
};

/// Represents a `do` block among the names that a function uses.
const DO_BLOCK: &str = "do";

pub(super) struct Uses<'m> {
    names_by_user: FxHashMap<&'m str, FxHashSet<&'m str>>,
    users_by_name: FxHashMap<&'m str, Vec<&'m str>>,
}

impl<'m> Uses<'m> {
    pub(super) fn of(code: &'m str, top: &'m Bindings) -> Self {
        let mut uses =
            Uses { names_by_user: FxHashMap::default(), users_by_name: FxHashMap::default() };
        for function in &top.functions {
            let names = global_names(code, function);
            for name in &names {
                uses.users_by_name.entry(name).or_default().push(&function.name);
            }
            uses.names_by_user.entry(&function.name).or_default().extend(names);
        }
        uses
    }

    /// Returns `names` and the functions that use them, directly or indirectly.
    pub(super) fn users_of(&self, names: Vec<&'m str>) -> FxHashSet<&'m str> {
        let mut users = FxHashSet::default();
        let mut pending = names;
        while let Some(name) = pending.pop() {
            if users.insert(name)
                && let Some(direct_users) = self.users_by_name.get(name)
            {
                pending.extend(direct_users);
            }
        }
        users
    }

    /// Whether a constant that uses queries is data, and not an action, a test or a function.
    pub(super) fn is_previewable(&self, constant: &Function, top: &Bindings) -> bool {
        let Some(names) = self.names_by_user.get(constant.name.as_str()) else { return false };
        if names.iter().any(|name| is_action_or_test(name, top)) || is_function(constant, top) {
            return false;
        }
        names.iter().any(|name| is_set_function(name))
            || names.iter().all(|name| is_known(name, top))
    }
}

/// Returns the names that a function uses and does not bind itself.
fn global_names<'m>(code: &'m str, function: &'m Function) -> FxHashSet<&'m str> {
    let mut used = FxHashSet::default();
    let mut walk = Walk::new(|visit, scopes: &[Scope]| match visit {
        Visit::Expr(Expr { kind: ExprKind::Unsupported(Unsupported::DoBlock, _), .. }) => {
            used.insert(DO_BLOCK);
        }
        Visit::Expr(expr) => {
            let names = names_in(code, expr).into_iter().map(|(name, _)| name);
            used.extend(names.filter(|name| !scopes.iter().any(|scope| scope.binds(name))));
        }
        Visit::Rule(..) => {}
    });
    function.rules.iter().for_each(|rule| walk.rule(rule));
    used
}

/// Returns the name that an expression is, or the names in a block's interpolations.
pub(super) fn names_in<'e>(code: &'e str, expr: &'e Expr) -> Vec<(&'e str, Range<usize>)> {
    if let Some(name) = expr.name() {
        return vec![(name, expr.range.clone())];
    }
    if !matches!(expr.kind, ExprKind::Block(_)) {
        return Vec::new();
    }
    let block = &code[expr.range.clone()];
    let mut names = Vec::new();
    for (brace, _) in block.match_indices('{') {
        let inside = &block[brace + 1..];
        if let Some(length) = inside.find(['{', '}', '\n'])
            && inside[length..].starts_with('}')
        {
            let start = expr.range.start + brace + 1;
            names.extend(syntax::mentions(code, start..start + length));
        }
    }
    names
}

fn is_known(name: &str, top: &Bindings) -> bool {
    let is_constructor = name.starts_with(|first: char| first.is_uppercase() || first == ':');
    is_constructor
        || top.by_name.contains_key(name)
        || is_in_library(name)
        || syntax::is_keyword(name)
}

fn is_set_function(name: &str) -> bool {
    matches!(name, "set0" | "set1" | "set2" | "set3" | "set4")
}

fn is_action_or_test(name: &str, top: &Bindings) -> bool {
    match name {
        DO_BLOCK | ">>" | ">>=" | "=<<" | "print" | "putStr" | "putStrLn" | "-=-" | "<~>" => true,
        _ => name.starts_with("write") && !top.by_name.contains_key(name),
    }
}

/// Whether a definition without parameters is still a function, by its signature or its body.
fn is_function(constant: &Function, top: &Bindings) -> bool {
    let mut branches = constant.rules.iter().flat_map(|rule| &rule.branches);
    constant.signature.as_ref().is_some_and(|signature| signature.is_function)
        || branches.any(|branch| needs_arguments(&branch.body, top))
}

fn needs_arguments(expr: &Expr, top: &Bindings) -> bool {
    let (head, arguments) = expr.spine();
    let name = head.name().unwrap_or_default();
    let arity = match top.function(name) {
        Some(function) => function.arity(),
        // `(.) f g x`
        None if name == "." => 3,
        None => 0,
    };
    matches!(head.kind, ExprKind::Lambda(_)) || arguments.len() < arity
}
