//! Which rules feed which, and in what order they run.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::ast::{Kind, Rule};
use super::lower::{Origin, Root};
use super::plan::Plan;
use crate::syntax::{Fault, FaultKind};

/// The `CONSTRUCT` rules whose results have one label, or a single rule whose results may have any.
#[derive(Default)]
pub(super) struct Relation {
    pub(super) label: Option<SmolStr>,
    pub(super) rules: Vec<usize>,
    /// The relations that its rules query.
    pub(super) needs: Vec<usize>,
    /// Its place in [`Graph::strata`].
    pub(super) stratum: usize,
    /// The labels written in its heads.
    written: FxHashSet<SmolStr>,
    /// Whether its heads hold a variable, and so terms with any label.
    copies: bool,
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) relations: Vec<Relation>,
    /// Sets of relations that need each other. A set comes after those that it needs.
    pub(super) strata: Vec<Vec<usize>>,
    /// For each rule but the goals.
    pub(super) relation_of: Vec<Option<usize>>,
    by_label: FxHashMap<SmolStr, usize>,
    unlabelled: Vec<usize>,
}

impl Graph {
    /// Also tells each query term of each rule which relations it runs on.
    pub(super) fn new(rules: &[Rule], origins: &mut [Vec<Origin>]) -> Graph {
        let mut graph = Graph::default();
        for (index, rule) in rules.iter().enumerate() {
            let relation = (!rule.is_goal).then(|| graph.add(index, rule));
            graph.relation_of.push(relation);
        }
        // Where no rule holds or reads data, `desc a` can only mean the sample.
        let has_data = rules.iter().zip(&*origins).any(|(rule, origins)| {
            !rule.is_goal
                && (rule.body.is_none() || origins.iter().any(|origin| origin.resource.is_some()))
        });
        for (rule, origins) in origins.iter_mut().enumerate() {
            let own = graph.relation_of[rule];
            for origin in origins.iter_mut().filter(|origin| origin.resource.is_none()) {
                if let Root::Label(label, _) = &origin.root {
                    origin.relations.extend(graph.labelled(label));
                }
                if has_data {
                    origin.relations.extend(
                        graph.possible(&origin.root).into_iter().filter(|&it| Some(it) != own),
                    );
                }
                if let Some(own) = own {
                    graph.relations[own].needs.extend(&origin.relations);
                }
            }
        }
        graph.stratify();
        graph
    }

    pub(super) fn labelled(&self, label: &str) -> Option<usize> {
        self.by_label.get(label).copied()
    }

    fn add(&mut self, index: usize, rule: &Rule) -> usize {
        let label = built_label(rule);
        let known = label.and_then(|label| self.labelled(label));
        let id = known.unwrap_or(self.relations.len());
        if known.is_none() {
            self.relations.push(Relation { label: label.cloned(), ..Relation::default() });
            match label {
                Some(label) => self.by_label.extend([(label.clone(), id)]),
                None => self.unlabelled.push(id),
            }
        }
        let relation = &mut self.relations[id];
        relation.rules.push(index);
        for term in rule.head.walk() {
            match &term.kind {
                Kind::Element(label, _) => relation.written.extend([label.name.clone()]),
                Kind::Variable(_) => relation.copies = true,
                _ => {}
            }
        }
        id
    }

    /// The relations that a term may match although no label says so.
    fn possible(&self, root: &Root) -> Vec<usize> {
        let all = 0..self.relations.len();
        match root {
            Root::Label(..) => self.unlabelled.clone(),
            Root::Holding(label) => all
                .filter(|&id| {
                    self.relations[id].copies || self.relations[id].written.contains(label)
                })
                .collect(),
            Root::Any => all.collect(),
        }
    }

    fn stratify(&mut self) {
        let mut edges = DiGraph::<(), ()>::new();
        for relation in &mut self.relations {
            relation.needs.sort_unstable();
            relation.needs.dedup();
            edges.add_node(());
        }
        for (id, relation) in self.relations.iter().enumerate() {
            edges.extend_with_edges(
                relation.needs.iter().map(|&need| (NodeIndex::new(id), NodeIndex::new(need))),
            );
        }
        // Strata that do not need each other keep the order of the text.
        let mut levels = vec![0; self.relations.len()];
        let mut strata = Vec::new();
        for component in kosaraju_scc(&edges) {
            let mut stratum: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
            stratum.sort_unstable();
            let needs = stratum.iter().flat_map(|&id| &self.relations[id].needs);
            let level = 1 + needs.map(|&need| levels[need]).max().unwrap_or(0);
            stratum.iter().for_each(|&id| levels[id] = level);
            strata.push((level, stratum));
        }
        strata.sort_unstable();
        for (_, stratum) in strata {
            stratum.iter().for_each(|&id| self.relations[id].stratum = self.strata.len());
            self.strata.push(stratum);
        }
    }

    pub(super) fn is_recursive(&self, stratum: usize) -> bool {
        let first = &self.relations[self.strata[stratum][0]];
        first.needs.iter().any(|&need| self.relations[need].stratum == stratum)
    }

    /// The strata that must run before a plan can, in their order.
    pub(super) fn needed_by(&self, plan: &Plan) -> Vec<usize> {
        let mut pending: Vec<usize> =
            plan.origins.iter().flat_map(|origin| &origin.relations).copied().collect();
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending.extend(&self.relations[id].needs);
            }
        }
        let mut strata: Vec<usize> =
            seen.into_iter().map(|id| self.relations[id].stratum).collect();
        strata.sort_unstable();
        strata.dedup();
        strata
    }

    /// Reports a rule that groups or negates what depends on its own results.
    pub(super) fn check(&self, index: usize, rule: &Rule, plan: &Plan, faults: &mut Vec<Fault>) {
        let Some(own) = self.relation_of[index].map(|id| self.relations[id].stratum) else {
            return;
        };
        for origin in &plan.origins {
            if !origin.relations.iter().any(|&id| self.relations[id].stratum == own) {
                continue;
            }
            let through = match rule.grouping().map(|term| &term.kind) {
                _ if origin.negated => "not",
                Some(Kind::Group(group)) if group.most.is_some() => "some",
                Some(_) => "all",
                None => continue,
            };
            let range = match &origin.root {
                Root::Label(_, range) => range,
                _ => &origin.pattern.range,
            };
            let message = format!(
                "recursion through `{through}`: this query depends on the rule's own results, \
                 so it is never complete when `{through}` needs it"
            );
            faults.push(Fault::new(FaultKind::Unstratified, range.clone(), message));
        }
    }
}

/// The label of all that a rule builds: its head's, or that to which the head's variable is restricted.
fn built_label(rule: &Rule) -> Option<&SmolStr> {
    let mut head = &rule.head;
    while let Kind::Group(group) = &head.kind {
        head = &group.term;
    }
    let Kind::Variable(wanted) = &head.kind else {
        return head.root_label().map(|label| &label.name);
    };
    let terms = rule.query_terms().into_iter().flat_map(|(term, _)| term.walk());
    let mentions =
        terms.filter(|term| term.variable().is_some_and(|variable| variable.slot == wanted.slot));
    mentions
        .map(|term| term.root_label().map(|label| &label.name))
        .reduce(|a, b| a.filter(|_| a == b))?
}
