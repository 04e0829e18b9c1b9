//! Compares the unifier with a literal implementation of Kutsia's projection and transformation
//! rules.

use std::collections::BTreeMap;

use proptest::prelude::*;

use crate::program::Match;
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

/// Replaces variables with their values, which are spliced in so that sequences stay flat.
fn substitute(terms: &[Term], values: &BTreeMap<usize, Vec<Term>>) -> Vec<Term> {
    terms
        .iter()
        .flat_map(|term| match term {
            Variable(name) => values.get(name).cloned().unwrap_or(vec![term.clone()]),
            Function(name, arguments) => {
                vec![Function(name.clone(), substitute(arguments, values))]
            }
        })
        .collect()
}

fn variables(terms: &[Term]) -> Vec<usize> {
    let mut all = Vec::new();
    for term in terms {
        match term {
            Variable(name) => all.push(*name),
            Function(_, arguments) => all.extend(variables(arguments)),
        }
    }
    all.sort_unstable();
    all.dedup();
    all
}

#[derive(Clone)]
struct Problem {
    equations: Vec<(Vec<Term>, Vec<Term>)>,
    answer: Answer,
    /// The number of the next new variable.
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

    fn eliminate(&self, name: usize, term: &Term, fuel: usize, answers: &mut Vec<Answer>) {
        self.with(name, vec![term.clone()]).transform(fuel, answers);
    }

    fn widen(&self, name: usize, term: &Term, fuel: usize, answers: &mut Vec<Answer>) {
        if fuel > 0 {
            self.with(name, vec![term.clone(), Variable(self.fresh)]).transform(fuel - 1, answers);
        }
    }

    /// Adds the problem's solutions to `answers`. `fuel` limits how many new variables may be
    /// introduced.
    fn transform(mut self, fuel: usize, answers: &mut Vec<Answer>) {
        let Some((left, right)) = self.equations.last().cloned() else {
            return answers.push(self.answer);
        };
        // Rule 1.
        if left == right {
            self.equations.pop();
            return self.transform(fuel, answers);
        }
        let Some(s) = left.first() else { return };
        let Some(t) = right.first() else { return };
        match (s, t) {
            // Rules 6 to 8: a variable is the other term, or that term and a new variable.
            (Variable(x), Variable(y)) if x != y => {
                self.eliminate(*x, t, fuel, answers);
                self.widen(*x, t, fuel, answers);
                self.widen(*y, s, fuel, answers);
            }
            (Variable(x), term @ Function(..)) | (term @ Function(..), Variable(x)) => {
                if !variables(std::slice::from_ref(term)).contains(x) {
                    self.eliminate(*x, term, fuel, answers);
                    self.widen(*x, term, fuel, answers);
                }
            }
            (Function(f, _), Function(g, _)) if f != g => {}
            // Rules 4, 5 and 9.
            _ => {
                self.equations.pop();
                self.equations.push((left[1..].to_vec(), right[1..].to_vec()));
                if let Function(_, ours) = s
                    && let Function(_, theirs) = t
                {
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

/// Returns the solver's answers, and whether the search was complete.
fn solve(query: &str, document: &str) -> (Vec<Answer>, bool) {
    let limits = Limits { matches: 150, ..limits(30_000) };
    let outcome = testing::run(&crate::clpflex::parse(query, &limits), &[("d", document)], limits);
    assert_eq!(outcome.error, None);
    (outcome.matches.iter().map(answer_of).collect(), outcome.stop.is_none())
}

fn answer_of(found: &Match) -> Answer {
    let mut answer = Vec::new();
    for (index, name) in NAMES.into_iter().enumerate() {
        answer.push(match found.bindings.iter().find(|(bound, _)| bound == name) {
            Some((_, value)) => sequence(value),
            None => vec![Variable(index)],
        });
    }
    answer
}

/// Wraps an answer in one term, so that it can be unified with another.
fn as_term(answer: &Answer) -> Term {
    Function("t".into(), answer.iter().map(|value| Function("v".into(), value.clone())).collect())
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
fn matching_finds_exactly_the_answers_of_the_rules() {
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
        // The first answers of an endless search must include the shortest ones.
        for expected in unifiers(&left, &right, if is_complete { 3 } else { 1 }) {
            let names = variables(&expected.concat());
            let constants = names
                .into_iter()
                .map(|name| (name, vec![Function(format!("c{name}"), vec![])]))
                .collect();
            let instance = substitute(&[as_term(&expected)], &constants).remove(0);
            let is_covered = found
                .iter()
                .any(|answer| !unifiers(&as_term(answer), &instance, usize::MAX).is_empty());
            prop_assert!(is_covered, "{} =*= {} lacks {expected:?}", text(&left), text(&right));
            covered.set(covered.get() + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(covered.get() > 200, "only {} answers were compared", covered.get());
}
