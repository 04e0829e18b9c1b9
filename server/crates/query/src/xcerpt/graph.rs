//! Finds which rules depend on which, and the order in which they run.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::ast::{Rule, TermKind};
use super::lower::{QueryTerm, RootLabel};
use crate::syntax::{Fault, FaultKind};

/// The `CONSTRUCT` rules whose results share a label, or one rule whose results may have any label.
#[derive(Default)]
pub(super) struct Relation {
    pub(super) label: Option<SmolStr>,
    pub(super) rules: Vec<usize>,
    /// The relations that its rules query.
    pub(super) dependencies: Vec<usize>,
    /// Its index in [`DependencyGraph::strata`].
    stratum: usize,
    /// The labels that appear in its heads, at any depth.
    head_labels: FxHashSet<SmolStr>,
    has_head_variable: bool,
}

impl Relation {
    fn may_contain(&self, label: &str) -> bool {
        // A variable can copy a term with any label.
        self.has_head_variable || self.head_labels.contains(label)
    }
}

#[derive(Default)]
pub(super) struct DependencyGraph {
    pub(super) relations: Vec<Relation>,
    /// Sets of relations that depend on each other. Each comes after those that it depends on.
    pub(super) strata: Vec<Vec<usize>>,
    /// The relation of each rule. A goal has none.
    relation_of_rule: Vec<Option<usize>>,
    by_label: FxHashMap<SmolStr, usize>,
    unlabelled: Vec<usize>,
}

impl DependencyGraph {
    /// Builds the graph, and fills in [`QueryTerm::relations`] for the `terms` of each rule.
    pub(super) fn new(rules: &[Rule], terms: &mut [Vec<QueryTerm>]) -> DependencyGraph {
        let mut graph = DependencyGraph::default();
        for (index, rule) in rules.iter().enumerate() {
            let relation = if rule.is_goal { None } else { Some(graph.add_rule(index, rule)) };
            graph.relation_of_rule.push(relation);
        }
        // If no rule provides data, `desc a` can only be meant for the sample.
        let has_data = rules.iter().zip(&*terms).any(|(rule, terms)| provides_data(rule, terms));
        for (rule, terms) in terms.iter_mut().enumerate() {
            let own = graph.relation_of_rule[rule];
            for term in terms.iter_mut().filter(|term| term.resource.is_none()) {
                if let RootLabel::Exact(label) = &term.root
                    && let Some(relation) = graph.relation_with_label(&label.name)
                {
                    term.relations.push(relation);
                }
                if has_data {
                    let implicit = graph.implicit_inputs(&term.root);
                    term.relations.extend(implicit.into_iter().filter(|&id| Some(id) != own));
                }
                if let Some(own) = own {
                    graph.relations[own].dependencies.extend(&term.relations);
                }
            }
        }
        for relation in &mut graph.relations {
            relation.dependencies.sort_unstable();
            relation.dependencies.dedup();
        }
        graph.stratify();
        graph
    }

    pub(super) fn relation_with_label(&self, label: &str) -> Option<usize> {
        self.by_label.get(label).copied()
    }

    /// Adds a `CONSTRUCT` rule to its relation, and returns that relation.
    fn add_rule(&mut self, index: usize, rule: &Rule) -> usize {
        let label = constructed_label(rule);
        let existing = label.and_then(|label| self.relation_with_label(label));
        let id = existing.unwrap_or_else(|| self.add_relation(label));
        let relation = &mut self.relations[id];
        relation.rules.push(index);
        for term in rule.head.walk() {
            match &term.kind {
                TermKind::Element(label, _) => {
                    relation.head_labels.insert(label.name.clone());
                }
                TermKind::Variable(_) => relation.has_head_variable = true,
                _ => {}
            }
        }
        id
    }

    fn add_relation(&mut self, label: Option<&SmolStr>) -> usize {
        let id = self.relations.len();
        self.relations.push(Relation { label: label.cloned(), ..Relation::default() });
        if let Some(label) = label {
            self.by_label.insert(label.clone(), id);
        } else {
            self.unlabelled.push(id);
        }
        id
    }

    /// Returns the relations that a term may match without naming them by their label.
    fn implicit_inputs(&self, root: &RootLabel) -> Vec<usize> {
        let all = 0..self.relations.len();
        match root {
            RootLabel::Exact(_) => self.unlabelled.clone(),
            RootLabel::Descendant(label) => {
                all.filter(|&id| self.relations[id].may_contain(label)).collect()
            }
            RootLabel::Any => all.collect(),
        }
    }

