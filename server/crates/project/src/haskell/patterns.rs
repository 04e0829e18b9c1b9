//! The names that patterns and value declarations bind.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Binder, Scope};
use super::tree::{Kind, Node, Siblings};

/// A declaration in a module, a class, a `let` or a `where`.
pub(super) enum Binding<'a> {
    /// `a, b :: Type`, with what precedes the `::`.
    Signature(Siblings<'a>),
    /// One clause of a function, or a variable. `body` starts at the `=` or the first guard.
    Function {
        name: &'a Node<'a>,
        parameters: [Siblings<'a>; 2],
        body: Siblings<'a>,
    },
    Pattern {
        pattern: Siblings<'a>,
        body: Siblings<'a>,
    },
}

impl<'a> Binding<'a> {
    pub(super) fn of(item: Siblings<'a>) -> Option<Binding<'a>> {
        let (head, body) = item.split_before(|node| node.is("=") || node.is("|"));
        if body.0.is_empty() {
            return item.split_once("::").map(|(names, _)| Binding::Signature(names));
        }
        if let Some((name, parameters)) = function_head(head) {
            return Some(Binding::Function { name, parameters, body });
        }
        Some(Binding::Pattern { pattern: head, body })
    }
}

/// Returns the function that `head` defines, and the patterns before and after its name.
fn function_head<'a>(head: Siblings<'a>) -> Option<(&'a Node<'a>, [Siblings<'a>; 2])> {
    if head.split_once("::").is_some() {
        return None;
    }
    if let Some((left, name, right)) = split_infix(head) {
        return if is_constructor(name) { None } else { Some((name, [left, right])) };
    }
    let name = prefix_name(head)?;
    if is_constructor(name) || head.rest().starts_with("@") {
        return None;
    }
    Some((name, [Siblings::default(), head.rest()]))
}

/// Splits `left op right` or ``left `name` right``. Marks such as `!` and `@` are not operators.
pub(super) fn split_infix<'a>(
    nodes: Siblings<'a>,
) -> Option<(Siblings<'a>, &'a Node<'a>, Siblings<'a>)> {
    let (left, rest) = nodes.split_before(|node| {
        node.is("`") || (node.kind == Kind::Operator && !matches!(node.text, "!" | "~" | "@"))
    });
    left.first()?;
    if rest.starts_with("`") {
        return Some((left, prefix_name(rest.rest())?, rest.rest().rest().rest()));
    }
    Some((left, rest.first()?.node, rest.rest()))
}

/// Returns the name, or the operator in parentheses, that `nodes` start with.
pub(super) fn prefix_name<'a>(nodes: Siblings<'a>) -> Option<&'a Node<'a>> {
    let first = nodes.first()?;
    match (first.kind, first.children.0) {
        (Kind::Variable | Kind::Constructor, _) => Some(first.node),
        (Kind::Parentheses, [operator]) if operator.kind == Kind::Operator => Some(operator),
        _ => None,
    }
}

pub(super) fn is_constructor(name: &Node) -> bool {
    name.kind == Kind::Constructor || name.text.starts_with(':')
}

fn binder(name: &Node, signature: Option<Range<usize>>) -> Binder {
    Binder { name: name.text.into(), range: name.name_range(), signature }
}

/// The names that a group of declarations binds, each once and with its signature.
#[derive(Default)]
pub(super) struct BindingGroup {
    bound: Scope,
    signatures: Vec<Binder>,
}

impl BindingGroup {
    pub(super) fn add(&mut self, item: Siblings) {
        match Binding::of(item) {
            Some(Binding::Signature(names)) => {
                let range = item.range();
                for name in names.split(",").filter(|name| name.only().is_some()) {
                    if let Some(name) = prefix_name(name) {
                        self.signatures.push(binder(name, range.clone()));
                    }
                }
            }
            Some(Binding::Function { name, .. }) => self.add_name(name),
            Some(Binding::Pattern { pattern, .. }) => bind_pattern(pattern, &mut self.bound),
            None => {}
        }
    }

    pub(super) fn add_name(&mut self, name: &Node) {
        self.bound.binders.push(binder(name, None));
    }

    /// Appends the names to `scope`. One that has only a signature is bound there.
    pub(super) fn finish(self, scope: &mut Scope) {
        let mut signatures = FxHashMap::default();
        for declared in &self.signatures {
            signatures.entry(declared.name.clone()).or_insert(declared.signature.clone());
        }
        let mut seen = FxHashSet::default();
        for mut binder in self.bound.binders.into_iter().chain(self.signatures) {
            if seen.insert(binder.name.clone()) {
                binder.signature = signatures.remove(&binder.name).unwrap_or(binder.signature);
                scope.binders.push(binder);
            }
        }
        scope.wildcards.extend(self.bound.wildcards);
    }
}

/// Appends what one pattern, or a row of parameters, binds to `scope`.
pub(super) fn bind_pattern(nodes: Siblings, scope: &mut Scope) {
    // A view pattern's function and a signature's type bind nothing.
    let untyped = nodes.before("::");
    let pattern = untyped.split("->").last().unwrap_or(untyped);
    let mut signature = None;
    if untyped.0.len() < nodes.0.len() && pattern.only().is_some() {
        signature = pattern.range().zip(nodes.range()).map(|(name, all)| name.start..all.end);
    }
    let mut previous: Option<&Node> = None;
    let mut rest = pattern;
    while let Some(tree) = rest.next() {
        match tree.kind {
            Kind::Variable => scope.binders.push(binder(&tree, signature.clone())),
            Kind::Parentheses | Kind::Brackets => {
                for element in tree.children.split(",") {
                    bind_pattern(element, scope);
                }
            }
            Kind::Braces => bind_fields(previous, tree.children, scope),
            Kind::Operator if tree.is("@") && is_type_argument(previous, &tree, rest) => {
                rest.next();
            }
            // An implicit parameter, `?name`, is not a variable.
            Kind::Operator if tree.is("?") => {
                rest.next();
            }
            _ => {}
        }
        previous = Some(tree.node);
    }
}

/// Whether the `@` has a space before it and none after it, unlike that of an as-pattern.
fn is_type_argument(previous: Option<&Node>, at: &Node, rest: Siblings) -> bool {
    previous.is_none_or(|previous| previous.end < at.start)
        && rest.first().is_some_and(|next| next.start == at.end)
}

fn bind_fields(constructor: Option<&Node>, fields: Siblings, scope: &mut Scope) {
    for field in fields.split(",") {
        if !field.starts_with("..") {
            bind_pattern(field.split_once("=").map_or(field, |(_, pattern)| pattern), scope);
        } else if let Some(constructor) = constructor
            && constructor.kind == Kind::Constructor
        {
            scope.wildcards.push(constructor.text.into());
        }
    }
}
