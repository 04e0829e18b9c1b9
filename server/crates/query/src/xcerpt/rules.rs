//! Builds a program from its text: the rules, their plans, and what the editor shows of them.

use rustc_hash::FxHashSet;

use super::ast::Rule;
use super::check::check_rule;
use super::grammar::GRAMMAR;
use super::graph::DependencyGraph;
use super::lower::{RootLabel, lower_body};
use super::parse::parse_rule;
use super::plan::Plan;
use crate::Limits;
use crate::program::{Outline, Query};
use crate::syntax::{Analysis, Item, Occurrence, Symbol};

/// An Xcerpt program.
pub struct Rules {
    pub(super) rules: Vec<Rule>,
    /// The plan of each rule.
    pub(super) plans: Vec<Plan>,
    pub(super) graph: DependencyGraph,
    /// The rule of each query in the outline. Data rules are not queries.
    pub(super) query_rules: Vec<usize>,
    pub(super) outline: Outline,
    pub(super) analysis: Analysis,
}

impl Rules {
    pub fn into_analysis(self) -> Analysis {
        self.analysis
    }
}

/// Parses a program. A rule with a syntax error is reported and left out.
pub fn parse(text: &str, limits: &Limits) -> Rules {
    let mut rules = Vec::new();
    let mut analysis = Analysis::default();
    let errors = GRAMMAR.parse(text, limits.nesting, |node| {
        rules.push(parse_rule(node, &mut analysis.faults));
    });
    analysis.faults.extend(errors.faults);

    let mut terms: Vec<_> = rules.iter().map(lower_body).collect();
    let graph = DependencyGraph::new(&rules, &mut terms);
    let plans: Vec<Plan> =
        rules.iter().zip(terms).map(|(rule, terms)| Plan::new(rule, terms)).collect();

    let mut outline = Outline { comments: GRAMMAR.lexicon.comments(text), ..Outline::default() };
    let mut query_rules = Vec::new();
    for (index, (rule, plan)) in rules.iter().zip(&plans).enumerate() {
        check_rule(rule, &mut analysis.faults);
        graph.check_stratified(index, rule, &plan.terms, &mut analysis.faults);
        let item = item(rule);
        if rule.body.is_some() || rule.is_goal {
            query_rules.push(index);
            outline.queries.push(query(rule, &item));
        }
        analysis.items.push(item);
        add_variable_occurrences(index, rule, &mut analysis.occurrences);
        add_label_occurrences(rule, plan, &graph, &mut analysis.occurrences);
        outline.resources.extend(plan.terms.iter().filter_map(|term| term.resource.clone()));
    }
    outline.resources.dedup_by_key(|resource| resource.range.start);
    analysis.sort();
    outline.errors = analysis.errors();
    Rules { rules, plans, graph, query_rules, outline, analysis }
}

fn item(rule: &Rule) -> Item {
    let role = match &rule.body {
        _ if rule.is_goal => "goal",
        Some(_) => "rule",
        None => "data",
    };
    let (name, name_range) = match rule.head.root_label() {
        Some(label) => (label.name.to_string(), label.range.clone()),
        None => (role.to_owned(), rule.keyword.clone()),
    };
    Item { name, role, range: rule.range.clone(), name_range }
}

fn query(rule: &Rule, item: &Item) -> Query {
    let bound = rule.bound_slots();
    let variables = rule
        .mentions
        .iter()
        .filter(|variable| bound.contains(&variable.slot))
        .map(|variable| (rule.names[variable.slot].clone(), variable.range.clone()))
        .collect();
    Query {
        name: item.name.clone(),
        range: rule.range.clone(),
        head: rule.keyword.clone(),
        variables,
    }
}

fn add_variable_occurrences(item: usize, rule: &Rule, occurrences: &mut Vec<Occurrence>) {
    let binder_starts: FxHashSet<usize> =
        rule.binders().map(|variable| variable.range.start).collect();
    occurrences.extend(rule.mentions.iter().map(|variable| Occurrence {
        symbol: Symbol::Variable { item, name: rule.names[variable.slot].clone() },
        range: variable.range.clone(),
        defines: binder_starts.contains(&variable.range.start),
    }));
}

/// Adds the label that the rule constructs, and the labels by which it queries other rules.
fn add_label_occurrences(
    rule: &Rule,
    plan: &Plan,
    graph: &DependencyGraph,
    occurrences: &mut Vec<Occurrence>,
) {
    if !rule.is_goal
        && let Some(label) = rule.head.root_label()
    {
        let symbol = Symbol::Rule { label: label.name.clone() };
        occurrences.push(Occurrence { symbol, range: label.range.clone(), defines: true });
    }
    for term in &plan.terms {
        if term.resource.is_none()
            && let RootLabel::Exact(label) = &term.root
            && graph.relation_with_label(&label.name).is_some()
        {
            let symbol = Symbol::Rule { label: label.name.clone() };
            occurrences.push(Occurrence { symbol, range: label.range.clone(), defines: false });
        }
    }
}
