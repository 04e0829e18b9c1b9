//! The matcher: enumerates the ways in which a pattern matches a value, in document order.
//!
//! It backtracks with continuations: each step binds what it can, calls the rest of the match, and
//! undoes its bindings. `filter` and `node_test` reject most candidates before that search starts.

pub(crate) mod assignment;
mod backtrack;
pub(crate) mod filter;
mod items;
mod node_test;
mod sequences;

use std::ops::ControlFlow;

use crate::pattern::{Kind, Pattern};
use crate::sample::{Node, NodeId};
use crate::value::term::Term;
use crate::{Budget, Stop, Value};
pub(crate) use backtrack::Matcher;

/// One way of matching.
pub struct Answer<'m, 'a> {
    matcher: &'m Matcher<'a>,
}

impl Answer<'_, '_> {
    /// Returns a variable's value, or `None` if it is inside an optional part that took no item.
    pub fn get(&self, slot: usize) -> Option<Value> {
        self.matcher.bound.get(slot)?.as_ref().map(Term::to_value)
    }

    /// Returns the first and last node of a sequence variable that is bound to sample nodes.
    pub(crate) fn ends(&self, slot: usize) -> Option<(NodeId, NodeId)> {
        let sequence = self.matcher.bound.get(slot)?.as_ref()?.to_slice();
        match (sequence.items().first()?, sequence.items().last()?) {
            (Term::Node(_, first), Term::Node(_, last)) => Some((*first, *last)),
            _ => None,
        }
    }

    /// Returns the sample node that the focus matched, or the one that contains what it matched.
    pub fn node(&self) -> Option<Node> {
        self.matcher.focused.as_ref()?.node.as_ref()?.node()
    }

    /// Returns what the sub-pattern in focus matched.
    pub fn focused(&self) -> Option<Value> {
        self.matcher.focused.as_ref().map(|focused| focused.term.to_value())
    }
}

/// Calls `on_answer` once for each way of matching, until it breaks or the budget runs out.
pub fn for_each(
    pattern: &Pattern,
    subject: &Value,
    budget: &Budget,
    on_answer: impl FnMut(&Answer) -> ControlFlow<()>,
) -> Result<(), Stop> {
    Search::new(pattern).run(subject, budget, on_answer)
}

/// A pattern, ready to run on many subjects.
pub struct Search<'a> {
    pattern: &'a Pattern,
    focus: &'a Pattern,
    given: &'a [Option<Value>],
    distinct: bool,
}

impl<'a> Search<'a> {
    pub fn new(pattern: &'a Pattern) -> Self {
        Search { pattern, focus: anchor(pattern), given: &[], distinct: false }
    }

    /// Sets the sub-pattern that [`Answer::node`] and [`Answer::focused`] report on.
    pub fn focus(self, focus: &'a Pattern) -> Self {
        Search { focus, ..self }
    }

    /// Starts with some variables bound, by slot.
    pub fn given(self, given: &'a [Option<Value>]) -> Self {
        Search { given, ..self }
    }

    /// Skips many of the answers that repeat earlier bindings: a sub-pattern without variables, or
    /// a run of such parts at the end of a list, is matched in one way only.
    pub fn distinct(self) -> Self {
        Search { distinct: true, ..self }
    }

    /// Calls `on_answer` as [`for_each`] does.
    pub fn run(
        &self,
        subject: &Value,
        budget: &Budget,
        mut on_answer: impl FnMut(&Answer) -> ControlFlow<()>,
    ) -> Result<(), Stop> {
        let mut matcher = Matcher::new(self.focus, budget);
        matcher.distinct = self.distinct;
        matcher.bound = self.given.iter().map(|value| value.as_ref().map(Term::of)).collect();
        let _ = matcher.match_term(self.pattern, &Term::of(subject), &mut |matcher| {
            // A test that ran out of budget may have let a wrong answer through.
            matcher.step()?;
            on_answer(&Answer { matcher })
        });
        budget.stopped().map_or(Ok(()), Err)
    }
}

/// Returns the default focus: the sub-pattern whose node distinguishes one match from another.
///
/// That is the outermost element, unless it only wraps one child that has elements of its own, as a
/// root wraps its entries.
pub(crate) fn anchor(pattern: &Pattern) -> &Pattern {
    let pattern = pattern.unnamed();
    match &pattern.kind {
        Kind::Descendant(inner) => inner,
        Kind::Element(element) => match first_element(&element.children) {
            Some(child)
                if is_only_child(child, &element.children)
                    && child.walk().skip(1).any(is_element) =>
            {
                anchor(child)
            }
            _ => pattern,
        },
        Kind::Items(_) | Kind::Concat(_) => first_element(pattern).map_or(pattern, anchor),
        _ => pattern,
    }
}

fn is_element(pattern: &Pattern) -> bool {
    matches!(pattern.kind, Kind::Element(_) | Kind::Descendant(_))
}

fn first_element(pattern: &Pattern) -> Option<&Pattern> {
    pattern.walk().find(|inner| is_element(inner))
}

/// Whether `list` has nothing but wildcards and variables besides `child`.
fn is_only_child(child: &Pattern, list: &Pattern) -> bool {
    if std::ptr::eq(child, list.unnamed()) {
        return true;
    }
    match &list.kind {
        Kind::Any | Kind::Variable { inner: None, .. } => true,
        Kind::Items(_) | Kind::Concat(_) => list.inner().all(|inner| is_only_child(child, inner)),
        _ => false,
    }
}
