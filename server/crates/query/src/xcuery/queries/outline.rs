//! Describes a query for the outline: its range, and the occurrences of its variables.

use std::ops::Range;
use std::sync::Arc;

use smol_str::SmolStr;

use super::CompiledQuery;
use super::uses::names_in;
use crate::program::Query;
use crate::xcuery::syntax::{self, Function, Rule, Scope, Visit, Walk};

/// A signature is not adjacent to its rules if this many bytes or more are between them.
const MAX_SIGNATURE_GAP: usize = 4_096;

pub(in crate::xcuery) fn describe(code: &str, query: &CompiledQuery) -> Query {
    Query {
        name: query.name.to_string(),
        range: query.range.clone(),
        head: query.rule.head.clone(),
        variables: occurrences(code, &query.rule, query.variables.names()),
    }
}

/// Returns the range of the query for `function.rules[index]`.
///
/// A comment above a function or its signature applies to all its rules, so the first rule's range
/// covers them all.
pub(super) fn query_range(code: &str, function: &Function, index: usize) -> Range<usize> {
    let rule = &function.rules[index].range;
    if index > 0 {
        return rule.clone();
    }
    let start = match &function.signature {
        Some(signature) if is_directly_above(code, &signature.range, rule) => signature.range.start,
        _ => rule.start,
    };
    start..function.rules.last().map_or(rule.end, |last| last.range.end)
}

fn is_directly_above(code: &str, signature: &Range<usize>, rule: &Range<usize>) -> bool {
    (signature.end..signature.end + MAX_SIGNATURE_GAP).contains(&rule.start)
        && syntax::mentions(code, signature.end..rule.start).is_empty()
}

/// Returns the occurrences of the variables `names` in a rule, except where they are shadowed.
fn occurrences(code: &str, rule: &Arc<Rule>, names: &[SmolStr]) -> Vec<(SmolStr, Range<usize>)> {
    let mut found = Vec::new();
    for parameter in &rule.parameters {
        parameter.variables(&mut |name, expr| found.push((name.clone(), expr.range.clone())));
    }
    let mut walk = Walk::new(|visit, scopes: &[Scope]| {
        let Visit::Expr(expr) = visit else { return };
        for (name, range) in names_in(code, expr) {
            // The first scope is that of the rule's own parameters.
            if !scopes.iter().skip(1).any(|scope| scope.binds(name)) {
                found.push((name.into(), range));
            }
        }
    });
    walk.rule(rule);
    found.retain(|(name, _)| names.contains(name));
    found.sort_by_key(|(_, range)| range.start);
    found
}
