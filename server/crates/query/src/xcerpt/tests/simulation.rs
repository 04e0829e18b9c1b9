//! Compares the engine with a literal implementation of the rules of simulation unification.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use crate::Value;
use crate::program::Match;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Data {
    label: String,
    children: Vec<Data>,
}

#[derive(Clone, Debug)]
enum Query {
    Variable(char),
    Restricted(char, Box<Query>),
    Descendant(Box<Query>),
    Element { label: String, partial: bool, ordered: bool, children: Vec<Query> },
}

/// A conjunction of constraints `X ≼ t`.
type Conjunct = Vec<(char, Data)>;
type Substitution = BTreeMap<char, Data>;

fn and(left: &[Conjunct], right: &[Conjunct]) -> Vec<Conjunct> {
    left.iter().flat_map(|a| right.iter().map(move |b| [&a[..], b].concat())).collect()
}

/// Returns all total, injective functions from `0..n` to `0..m`.
fn injections(n: usize, m: usize) -> Vec<Vec<usize>> {
    if n == 0 {
        return vec![vec![]];
    }
    let mut maps = Vec::new();
    for shorter in injections(n - 1, m) {
        for target in (0..m).filter(|target| !shorter.contains(target)) {
            maps.push([&shorter[..], &[target]].concat());
        }
    }
    maps
}

/// Returns the constraint `query ≼ data`, in disjunctive normal form.
fn simulate(query: &Query, data: &Data) -> Vec<Conjunct> {
    let Data { label: data_label, children: data_children } = data;
    match query {
        Query::Variable(name) => vec![vec![(*name, data.clone())]],
        Query::Restricted(name, inner) => {
            and(&simulate(&Query::Variable(*name), data), &simulate(inner, data))
        }
        // Descendant elimination.
        Query::Descendant(inner) => simulate(inner, data)
            .into_iter()
            .chain(data_children.iter().flat_map(|child| simulate(query, child)))
            .collect(),
        // Label mismatch.
        Query::Element { label, .. } if label != data_label => vec![],
        // Left term without children.
        Query::Element { partial, children, .. } if children.is_empty() => {
            if *partial || data_children.is_empty() { vec![vec![]] } else { vec![] }
        }
        // Decomposition.
        Query::Element { partial, ordered, children, .. } => {
            let mut disjuncts = Vec::new();
            for map in injections(children.len(), data_children.len()) {
                let is_onto = (0..data_children.len()).all(|index| map.contains(&index));
                if (!partial && !is_onto) || (*ordered && !map.is_sorted()) {
                    continue;
                }
                let mut formula = vec![vec![]];
                for (child, target) in children.iter().zip(map) {
                    formula = and(&formula, &simulate(child, &data_children[target]));
                }
                disjuncts.extend(formula);
            }
            disjuncts
        }
    }
}

fn substitutions(formula: Vec<Conjunct>, is_ordered: bool) -> BTreeSet<Substitution> {
    formula.into_iter().filter_map(|conjunct| consistent(conjunct, is_ordered)).collect()
}

/// The consistency rule. Unordered terms simulate each other if they are equal once sorted.
fn consistent(conjunct: Conjunct, is_ordered: bool) -> Option<Substitution> {
    let mut substitution = Substitution::new();
    for (name, term) in conjunct {
        let term = term.normalized(is_ordered);
        if *substitution.entry(name).or_insert(term.clone()) != term {
            return None;
        }
    }
    Some(substitution)
}

fn substitution_of(found: &Match, is_ordered: bool) -> Substitution {
    let bindings = found.bindings.iter().map(|(name, value)| {
        (name.chars().next().unwrap(), Data::of(value).normalized(is_ordered))
    });
    bindings.collect()
}

impl Data {
    fn of(value: &Value) -> Data {
        Data {
            label: value.name().unwrap().to_owned(),
            children: value.children().map(|child| Data::of(&child)).collect(),
        }
    }

    fn normalized(self, is_ordered: bool) -> Data {
        let mut children: Vec<Data> =
            self.children.into_iter().map(|child| child.normalized(is_ordered)).collect();
        if !is_ordered {
            children.sort();
        }
        Data { label: self.label, children }
    }

    fn term(&self) -> String {
        let children: Vec<String> = self.children.iter().map(Data::term).collect();
        format!("{}{{ {} }}", self.label, children.join(", "))
    }

