//! How a rule's patterns are joined.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Body, Kind, Rule, Slot, Term};
use super::lower::{Origin, lower};
use crate::pattern::{self, Pattern};

/// A rule's body, ready to run.
pub(super) struct Plan {
    pub(super) root: Step,
    pub(super) scans: Vec<Scan>,
    pub(super) origins: Vec<Origin>,
    /// The number of slots: the rule's variables, then those that tie split patterns together.
    pub(super) width: usize,
}

pub(super) enum Step {
    Scan(usize),
    And(Vec<Step>),
    /// Each branch with the scans that lie in it.
    Or(Vec<(Step, Range<usize>)>),
    Not(Box<Step>, Range<usize>),
    /// Matches an origin's whole pattern, once all its variables are bound.
    Verify(usize),
    /// The children that the parts of a split pattern took differ, and are in this order if asked.
    Apart {
        places: Range<Slot>,
        ordered: bool,
        range: Range<usize>,
    },
}

/// A pattern whose matches form one table.
pub(super) struct Scan {
    pub(super) pattern: Pattern,
    pub(super) origin: usize,
    pub(super) columns: Vec<Column>,
}

pub(super) struct Column {
    pub(super) slot: Slot,
    /// Bound by every match, and so fit to be a join key.
    pub(super) is_certain: bool,
    /// Holds a node's place in its document, not its value.
    pub(super) is_place: bool,
}

impl Plan {
    pub(super) fn new(rule: &Rule, origins: Vec<Origin>) -> Plan {
        let mut plan = Plan {
            root: Step::And(Vec::new()),
            scans: Vec::new(),
            origins,
            width: rule.names.len(),
        };
        let terms = rule.query_terms();
        let bound =
            terms.iter().flat_map(|(term, _)| term.bound_variables()).map(|it| it.slot).collect();
        if let Some(body) = &rule.body {
            plan.root = plan.step(body, &bound);
        }
        plan
    }

    fn step(&mut self, body: &Body, bound: &FxHashSet<Slot>) -> Step {
        match body {
            Body::And(parts) => {
                Step::And(parts.iter().map(|part| self.step(part, bound)).collect())
            }
            Body::Or(branches) => {
                let branch = |branch| {
                    let first = self.scans.len();
                    (self.step(branch, bound), first..self.scans.len())
                };
                Step::Or(branches.iter().map(branch).collect())
            }
            Body::Not(body, range) => Step::Not(Box::new(self.step(body, bound)), range.clone()),
            Body::In(_, body) => self.step(body, bound),
            Body::Term(term) => self.term(term, bound),
        }
    }

    fn term(&mut self, term: &Term, bound: &FxHashSet<Slot>) -> Step {
        let origin = self.scans.last().map_or(0, |last| last.origin + 1);
        let mut steps = Vec::new();
        let whole = if excludes_later_variable(term, bound) {
            steps.push(Step::Verify(origin));
            lower(term, false)
        } else {
            self.origins[origin].pattern.clone()
        };
        let (parent, has_places) = (self.width, self.origins[origin].relations.is_empty());
        let patterns = match split(&whole, parent, has_places) {
            None => vec![whole],
            Some((patterns, ordered)) => {
                self.width += 1;
                if has_places {
                    self.width += patterns.len();
                    steps.push(Step::Apart {
                        places: parent + 1..self.width,
                        ordered,
                        range: term.range.clone(),
                    });
                }
                patterns
            }
        };
        for pattern in patterns {
            let mut columns = columns(&pattern);
            columns
                .iter_mut()
                .for_each(|column| column.is_place = has_places && column.slot >= parent);
            steps.push(Step::Scan(self.scans.len()));
            self.scans.push(Scan { pattern, origin, columns });
        }
        Step::And(steps)
    }
}

