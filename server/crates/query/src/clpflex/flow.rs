//! Finds which document each variable contains, as far as the program's text shows.
//!
//! A document is followed from its `xml2pro` up to the callers of the clause that reads it, and
//! then down through calls to the clauses that receive it. If several reach a variable, the nearest
//! wins.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Clause, Indicator, Slot, Term, TermKind};
use crate::lookup::{LookupError, look_up};
use crate::program::{Documents, Resource};
use crate::sample::Sample;

#[derive(Clone)]
pub(super) enum DocumentSource {
    File(Resource),
    /// An argument of a predicate that is never called, for which the chosen sample is used.
    Sample,
}

impl DocumentSource {
    /// Loads the documents for the goal at `offset`.
    pub(super) fn load(
        &self,
        offset: usize,
        documents: &dyn Documents,
    ) -> Result<Vec<Arc<Sample>>, LookupError> {
        match self {
            DocumentSource::File(file) => look_up(documents, file.range.start, Some(&file.name)),
            DocumentSource::Sample => look_up(documents, offset, None),
        }
    }
}

/// The source of each variable that is known to contain a document, by clause and slot.
pub(super) struct DocumentSources(FxHashMap<(usize, Slot), DocumentSource>);

impl DocumentSources {
    pub(super) fn new(clauses: &[Clause], uses_samples: bool) -> DocumentSources {
        let graph = FlowGraph::new(clauses);
        let mut found = FxHashMap::default();
        propagate(&graph.to_callers, files_read(clauses), &mut found);

        let mut returned: Vec<(FlowNode, DocumentSource)> = found.drain().collect();
        // Of two equally near files, the one that the program names first wins.
        returned.sort_by_key(|(_, source)| match source {
            DocumentSource::File(file) => file.range.start,
            DocumentSource::Sample => 0,
        });
        propagate(&graph.to_callees, returned, &mut found);
        if uses_samples {
            propagate(&graph.to_callees, uncalled_parameters(clauses), &mut found);
        }

        let variables = found.into_iter().filter_map(|(node, source)| match node {
            FlowNode::Variable { clause, slot } => Some(((clause, slot), source)),
            FlowNode::Argument { .. } => None,
        });
        DocumentSources(variables.collect())
    }

    pub(super) fn get(&self, clause: usize, slot: Slot) -> Option<&DocumentSource> {
        self.0.get(&(clause, slot))
    }
}

/// Returns the file that a goal reads, if it is an `xml2pro` with a literal file name.
pub(super) fn resource(goal: &Term) -> Option<Resource> {
    let (file, _) = goal.as_xml2pro()?;
    let TermKind::Atom(name) = &file.kind else { return None };
    Some(Resource { name: name.to_string(), range: file.range.clone() })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum FlowNode<'p> {
    Variable { clause: usize, slot: Slot },
    Argument { predicate: Indicator<'p>, index: usize },
}

type Edges<'p> = FxHashMap<FlowNode<'p>, Vec<FlowNode<'p>>>;

/// Connects the variables of goals and of clause heads through the predicates' arguments.
#[derive(Default)]
struct FlowGraph<'p> {
    to_callees: Edges<'p>,
    to_callers: Edges<'p>,
}

impl<'p> FlowGraph<'p> {
    fn new(clauses: &'p [Clause]) -> Self {
        let mut graph = FlowGraph::default();
        for (index, clause) in clauses.iter().enumerate() {
            for goal in clause.goals() {
                for (argument, variable) in variable_arguments(index, goal) {
                    graph.connect(variable, argument);
                }
            }
            if let Some(head) = &clause.head {
                for (argument, variable) in variable_arguments(index, head) {
                    graph.connect(argument, variable);
                }
            }
        }
        graph
    }

    fn connect(&mut self, caller_side: FlowNode<'p>, callee_side: FlowNode<'p>) {
        self.to_callees.entry(caller_side).or_default().push(callee_side);
        self.to_callers.entry(callee_side).or_default().push(caller_side);
    }
}

/// Returns each argument of a goal or head that is a variable, paired with that variable.
fn variable_arguments(
    clause: usize,
    term: &Term,
) -> impl Iterator<Item = (FlowNode<'_>, FlowNode<'_>)> {
    term.arguments().iter().enumerate().filter_map(move |(index, argument)| {
        let variable = FlowNode::Variable { clause, slot: argument.slot()? };
        Some((FlowNode::Argument { predicate: term.indicator()?, index }, variable))
    })
}

/// Returns the variables that an `xml2pro` reads a named file into.
fn files_read(clauses: &[Clause]) -> Vec<(FlowNode<'_>, DocumentSource)> {
    let mut seeds = Vec::new();
    for (index, clause) in clauses.iter().enumerate() {
        for goal in clause.goals() {
            if let Some((_, document)) = goal.as_xml2pro()
                && let Some(slot) = document.slot()
                && let Some(file) = resource(goal)
            {
                seeds
                    .push((FlowNode::Variable { clause: index, slot }, DocumentSource::File(file)));
            }
        }
    }
    seeds
}

/// Returns the variables in the heads of the predicates that no goal calls.
fn uncalled_parameters(clauses: &[Clause]) -> Vec<(FlowNode<'_>, DocumentSource)> {
    let called: FxHashSet<Indicator> =
        clauses.iter().flat_map(Clause::goals).filter_map(Term::indicator).collect();
    let mut seeds = Vec::new();
    for (index, clause) in clauses.iter().enumerate() {
        if let Some(head) = &clause.head
            && head.indicator().is_some_and(|predicate| !called.contains(&predicate))
        {
            for (_, variable) in variable_arguments(index, head) {
                seeds.push((variable, DocumentSource::Sample));
            }
        }
    }
    seeds
}

/// Follows `edges` breadth first from `seeds`. A node keeps the first source that reaches it.
fn propagate<'p>(
    edges: &Edges<'p>,
    seeds: Vec<(FlowNode<'p>, DocumentSource)>,
    found: &mut FxHashMap<FlowNode<'p>, DocumentSource>,
) {
    let mut queue = VecDeque::new();
    for (node, source) in seeds {
        found.entry(node).or_insert(source);
        queue.push_back(node);
    }
    while let Some(node) = queue.pop_front() {
        let source = found[&node].clone();
        for &next in edges.get(&node).into_iter().flatten() {
            if let Entry::Vacant(entry) = found.entry(next) {
                entry.insert(source.clone());
                queue.push_back(next);
            }
        }
    }
}
