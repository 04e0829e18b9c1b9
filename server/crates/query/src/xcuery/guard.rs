//! What a query's guards reveal without being evaluated, and the message when they fail.

use super::Module;
use super::queries::CompiledQuery;
use super::syntax::{Branch, Expr, Scope};
use crate::program::{Match, Refusal};

/// How many bindings of a rejected match a message shows, and how much of each.
const MAX_SHOWN_BINDINGS: usize = 3;
const MAX_SHOWN_CHARS: usize = 40;

/// Returns the equations `variable == other` without which the rule's only guard fails, as the
/// variable's slot and the other side.
pub(super) fn required_equations<'q>(
    module: &Module,
    query: &'q CompiledQuery,
) -> Vec<(usize, &'q Expr)> {
    let [Branch { guard: Some(guard), .. }] = query.rule.branches.as_slice() else {
        return Vec::new();
    };
    let locals = Scope::Locals(query.rule.locals.clone());
    let is_local = |expr: &Expr| expr.name().is_some_and(|name| locals.binds(name));
    let mut equations = Vec::new();
    let mut conditions = vec![guard];
    while let Some(condition) = conditions.pop() {
        let (operator, [left, right]) = condition.spine() else { continue };
        match operator.name() {
            Some(name) if is_local(operator) || is_redefined(module, query, name) => {}
            Some("&&") => conditions.extend([left, right]),
            Some("==" | "=:=") if !is_local(left) && !is_local(right) => {
                for (variable, other) in [(left, right), (right, left)] {
                    if let Some(slot) = slot_of(query, variable) {
                        equations.push((slot, other));
                    }
                }
            }
            _ => {}
        }
    }
    equations
}

/// Whether the module, or a scope around the query, replaces the library's function `name`.
fn is_redefined(module: &Module, query: &CompiledQuery, name: &str) -> bool {
    query.scopes.iter().any(|scope| scope.binds(name))
        || module.top.function(name).is_some()
        || module.is_foreign(name)
}

fn slot_of(query: &CompiledQuery, expr: &Expr) -> Option<usize> {
    let name = expr.name()?;
    query.variables.names().iter().position(|known| known == name)
}

/// Describes a match of the patterns for which no guard holds.
pub(super) fn rejection(query: &CompiledQuery, rejected: Match) -> Refusal {
    let guards = query.rule.branches.iter().filter_map(|branch| branch.guard.as_ref());
    let ranges = guards.map(|guard| guard.range.clone());
    let range = ranges.reduce(|first, later| first.start..later.end).unwrap_or(0..0);

    let mut message = "the pattern matches, but the guard fails".to_owned();
    for (index, (name, value)) in rejected.bindings.iter().take(MAX_SHOWN_BINDINGS).enumerate() {
        let separator = if index == 0 { " for" } else { "," };
        message += &format!("{separator} {name} = {}", value.abridged(MAX_SHOWN_CHARS));
    }
    Refusal { message, range, node: rejected.node }
}