/// The matcher tests a `without` at the end of its list. Whether one holds a variable that may be
/// bound only later: outside that list, or by another term.
fn excludes_later_variable(term: &Term, bound: &FxHashSet<Slot>) -> bool {
    let mut places: FxHashMap<Slot, Vec<usize>> = FxHashMap::default();
    for variable in term.bound_variables() {
        places.entry(variable.slot).or_default().push(variable.range.start);
    }
    term.walk_if(|kind| !matches!(kind, Kind::Without(_))).any(|list| {
        let is_bound_inside = |slot| {
            let places = places.get(&slot).map_or(&[][..], Vec::as_slice);
            let first_inside = places.partition_point(|&at| at < list.range.start);
            places.get(first_inside).is_some_and(|at| list.range.contains(at))
        };
        let excluded =
            list.inner().into_iter().filter(|child| matches!(child.kind, Kind::Without(_)));
        let mut variables = excluded.flat_map(|child| child.variables_if(|_| true));
        variables.any(|variable| bound.contains(&variable.slot) && !is_bound_inside(variable.slot))
    })
}

fn columns(pattern: &Pattern) -> Vec<Column> {
    let mut certain = indexmap::IndexMap::<Slot, bool>::new();
    let mut pending = vec![(pattern, true)];
    while let Some((pattern, is_required)) = pending.pop() {
        match pattern.kind {
            pattern::Kind::Without(_) => continue,
            pattern::Kind::Variable { slot, .. } => {
                *certain.entry(slot).or_default() |= is_required
            }
            _ => {}
        }
        let is_required = is_required && pattern.is_required();
        pending.extend(pattern.inner().map(|inner| (inner, is_required)));
    }
    certain
        .into_iter()
        .map(|(slot, is_certain)| Column { slot, is_certain, is_place: false })
        .collect()
}

/// Turns a join within one term into a join of tables: `db{{ a{ var X }, b{ var X } }}` becomes
/// `var P ~> db{{ a{ var X } }}` and `var P ~> db{{ b{ var X } }}`, with `parent` as `P`. Also tells
/// whether the children were ordered.
///
/// No two parts may take one child. In a document, the slots after `parent` name the children so
/// that this can be checked. Built terms have no places, so there the labels must differ.
fn split(pattern: &Pattern, parent: Slot, has_places: bool) -> Option<(Vec<Pattern>, bool)> {
    use pattern::Kind::{Descendant, Element, Items, Variable};
    let rebuilt = |kind| Pattern::new(kind, pattern.range.clone());
    let within = |inner, wrap: &dyn Fn(Pattern) -> Pattern| {
        let (parts, ordered) = split(inner, parent, has_places)?;
        Some((parts.into_iter().map(wrap).collect(), ordered))
    };
    let element = match &pattern.kind {
        Descendant(inner) => return within(inner, &|part| rebuilt(Descendant(Box::new(part)))),
        Element(element) => element,
        _ => return None,
    };
    let Items(pattern::Items { parts, ordered, rest: Some(_) }) = &element.children.kind else {
        return None;
    };
    if *ordered && !has_places {
        return None;
    }
    let around = |part| {
        let children = Pattern::items(vec![part], false, true, element.children.range.clone());
        Pattern::element(
            element.name.clone(),
            element.attributes.clone(),
            children,
            pattern.range.clone(),
        )
    };
    if let [only] = parts.as_slice() {
        return within(only, &around);
    }
    // What is optional or excluded here depends on what the other parts took or bound.
    let is_plain = |pattern: &Pattern| pattern.walk().all(Pattern::is_required);
    let (mut labels, mut seen) = (FxHashSet::default(), FxHashSet::default());
    let are_apart = |part: &Pattern| {
        has_places || part.element_name().is_some_and(|it| labels.insert(it.to_owned()))
    };
    let is_join = parts.iter().all(are_apart)
        && parts.iter().flat_map(columns).any(|column| !seen.insert(column.slot));
    let named = |slot, inner| rebuilt(Variable { slot, inner: Some(Box::new(inner)) });
    let alone = |(index, part): (usize, &Pattern)| {
        named(
            parent,
            around(if has_places { named(parent + 1 + index, part.clone()) } else { part.clone() }),
        )
    };
    (is_join && is_plain(pattern))
        .then(|| (parts.iter().enumerate().map(alone).collect(), *ordered))
}
