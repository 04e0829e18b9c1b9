//! The matcher: enumerates the ways in which a pattern matches a value, in document order.
//!
//! It backtracks by continuation: each step binds what it can, calls the rest of the match, and
//! undoes its bindings. Lists are pruned before they are searched (see `lists`).

pub(crate) mod assignment;
pub(crate) mod filter;
mod lists;
pub(crate) mod term;

use std::ops::ControlFlow;

use crate::pattern::{Kind, Pattern};
use crate::sample::{Node, NodeId};
use crate::{Budget, Stop, Value};
use filter::may_match;
use term::Term;

/// Continuations nest once for each sub-pattern, side by side or not.
const FRAMES_PER_NESTING_LEVEL: usize = 16;

/// One way of matching.
pub struct Answer<'m, 'a> {
    matcher: &'m Matcher<'a>,
}

impl Answer<'_, '_> {
    /// A variable's value; none for one inside an optional part that took no item.
    pub fn get(&self, slot: usize) -> Option<Value> {
        self.matcher.bound.get(slot)?.as_ref().map(Term::to_value)
    }

    /// The first and the last node of a sequence variable that is bound to nodes of a sample.
    pub(crate) fn ends(&self, slot: usize) -> Option<(NodeId, NodeId)> {
        let sequence = self.matcher.bound.get(slot)?.as_ref()?.to_slice();
        match (sequence.items().first()?, sequence.items().last()?) {
            (Term::Node(_, first), Term::Node(_, last)) => Some((*first, *last)),
            _ => None,
        }
    }

    /// The node of a sample that this answer is about.
    pub fn node(&self) -> Option<Node> {
        self.matcher.focused.as_ref()?.1.as_ref()?.node()
    }

    /// What the sub-pattern in focus matched.
    pub fn focused(&self) -> Option<Value> {
        self.matcher.focused.as_ref().map(|(term, _)| term.to_value())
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

    /// Makes answers be about `focus`, which is a part of the pattern.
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

    /// As [`for_each`].
    pub fn run(
        &self,
        subject: &Value,
        budget: &Budget,
        mut on_answer: impl FnMut(&Answer) -> ControlFlow<()>,
    ) -> Result<(), Stop> {
        let mut matcher = Matcher::new(self.focus, budget);
        matcher.distinct = self.distinct;
        matcher.bound = self.given.iter().map(|value| value.as_ref().map(Term::of)).collect();
        let _ = matcher.term(self.pattern, &Term::of(subject), &mut |matcher| {
            // A test that the budget cut short may have let a wrong answer through.
            matcher.step()?;
            on_answer(&Answer { matcher })
        });
        budget.stopped().map_or(Ok(()), Err)
    }
}

/// The sub-pattern whose node tells matches apart: the outermost element, but for mere wrappers
/// around one structured child, as the root is around its entries.
pub(crate) fn anchor(pattern: &Pattern) -> &Pattern {
    let is_element =
        |pattern: &Pattern| matches!(pattern.kind, Kind::Element(_) | Kind::Descendant(_));
    let pattern = pattern.unnamed();
    match &pattern.kind {
        Kind::Descendant(inner) => inner,
        Kind::Element(element) => match element.children.walk().find(|inner| is_element(inner)) {
            Some(child) if is_only_child(child, &element.children) => {
                let is_structured = child.walk().skip(1).any(is_element);
                if is_structured { anchor(child) } else { pattern }
            }
            _ => pattern,
        },
        Kind::Items(_) | Kind::Concat(_) => {
            pattern.walk().find(|inner| is_element(inner)).map_or(pattern, anchor)
        }
        _ => pattern,
    }
}

fn is_only_child(child: &Pattern, list: &Pattern) -> bool {
    std::ptr::eq(child, list.unnamed())
        || match &list.kind {
            Kind::Any | Kind::Variable { inner: None, .. } => true,
            Kind::Items(_) | Kind::Concat(_) => {
                list.inner().all(|inner| is_only_child(child, inner))
            }
            _ => false,
        }
}

/// `Break` ends the whole search.
type Flow = ControlFlow<()>;
/// The rest of the match.
type Next<'n, 'a> = &'n mut dyn FnMut(&mut Matcher<'a>) -> Flow;

pub(crate) struct Matcher<'a> {
    budget: &'a Budget<'a>,
    bound: Vec<Option<Term<'a>>>,
    focus: &'a Pattern,
    /// What the focus matched, and the node that this is or lies in.
    focused: Option<(Term<'a>, Option<Term<'a>>)>,
    /// The innermost node being matched.
    inside: Option<Term<'a>>,
    frames: usize,
    distinct: bool,
}

impl<'a> Matcher<'a> {
    pub(crate) fn new(focus: &'a Pattern, budget: &'a Budget<'a>) -> Self {
        Matcher {
            budget,
            bound: Vec::new(),
            focus,
            focused: None,
            inside: None,
            frames: 0,
            distinct: false,
        }
    }

    /// Whether there is a match, given the variables bound so far.
    pub(crate) fn matches(&mut self, pattern: &'a Pattern, term: &Term<'a>) -> bool {
        may_match(pattern, term, self.budget)
            && self.succeeds(|matcher, next| matcher.term(pattern, term, next))
    }

    fn succeeds(&mut self, search: impl FnOnce(&mut Self, Next<'_, 'a>) -> Flow) -> bool {
        let distinct = std::mem::replace(&mut self.distinct, false);
        let mut found = false;
        let _ = search(self, &mut |_| {
            found = true;
            Flow::Break(())
        });
        self.distinct = distinct;
        found
    }

