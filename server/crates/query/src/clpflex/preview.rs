//! Chooses what is previewed: each query, and each `=*=` in a clause whose document is known.

use std::ops::Range;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::ast::{Clause, Slot, Term};
use super::code::{Block, Code};
use super::flow::{DocumentSource, DocumentSources};
use crate::program::Query;
use crate::syntax::Item;

/// The goals behind one query of the outline.
pub(super) struct Preview {
    pub(super) clause: usize,
    pub(super) block: Block,
    /// The variables that an answer shows.
    pub(super) shown: Vec<Slot>,
    /// `None` for a `?-` query.
    pub(super) equation: Option<PreviewedEquation>,
}

/// An `=*=` that runs without the rest of its clause.
pub(super) struct PreviewedEquation {
    pub(super) start: usize,
    /// The variable to bind to the document.
    pub(super) subject: Slot,
    pub(super) source: DocumentSource,
}

/// An `=*=` with a pattern on one side and its subject on the other.
pub(super) struct Equation<'e> {
    pub(super) goal: &'e Term,
    pub(super) pattern: &'e Term,
    /// The subject's index among the goal's arguments.
    pub(super) subject_side: usize,
}

impl<'e> Equation<'e> {
    pub(super) fn all_in(clause: &'e Clause) -> impl Iterator<Item = Equation<'e>> {
        clause.goals().filter(|goal| goal.is_equation()).filter_map(Equation::new)
    }

    /// The subject is a side that is a variable, or else a side without variables.
    fn new(goal: &'e Term) -> Option<Self> {
        let [left, right] = goal.arguments() else { return None };
        let (pattern, subject_side) = match (left.name(), right.name()) {
            (_, Some(_)) if left.slot().is_some() => (right, 0),
            (Some(_), _) if right.slot().is_some() || right.is_ground() => (left, 1),
            (_, Some(_)) if left.is_ground() => (right, 0),
            _ => return None,
        };
        Some(Equation { goal, pattern, subject_side })
    }

    pub(super) fn start(&self) -> usize {
        self.goal.range.start
    }

    pub(super) fn subject_variable(&self) -> Option<Slot> {
        self.goal.arguments()[self.subject_side].slot()
    }
}

/// Compiles the previews of the clause with this index, each with its entry for the outline.
pub(super) fn previews_of(
    index: usize,
    clause: &Clause,
    item: &Item,
    sources: &DocumentSources,
    code: &mut Code,
) -> Vec<(Preview, Query)> {
    let mut builder = PreviewBuilder { index, clause, item, sources, code };
    match &clause.body {
        Some(body) if clause.is_query() => vec![builder.query(body)],
        _ => Equation::all_in(clause).filter_map(|it| builder.equation(&it)).collect(),
    }
}

struct PreviewBuilder<'a> {
    index: usize,
    clause: &'a Clause,
    item: &'a Item,
    sources: &'a DocumentSources,
    code: &'a mut Code,
}

impl PreviewBuilder<'_> {
    fn query(&mut self, body: &Term) -> (Preview, Query) {
        // A document that the query goes on to search is hidden, as it would fill every answer.
        let counts = self.clause.variable_counts();
        let ShownVariables { slots, mentions } = ShownVariables::new(self.clause, body, |slot| {
            counts[slot] > 1 && self.sources.get(self.index, slot).is_some()
        });
        let block = self.code.compile_query(self.clause, body);
        let preview = Preview { clause: self.index, block, shown: slots, equation: None };
        let query = Query {
            name: self.item.name.clone(),
            range: self.clause.range.clone(),
            head: self.item.name_range.clone(),
            variables: mentions,
        };
        (preview, query)
    }

    /// Returns `None` if the equation's document is not known.
    fn equation(&mut self, equation: &Equation) -> Option<(Preview, Query)> {
        let subject = equation.subject_variable()?;
        let source = self.sources.get(self.index, subject)?.clone();
        // A `sample:` comment applies to the query that starts below it, and is above the clause.
        let query_start = match source {
            DocumentSource::Sample => self.clause.range.start,
            DocumentSource::File(_) => equation.start(),
        };
        let ShownVariables { slots, mentions } =
            ShownVariables::new(self.clause, equation.pattern, |_| false);
        let preview = Preview {
            clause: self.index,
            block: self.code.compile_query(self.clause, equation.goal),
            shown: slots,
            equation: Some(PreviewedEquation { start: equation.start(), subject, source }),
        };
        let query = Query {
            name: self.item.name.clone(),
            range: query_start..equation.goal.range.end,
            head: equation.goal.name_range(),
            variables: mentions,
        };
        Some((preview, query))
    }
}

#[derive(Default)]
struct ShownVariables {
    /// In order of first occurrence.
    slots: Vec<Slot>,
    mentions: Vec<(SmolStr, Range<usize>)>,
}

impl ShownVariables {
    /// Collects the variables of `term` that are not hidden and do not start with `_`.
    fn new(clause: &Clause, term: &Term, is_hidden: impl Fn(Slot) -> bool) -> ShownVariables {
        let mut shown = ShownVariables::default();
        let mut seen = FxHashSet::default();
        for (slot, range) in term.variables() {
            let name = &clause.names[slot];
            if name.starts_with('_') || is_hidden(slot) {
                continue;
            }
            if seen.insert(slot) {
                shown.slots.push(slot);
            }
            shown.mentions.push((name.clone(), range.clone()));
        }
        shown
    }
}
