//! The backtracking search, for every kind of pattern except those that divide a list.

use std::ops::ControlFlow;

use super::filter::{may_match, spend_on_scan};
use super::node_test::NodeTest;
use crate::pattern::{ElementPattern, Kind, Pattern};
use crate::value::term::{Shape, Term, TermIter};
use crate::{Budget, Stop};

/// Each sub-pattern adds a continuation to the stack, even if it is a sibling and not nested.
const FRAMES_PER_NESTING_LEVEL: usize = 16;

/// In a smaller subtree, building a [`NodeTest`] costs more than it saves.
const MIN_NODES_FOR_TEST: usize = 8;

/// `Break` ends the whole search.
pub(super) type Flow = ControlFlow<()>;
/// The rest of the match.
pub(super) type Next<'n, 'a> = &'n mut dyn FnMut(&mut Matcher<'a>) -> Flow;

pub(crate) struct Matcher<'a> {
    pub(super) budget: &'a Budget<'a>,
    /// The values of the variables, by slot.
    pub(super) bound: Vec<Option<Term<'a>>>,
    focus: &'a Pattern,
    pub(super) focused: Option<Focused<'a>>,
    /// The innermost node being matched.
    inside: Option<Term<'a>>,
    frames: usize,
    /// See [`super::Search::distinct`].
    pub(super) distinct: bool,
}

