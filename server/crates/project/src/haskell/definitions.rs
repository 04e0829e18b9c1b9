//! Collects the top-level names that a module's own declarations define.

use std::ops::Range;

use offside_markup::hamlet::is_upper;

use super::facts::{Binder, Definition, DefinitionKind, Scope};
use super::patterns::{Binding, BindingGroup, is_constructor, prefix_name, split_infix};
use super::tree::{Kind, Node, Siblings};

#[derive(Default)]
pub(super) struct Definitions {
    /// Functions and pattern synonyms, whose signatures are declarations of their own.
    bindings: BindingGroup,
    others: Vec<Definition>,
}

impl Definitions {
    pub(super) fn add(&mut self, item: Siblings) {
        let Some(first) = item.first() else { return };
        match (first.kind, first.text) {
            (Kind::Keyword, "data" | "newtype") => self.add_data(item),
            (Kind::Keyword, "class") => {
                for member in item.where_items() {
                    if matches!(Binding::of(member), Some(Binding::Signature(_))) {
                        self.bindings.add(member);
                    }
                }
            }
            (Kind::Keyword, "instance") => {
                for member in item.where_items() {
                    if member.starts_with("data") || member.starts_with("newtype") {
                        self.add_data(member);
                    }
                }
            }
            (Kind::Keyword, "foreign") if item.rest().starts_with("import") => {
                let mut signature = item;
                while signature.first().is_some() && !signature.rest().starts_with("::") {
                    signature.next();
                }
                self.bindings.add(signature);
            }
            (Kind::Keyword, _) => {}
            (Kind::Variable, "pattern") if self.add_pattern_synonym(item.rest()) => {}
            _ => self.bindings.add(item),
        }
    }

    pub(super) fn finish(self) -> Vec<Definition> {
        let mut bound = Scope::default();
        self.bindings.finish(&mut bound);
        let mut definitions = self.others;
        for binder in bound.binders {
            let kind = if binder.name.starts_with(|c| is_upper(c) || c == ':') {
                DefinitionKind::Constructor
            } else {
                DefinitionKind::Value
            };
            let Binder { name, range, signature } = binder;
            definitions.push(Definition { name, kind, range, signature });
        }
        definitions
    }

    /// Reads what follows `pattern`. Returns `false` if it is a function of that name.
    fn add_pattern_synonym(&mut self, nodes: Siblings) -> bool {
        let (head, rest) =
            nodes.split_before(|node| node.is("=") || node.is("<-") || node.is("::"));
        let Some(name) = constructor_name(head) else { return false };
        if rest.starts_with("::") {
            self.bindings.add(nodes);
        } else {
            self.bindings.add_name(name);
            self.add_fields(name, head);
        }
        true
    }

    fn add_data(&mut self, item: Siblings) {
        let item = item.before("deriving");
        if let Some((_, constructors)) = item.split_once("=") {
            for constructor in constructors.split("|").map(without_context) {
                if let Some(name) = constructor_name(constructor) {
                    self.push(name, DefinitionKind::Constructor, None);
                    self.add_fields(name, constructor);
                }
            }
        }
        for signature in item.where_items() {
            let Some((names, fields)) = signature.split_once("::") else { continue };
            let range = signature.range();
            for name in names.split(",").filter_map(prefix_name) {
                self.push(name, DefinitionKind::Constructor, range.clone());
            }
            if let Some(name) = prefix_name(names) {
                self.add_fields(name, fields);
            }
        }
    }

    /// Adds the fields between the first braces among `nodes`.
    fn add_fields(&mut self, constructor: &Node, mut nodes: Siblings) {
        let Some(braces) = nodes.find(|tree| tree.kind == Kind::Braces) else { return };
        let kind = DefinitionKind::Field { constructor: constructor.text.into() };
        // In `a, b :: Int`, several fields share the signature that the last one completes.
        let mut untyped = self.others.len();
        for field in braces.children.split(",") {
            let Some(name) = prefix_name(field) else { continue };
            self.push(name, kind.clone(), None);
            if field.rest().starts_with("::") {
                let start = self.others[untyped].range.start;
                let signature = field.range().map(|range| start.min(range.start)..range.end);
                for definition in &mut self.others[untyped..] {
                    definition.signature = signature.clone();
                }
                untyped = self.others.len();
            }
        }
    }

    fn push(&mut self, name: &Node, kind: DefinitionKind, signature: Option<Range<usize>>) {
        let range = name.name_range();
        self.others.push(Definition { name: name.text.into(), kind, range, signature });
    }
}

/// Drops the `forall a.` and the `Show a =>` before a constructor.
fn without_context(mut nodes: Siblings) -> Siblings {
    if nodes.first().is_some_and(|first| first.is_word("forall") || first.is("∀")) {
        nodes = nodes.split_once(".").map_or(nodes, |(_, rest)| rest);
    }
    nodes.split_once("=>").map_or(nodes, |(_, rest)| rest)
}

fn constructor_name<'a>(nodes: Siblings<'a>) -> Option<&'a Node<'a>> {
    match split_infix(nodes) {
        Some((_, name, _)) if is_constructor(name) => Some(name),
        _ => prefix_name(nodes).filter(|name| is_constructor(name)),
    }
}
