//! Converts the tree-sitter tree of a clause to its syntax tree.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::ast::{Clause, FLEX_EQUALS, Slot, Term, TermKind};
use crate::syntax::{Fault, SyntaxNode, parse_decimal, unquote};

/// Converts a clause, and adds to `faults` the errors that the grammar cannot detect.
pub(super) fn parse_clause(node: SyntaxNode, faults: &mut Vec<Fault>) -> Clause {
    let mut reader = ClauseReader {
        names: Vec::new(),
        slots: FxHashMap::default(),
        is_in_equation: false,
        faults,
    };
    Clause {
        range: node.range(),
        head: node.optional_field("head").map(|head| reader.term(head)),
        body: node.optional_field("body").map(|body| reader.term(body)),
        names: reader.names,
    }
}

struct ClauseReader<'f> {
    names: Vec<SmolStr>,
    slots: FxHashMap<SmolStr, Slot>,
    /// Inside a side of `=*=`, `(a, b)` is a sequence instead of a conjunction.
    is_in_equation: bool,
    faults: &'f mut Vec<Fault>,
}

impl ClauseReader<'_> {
    fn term(&mut self, node: SyntaxNode) -> Term {
        let range = node.range();
        let kind = match node.kind() {
            "parenthesized" => return self.term(node.children()[0]),
            "variable" => TermKind::Variable(self.slot(node.text())),
            "number" => self.number(node.text(), &range),
            "atom" | "quoted_atom" | "cut" => TermKind::Atom(atom_name(node)),
            "compound" => self.compound(node.field("functor"), node.field("arguments").children()),
            "list" => self.list(node),
            "conjunction" if self.is_in_equation => TermKind::Sequence(self.terms(node.children())),
            "conjunction" => self.control(",", node),
            "disjunction" => self.control(";", node),
            "if_then" => self.control("->", node),
            "sign" if node.field("operand").kind() == "number" => {
                self.number(&format!("-{}", node.field("operand").text()), &range)
            }
            _ => self.compound(node.field("operator"), node.children()),
        };
        Term { kind, range }
    }

    fn terms(&mut self, nodes: Vec<SyntaxNode>) -> Vec<Term> {
        nodes.into_iter().map(|node| self.term(node)).collect()
    }

    fn list(&mut self, node: SyntaxNode) -> TermKind {
        let mut items = self.terms(node.children());
        let has_tail = node.optional_field("tail").is_some();
        let tail = if has_tail { items.pop().map(Box::new) } else { None };
        TermKind::List { items, tail }
    }

    fn compound(&mut self, functor: SyntaxNode, arguments: Vec<SyntaxNode>) -> TermKind {
        let name = atom_name(functor);
        let was_in_equation = self.is_in_equation;
        self.is_in_equation |= name == FLEX_EQUALS;
        let arguments = self.terms(arguments);
        self.is_in_equation = was_in_equation;
        TermKind::Compound { name, name_range: functor.range(), arguments }
    }

    fn control(&mut self, name: &str, node: SyntaxNode) -> TermKind {
        TermKind::Compound {
            name: name.into(),
            name_range: node.range(),
            arguments: self.terms(node.children()),
        }
    }

    fn slot(&mut self, name: &str) -> Slot {
        if let Some(&slot) = self.slots.get(name) {
            return slot;
        }
        let slot = self.names.len();
        self.names.push(name.into());
        if name != "_" {
            self.slots.insert(name.into(), slot);
        }
        slot
    }

    fn number(&mut self, text: &str, range: &Range<usize>) -> TermKind {
        let is_float = text.contains(['.', 'e', 'E']);
        let number = if is_float {
            parse_decimal(text).map(TermKind::Float)
        } else {
            text.parse().ok().map(TermKind::Int)
        };
        number.unwrap_or_else(|| {
            let message = "this number does not fit in 64 bits; quote it to make it an atom";
            self.faults.push(Fault::syntax(range.clone(), message));
            TermKind::Int(0)
        })
    }
}

fn atom_name(node: SyntaxNode) -> SmolStr {
    match node.kind() {
        "quoted_atom" => unquote(node.text()).into(),
        _ => node.text().into(),
    }
}
