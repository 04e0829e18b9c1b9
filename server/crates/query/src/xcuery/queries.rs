//! Which rules and constants of a module are queries.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::lower::{self, OPERATORS};
use super::syntax::{
    self, Bindings, Branch, Expr, ExprKind, Function, Rule, Scope, Type, Visit, Walk,
};
use crate::pattern::{Kind, Pattern, Variables};
use crate::program;

/// A signature that is further above its rules, in bytes, does not stand with them.
const LONGEST_GAP: usize = 4_096;

/// What it takes to run a query.
pub(super) struct Query {
    pub(super) rule: Arc<Rule>,
    pub(super) scopes: Vec<Scope>,
    pub(super) result: Type,
    /// The XML patterns among the arguments; none for a constant.
    pub(super) patterns: Vec<Pattern>,
    /// What in the patterns is outside the subset, or unfinished.
    pub(super) obstacle: Option<String>,
    pub(super) variables: Variables,
    /// The variables of the other arguments.
    pub(super) parameters: Vec<SmolStr>,
    /// A pattern is for a list, and has been made to run on those of every element.
    pub(super) runs_on_lists: bool,
}

impl Query {
    /// The equations `variable == other` without which the rule's only guard fails, by slot.
    pub(super) fn demands(&self, module: &super::Module) -> Vec<(usize, &Expr)> {
        let [Branch { guard: Some(guard), .. }] = self.rule.branches.as_slice() else {
            return Vec::new();
        };
        let locals = Scope::Locals(self.rule.locals.clone());
        let is_library = |name: &str| {
            let is_local = self.scopes.iter().chain([&locals]).any(|scope| scope.binds(name));
            !is_local && module.top.function(name).is_none() && !module.is_foreign(name)
        };
        let slot = |expr: &Expr| {
            self.variables.names().iter().position(|name| Some(name.as_str()) == expr.name())
        };
        let (mut pending, mut demands) = (vec![guard], Vec::new());
        while let Some(condition) = pending.pop() {
            let (operator, [left, right]) = condition.spine() else { continue };
            let is_hidden =
                [left, right].iter().any(|side| side.name().is_some_and(|name| locals.binds(name)));
            match operator.name().filter(|name| is_library(name)) {
                Some("&&") => pending.extend([left, right]),
                Some("==" | "=:=") if !is_hidden => {
                    demands.extend(
                        slot(left)
                            .map(|it| (it, right))
                            .into_iter()
                            .chain(slot(right).map(|it| (it, left))),
                    );
                }
                _ => {}
            }
        }
        demands
    }
}

pub(super) fn find(code: &str, top: &Bindings, nesting: usize) -> Vec<(program::Query, Query)> {
    let uses = Uses::of(code, top);
    let operators = uses.users_of(OPERATORS.into_iter().collect());
    let mut queries = Vec::new();
    let mut walk = Walk::new(|visit, scopes: &[Scope]| {
        if let Visit::Rule(function, index) = visit {
            let is_operator = |name: &str| match resolve(name, scopes, None) {
                Some(local) => mentions_any(local, &operators),
                None => operators.contains(name),
            };
            let mut roots = Vec::new();
            for parameter in &function.rules[index].parameters {
                find_roots(parameter, &is_operator, &mut roots);
            }
            if !roots.is_empty() {
                let functions = |name: &str| resolve(name, scopes, Some(top));
                let query = lowered(function, index, scopes, &roots, &functions, nesting);
                queries.push((describe(code, function, index, &query), query));
            }
        }
    });
    walk.bindings(top);

    queries.sort_by_key(|(query, _)| query.head.start);
    let is_in_query = |function: &&Function| {
        let holds = |rule: &Arc<Rule>| {
            let first = queries.partition_point(|(query, _)| query.head.start < rule.range.start);
            queries.get(first).is_some_and(|(query, _)| rule.range.contains(&query.head.start))
        };
        function.rules.iter().any(holds)
    };
    let asking = uses
        .users_of(top.functions.iter().filter(is_in_query).map(|it| it.name.as_str()).collect());
    for function in &top.functions {
        if function.arity() == 0
            && asking.contains(function.name.as_str())
            && uses.is_previewed(function, top)
        {
            for index in 0..function.rules.len() {
                let query = lowered(function, index, &[], &[], &|_| None, nesting);
                queries.push((describe(code, function, index, &query), query));
            }
        }
    }
    queries.sort_by_key(|(query, _)| query.head.start);
    queries
}

