//! The engine against the decomposition rules of simulation unification, transcribed one by one.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use crate::Value;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Data(String, Vec<Data>);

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

/// All total, injective functions from `0..n` to `0..m`.
fn injections(n: usize, m: usize) -> Vec<Vec<usize>> {
    (0..n).fold(vec![vec![]], |shorter, _| {
        let extend = |map: &Vec<usize>| {
            (0..m)
                .filter(|to| !map.contains(to))
                .map(|to| [map, &[to][..]].concat())
                .collect::<Vec<_>>()
        };
        shorter.iter().flat_map(extend).collect()
    })
}

/// `query ≼ data`, in disjunctive normal form.
fn simulate(query: &Query, data: &Data) -> Vec<Conjunct> {
    let Data(data_label, data_children) = data;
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
            injections(children.len(), data_children.len())
                .into_iter()
                .filter(|map| {
                    *partial || (0..data_children.len()).all(|index| map.contains(&index))
                })
                .filter(|map| !ordered || map.is_sorted())
                .flat_map(|map| {
                    let pairs = children.iter().zip(map);
                    pairs.fold(vec![vec![]], |all, (child, to)| {
                        and(&all, &simulate(child, &data_children[to]))
                    })
                })
                .collect()
        }
    }
}

/// The consistency rule. Unordered terms simulate each other when they are equal once sorted.
fn substitutions(formula: Vec<Conjunct>, is_ordered: bool) -> BTreeSet<Substitution> {
    let consistent = |conjunct: Conjunct| {
        let mut bounds = Substitution::new();
        let mut terms = conjunct.into_iter().map(|(name, term)| (name, term.normal(is_ordered)));
        terms
            .all(|(name, term)| *bounds.entry(name).or_insert(term.clone()) == term)
            .then_some(bounds)
    };
    formula.into_iter().filter_map(consistent).collect()
}

impl Data {
    fn of(value: &Value) -> Data {
        Data(
            value.name().unwrap().to_owned(),
            value.children().map(|child| Data::of(&child)).collect(),
        )
    }

    fn normal(self, is_ordered: bool) -> Data {
        let mut children: Vec<Data> =
            self.1.into_iter().map(|child| child.normal(is_ordered)).collect();
        if !is_ordered {
            children.sort();
        }
        Data(self.0, children)
    }

    fn term(&self) -> String {
        format!("{}{{ {} }}", self.0, self.1.iter().map(Data::term).collect::<Vec<_>>().join(", "))
    }

    fn xml(&self) -> String {
        format!("<{0}>{1}</{0}>", self.0, self.1.iter().map(Data::xml).collect::<String>())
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
    let leaf = "[ab]".prop_map(|label| Data(label, vec![]));
    let tree = leaf.prop_recursive(2, 10, 3, |inner| {
        ("[ab]", prop::collection::vec(inner, 0..4))
            .prop_map(|(label, children)| Data(label, children))
    });
    prop::collection::vec(tree, 1..4).prop_map(|children| Data("a".into(), children))
}

fn query(may_order: bool) -> impl Strategy<Value = Query> {
    let name = || prop::sample::select(&['X', 'Y', 'Z'][..]);
    let element = move |label: &'static str, children| {
        (label, prop::bool::weighted(0.8), prop::bool::weighted(0.3), children).prop_map(
            move |(label, partial, ordered, children)| Query::Element {
                label,
                partial,
                ordered: ordered && may_order,
                children,
            },
        )
    };
    let leaf = prop_oneof![3 => name().prop_map(Query::Variable), 1 => element("[ab]", Just(vec![]).boxed())];
    let inner = leaf.prop_recursive(2, 6, 2, move |inner| {
        prop_oneof![
            3 => element("[ab]", prop::collection::vec(inner.clone(), 1..3).boxed()),
            1 => inner.clone().prop_map(|inner| Query::Descendant(Box::new(inner))),
            1 => (name(), inner).prop_map(|(name, inner)| Query::Restricted(name, Box::new(inner))),
        ]
    });
    element("a", prop::collection::vec(inner, 1..3).boxed())
}

/// Runs `and{ first, second, not third }` and its parts, on a document or on a data rule.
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
            let found = outcome.matches.iter().map(|found| {
                let binding = |(name, value): &(smol_str::SmolStr, Value)| {
                    (name.chars().next().unwrap(), Data::of(value).normal(is_ordered))
                };
                found.bindings.iter().map(binding).collect()
            });
            let mut found: Vec<Substitution> = found.collect();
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