/// What the sub-pattern in focus matched.
pub(super) struct Focused<'a> {
    pub(super) term: Term<'a>,
    /// The term itself if it belongs to a sample node, or else the node around it.
    pub(super) node: Option<Term<'a>>,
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
            && self.succeeds(|matcher, next| matcher.match_term(pattern, term, next))
    }

    /// Whether `search` reaches its continuation at least once.
    pub(super) fn succeeds(
        &mut self,
        search: impl FnOnce(&mut Self, Next<'_, 'a>) -> Flow,
    ) -> bool {
        let distinct = std::mem::replace(&mut self.distinct, false);
        let mut found = false;
        let _ = search(self, &mut |_| {
            found = true;
            Flow::Break(())
        });
        self.distinct = distinct;
        found
    }

    /// Whether all the ways in which `pattern` matches produce the same answer, so one is enough.
    pub(super) fn needs_one_match(&self, pattern: &Pattern) -> bool {
        self.distinct && !pattern.contains(&|inner| self.affects_answer(inner))
    }

    fn affects_answer(&self, pattern: &Pattern) -> bool {
        matches!(pattern.kind, Kind::Variable { .. }) || self.is_focus(pattern)
    }

    #[inline]
    pub(super) fn is_focus(&self, pattern: &Pattern) -> bool {
        std::ptr::eq(pattern, self.focus)
    }

    pub(super) fn step(&self) -> Flow {
        if self.budget.step().is_ok() { Flow::Continue(()) } else { Flow::Break(()) }
    }

    /// Runs `work` one frame deeper, unless the stack is at its limit.
    pub(super) fn nested(&mut self, work: impl FnOnce(&mut Self) -> Flow) -> Flow {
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

    /// Calls `next` once for each way in which `pattern` matches `term`.
    pub(super) fn match_term(
        &mut self,
        pattern: &'a Pattern,
        term: &Term<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        self.nested(|matcher| {
            if !matcher.is_focus(pattern) {
                return matcher.match_kind(pattern, term, next);
            }
            let node = if term.node().is_some() { Some(term) } else { matcher.inside.as_ref() };
            let outer =
                matcher.focused.replace(Focused { term: term.clone(), node: node.cloned() });
            let flow = matcher.match_kind(pattern, term, next);
            matcher.focused = outer;
            flow
        })
    }

    fn match_kind(&mut self, pattern: &'a Pattern, term: &Term<'a>, next: Next<'_, 'a>) -> Flow {
        match &pattern.kind {
            Kind::Any => next(self),
            _ if self.needs_one_match(pattern) => {
                if self.matches(pattern, term) {
                    next(self)
                } else {
                    Flow::Continue(())
                }
            }
            Kind::Variable { slot, inner: None } => self.bind(*slot, term, next),
            Kind::Variable { slot, inner: Some(inner) } => {
                self.bind(*slot, term, &mut |matcher| matcher.match_term(inner, term, next))
            }
            Kind::Choice(choices) => {
                choices.iter().try_for_each(|choice| self.match_term(choice, term, next))
            }
            Kind::Optional(inner) => self.match_term(inner, term, next),
            Kind::Without(inner) if self.matches(inner, term) => Flow::Continue(()),
            Kind::Without(_) => next(self),
            Kind::Descendant(inner) => self.match_descendants(inner, term, next),
            Kind::Text(inner) => match term.text() {
                Some(text) => self.within(term, next, |matcher, next| {
                    matcher.match_term(inner, &Term::Str(text), next)
                }),
                None => Flow::Continue(()),
            },
            Kind::Element(element) => match element.name_of(term) {
                Some(name) => self.within(term, next, |matcher, next| {
                    matcher.match_element(element, name, term, next)
                }),
                None => Flow::Continue(()),
            },
            Kind::Items(items) if term.is_list() && !items.is_exact() => {
                self.match_items(items, term, next)
            }
            Kind::Items(items) if term.is_list() => self.match_pairwise(&items.parts, term, next),
            Kind::Tuple(fields) if term.shape() == Shape::Tuple => {
                self.match_pairwise(fields, term, next)
            }
            Kind::Constructor(name, fields) if term.shape() == Shape::Constructor(name) => {
                self.match_pairwise(fields, term, next)
            }
            Kind::Items(_) | Kind::Tuple(_) | Kind::Constructor(..) => Flow::Continue(()),
            _ if !may_match(pattern, term, self.budget) => Flow::Continue(()),
            Kind::Equal(_) | Kind::Regex(_) => next(self),
            Kind::Concat(segments) => self.match_concat(segments, &term.to_slice(), next),
            Kind::Subsequence { chosen, rest } => {
                self.match_subsequences(chosen, rest, &term.to_slice(), next)
            }
            Kind::Permutation(inner) => self.match_permutations(inner, &term.to_slice(), next),
        }
    }

    #[inline]
    fn match_element(
        &mut self,
        element: &'a ElementPattern,
        name: &'a str,
        term: &Term<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        if self.has_fixed_tag(element) {
            if element.name.literal() != Some(name)
                || !may_match(&element.attributes, &term.attributes(), self.budget)
            {
                return Flow::Continue(());
            }
            return self.match_term(&element.children, &term.children(), next);
        }
        self.match_term(&element.name, &Term::Str(name), &mut |matcher| {
            matcher.match_term(&element.attributes, &term.attributes(), &mut |matcher| {
                matcher.match_term(&element.children, &term.children(), next)
            })
        })
    }

    /// Whether an element's name and attributes bind nothing, so that testing them is enough.
    fn has_fixed_tag(&self, element: &ElementPattern) -> bool {
        let has_no_parts = match &element.attributes.kind {
            Kind::Items(items) => items.parts.is_empty() && items.rest.is_none(),
            kind => matches!(kind, Kind::Any),
        };
        has_no_parts
            && element.name.literal().is_some()
            && !self.is_focus(&element.name)
            && !self.is_focus(&element.attributes)
    }

    fn match_descendants(
        &mut self,
        pattern: &'a Pattern,
        root: &Term<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        spend_on_scan(root, self.budget);
        let name = pattern.element_name();
        if let Term::Node(sample, id) = *root
            && sample.subtree_size(id) >= MIN_NODES_FOR_TEST
        {
            let test = NodeTest::new(pattern, sample, &self.bound);
            return sample.subtree(id, name).try_for_each(|id| {
                self.step()?;
                if test.passes(sample, id) {
                    self.match_term(pattern, &Term::Node(sample, id), next)
                } else {
                    Flow::Continue(())
                }
            });
        }
        root.subtree(name).try_for_each(|below| self.match_term(pattern, &below, next))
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

    /// Matches each pattern with the item or field at the same index.
    fn match_pairwise(
        &mut self,
        patterns: &'a [Pattern],
        term: &Term<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        // Check the later patterns first, to avoid enumerating the first one's matches in vain.
        let mut later = patterns.iter().zip(term.items()).skip(1);
        let may_all_match = term.items().take(patterns.len() + 1).count() == patterns.len()
            && later.all(|(pattern, item)| may_match(pattern, &item, self.budget));
        if may_all_match {
            self.match_each(patterns, term.items(), next)
        } else {
            Flow::Continue(())
        }
    }

    fn match_each(
        &mut self,
        patterns: &'a [Pattern],
        mut terms: TermIter<'a>,
        next: Next<'_, 'a>,
    ) -> Flow {
        match (patterns.split_first(), terms.next()) {
            (Some((last, [])), Some(term)) => self.match_term(last, &term, next),
            (Some((first, others)), Some(term)) => self.match_term(first, &term, &mut |matcher| {
                matcher.match_each(others, terms.clone(), next)
            }),
            _ => next(self),
        }
    }
}
