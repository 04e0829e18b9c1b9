//! The checks that look at one rule: where constructs stand, and how variables are used.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::ast::{Body, Children, Kind, Rule, Slot, Term};
use crate::syntax::{Fault, FaultKind, did_you_mean};

pub(super) fn check(rule: &Rule, faults: &mut Vec<Fault>) {
    let mut misplaced = |range: Range<usize>, message: &str| {
        faults.push(Fault::new(FaultKind::Misplaced, range, message));
    };
    check_head(&rule.head, &mut misplaced);
    for (term, _) in rule.query_terms() {
        check_query(term, false, &mut misplaced);
    }
    check_variables(rule, faults);
}

type Report<'r> = &'r mut dyn FnMut(Range<usize>, &str);

const STRAY_ATTRIBUTES: &str = "`attributes` belongs directly inside an element";

fn check_head(head: &Term, report: Report) {
    let stray_attributes = |term: &Term| matches!(term.kind, Kind::Attributes(_));
    let outermost = head.walk_if(|kind| matches!(kind, Kind::Group(_) | Kind::Optional { .. }));
    for term in outermost.filter(|term| stray_attributes(term)) {
        report(term.range.clone(), STRAY_ATTRIBUTES);
    }
    for term in head.walk() {
        let message = match &term.kind {
            Kind::Element(_, children) | Kind::Attributes(children) if children.partial => {
                "double brackets belong in a query; a head lists all children, in single ones"
            }
            Kind::Attributes(children) => {
                let wrappers = |kind: &Kind| matches!(kind, Kind::Group(_) | Kind::Optional { .. });
                let entries = children.terms.iter().flat_map(|term| term.walk_if(wrappers));
                for entry in
                    entries.filter(|it| matches!(it.kind, Kind::Text(_) | Kind::Attributes(_)))
                {
                    report(entry.range.clone(), "an attribute is written `name{ value }`");
                }
                continue;
            }
            Kind::Regex(_) => "a regular expression belongs in a query, not in a head",
            Kind::Wildcard => "`var _` stands for nothing that a head could build",
            Kind::Restriction(..) => "a variable is restricted in a query, not in a head",
            Kind::Descendant(_) => "`desc` belongs in a query, not in a head",
            Kind::Without(_) => "`without` belongs in a query, not in a head",
            _ => continue,
        };
        report(term.range.clone(), message);
    }
}

fn check_query(term: &Term, is_child: bool, report: Report) {
    let range = term.range.clone();
    match &term.kind {
        Kind::Group(_) => report(range, "`all` and `some` belong in a head, not in a query"),
        Kind::Optional { default: Some(_), .. } => {
            report(range, "`with default` belongs in a head, not in a query")
        }
        Kind::Optional { .. } if !is_child => {
            report(range, "`optional` belongs directly inside brackets")
        }
        Kind::Without(_) if !is_child => {
            report(
                range,
                "`without` belongs directly inside brackets; `not` negates a whole query",
            );
        }
        Kind::Attributes(_) => report(range, STRAY_ATTRIBUTES),
        Kind::Element(_, children) => {
            let mut has_attributes = false;
            for child in &children.terms {
                match &child.kind {
                    Kind::Attributes(_) if has_attributes => {
                        report(
                            child.range.clone(),
                            "an element has one `attributes` term; merge the two",
                        );
                    }
                    Kind::Attributes(attributes) => {
                        has_attributes = true;
                        check_attributes(attributes, report);
                    }
                    _ => check_query(child, true, report),
                }
            }
        }
        _ => term.inner().into_iter().for_each(|inner| check_query(inner, false, report)),
    }
}

fn check_attributes(attributes: &Children, report: Report) {
    let is_value = |value: &Term| {
        value.walk().all(|term| {
            matches!(term.kind, Kind::Text(_) | Kind::Regex(_) | Kind::Wildcard)
                || term.variable().is_some()
        })
    };
    for term in &attributes.terms {
        let entry = match &term.kind {
            Kind::Optional { term, default: None } | Kind::Without(term) => term,
            _ => term,
        };
        let Kind::Element(_, Children { terms, .. }) = &entry.kind else {
            report(entry.range.clone(), "an attribute is written `name{ value }`");
            continue;
        };
        if terms.len() > 1 || !terms.iter().all(is_value) {
            report(
                entry.range.clone(),
                "an attribute's value is one string, regular expression or variable",
            );
        }
    }
}

fn check_variables(rule: &Rule, faults: &mut Vec<Fault>) {
    let mut counts = vec![0_usize; rule.names.len()];
    rule.mentions.iter().for_each(|variable| counts[variable.slot] += 1);
    let bound: FxHashSet<Slot> = rule.binders().map(|variable| variable.slot).collect();
    let in_each_branch = rule.body.as_ref().map(bound_in_each_branch).unwrap_or_default();
    let queried: FxHashSet<Slot> = rule
        .query_terms()
        .iter()
        .flat_map(|(term, _)| term.variables_if(|_| true))
        .map(|it| it.slot)
        .collect();
    let needed: FxHashSet<usize> = rule
        .head
        .variables_if(|kind| !matches!(kind, Kind::Optional { .. }))
        .map(|it| it.range.start)
        .collect();
    let condition = rule.condition.as_ref().map_or(0..0, |(_, range)| range.clone());

    for variable in &rule.mentions {
        let (name, at) = (&rule.names[variable.slot], variable.range.start);
        let mut report = |kind, message: String, replacement: Option<&str>| {
            let fault = Fault::new(kind, variable.range.clone(), message);
            faults.push(Fault { replacement: replacement.map(str::to_owned), ..fault });
        };
        if !rule.head.range.contains(&at) && !condition.contains(&at) {
            if counts[variable.slot] == 1 && !name.starts_with('_') {
                let message = format!("`{name}` is used only once; write `var _` for any term");
                report(FaultKind::SingletonVariable, message, Some(&format!("_{name}")));
            }
        } else if !bound.contains(&variable.slot) && queried.contains(&variable.slot) {
            let message =
                format!("the body does not bind `{name}`: it occurs only under `not` or `without`");
            report(FaultKind::UnboundVariable, message, None);
        } else if !bound.contains(&variable.slot) {
            let names = rule.names.iter().enumerate().filter(|(slot, _)| bound.contains(slot));
            let (similar, advice) = did_you_mean(name, names.map(|(_, name)| name.as_str()));
            report(
                FaultKind::UnboundVariable,
                format!("the body does not bind `{name}`{advice}"),
                similar,
            );
        } else if needed.contains(&at) && !in_each_branch.contains(&variable.slot) {
            let message = format!(
                "a branch of `or` does not bind `{name}`; bind it in each, or make it `optional` here"
            );
            report(FaultKind::UnboundVariable, message, None);
        }
    }
}

fn bound_in_each_branch(body: &Body) -> FxHashSet<Slot> {
    match body {
        Body::Term(term) => term.bound_variables().map(|variable| variable.slot).collect(),
        Body::And(parts) => parts.iter().flat_map(bound_in_each_branch).collect(),
        Body::Or(branches) => {
            branches.iter().map(bound_in_each_branch).reduce(|a, b| &a & &b).unwrap_or_default()
        }
        Body::Not(..) => FxHashSet::default(),
        Body::In(_, body) => bound_in_each_branch(body),
    }
}