fn resolve<'m>(name: &str, scopes: &'m [Scope], top: Option<&'m Bindings>) -> Option<&'m Function> {
    match scopes.iter().rfind(|scope| scope.binds(name)) {
        Some(Scope::Locals(locals)) => locals.function(name),
        Some(Scope::Parameters(_)) => None,
        None => top?.function(name),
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

/// The largest parts of an argument that are patterns for XML.
fn find_roots<'e>(
    pattern: &'e Expr,
    is_operator: &impl Fn(&str) -> bool,
    roots: &mut Vec<&'e Expr>,
) {
    fn has_operator(pattern: &Expr, is_operator: &impl Fn(&str) -> bool) -> bool {
        let (head, arguments) = pattern.spine();
        !arguments.is_empty() && head.name().is_some_and(is_operator)
            || pattern.operands().any(|operand| has_operator(operand, is_operator))
    }
    let (head, arguments) = pattern.spine();
    let fields = match &head.kind {
        ExprKind::Tuple(fields) => fields,
        ExprKind::Constructor(name) if !matches!(name.as_str(), "XElem" | "XText" | ":") => {
            arguments
        }
        _ => return roots.extend(has_operator(pattern, is_operator).then_some(pattern)),
    };
    fields.iter().for_each(|field| find_roots(field, is_operator, roots));
}

fn lowered<'m>(
    function: &Function,
    index: usize,
    scopes: &[Scope],
    roots: &[&'m Expr],
    functions: lower::Functions<'_, 'm>,
    nesting: usize,
) -> Query {
    let (mut variables, mut runs_on_lists) = (Variables::default(), false);
    let mut obstacle = None;
    let lower = |root: &&'m Expr| {
        let mut lower = |is_draft| lower::lower(root, functions, &mut variables, nesting, is_draft);
        let pattern = lower(false).or_else(|what| {
            obstacle.get_or_insert(what);
            lower(true)
        });
        let pattern = pattern.ok()?;
        runs_on_lists |= is_list(&pattern);
        Some(if is_list(&pattern) { on_every_element(pattern) } else { pattern })
    };
    let patterns: Vec<Pattern> = roots.iter().filter_map(lower).collect();
    let result = function.signature.as_ref().map_or(Type::Other, |it| it.result.clone());
    let (rule, scopes) = (function.rules[index].clone(), scopes.to_vec());
    let mut parameters = Vec::new();
    for parameter in &rule.parameters {
        let is_bound = |name| {
            variables.names().contains(name)
                && !patterns.iter().any(|it| it.contains(&|it| matches!(it.kind, Kind::Choice(_))))
        };
        parameter
            .variables(&mut |name, _| parameters.extend((!is_bound(name)).then(|| name.clone())));
    }
    Query { rule, scopes, result, patterns, obstacle, variables, parameters, runs_on_lists }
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

/// A document is no list, so a pattern for one is tried on each list of children or attributes.
fn on_every_element(list: Pattern) -> Pattern {
    let is_node = |pattern: &Pattern| matches!(pattern.kind, Kind::Element(_) | Kind::Text(_));
    let has_pairs = list.contains(&|pattern| matches!(pattern.kind, Kind::Tuple(_)));
    let (attributes, children) = match has_pairs && !list.contains(&is_node) {
        true => (list, Pattern::any()),
        false => (Pattern::any(), list),
    };
    let element = Pattern::element(Pattern::any(), attributes, children, 0..0);
    Pattern::new(Kind::Descendant(Box::new(element)), 0..0)
}

fn describe(code: &str, function: &Function, index: usize, query: &Query) -> program::Query {
    let rule = &query.rule;
    // A comment above a function, or above its signature, is for all its rules.
    let range = match index {
        0 => {
            let end = function.rules.last().map_or(rule.range.end, |last| last.range.end);
            let signature = function.signature.as_ref().map(|signature| &signature.range);
            let is_above = |above: &&Range<usize>| {
                (above.end..above.end + LONGEST_GAP).contains(&rule.range.start)
                    && syntax::mentions(code, above.end..rule.range.start).is_empty()
            };
            signature.filter(is_above).unwrap_or(&rule.range).start..end
        }
        _ => rule.range.clone(),
    };
    let variables = occurrences(code, rule, query.variables.names());
    program::Query { name: function.name.to_string(), range, head: rule.head.clone(), variables }
}

fn occurrences(code: &str, rule: &Arc<Rule>, names: &[SmolStr]) -> Vec<(SmolStr, Range<usize>)> {
    let mut found = Vec::new();
    for parameter in &rule.parameters {
        parameter.variables(&mut |name, expr| found.push((name.clone(), expr.range.clone())));
    }
    let mut walk = Walk::new(|visit, scopes: &[Scope]| {
        let is_visible = |name: &str| !scopes.iter().skip(1).any(|scope| scope.binds(name));
        if let Visit::Expr(expr) = visit {
            let visible = names_in(code, expr).into_iter().filter(|(name, _)| is_visible(name));
            found.extend(visible.map(|(name, range)| (SmolStr::from(name), range)));
        }
    });
    walk.rule(rule);
    found.retain(|(name, _)| names.contains(name));
    found.sort_by_key(|(_, range)| range.start);
    found
}

/// The name that an expression is, or those in a block's interpolations.
fn names_in<'e>(code: &'e str, expr: &'e Expr) -> Vec<(&'e str, Range<usize>)> {
    match &expr.kind {
        ExprKind::Name(name) | ExprKind::Library(name) | ExprKind::Constructor(name) => {
            vec![(name, expr.range.clone())]
        }
        ExprKind::Block(_) => {
            let block = &code[expr.range.clone()];
            let interpolations = block.match_indices('{').filter_map(|(at, _)| {
                let inside = &block[at + 1..];
                let length = inside.find(['{', '}', '\n'])?;
                let start = expr.range.start + at + 1;
                inside[length..].starts_with('}').then_some(start..start + length)
            });
            interpolations.flat_map(|range| syntax::mentions(code, range)).collect()
        }
        _ => Vec::new(),
    }
}

