//! The matcher: enumerates the ways in which a pattern matches a value, in document order.
//!
//! It backtracks by continuation: each step binds what it can, calls the rest of the match, and
//! undoes its bindings. Lists are pruned before they are searched (see `lists`).

pub(crate) mod assignment;
pub(crate) mod filter;
mod lists;
mod sieve;
pub(crate) mod term;

use std::ops::ControlFlow;

use crate::pattern::{ElementPattern, Kind, Pattern};
use crate::sample::{Node, NodeId};
use crate::{Budget, Stop, Value};
use filter::may_match;
use sieve::Sieve;
use term::{Shape, Term};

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
            Kind::Descendant(inner) => self.descendants(inner, term, next),
            Kind::Text(inner) => match term.text() {
                Some(text) => self.within(term, next, |matcher, next| {
                    matcher.term(inner, &Term::Str(text), next)
                }),
                None => Flow::Continue(()),
            },
            Kind::Element(element) => match element.name_of(term) {
                Some(name) => self.within(term, next, |matcher, next| {
                    if matcher.is_plain(element) {
                        let fits = element.name.literal() == Some(name)
                            && may_match(&element.attributes, &term.attributes(), matcher.budget);
                        return if fits {
                            matcher.term(&element.children, &term.children(), next)
                        } else {
                            Flow::Continue(())
                        };
                    }
                    matcher.term(&element.name, &Term::Str(name), &mut |matcher| {
                        matcher.term(&element.attributes, &term.attributes(), &mut |matcher| {
                            matcher.term(&element.children, &term.children(), next)
                        })
                    })
                }),
                _ => Flow::Continue(()),
            },
            Kind::Items(items) if term.is_list() && !items.is_exact() => {
                self.items(items, term, next)
            }
            Kind::Items(items) if term.is_list() => self.pairwise(&items.parts, term, next),
            Kind::Tuple(fields) if term.shape() == Shape::Tuple => {
                self.pairwise(fields, term, next)
            }
            Kind::Constructor(name, fields) if term.shape() == Shape::Constructor(name) => {
                self.pairwise(fields, term, next)
            }
            Kind::Items(_) | Kind::Tuple(_) | Kind::Constructor(..) => Flow::Continue(()),
            _ if !may_match(pattern, term, self.budget) => Flow::Continue(()),
            Kind::Equal(_) | Kind::Regex(_) => next(self),

            Kind::Concat(segments) => self.concat(segments, &term.to_slice(), next),
            Kind::Subsequence { chosen, rest } => {
                self.subsequences(chosen, rest, &term.to_slice(), next)
            }
            Kind::Permutation(inner) => self.permutations(inner, &term.to_slice(), next),
        }
    }

    /// Whether an element's name and attributes can only be tested, as they bind nothing.
    fn is_plain(&self, element: &ElementPattern) -> bool {
        let has_no_parts = match &element.attributes.kind {
            Kind::Items(items) => items.parts.is_empty() && items.rest.is_none(),
            kind => matches!(kind, Kind::Any),
        };
        let is_focus = std::ptr::eq(&element.name, self.focus)
            || std::ptr::eq(&element.attributes, self.focus);
        has_no_parts && element.name.literal().is_some() && !is_focus
    }

    fn descendants(&mut self, pattern: &'a Pattern, root: &Term<'a>, next: Next<'_, 'a>) -> Flow {
        filter::spend_on_scan(root, self.budget);
        let name = pattern.element_name();
        if let Term::Node(sample, id) = *root
            && sample.subtree_size(id) >= sieve::WORTHWHILE
        {
            let sieve = Sieve::new(pattern, sample, &self.bound);
            return sample.subtree(id, name).try_for_each(|id| {
                self.step()?;
                if sieve.passes(sample, id) {
                    self.term(pattern, &Term::Node(sample, id), next)
                } else {
                    Flow::Continue(())
                }
            });
        }
        root.subtree(name).try_for_each(|below| self.term(pattern, &below, next))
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

    /// Matches each pattern with the item or field in its place.
    fn pairwise(&mut self, patterns: &'a [Pattern], term: &Term<'a>, next: Next<'_, 'a>) -> Flow {
        // The first must not be searched in all its ways if a later one cannot match.
        let mut later = patterns.iter().zip(term.items()).skip(1);
        let may_fit = term.items().take(patterns.len() + 1).count() == patterns.len()
            && later.all(|(pattern, item)| may_match(pattern, &item, self.budget));
        if may_fit { self.in_turn(patterns, term.items(), next) } else { Flow::Continue(()) }
    }

    fn in_turn(
        &mut self,
        patterns: &'a [Pattern],
        mut terms: term::Iter<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        match (patterns.split_first(), terms.next()) {
            (Some((last, [])), Some(term)) => self.term(last, &term, next),
            (Some((first, others)), Some(term)) => {
                self.term(first, &term, &mut |matcher| matcher.in_turn(others, terms.clone(), next))
            }
            _ => next(self),
        }
    }
}
