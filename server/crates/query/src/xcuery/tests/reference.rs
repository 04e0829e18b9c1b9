//! Tests the matcher against a literal implementation of the report: a functional pattern stands
//! for all constructor patterns that it evaluates to, and each of those is matched by itself.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::*;
use crate::program::Match;
use crate::testing::runner;

#[derive(Clone, Debug)]
enum Node {
    Wildcard,
    Variable(&'static str),
    Text(&'static str),
    Xml {
        tag: &'static str,
        is_deep: bool,
        is_primed: bool,
        children: Box<List>,
    },
    /// A fresh logic variable, by number.
    Fresh(usize),
}

#[derive(Clone, Debug)]
enum List {
    Wildcard,
    Variable(&'static str),
    Literal(Vec<Node>),
    Append(Box<List>, Box<List>),
    With(Box<List>),
    AnyOrder(Box<List>),
    WithOthers(Box<List>, Box<List>),
}

impl Node {
    fn curry(&self) -> String {
        match self {
            Node::Wildcard => "_".into(),
            Node::Fresh(number) => format!("fresh{number}"),
            Node::Variable(name) => (*name).into(),
            Node::Text(text) => format!("xtxt {text:?}"),
            Node::Xml { tag, is_deep, is_primed, children } => {
                let name = if *is_deep { "deepXml" } else { "xml" };
                let prime = if *is_primed { "'" } else { "" };
                format!("{name}{prime} {tag:?} ({})", children.curry())
            }
        }
    }
}

impl List {
    fn curry(&self) -> String {
        match self {
            List::Wildcard => "_".into(),
            List::Variable(name) => (*name).into(),
            List::Literal(nodes) => {
                format!("[{}]", nodes.iter().map(Node::curry).collect::<Vec<_>>().join(", "))
            }
            List::Append(left, right) => format!("({}) ++ ({})", left.curry(), right.curry()),
            List::With(list) => format!("with ({})", list.curry()),
            List::AnyOrder(list) => format!("anyorder ({})", list.curry()),
            List::WithOthers(list, others) => {
                format!("withOthers ({}) ({})", list.curry(), others.curry())
            }
        }
    }
}

/// A value of a list pattern, with the equations `list =:= fresh variables` that it needs.
#[derive(Clone, Default)]
struct Narrowed {
    items: Vec<Node>,
    equations: Vec<(List, Vec<Node>)>,
}

type Substitution = BTreeMap<String, Value>;

#[derive(Default)]
struct Reference {
    fresh: usize,
}

impl Reference {
    fn unknown(&mut self, length: usize) -> Vec<Node> {
        self.fresh += length;
        (self.fresh - length..self.fresh).map(Node::Fresh).collect()
    }

    /// `withAcc prevs [] = suffix` and
    /// `withAcc prevs (x:xs) = prefix ++ x : withAcc (prevs++prefix) xs`.
    /// Each value comes with its `prevs ++ suffix`. Without that, this is `with`.
    fn with(&mut self, wanted: &[Node], length: usize) -> Vec<(Vec<Node>, Vec<Node>)> {
        let Some((first, later)) = wanted.split_first() else {
            let suffix = self.unknown(length);
            return vec![(suffix.clone(), suffix)];
        };
        let mut values = Vec::new();
        for skipped in 0..length {
            let prefix = self.unknown(skipped);
            for (rest, others) in self.with(later, length - skipped - 1) {
                values.push((
                    [&prefix, std::slice::from_ref(first), &rest].concat(),
                    [prefix.clone(), others].concat(),
                ));
            }
        }
        values
    }

    /// `anyorder (x:xs) = insert (anyorder xs)`
    fn anyorder(items: &[Node]) -> Vec<Vec<Node>> {
        let Some((first, later)) = items.split_first() else { return vec![vec![]] };
        let mut orders = Vec::new();
        for list in Self::anyorder(later) {
            for at in 0..=list.len() {
                orders.push([&list[..at], std::slice::from_ref(first), &list[at..]].concat());
            }
        }
        orders
    }

    /// Returns the values of a list pattern that have this length.
    fn narrow(&mut self, list: &List, length: usize) -> Vec<Narrowed> {
        let mut values = Vec::new();
        match list {
            List::Wildcard => {
                values.push(Narrowed { items: self.unknown(length), equations: vec![] })
            }
            List::Variable(_) => {
                let items = self.unknown(length);
                values.push(Narrowed { equations: vec![(list.clone(), items.clone())], items });
            }
            List::Literal(items) if items.len() == length => {
                values.push(Narrowed { items: items.clone(), equations: vec![] })
            }
            List::Literal(_) => {}
            List::Append(left, right) => {
                for cut in 0..=length {
                    for left in self.narrow(left, cut) {
                        for right in self.narrow(right, length - cut) {
                            let items = [left.items.clone(), right.items].concat();
                            values.push(Narrowed {
                                items,
                                equations: [left.equations.clone(), right.equations].concat(),
                            });
                        }
                    }
                }
            }
            List::AnyOrder(inner) => {
                for value in self.narrow(inner, length) {
                    let orders = Self::anyorder(&value.items).into_iter();
                    values.extend(orders.map(|items| Narrowed { items, ..value.clone() }));
                }
            }
            List::With(inner) | List::WithOthers(inner, _) => {
                for value in
                    (0..=length).flat_map(|shorter| self.narrow(inner, shorter)).collect::<Vec<_>>()
                {
                    for (items, others) in self.with(&value.items, length) {
                        let mut equations = value.equations.clone();
                        if let List::WithOthers(_, rest) = list {
                            equations.push(((**rest).clone(), others));
                        }
                        values.push(Narrowed { items, equations });
                    }
                }
            }
        }
        values
    }

    fn bind(name: String, value: Value, mut substitution: Substitution) -> Vec<Substitution> {
        let is_consistent = *substitution.entry(name).or_insert(value.clone()) == value;
        if is_consistent { vec![substitution] } else { vec![] }
    }

    fn list(
        &mut self,
        list: &List,
        values: &[Value],
        substitution: Substitution,
    ) -> Vec<Substitution> {
        if let List::Variable(name) = list {
            return Self::bind((*name).into(), Value::list(values.to_vec()), substitution);
        }
        let mut all = Vec::new();
        for narrowed in self.narrow(list, values.len()) {
            let mut found = vec![substitution.clone()];
            for (item, value) in narrowed.items.iter().zip(values) {
                found = found.into_iter().flat_map(|it| self.node(item, value, it)).collect();
            }
            for (list, fresh) in &narrowed.equations {
                found = found.into_iter().flat_map(|it| self.solve(list, fresh, it)).collect();
            }
            all.extend(found);
        }
        all
    }

    /// Matches `list` with the values of the `fresh` variables.
    fn solve(
        &mut self,
        list: &List,
        fresh: &[Node],
        substitution: Substitution,
    ) -> Vec<Substitution> {
        let values: Vec<_> = fresh.iter().map(|it| substitution[&it.curry()].clone()).collect();
        self.list(list, &values, substitution)
    }

    fn node(
        &mut self,
        node: &Node,
        value: &Value,
        substitution: Substitution,
    ) -> Vec<Substitution> {
        match node {
            Node::Wildcard => vec![substitution],
            Node::Variable(_) | Node::Fresh(_) => {
                Self::bind(node.curry(), value.clone(), substitution)
            }
            Node::Text(text) if value.as_text() == Some(text) => vec![substitution],
            Node::Text(_) => vec![],
            Node::Xml { tag, is_deep, is_primed, children } => {
                let values: Vec<_> = value.children().collect();
                let mut found = Vec::new();
                if value.name() == Some(tag) && (*is_primed || value.attributes().next().is_none())
                {
                    found = self.list(children, &values, substitution.clone());
                }
                // `deepXml tag elems = xml' _ (_ ++ [deepXml tag elems] ++ _)`
                if *is_deep {
                    for child in &values {
                        found.extend(self.node(node, child, substitution.clone()));
                    }
                }
                found
            }
        }
    }
}

fn lists(node: BoxedStrategy<Node>) -> impl Strategy<Value = List> {
    let simple = prop_oneof![
        1 => Just(List::Wildcard),
        2 => prop::sample::select(&["xs", "ys"][..]).prop_map(List::Variable),
        5 => prop::collection::vec(node, 0..3).prop_map(List::Literal),
    ];
    simple.prop_recursive(2, 4, 2, |list| {
        let list = list.prop_map(Box::new);
        prop_oneof![
            3 => list.clone().prop_map(List::With),
            2 => list.clone().prop_map(List::AnyOrder),
            1 => (list.clone(), list.clone()).prop_map(|(left, right)| List::Append(left, right)),
            1 => (list.clone(), list).prop_map(|(list, others)| List::WithOthers(list, others)),
        ]
    })
}

fn elements(node: BoxedStrategy<Node>) -> impl Strategy<Value = Node> {
    let parts =
        (prop::sample::select(&["a", "a", "b"][..]), any::<bool>(), any::<bool>(), lists(node));
    parts.prop_map(|(tag, is_deep, is_primed, list)| Node::Xml {
        tag,
        is_deep,
        is_primed,
        children: Box::new(list),
    })
}

fn leaves() -> impl Strategy<Value = Node> {
    prop::sample::select(vec![
        Node::Wildcard,
        Node::Variable("x"),
        Node::Variable("y"),
        Node::Text("t"),
    ])
}

fn element(tag: &'static str, children: List) -> Node {
    Node::Xml { tag, is_deep: false, is_primed: false, children: Box::new(children) }
}

fn without_fresh_variables(substitution: Substitution) -> Substitution {
    substitution.into_iter().filter(|(name, _)| !name.starts_with("fresh")).collect()
}

fn substitution_of(found: &Match) -> Substitution {
    found.bindings.iter().map(|(name, value)| (name.to_string(), value.clone())).collect()
}

/// Long lists take a different code path from short ones. Of the 9 × 9 pairs, 45 are in order.
#[test]
fn a_long_list_produces_every_match() {
    let document = format!("<a>{}</a>", "<a>t</a><b/><a k='v'><b/></a>".repeat(9));
    let parts = Box::new(List::Literal(vec![
        element("a", List::Literal(vec![Node::Text("t")])),
        element("b", List::Wildcard),
    ]));
    for (list, count) in
        [(List::With(parts.clone()), 45), (List::With(Box::new(List::AnyOrder(parts))), 81)]
    {
        let pattern = element("a", list);
        assert_eq!(run(&format!("f ({}) = ()", pattern.curry()), &document).matches.len(), count);
    }
}

#[test]
fn the_matcher_produces_the_multiset_that_the_definitions_do() {
    let pattern = elements(prop_oneof![2 => leaves(), 1 => elements(leaves().boxed())].boxed());
    let document = prop::sample::select(&["<a/>", "<b/>", "t<a/>"][..])
        .prop_map(String::from)
        .prop_recursive(2, 6, 2, |child| {
            let tag = prop::sample::select(&["a", "a", "b", "a k='v'"][..]);
            (tag, prop::collection::vec(child, 0..3))
                .prop_map(|(tag, inside)| format!("<{tag}>{}</{}>", inside.concat(), &tag[..1]))
        });
    let matched = std::cell::Cell::new(0);
    let cases = (pattern, prop::collection::vec(document, 0..3));
    let result = runner(1_000).run(&cases, |(pattern, inside)| {
        let document = format!("<a>{}</a>", inside.concat());
        let answers =
            Reference::default().node(&pattern, &xml(&document), Substitution::new()).into_iter();
        let mut expected: Vec<Substitution> = answers.map(without_fresh_variables).collect();
        let outcome = run(&format!("f ({}) = ()", pattern.curry()), &document);
        prop_assume!(outcome.stop.is_none());
        let mut found: Vec<Substitution> = outcome.matches.iter().map(substitution_of).collect();
        expected.sort();
        found.sort();
        matched.set(matched.get() + usize::from(!found.is_empty()));
        prop_assert_eq!(found, expected, "{} on {}", pattern.curry(), document);
        Ok(())
    });
    result.unwrap();
    assert!(matched.get() > 300, "only {} cases had a match", matched.get());
}
