//! The unifier against projection and the transformation rules, transcribed one by one.

use std::collections::BTreeMap;

use proptest::prelude::*;

use crate::syntax::testing::{self, limits};
use crate::{Limits, Value};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Term {
    Variable(usize),
    Function(String, Vec<Term>),
}

use Term::{Function, Variable};

const NAMES: [&str; 3] = ["X", "Y", "Z"];

/// The values of `NAMES`.
type Answer = Vec<Vec<Term>>;

/// Also normalises: sequences stay flat.
fn substitute(terms: &[Term], values: &BTreeMap<usize, Vec<Term>>) -> Vec<Term> {
    let one = |term: &Term| match term {
        Variable(name) => values.get(name).cloned().unwrap_or(vec![term.clone()]),
        Function(name, arguments) => vec![Function(name.clone(), substitute(arguments, values))],
    };
    terms.iter().flat_map(one).collect()
}

fn variables(terms: &[Term]) -> Vec<usize> {
    let inside = |term: &Term| match term {
        Variable(name) => vec![*name],
        Function(_, arguments) => variables(arguments),
    };
    let mut all: Vec<usize> = terms.iter().flat_map(inside).collect();
    all.sort_unstable();
    all.dedup();
    all
}

#[derive(Clone)]
struct Problem {
    equations: Vec<(Vec<Term>, Vec<Term>)>,
    answer: Answer,
    fresh: usize,
}

impl Problem {
    fn with(&self, name: usize, value: Vec<Term>) -> Problem {
        let values = BTreeMap::from([(name, value)]);
        Problem {
            equations: self
                .equations
                .iter()
                .map(|(l, r)| (substitute(l, &values), substitute(r, &values)))
                .collect(),
            answer: self.answer.iter().map(|value| substitute(value, &values)).collect(),
            fresh: self.fresh + 1,
        }
    }

    /// `fuel` bounds the rules that bring in a new variable.
    fn transform(mut self, fuel: usize, answers: &mut Vec<Answer>) {
        let Some((left, right)) = self.equations.last().cloned() else {
            return answers.push(self.answer);
        };
        // Rule 1.
        if left == right {
            self.equations.pop();
            return self.transform(fuel, answers);
        }
        let (Some(s), Some(t)) = (left.first(), right.first()) else { return };
        // Rules 6 to 8: the variable is the other term, or that term and a new variable.
        let mut eliminate = |name: usize, term: &Term, may_equal: bool| {
            if variables(std::slice::from_ref(term)).contains(&name) {
                return;
            }
            if may_equal {
                self.with(name, vec![term.clone()]).transform(fuel, answers);
            }
            if fuel > 0 {
                self.with(name, vec![term.clone(), Variable(self.fresh)])
                    .transform(fuel - 1, answers);
            }
        };
        match (s, t) {
            (Variable(x), Variable(y)) if x != y => {
                eliminate(*x, t, true);
                eliminate(*y, s, false);
            }
            (Variable(x), Function(..)) => eliminate(*x, t, true),
            (Function(..), Variable(y)) => eliminate(*y, s, true),
            (Function(f, _), Function(g, _)) if f != g => {}
            // Rules 4, 5 and 9.
            _ => {
                self.equations.pop();
                self.equations.push((left[1..].to_vec(), right[1..].to_vec()));
                if let (Function(_, ours), Function(_, theirs)) = (s, t) {
                    self.equations.push((ours.clone(), theirs.clone()));
                }
                self.transform(fuel, answers);
            }
        }
    }
}

/// Projection erases each subset of the variables in turn.
fn unifiers(left: &Term, right: &Term, fuel: usize) -> Vec<Answer> {
    let all = variables(&[left.clone(), right.clone()]);
    let start = Problem {
        equations: vec![(vec![left.clone()], vec![right.clone()])],
        answer: (0..NAMES.len()).map(|name| vec![Variable(name)]).collect(),
        fresh: 1_000,
    };
    let mut answers = Vec::new();
    for subset in 0..1_usize << all.len() {
        let erased = all.iter().enumerate().filter(|(index, _)| subset >> index & 1 == 1);
        erased
            .fold(start.clone(), |problem, (_, &name)| problem.with(name, vec![]))
            .transform(fuel, &mut answers);
    }
    answers
}

fn text(term: &Term) -> String {
    match term {
        Variable(name) => NAMES[*name].to_owned(),
        Function(name, arguments) => {
            format!("{name}({})", arguments.iter().map(text).collect::<Vec<_>>().join(", "))
        }
    }
}