/// The top-level names that each top-level function uses.
struct Uses<'m> {
    by_user: FxHashMap<&'m str, FxHashSet<&'m str>>,
    by_used: FxHashMap<&'m str, Vec<&'m str>>,
}

/// Stands for a `do` block among the names that a function uses.
const ACTION: &str = "do";

impl<'m> Uses<'m> {
    fn of(code: &'m str, top: &'m Bindings) -> Self {
        let mut uses = Uses { by_user: FxHashMap::default(), by_used: FxHashMap::default() };
        for function in &top.functions {
            let mut used = FxHashSet::default();
            let mut walk = Walk::new(|visit, scopes: &[Scope]| match visit {
                Visit::Expr(Expr { kind: ExprKind::Outside(what, _), .. })
                    if what.contains("`do`") =>
                {
                    used.insert(ACTION);
                }
                Visit::Expr(expr) => {
                    let names = names_in(code, expr).into_iter().map(|(name, _)| name);
                    used.extend(names.filter(|name| !scopes.iter().any(|scope| scope.binds(name))));
                }
                Visit::Rule(..) => {}
            });
            function.rules.iter().for_each(|rule| walk.rule(rule));
            used.iter().for_each(|name| uses.by_used.entry(name).or_default().push(&function.name));
            uses.by_user.entry(&function.name).or_default().extend(used);
        }
        uses
    }

    /// The names, and the functions that use them, directly or not.
    fn users_of(&self, mut pending: Vec<&'m str>) -> FxHashSet<&'m str> {
        let mut users = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if users.insert(name) {
                pending.extend(self.by_used.get(name).into_iter().flatten());
            }
        }
        users
    }

    /// Whether a constant that uses queries is data, and not an action, a test or a function.
    fn is_previewed(&self, constant: &Function, top: &Bindings) -> bool {
        let Some(used) = self.by_user.get(constant.name.as_str()) else { return false };
        let is_known = |name: &&str| {
            top.by_name.contains_key(*name)
                || super::eval::is_in_library(name)
                || name.starts_with(|first: char| first.is_uppercase() || first == ':')
                || syntax::is_keyword(name)
        };
        let is_action_or_test = |name: &&str| {
            matches!(
                *name,
                ACTION | ">>" | ">>=" | "=<<" | "-=-" | "<~>" | "print" | "putStr" | "putStrLn"
            ) || name.starts_with("write") && !top.by_name.contains_key(*name)
        };
        let is_partial = |rule: &Arc<Rule>| {
            rule.branches.iter().any(|branch| {
                let (head, arguments) = branch.body.spine();
                let name = head.name().unwrap_or_default();
                let arity =
                    top.function(name).map_or(if name == "." { 3 } else { 0 }, Function::arity);
                matches!(head.kind, ExprKind::Lambda(_)) || arguments.len() < arity
            })
        };
        let collects =
            used.iter().any(|name| matches!(*name, "set0" | "set1" | "set2" | "set3" | "set4"));
        let takes_arguments = constant.signature.as_ref().is_some_and(|it| it.is_function);
        !used.iter().any(is_action_or_test)
            && !takes_arguments
            && !constant.rules.iter().any(is_partial)
            && (collects || used.iter().all(is_known))
    }
}
