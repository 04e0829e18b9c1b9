//! Converts the tree-sitter tree of a rule to its syntax tree.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use indexmap::IndexSet;
use regex::Regex;
use smol_str::SmolStr;

use super::ast::{
    Body, Brackets, Children, Comparison, Condition, Group, Label, Operand, OrderKey, Rule, Term,
    TermKind, Variable,
};
use crate::program::Resource;
use crate::syntax::{Fault, SyntaxNode, unquote};

/// Converts a rule, and adds to `faults` the errors that the grammar cannot detect.
pub(super) fn parse_rule(node: SyntaxNode, faults: &mut Vec<Fault>) -> Rule {
    let mut reader = RuleReader { names: IndexSet::new(), mentions: Vec::new(), faults };
    let keyword = node.field("kind");
    Rule {
        range: node.range(),
        keyword: keyword.range(),
        is_goal: keyword.text() == "GOAL",
        head: reader.term(node.field("head")),
        body: node.optional_field("body").map(|body| reader.body(body)),
        condition: node.optional_field("condition").map(|it| (reader.condition(it), it.range())),
        names: reader.names.into_iter().collect(),
        mentions: reader.mentions,
    }
}

struct RuleReader<'f> {
    names: IndexSet<SmolStr>,
    mentions: Vec<Variable>,
    faults: &'f mut Vec<Fault>,
}

impl RuleReader<'_> {
    fn body(&mut self, node: SyntaxNode) -> Body {
        match node.kind() {
            "and_query" => Body::And(self.bodies(node)),
            "or_query" => Body::Or(self.bodies(node)),
            "not_query" => Body::Not(Box::new(self.body(node.children()[0])), node.range()),
            "in_query" => {
                let address = node.children()[0].field("address");
                let resource = Resource { name: unquote(address.text()), range: address.range() };
                Body::In(resource, Box::new(self.body(node.field("query"))))
            }
            _ => Body::Term(self.term(node)),
        }
    }

    fn bodies(&mut self, parent: SyntaxNode) -> Vec<Body> {
        parent.children().into_iter().map(|child| self.body(child)).collect()
    }

    fn term(&mut self, node: SyntaxNode) -> Term {
        let kind = match node.kind() {
            "element" => TermKind::Element(label(node.field("label")), self.children(node)),
            "attributes" => TermKind::Attributes(self.children(node)),
            "string" => TermKind::Text(unquote(node.text()).into()),
            "number" => TermKind::Text(node.text().into()),
            "regex" => self.regex(node),
            "variable" if is_wildcard(node) => TermKind::Wildcard,
            "variable" => TermKind::Variable(self.variable(node)),
            "restriction" if is_wildcard(node.field("variable")) => {
                return self.term(node.field("term"));
            }
            "restriction" => {
                TermKind::Restriction(self.variable(node.field("variable")), self.subterm(node))
            }
            "descendant" => TermKind::Descendant(self.subterm(node)),
            "without" => TermKind::Without(self.subterm(node)),
            "optional" => TermKind::Optional {
                term: self.subterm(node),
                default: node.optional_field("default").map(|it| Box::new(self.term(it))),
            },
            _ => TermKind::Group(Box::new(self.group(node))),
        };
        Term { kind, range: node.range() }
    }

    fn subterm(&mut self, parent: SyntaxNode) -> Box<Term> {
        Box::new(self.term(parent.field("term")))
    }

    fn children(&mut self, parent: SyntaxNode) -> Children {
        let Some(list) = parent.optional_field("children") else { return Children::default() };
        let text = list.text();
        Children {
            terms: list.children().into_iter().map(|term| self.term(term)).collect(),
            brackets: Brackets {
                is_ordered: text.starts_with('['),
                is_partial: text.starts_with("{{") || text.starts_with("[["),
            },
            range: Some(list.range()),
        }
    }

    fn regex(&mut self, node: SyntaxNode) -> TermKind {
        let text = node.text();
        let between_slashes = &text[1..text.len() - 1];
        match Regex::new(between_slashes) {
            Ok(regex) => TermKind::Regex(regex),
            Err(error) => {
                // The lines before the last one repeat the expression and underline the error.
                let error = error.to_string();
                let reason = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
                let message = format!("invalid regular expression: {reason}");
                self.faults.push(Fault::syntax(node.range(), message));
                TermKind::Text(text.into())
            }
        }
    }

    fn group(&mut self, node: SyntaxNode) -> Group {
        let limit = node.optional_field("count").map(|count| self.group_limit(count));
        let term = self.term(node.field("term"));
        let keys = node.optional_field("order").map(SyntaxNode::children).unwrap_or_default();
        let order_by = keys.into_iter().map(|key| self.order_key(key)).collect();
        Group { limit, term, order_by }
    }

    fn group_limit(&mut self, node: SyntaxNode) -> usize {
        node.text().parse().unwrap_or_else(|_| {
            let message = "expected a whole number of terms, as in `some 3`";
            self.faults.push(Fault::syntax(node.range(), message));
            0
        })
    }

    fn order_key(&mut self, node: SyntaxNode) -> OrderKey {
        let direction = node.optional_field("direction").map(SyntaxNode::text);
        OrderKey {
            variable: self.variable(node.field("variable")),
            is_descending: direction == Some("descending"),
        }
    }

    fn variable(&mut self, node: SyntaxNode) -> Variable {
        let name = node.field("name");
        let (slot, _) = self.names.insert_full(name.text().into());
        let variable = Variable { slot, range: name.range() };
        self.mentions.push(variable.clone());
        variable
    }

    fn condition(&mut self, node: SyntaxNode) -> Condition {
        match node.kind() {
            "and_condition" => Condition::And(self.conditions(node)),
            "or_condition" => Condition::Or(self.conditions(node)),
            "not_condition" => Condition::Not(Box::new(self.condition(node.children()[0]))),
            _ => Condition::Compare(Comparison {
                left: self.operand(node.field("left")),
                right: self.operand(node.field("right")),
                orderings: orderings(node.field("operator").text()),
            }),
        }
    }

    fn conditions(&mut self, parent: SyntaxNode) -> Vec<Condition> {
        parent.children().into_iter().map(|child| self.condition(child)).collect()
    }

    fn operand(&mut self, node: SyntaxNode) -> Operand {
        match node.kind() {
            "variable" => Operand::Variable(self.variable(node).slot),
            "number" => Operand::Number(node.text().into()),
            _ => Operand::Text(unquote(node.text()).into()),
        }
    }
}

fn label(node: SyntaxNode) -> Label {
    let name = match node.kind() {
        "string" => unquote(node.text()).into(),
        _ => node.text().into(),
    };
    Label { name, range: node.range() }
}

fn orderings(operator: &str) -> &'static [Ordering] {
    match operator {
        "<" => &[Less],
        "<=" => &[Less, Equal],
        ">" => &[Greater],
        ">=" => &[Greater, Equal],
        "!=" => &[Less, Greater],
        _ => &[Equal],
    }
}

fn is_wildcard(variable: SyntaxNode) -> bool {
    variable.field("name").text() == "_"
}