fn xml(term: &Term) -> String {
    let Function(name, arguments) = term else { unreachable!("documents are ground") };
    match (name.as_str(), arguments.is_empty()) {
        ("b", true) => "<b/>".to_owned(),
        _ => format!(
            "<{name} id='{}'>{}</{name}>",
            text(term).len(),
            arguments.iter().map(xml).collect::<String>()
        ),
    }
}

fn sequence(value: &Value) -> Vec<Term> {
    match value {
        Value::List(items) => items.iter().flat_map(sequence).collect(),
        Value::Variable(name) => vec![Variable(NAMES.len() + name[1..].parse::<usize>().unwrap())],
        _ => {
            let name = value.name().or(value.as_text()).unwrap();
            vec![Function(
                name.to_owned(),
                value.children().flat_map(|child| sequence(&child)).collect(),
            )]
        }
    }
}

/// The solver's answers, and whether they are all.
fn solve(query: &str, document: &str) -> (Vec<Answer>, bool) {
    let limits = Limits { matches: 150, ..limits(30_000) };
    let outcome = testing::run(&crate::clpflex::parse(query, &limits), &[("d", document)], limits);
    assert_eq!(outcome.error, None);
    let answer = |found: &crate::program::Match| {
        let value = |name| {
            found
                .bindings
                .iter()
                .find(|(it, _)| it == NAMES[name])
                .map(|(_, value)| sequence(value))
        };
        (0..NAMES.len()).map(|name| value(name).unwrap_or(vec![Variable(name)])).collect()
    };
    (outcome.matches.iter().map(answer).collect(), outcome.stop.is_none())
}

fn term(variable_weight: u32) -> impl Strategy<Value = Term> {
    let leaf = (0..2 + variable_weight, 0..NAMES.len()).prop_map(|(kind, name)| match kind {
        0 => Function("a".into(), vec![]),
        1 => Function("b".into(), vec![]),
        _ => Variable(name),
    });
    let nested = prop::collection::vec(leaf.clone(), 0..3)
        .prop_map(|arguments| Function("a".into(), arguments));
    prop::collection::vec(prop_oneof![4 => leaf, 1 => nested], 1..5)
        .prop_map(|arguments| Function("f".into(), arguments))
}

#[test]
fn matching_gives_just_the_answers_of_the_rules() {
    let matched = std::cell::Cell::new(0);
    let outcome = crate::testing::runner(400).run(&(term(5), term(0)), |(pattern, ground)| {
        let mut expected = unifiers(&pattern, &ground, usize::MAX);
        expected.sort();
        matched.set(matched.get() + usize::from(!expected.is_empty()));
        let (written, _) = solve(&format!("?- {} =*= {}.", text(&ground), text(&pattern)), "");
        let (read, _) =
            solve(&format!("?- xml2pro(d, D), D =*= {}.", text(&pattern)), &xml(&ground));
        prop_assert_eq!(&read, &written, "the matcher and the unifier agree, also in order");
        let mut found = written;
        found.sort();
        prop_assert_eq!(found, expected);
        Ok(())
    });
    outcome.unwrap();
    assert!(matched.get() > 80, "only {} patterns matched", matched.get());
}

#[test]
fn answers_are_sound_and_cover_those_of_the_rules() {
    let covered = std::cell::Cell::new(0);
    let outcome = crate::testing::runner(300).run(&(term(2), term(2)), |(left, right)| {
        let (found, is_complete) = solve(&format!("?- {} =*= {}.", text(&left), text(&right)), "");
        for answer in &found {
            let values = answer.iter().cloned().enumerate().collect();
            let [left, right] =
                [&left, &right].map(|side| substitute(std::slice::from_ref(side), &values));
            prop_assert_eq!(left, right, "under {:?}", answer);
        }
        let tuple = |answer: &Answer| {
            Function("t".into(), answer.iter().map(|it| Function("v".into(), it.clone())).collect())
        };
        // Of an endless search, the first answers must hold the shortest.
        for expected in unifiers(&left, &right, if is_complete { 3 } else { 1 }) {
            let names = variables(&expected.concat());
            let constants = names
                .into_iter()
                .map(|name| (name, vec![Function(format!("c{name}"), vec![])]))
                .collect();
            let instance = substitute(&[tuple(&expected)], &constants).remove(0);
            let is_covered = found
                .iter()
                .any(|answer| !unifiers(&tuple(answer), &instance, usize::MAX).is_empty());
            prop_assert!(is_covered, "{} =*= {} lacks {expected:?}", text(&left), text(&right));
            covered.set(covered.get() + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(covered.get() > 200, "only {} answers were compared", covered.get());
}
