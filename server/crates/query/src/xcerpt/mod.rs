//! Xcerpt: rules that match query terms, join their substitutions and construct new terms.

mod ast;
mod chain;
mod check;
mod compare;
mod construct;
mod graph;
mod join;
mod lower;
mod parse;
mod plan;
mod pool;
mod repair;
mod table;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashSet;

use crate::program::{Documents, Miss, Outcome, Outline, Program, Query, Repair, Target};
use crate::syntax::{Analysis, Item, Occurrence, Symbol};
use crate::{Budget, Limits};
use ast::Rule;
use chain::Chain;
use graph::Graph;
use lower::Root;
use plan::Plan;

pub use parse::{GRAMMAR, is_name, spell_label};

/// An Xcerpt program.
pub struct Rules {
    rules: Vec<Rule>,
    /// By rule.
    plans: Vec<Plan>,
    graph: Graph,
    /// The rule of each query in the outline. Data is no query.
    queries: Vec<usize>,
    outline: Outline,
    analysis: Analysis,
}

/// Reads a program. A rule with a syntax error is reported and left out.
pub fn parse(text: &str, limits: &Limits) -> Rules {
    let (mut rules, mut faults) = (Vec::new(), Vec::new());
    let damage =
        GRAMMAR.parse(text, limits.nesting, |rule| rules.push(parse::rule(rule, &mut faults)));
    faults.extend(damage.faults);
    let mut origins: Vec<_> = rules.iter().map(lower::origins).collect();
    let graph = Graph::new(&rules, &mut origins);
    let plans: Vec<Plan> =
        rules.iter().zip(origins).map(|(rule, origins)| Plan::new(rule, origins)).collect();
    let mut analysis = Analysis { faults, ..Analysis::default() };
    let mut outline = Outline { comments: GRAMMAR.lexicon.comments(text), ..Outline::default() };
    let mut queries = Vec::new();
    for (index, (rule, plan)) in rules.iter().zip(&plans).enumerate() {
        check::check(rule, &mut analysis.faults);
        graph.check(index, rule, plan, &mut analysis.faults);
        let item = item(rule);
        if rule.body.is_some() || rule.is_goal {
            queries.push(index);
            outline.queries.push(query(rule, &item));
        }
        analysis.items.push(item);
        add_occurrences(index, rule, plan, &graph, &mut analysis.occurrences);
        outline.resources.extend(plan.origins.iter().filter_map(|origin| origin.resource.clone()));
    }
    outline.resources.dedup_by_key(|resource| resource.range.start);
    analysis.sort();
    outline.errors = analysis.errors();
    Rules { rules, plans, graph, queries, outline, analysis }
}

fn item(rule: &Rule) -> Item {
    let role = match (rule.is_goal, &rule.body) {
        (true, _) => "goal",
        (false, Some(_)) => "rule",
        (false, None) => "data",
    };
    let (name, name_range) = match rule.head.root_label() {
        Some(label) => (label.name.to_string(), label.range.clone()),
        None => (role.to_owned(), rule.keyword.clone()),
    };
    Item { name, role, range: rule.range.clone(), name_range }
}

fn query(rule: &Rule, item: &Item) -> Query {
    let bound: FxHashSet<usize> = rule.binders().map(|variable| variable.slot).collect();
    let mentions = rule.mentions.iter().filter(|variable| bound.contains(&variable.slot));
    Query {
        name: item.name.clone(),
        range: rule.range.clone(),
        head: rule.keyword.clone(),
        variables: mentions
            .map(|variable| (rule.names[variable.slot].clone(), variable.range.clone()))
            .collect(),
    }
}

fn add_occurrences(
    item: usize,
    rule: &Rule,
    plan: &Plan,
    graph: &Graph,
    all: &mut Vec<Occurrence>,
) {
    let binders: FxHashSet<usize> = rule.binders().map(|variable| variable.range.start).collect();
    all.extend(rule.mentions.iter().map(|variable| Occurrence {
        symbol: Symbol::Variable { item, name: rule.names[variable.slot].clone() },
        range: variable.range.clone(),
        defines: binders.contains(&variable.range.start),
    }));
    if let Some(label) = rule.head.root_label().filter(|_| !rule.is_goal) {
        let symbol = Symbol::Rule { label: label.name.clone() };
        all.push(Occurrence { symbol, range: label.range.clone(), defines: true });
    }
    for origin in plan.origins.iter().filter(|origin| origin.resource.is_none()) {
        if let Root::Label(label, range) = &origin.root
            && graph.labelled(label).is_some()
        {
            let symbol = Symbol::Rule { label: label.clone() };
            all.push(Occurrence { symbol, range: range.clone(), defines: false });
        }
    }
}

impl Rules {
    pub fn into_analysis(self) -> Analysis {
        self.analysis
    }
}

impl Program for Rules {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn analysis(&self) -> Option<&Analysis> {
        Some(&self.analysis)
    }

    fn run(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Outcome {
        let outcome = Chain::new(self, documents).run(self.queries[query], budget);
        outcome.unwrap_or_else(|error| Outcome { error: Some(error), ..Outcome::default() })
    }

    fn targets(&self, query: usize, documents: &dyn Documents, budget: &Budget) -> Vec<Target> {
        Chain::new(self, documents).targets(self.queries[query], budget).unwrap_or_default()
    }

    fn repairs(&self, query: usize, miss: &Miss) -> Vec<Repair> {
        repair::repairs(&self.rules[self.queries[query]], miss).into_iter().collect()
    }
}
