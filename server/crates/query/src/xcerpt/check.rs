//! Checks a single rule for misplaced constructs and for misused variables.

use offside_text::spelling::{closest, did_you_mean};
use rustc_hash::FxHashSet;

use super::ast::{Body, Children, Rule, Slot, Term, TermKind, Variable};
use crate::syntax::{Fault, FaultKind};

const MISPLACED_ATTRIBUTES: &str = "`attributes` is only allowed directly inside an element";
const MALFORMED_ATTRIBUTE: &str = "expected an attribute of the form `name{ value }`";

pub(super) fn check_rule(rule: &Rule, faults: &mut Vec<Fault>) {
    let mut checker = PlacementChecker { faults };
    checker.check_head(&rule.head);
    for it in rule.body_terms() {
        checker.check_query(it.term);
    }
    let checker = VariableChecker::new(rule);
    faults.extend(rule.mentions.iter().filter_map(|variable| checker.check(variable)));
}

struct PlacementChecker<'f> {
    faults: &'f mut Vec<Fault>,
}

impl PlacementChecker<'_> {
    fn report(&mut self, term: &Term, message: &str) {
        self.faults.push(Fault::new(FaultKind::Misplaced, term.range.clone(), message));
    }

    fn check_head(&mut self, head: &Term) {
        for term in top_level_terms(head) {
            if matches!(term.kind, TermKind::Attributes(_)) {
                self.report(term, MISPLACED_ATTRIBUTES);
            }
        }
        for term in head.walk() {
            if let Some(message) = query_only_error(term) {
                self.report(term, message);
            } else if let TermKind::Attributes(attributes) = &term.kind {
                self.check_head_attributes(attributes);
            }
        }
    }

    fn check_head_attributes(&mut self, attributes: &Children) {
        for attribute in attributes.terms.iter().flat_map(top_level_terms) {
            if matches!(attribute.kind, TermKind::Text(_) | TermKind::Attributes(_)) {
                self.report(attribute, MALFORMED_ATTRIBUTE);
            }
        }
    }

    /// Checks a query term that is not directly inside an element's brackets.
    fn check_query(&mut self, term: &Term) {
        let message = match &term.kind {
            TermKind::Group(_) => "`all` and `some` are only allowed in a rule head",
            TermKind::Optional { default: Some(_), .. } => {
                "`with default` is only allowed in a rule head"
            }
            TermKind::Optional { .. } => "`optional` is only allowed directly inside brackets",
            TermKind::Without(_) => {
                "`without` is only allowed directly inside brackets; use `not` to negate a whole query"
            }
            TermKind::Attributes(_) => MISPLACED_ATTRIBUTES,
            TermKind::Element(_, children) => return self.check_query_children(children),
            TermKind::Restriction(_, inner) | TermKind::Descendant(inner) => {
                return self.check_query(inner);
            }
            TermKind::Text(_) | TermKind::Regex(_) | TermKind::Wildcard | TermKind::Variable(_) => {
                return;
            }
        };
        self.report(term, message);
    }

    fn check_query_children(&mut self, children: &Children) {
        let mut has_attributes = false;
        for child in &children.terms {
            match &child.kind {
                TermKind::Attributes(_) if has_attributes => {
                    self.report(child, "duplicate `attributes` term; merge it into the first one");
                }
                TermKind::Attributes(attributes) => {
                    has_attributes = true;
                    self.check_query_attributes(attributes);
                }
                _ => self.check_query(strip_modifier(child)),
            }
        }
    }

    fn check_query_attributes(&mut self, attributes: &Children) {
        for attribute in attributes.terms.iter().map(strip_modifier) {
            let TermKind::Element(_, values) = &attribute.kind else {
                self.report(attribute, MALFORMED_ATTRIBUTE);
                continue;
            };
            if values.terms.len() > 1 || !values.terms.iter().all(is_attribute_value) {
                let message =
                    "an attribute value must be a single string, regular expression or variable";
                self.report(attribute, message);
            }
        }
    }
}

/// Returns a construct term and the terms that it wraps in `all`, `some` or `optional`.
fn top_level_terms(term: &Term) -> impl Iterator<Item = &Term> {
    term.walk_until(|it| !it.is_group() && !it.is_optional())
}

/// Returns the error for a term in a head, if the term is only allowed in a query.
fn query_only_error(term: &Term) -> Option<&'static str> {
    let message = match &term.kind {
        TermKind::Element(_, children) | TermKind::Attributes(children)
            if children.brackets.is_partial =>
        {
            "double brackets are only allowed in a query; use single brackets in a rule head"
        }
        TermKind::Regex(_) => "a regular expression is only allowed in a query",
        TermKind::Wildcard => "`var _` is only allowed in a query: it has no value to build",
        TermKind::Restriction(..) => "a variable restriction is only allowed in a query",
        TermKind::Descendant(_) => "`desc` is only allowed in a query",
        TermKind::Without(_) => "`without` is only allowed in a query",
        _ => return None,
    };
    Some(message)
}

