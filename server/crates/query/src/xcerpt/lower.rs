//! From a rule's body to patterns of the common matcher, and a plan that joins them.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::ast::{Body, Children, Kind, Rule, Slot, Term};
use crate::pattern::{self, Pattern};
use crate::program::Resource;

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
}

/// A query term as it is written, and what it runs on.
pub(super) struct Origin {
    pub(super) pattern: Pattern,
    pub(super) resource: Option<Resource>,
    pub(super) negated: bool,
    pub(super) root: Root,
    /// The relations whose terms it may match. With neither these nor a resource, it reads the samples.
    pub(super) relations: Vec<usize>,
}

/// What a query term asks of the outermost label.
pub(super) enum Root {
    Label(SmolStr, Range<usize>),
    /// An element with this label, at any depth.
    Holding(SmolStr),
    Any,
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
}

pub(super) fn plan(rule: &Rule) -> Plan {
    let mut plan = Plan {
        root: Step::And(Vec::new()),
        scans: Vec::new(),
        origins: Vec::new(),
        width: rule.names.len(),
    };
    let terms = rule.query_terms();
    let bound = terms
        .iter()
        .flat_map(|(term, _)| term.bound_variables())
        .map(|variable| variable.slot)
        .collect();
    if let Some(body) = &rule.body {
        plan.root = plan.step(body, None, false, &bound);
    }
    plan
}

impl Plan {
    fn step(
        &mut self,
        body: &Body,
        resource: Option<&Resource>,
        negated: bool,
        bound: &FxHashSet<Slot>,
    ) -> Step {
        match body {
            Body::And(parts) => Step::And(
                parts.iter().map(|part| self.step(part, resource, negated, bound)).collect(),
            ),
            Body::Or(branches) => {
                let branch = |branch| {
                    let first = self.scans.len();
                    (self.step(branch, resource, negated, bound), first..self.scans.len())
                };
                Step::Or(branches.iter().map(branch).collect())
            }
            Body::Not(body, range) => {
                Step::Not(Box::new(self.step(body, resource, true, bound)), range.clone())
            }
            Body::In(resource, body) => self.step(body, Some(resource), negated, bound),
            Body::Term(term) => {
                let origin = self.origins.len();
                let whole = lower(term, true);
                let must_wait = excludes_later_variable(term, bound);
                let generator = if must_wait { lower(term, false) } else { whole.clone() };
                let (resource, root) = (resource.cloned(), root(term));
                self.origins.push(Origin {
                    pattern: whole,
                    resource,
                    negated,
                    root,
                    relations: Vec::new(),
                });
                let patterns = split(&generator, self.width).unwrap_or_else(|| vec![generator]);
                self.width += usize::from(patterns.len() > 1);
                let scans = patterns.into_iter().map(|pattern| {
                    self.scans.push(Scan { columns: columns(&pattern), pattern, origin });
                    Step::Scan(self.scans.len() - 1)
                });
                Step::And(scans.chain(must_wait.then_some(Step::Verify(origin))).collect())
            }
        }
    }
}

