//! Prepares one rule to be run as a query.

use std::ops::Range;
use std::sync::Arc;

use smol_str::SmolStr;

use super::outline::query_range;
use crate::pattern::{Kind, Pattern, Variables};
use crate::xcuery::lower::{LowerError, MissingArguments, Resolver, lower};
use crate::xcuery::syntax::{Expr, Function, Rule, Scope, Type};

pub(in crate::xcuery) struct CompiledQuery {
    pub(super) name: SmolStr,
    /// The range in which comments apply to the query.
    pub(super) range: Range<usize>,
    pub(crate) rule: Arc<Rule>,
    /// The scopes around a local rule, outermost first.
    pub(crate) scopes: Vec<Scope>,
    pub(crate) result: Type,
    /// The XML patterns among the parameters. A constant has none.
    pub(crate) patterns: Vec<Pattern>,
    /// The first part of the patterns that is unsupported or incomplete.
    pub(in crate::xcuery) error: Option<LowerError>,
    pub(crate) variables: Variables,
    /// The variables of the parameters that a match may leave unbound.
    pub(crate) parameters: Vec<SmolStr>,
    /// Whether a pattern is for a list, and so is tried inside every element.
    pub(crate) runs_on_lists: bool,
}

impl CompiledQuery {
    /// Returns a query without patterns for `function.rules[index]`.
    pub(super) fn new(code: &str, function: &Function, index: usize, scopes: &[Scope]) -> Self {
        let rule = function.rules[index].clone();
        let mut parameters = Vec::new();
        for parameter in &rule.parameters {
            parameter.variables(&mut |name, _| parameters.push(name.clone()));
        }
        CompiledQuery {
            name: function.name.clone(),
            range: query_range(code, function, index),
            rule,
            scopes: scopes.to_vec(),
            result: function.signature.as_ref().map_or(Type::Other, |it| it.result.clone()),
            patterns: Vec::new(),
            error: None,
            variables: Variables::default(),
            parameters,
            runs_on_lists: false,
        }
    }

    pub(super) fn add_patterns<'m>(
        &mut self,
        exprs: &[&'m Expr],
        resolve: Resolver<'_, 'm>,
        nesting: usize,
    ) {
        for expr in exprs {
            match self.lower_leniently(expr, resolve, nesting) {
                Some(pattern) if is_list(&pattern) => {
                    self.runs_on_lists = true;
                    self.patterns.push(in_every_element(pattern));
                }
                Some(pattern) => self.patterns.push(pattern),
                None => {}
            }
        }
        // An alternative may bind only some of the variables.
        if !self.patterns.iter().any(|pattern| pattern.contains(&is_choice)) {
            self.parameters.retain(|name| !self.variables.names().contains(name));
        }
    }

    /// An incomplete pattern cannot be run, but completion can use it with wildcards filled in.
    fn lower_leniently<'m>(
        &mut self,
        expr: &'m Expr,
        resolve: Resolver<'_, 'm>,
        nesting: usize,
    ) -> Option<Pattern> {
        let variables = &mut self.variables;
        match lower(expr, resolve, variables, nesting, MissingArguments::Reject) {
            Ok(pattern) => Some(pattern),
            Err(error) => {
                self.error.get_or_insert(error);
                lower(expr, resolve, variables, nesting, MissingArguments::UseWildcards).ok()
            }
        }
    }
}

fn is_choice(pattern: &Pattern) -> bool {
    matches!(pattern.kind, Kind::Choice(_))
}

fn is_list(pattern: &Pattern) -> bool {
    match &pattern.unnamed().kind {
        Kind::Choice(choices) => choices.iter().any(is_list),
        kind => matches!(
            kind,
            Kind::Items(_) | Kind::Concat(_) | Kind::Subsequence { .. } | Kind::Permutation(_)
        ),
    }
}

/// A document is not a list, so a list pattern is tried on every element's children or attributes.
fn in_every_element(list: Pattern) -> Pattern {
    let has_pairs = list.contains(&|inner| matches!(inner.kind, Kind::Tuple(_)));
    let has_nodes = list.contains(&|inner| matches!(inner.kind, Kind::Element(_) | Kind::Text(_)));
    let element = if has_pairs && !has_nodes {
        Pattern::element(Pattern::any(), list, Pattern::any(), 0..0)
    } else {
        Pattern::element(Pattern::any(), Pattern::any(), list, 0..0)
    };
    Pattern::new(Kind::Descendant(Box::new(element)), 0..0)
}