    fn stratify(&mut self) {
        // Sorting by level keeps strata that do not depend on each other in source order.
        let mut levels = vec![0; self.relations.len()];
        let mut strata = Vec::new();
        for component in kosaraju_scc(&self.to_petgraph()) {
            let mut stratum: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
            stratum.sort_unstable();
            let level = 1 + self.dependencies_of(&stratum).map(|id| levels[id]).max().unwrap_or(0);
            for &id in &stratum {
                levels[id] = level;
            }
            strata.push((level, stratum));
        }
        strata.sort_unstable();
        for (_, stratum) in strata {
            for &id in &stratum {
                self.relations[id].stratum = self.strata.len();
            }
            self.strata.push(stratum);
        }
    }

    fn to_petgraph(&self) -> DiGraph<(), ()> {
        let mut graph = DiGraph::new();
        let nodes: Vec<NodeIndex> = self.relations.iter().map(|_| graph.add_node(())).collect();
        for (relation, &node) in self.relations.iter().zip(&nodes) {
            for &dependency in &relation.dependencies {
                graph.add_edge(node, nodes[dependency], ());
            }
        }
        graph
    }

    pub(super) fn dependencies_of(&self, relations: &[usize]) -> impl Iterator<Item = usize> {
        relations.iter().flat_map(|&id| &self.relations[id].dependencies).copied()
    }

    pub(super) fn is_recursive(&self, stratum: usize) -> bool {
        let first = &self.relations[self.strata[stratum][0]];
        first.dependencies.iter().any(|&id| self.relations[id].stratum == stratum)
    }

    /// Returns the strata that must run before `terms` can be matched, in order.
    pub(super) fn strata_needed_by(&self, terms: &[QueryTerm]) -> Vec<usize> {
        let mut pending: Vec<usize> =
            terms.iter().flat_map(|term| &term.relations).copied().collect();
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending.extend(&self.relations[id].dependencies);
            }
        }
        let mut strata: Vec<usize> =
            seen.into_iter().map(|id| self.relations[id].stratum).collect();
        strata.sort_unstable();
        strata.dedup();
        strata
    }

    /// Reports each term that the rule groups or negates and that depends on the rule's own
    /// results.
    pub(super) fn check_stratified(
        &self,
        index: usize,
        rule: &Rule,
        terms: &[QueryTerm],
        faults: &mut Vec<Fault>,
    ) {
        let Some(relation) = self.relation_of_rule[index] else { return };
        let stratum = self.relations[relation].stratum;
        for term in terms {
            if !term.relations.iter().any(|&id| self.relations[id].stratum == stratum) {
                continue;
            }
            let keyword = match rule.first_group() {
                _ if term.is_negated => "not",
                Some(group) if group.limit.is_some() => "some",
                Some(_) => "all",
                None => continue,
            };
            let range = match &term.root {
                RootLabel::Exact(label) => &label.range,
                RootLabel::Descendant(_) | RootLabel::Any => &term.pattern.range,
            };
            let message = format!(
                "recursion through `{keyword}`: `{keyword}` needs the complete answers of this \
                 query, but they depend on the rule's own results"
            );
            faults.push(Fault::new(FaultKind::Unstratified, range.clone(), message));
        }
    }
}

/// Whether a rule is a data rule, or constructs terms from a resource.
fn provides_data(rule: &Rule, terms: &[QueryTerm]) -> bool {
    !rule.is_goal && (rule.body.is_none() || terms.iter().any(|term| term.resource.is_some()))
}

/// Returns the label of everything that a rule builds. If the head is a variable, that is the label
/// to which the body restricts every occurrence of it.
fn constructed_label(rule: &Rule) -> Option<&SmolStr> {
    let mut head = &rule.head;
    while let TermKind::Group(group) = &head.kind {
        head = &group.term;
    }
    let TermKind::Variable(variable) = &head.kind else {
        return head.root_label().map(|label| &label.name);
    };
    let mut common = None;
    for term in rule.walk_body() {
        if term.variable().is_some_and(|other| other.slot == variable.slot) {
            let label = &term.root_label()?.name;
            if *common.get_or_insert(label) != label {
                return None;
            }
        }
    }
    common
}