/// Removes the `optional` or `without` that a term in a query's brackets may start with.
fn strip_modifier(term: &Term) -> &Term {
    match &term.kind {
        TermKind::Optional { term, default: None } | TermKind::Without(term) => term,
        _ => term,
    }
}

fn is_attribute_value(value: &Term) -> bool {
    value.walk().all(|term| {
        matches!(term.kind, TermKind::Text(_) | TermKind::Regex(_) | TermKind::Wildcard)
            || term.variable().is_some()
    })
}

struct VariableChecker<'r> {
    rule: &'r Rule,
    /// The number of occurrences, by slot.
    counts: Vec<usize>,
    /// The variables that occur anywhere in the body.
    in_body: FxHashSet<Slot>,
    bound: FxHashSet<Slot>,
    bound_in_every_branch: FxHashSet<Slot>,
    /// The offsets of the head's variables that are outside any `optional`.
    required_starts: FxHashSet<usize>,
}

impl<'r> VariableChecker<'r> {
    fn new(rule: &'r Rule) -> Self {
        let mut counts = vec![0; rule.names.len()];
        for variable in &rule.mentions {
            counts[variable.slot] += 1;
        }
        let required = rule.head.variables_outside(Term::is_optional);
        VariableChecker {
            rule,
            counts,
            in_body: rule.walk_body().filter_map(Term::variable).map(|it| it.slot).collect(),
            bound: rule.bound_slots(),
            bound_in_every_branch: rule
                .body
                .as_ref()
                .map(bound_in_every_branch)
                .unwrap_or_default(),
            required_starts: required.map(|variable| variable.range.start).collect(),
        }
    }

    fn check(&self, variable: &Variable) -> Option<Fault> {
        let start = variable.range.start;
        let is_in_condition =
            self.rule.condition.as_ref().is_some_and(|(_, range)| range.contains(&start));
        if is_in_condition || self.rule.head.range.contains(&start) {
            self.check_bound(variable)
        } else {
            self.check_singleton(variable)
        }
    }

    fn check_singleton(&self, variable: &Variable) -> Option<Fault> {
        let name = &self.rule.names[variable.slot];
        if self.counts[variable.slot] > 1 || name.starts_with('_') {
            return None;
        }
        let message = format!("variable `{name}` is used only once; use `var _` to match any term");
        let fault = Fault::new(FaultKind::SingletonVariable, variable.range.clone(), message);
        Some(fault.with_replacement(Some(format!("_{name}"))))
    }

    fn check_bound(&self, variable: &Variable) -> Option<Fault> {
        let slot = variable.slot;
        let name = &self.rule.names[slot];
        let mut suggestion = None;
        let message = if self.bound.contains(&slot) {
            let is_required = self.required_starts.contains(&variable.range.start);
            if !is_required || self.bound_in_every_branch.contains(&slot) {
                return None;
            }
            format!(
                "variable `{name}` is not bound in every branch of `or`; \
                 bind it in each branch, or make it `optional` here"
            )
        } else if self.in_body.contains(&slot) {
            format!(
                "variable `{name}` is not bound by the rule body: \
                 it appears only inside `not` or `without`"
            )
        } else {
            suggestion = closest(name, self.bound_names());
            format!("variable `{name}` is not bound by the rule body{}", did_you_mean(suggestion))
        };
        let fault = Fault::new(FaultKind::UnboundVariable, variable.range.clone(), message);
        Some(fault.with_replacement(suggestion.map(str::to_owned)))
    }

    fn bound_names(&self) -> impl Iterator<Item = &str> {
        let names = self.rule.names.iter().enumerate();
        names.filter(|(slot, _)| self.bound.contains(slot)).map(|(_, name)| name.as_str())
    }
}

fn bound_in_every_branch(body: &Body) -> FxHashSet<Slot> {
    match body {
        Body::Term(term) => term.bound_variables().map(|variable| variable.slot).collect(),
        Body::And(parts) => parts.iter().flat_map(bound_in_every_branch).collect(),
        Body::Or(branches) => {
            branches.iter().map(bound_in_every_branch).reduce(|a, b| &a & &b).unwrap_or_default()
        }
        Body::Not(..) => FxHashSet::default(),
        Body::In(_, body) => bound_in_every_branch(body),
    }
}