    fn xml(&self) -> String {
        let children: String = self.children.iter().map(Data::xml).collect();
        format!("<{0}>{children}</{0}>", self.label)
    }
}

impl Query {
    fn text(&self) -> String {
        match self {
            Query::Variable(name) => format!("var {name}"),
            Query::Restricted(name, inner) => format!("var {name} ~> {}", inner.text()),
            Query::Descendant(inner) => format!("desc {}", inner.text()),
            Query::Element { label, partial, ordered, children } => {
                let (open, close) = if *ordered { ("[", "]") } else { ("{", "}") };
                let children: Vec<String> = children.iter().map(Query::text).collect();
                let width = 1 + usize::from(*partial);
                format!(
                    "{label}{} {} {}",
                    open.repeat(width),
                    children.join(", "),
                    close.repeat(width)
                )
            }
        }
    }
}

fn data() -> impl Strategy<Value = Data> {
    let leaf = "[ab]".prop_map(|label| Data { label, children: vec![] });
    let tree = leaf.prop_recursive(2, 10, 3, |inner| {
        ("[ab]", prop::collection::vec(inner, 0..4))
            .prop_map(|(label, children)| Data { label, children })
    });
    prop::collection::vec(tree, 1..4).prop_map(|children| Data { label: "a".into(), children })
}

fn variable_name() -> impl Strategy<Value = char> {
    prop::sample::select(&['X', 'Y', 'Z'][..])
}

fn element(
    label_regex: &'static str,
    children: impl Strategy<Value = Vec<Query>>,
    may_order: bool,
) -> impl Strategy<Value = Query> {
    (label_regex, prop::bool::weighted(0.8), prop::bool::weighted(0.3), children).prop_map(
        move |(label, partial, ordered, children)| Query::Element {
            label,
            partial,
            ordered: ordered && may_order,
            children,
        },
    )
}

fn query(may_order: bool) -> impl Strategy<Value = Query> {
    let leaf = prop_oneof![
        3 => variable_name().prop_map(Query::Variable),
        1 => element("[ab]", Just(vec![]), may_order),
    ];
    let inner = leaf.prop_recursive(2, 6, 2, move |inner| {
        prop_oneof![
            3 => element("[ab]", prop::collection::vec(inner.clone(), 1..3), may_order),
            1 => inner.clone().prop_map(|inner| Query::Descendant(Box::new(inner))),
            1 => (variable_name(), inner)
                .prop_map(|(name, inner)| Query::Restricted(name, Box::new(inner))),
        ]
    });
    element("a", prop::collection::vec(inner, 1..3), may_order)
}

/// Runs random queries alone and under `and`, `or` and `not`. Ordered data is a document, and
/// unordered data is a data rule.
fn agrees_with_the_rules(is_ordered: bool) {
    let matched = std::cell::Cell::new(0);
    let cases = (data(), query(is_ordered), query(is_ordered), query(is_ordered));
    let outcome = crate::testing::runner(300).run(&cases, |(data, first, second, third)| {
        let [a, b, c] = [&first, &second, &third].map(|query| simulate(query, &data));
        let solve = |formula| substitutions(formula, is_ordered);
        let mut unless = solve(a.clone());
        unless.retain(|answer| solve(and(&[answer.clone().into_iter().collect()], &c)).is_empty());
        for (body, expected) in [
            (first.text(), solve(a.clone())),
            (format!("and{{ {}, {} }}", first.text(), second.text()), solve(and(&a, &b))),
            (format!("or{{ {}, {} }}", first.text(), second.text()), solve([&a[..], &b].concat())),
            (format!("and{{ not {}, {} }}", third.text(), first.text()), unless),
        ] {
            let rule =
                if is_ordered { String::new() } else { format!("CONSTRUCT {} END", data.term()) };
            let outcome =
                super::run(&format!("{rule} GOAL r FROM {body} END"), &[("sample", &data.xml())]);
            let mut found: Vec<Substitution> =
                outcome.matches.iter().map(|found| substitution_of(found, is_ordered)).collect();
            found.sort();
            matched.set(matched.get() + usize::from(!found.is_empty()));
            prop_assert_eq!(found, Vec::from_iter(expected), "{} on {}", body, data.term());
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(matched.get() > 200, "only {} queries had an answer", matched.get());
}

#[test]
fn agrees_on_unordered_data() {
    agrees_with_the_rules(false);
}

#[test]
fn agrees_on_documents() {
    agrees_with_the_rules(true);
}