    /// Whether the ways in which `pattern` matches need not be told apart.
    fn is_silent(&self, pattern: &Pattern) -> bool {
        let shows = |inner: &Pattern| {
            matches!(inner.kind, Kind::Variable { .. }) || std::ptr::eq(inner, self.focus)
        };
        self.distinct && !pattern.holds(&shows)
    }

    fn step(&self) -> Flow {
        if self.budget.step().is_ok() { Flow::Continue(()) } else { Flow::Break(()) }
    }

    /// Runs `work` one frame deeper, unless the stack is at its limit.
    fn nested(&mut self, work: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let nesting = self.budget.limits().nesting;
        if self.frames > nesting.saturating_mul(FRAMES_PER_NESTING_LEVEL) {
            self.budget.halt(Stop::Nesting(nesting));
        }
        self.step()?;
        self.frames += 1;
        let flow = work(self);
        self.frames -= 1;
        flow
    }

    fn term(&mut self, pattern: &'a Pattern, term: &Term<'a>, next: Next<'_, 'a>) -> Flow {
        self.nested(|matcher| {
            if !std::ptr::eq(pattern, matcher.focus) {
                return matcher.by_kind(pattern, term, next);
            }
            let place = if term.node().is_some() { Some(term) } else { matcher.inside.as_ref() };
            let outer = matcher.focused.replace((term.clone(), place.cloned()));
            let flow = matcher.by_kind(pattern, term, next);
            matcher.focused = outer;
            flow
        })
    }

    fn by_kind(&mut self, pattern: &'a Pattern, term: &Term<'a>, next: Next<'_, 'a>) -> Flow {
        match &pattern.kind {
            Kind::Any => next(self),
            _ if self.is_silent(pattern) => {
                if self.matches(pattern, term) {
                    next(self)
                } else {
                    Flow::Continue(())
                }
            }
            Kind::Variable { slot, inner: None } => self.bind(*slot, term, next),
            Kind::Variable { slot, inner: Some(inner) } => {
                self.bind(*slot, term, &mut |matcher| matcher.term(inner, term, next))
            }
            Kind::Choice(choices) => {
                choices.iter().try_for_each(|choice| self.term(choice, term, next))
            }
            Kind::Optional(inner) => self.term(inner, term, next),
            Kind::Without(inner) if self.matches(inner, term) => Flow::Continue(()),
            Kind::Without(_) => next(self),
            Kind::Descendant(inner) => {
                filter::spend_on_scan(term, self.budget);
                for below in term.subtree(inner.element_name()) {
                    self.step()?;
                    if may_match(inner, &below, self.budget) {
                        self.term(inner, &below, next)?;
                    }
                }
                Flow::Continue(())
            }
            Kind::Text(inner) => match term.text() {
                Some(text) => self.within(term, next, |matcher, next| {
                    matcher.term(inner, &Term::Str(text), next)
                }),
                None => Flow::Continue(()),
            },
            Kind::Element(element) => match element.name_of(term) {
                Some(name) => self.within(term, next, |matcher, next| {
                    matcher.term(&element.name, &Term::Str(name), &mut |matcher| {
                        matcher.term(&element.attributes, &term.attributes(), &mut |matcher| {
                            matcher.term(&element.children, &term.children(), next)
                        })
                    })
                }),
                _ => Flow::Continue(()),
            },
            Kind::Items(items) if term.is_list() && !items.is_exact() => {
                self.items(items, &term.to_slice(), next)
            }
            _ if !may_match(pattern, term, self.budget) => Flow::Continue(()),
            Kind::Equal(_) | Kind::Regex(_) => next(self),
            Kind::Tuple(fields) | Kind::Constructor(_, fields) => {
                self.pairwise(fields, term.items(), next)
            }
            Kind::Items(items) => self.pairwise(&items.parts, term.items(), next),
            Kind::Concat(segments) => self.concat(segments, &term.to_slice(), next),
            Kind::Subsequence { chosen, rest } => {
                self.subsequences(chosen, rest, &term.to_slice(), next)
            }
            Kind::Permutation(inner) => self.permutations(inner, &term.to_slice(), next),
        }
    }

    /// Runs `work` with `node` as the innermost node, and `next` outside it again.
    fn within(
        &mut self,
        node: &Term<'a>,
        next: Next<'_, 'a>,
        work: impl FnOnce(&mut Self, Next<'_, 'a>) -> Flow,
    ) -> Flow {
        let mut other = self.inside.replace(node.clone());
        let flow = work(self, &mut |matcher| {
            std::mem::swap(&mut matcher.inside, &mut other);
            let flow = next(matcher);
            std::mem::swap(&mut matcher.inside, &mut other);
            flow
        });
        self.inside = other;
        flow
    }

    fn bind(&mut self, slot: usize, term: &Term<'a>, next: Next<'_, 'a>) -> Flow {
        if self.bound.len() <= slot {
            self.bound.resize(slot + 1, None);
        }
        match &self.bound[slot] {
            Some(earlier) if earlier.equals(term) => next(self),
            Some(_) => Flow::Continue(()),
            None => {
                self.bound[slot] = Some(term.clone());
                let flow = next(self);
                self.bound[slot] = None;
                flow
            }
        }
    }

    /// Matches patterns with terms, which are known to be as many.
    fn pairwise(
        &mut self,
        patterns: &'a [Pattern],
        mut terms: term::Iter<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        match (patterns.split_first(), terms.next()) {
            (Some((first, others)), Some(term)) => self
                .term(first, &term, &mut |matcher| matcher.pairwise(others, terms.clone(), next)),
            _ => next(self),
        }
    }
}