fn root(term: &Term) -> Root {
    let mut inner = term;
    while let Kind::Descendant(next) | Kind::Restriction(_, next) = &inner.kind {
        inner = next;
    }
    match (term.root_label(), inner.root_label()) {
        (Some(label), _) => Root::Label(label.name.clone(), label.range.clone()),
        (None, Some(label)) => Root::Holding(label.name.clone()),
        (None, None) => Root::Any,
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

fn lower(term: &Term, with_exclusions: bool) -> Pattern {
    let inner = |term| Box::new(lower(term, with_exclusions));
    let range = term.range.clone();
    let kind = match &term.kind {
        Kind::Element(label, children) => return element(label, children, range, with_exclusions),
        Kind::Text(text) => return Pattern::string(text, range),
        Kind::Regex(regex) => pattern::Kind::Regex(regex.clone()),
        Kind::Variable(variable) => pattern::Kind::Variable { slot: variable.slot, inner: None },
        Kind::Restriction(variable, term) => {
            pattern::Kind::Variable { slot: variable.slot, inner: Some(inner(term)) }
        }
        Kind::Descendant(term) => pattern::Kind::Descendant(inner(term)),
        Kind::Optional { term, .. } => pattern::Kind::Optional(inner(term)),
        Kind::Without(term) => pattern::Kind::Without(inner(term)),
        // But for the wildcard these are misplaced, and their rule does not run.
        Kind::Wildcard | Kind::Attributes(_) | Kind::Group(_) => pattern::Kind::Any,
    };
    Pattern::new(kind, range)
}

fn element(
    label: &super::ast::Label,
    children: &Children,
    range: Range<usize>,
    with_exclusions: bool,
) -> Pattern {
    let is_kept = |term: &&Term| with_exclusions || !matches!(term.kind, Kind::Without(_));
    let mut attributes = Pattern::any();
    let mut terms = Vec::new();
    for child in children.terms.iter().filter(is_kept) {
        match &child.kind {
            Kind::Attributes(list) => {
                let parts = list.terms.iter().filter(is_kept).map(attribute).collect();
                attributes = Pattern::items(
                    parts,
                    false,
                    list.partial,
                    list.range.clone().unwrap_or_default(),
                );
            }
            _ => terms.push(child),
        }
    }
    if !children.ordered {
        // Parts without a variable need only be served in one way, which the matcher sees if they come last.
        terms.sort_by_cached_key(|term| term.bound_variables().next().is_none());
    }
    let parts = terms.into_iter().map(|term| lower(term, with_exclusions)).collect();
    let list = Pattern::items(
        parts,
        children.ordered,
        children.partial,
        children.range.clone().unwrap_or_default(),
    );
    let mut pattern = Pattern::element(
        Pattern::string(&label.name, label.range.clone()),
        attributes,
        list,
        range,
    );
    if let pattern::Kind::Element(element) = &mut pattern.kind {
        element.needs_order = children.ordered;
    }
    pattern
}

fn attribute(term: &Term) -> Pattern {
    let kind = match &term.kind {
        Kind::Optional { term, .. } => pattern::Kind::Optional(Box::new(attribute(term))),
        Kind::Without(term) => pattern::Kind::Without(Box::new(attribute(term))),
        Kind::Element(label, children) => {
            let value =
                children.terms.first().map_or_else(Pattern::any, |value| lower(value, true));
            pattern::Kind::Tuple(vec![Pattern::string(&label.name, label.range.clone()), value])
        }
        _ => pattern::Kind::Any,
    };
    Pattern::new(kind, term.range.clone())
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
        pending.extend(pattern.inner().into_iter().map(|inner| (inner, is_required)));
    }
    certain.into_iter().map(|(slot, is_certain)| Column { slot, is_certain }).collect()
}

/// Turns a join within one document into a join of tables: `db{{ a{ var X }, b{ var X } }}` becomes
/// `var P ~> db{{ a{ var X } }}` and `var P ~> db{{ b{ var X } }}`, with `parent` as `P`.
///
/// The children's labels must differ, as no two may take the same node.
fn split(pattern: &Pattern, parent: Slot) -> Option<Vec<Pattern>> {
    use pattern::Kind::{Descendant, Element, Items, Variable};
    let rebuilt = |kind| Pattern::new(kind, pattern.range.clone());
    let element = match &pattern.kind {
        Descendant(inner) => {
            return Some(
                split(inner, parent)?
                    .into_iter()
                    .map(|part| rebuilt(Descendant(Box::new(part))))
                    .collect(),
            );
        }
        Element(element) => element,
        _ => return None,
    };
    let Items(pattern::Items { parts, ordered: false, rest: Some(_) }) = &element.children.kind
    else {
        return None;
    };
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
        return Some(split(only, parent)?.into_iter().map(around).collect());
    }
    let mut labels = FxHashSet::default();
    let mut seen = FxHashSet::default();
    let are_apart =
        parts.iter().all(|part| part.element_name().is_some_and(|label| labels.insert(label)));
    let is_join =
        are_apart && parts.iter().flat_map(columns).any(|column| !seen.insert(column.slot));
    let named = |part: &Pattern| {
        rebuilt(Variable { slot: parent, inner: Some(Box::new(around(part.clone()))) })
    };
    (is_join && pattern.walk().all(Pattern::is_required)).then(|| parts.iter().map(named).collect())
}
