//! Finds the candidate that came nearest to matching, and the part of the pattern that it failed.

mod verdict;

use rustc_hash::FxHashSet;

use crate::matcher::Matcher;
use crate::matcher::assignment::first_unassigned;
use crate::matcher::filter::may_match;
use crate::pattern::{ElementPattern, Kind, Pattern};
use crate::program::{Documents, Miss, Program, Reason};
use crate::value::term::Term;
use crate::{Budget, Value};
use verdict::{MissContext, NEAR_SCORE, Verdict, full_score, nearer};

/// How many of the nodes with the right name are scored.
const MAX_CANDIDATES: usize = 200;
/// Deeper in a pattern than this, an element that has a candidate is not also sought further down.
const MAX_DEEP_SEARCH_DEPTH: usize = 16;

/// Returns why the pattern matches none of the subjects, or `None` if it matches one or the budget
/// runs out.
pub fn nearest_miss(pattern: &Pattern, subjects: &[Value], budget: &Budget) -> Option<Miss> {
    let mut finder = MissFinder { matcher: Matcher::new(pattern, budget), budget };
    let mut nearest: Option<Verdict> = None;
    for subject in subjects {
        let root = Term::of(subject);
        let context = MissContext {
            element: pattern.range.clone(),
            subject: root.clone(),
            depth: 0,
            in_attributes: false,
        };
        let verdict = finder.judge_candidates(pattern, &mut std::iter::once(root), &context);
        verdict.miss.as_ref()?;
        nearest = nearer(nearest, verdict);
    }
    if budget.stopped().is_some() {
        return None;
    }
    nearest?.miss
}

/// Returns the miss of the first of the query's patterns that has one.
pub(super) fn first_miss(
    program: &dyn Program,
    query: usize,
    documents: &dyn Documents,
    budget: &Budget,
) -> Option<Miss> {
    let targets = program.targets(query, documents, budget);
    targets.iter().find_map(|target| nearest_miss(&target.pattern, &target.subjects, budget))
}

/// A list pattern of any form, flattened to the items that it requires or excludes.
#[derive(Default)]
struct FlatList<'a> {
    parts: Vec<&'a Pattern>,
    excluded: Vec<&'a Pattern>,
    is_unordered: bool,
}

impl<'a> FlatList<'a> {
    fn add(&mut self, list: &'a Pattern) {
        let list = list.unnamed();
        match &list.kind {
            Kind::Items(items) => {
                self.is_unordered |= !items.ordered;
                for part in &items.parts {
                    match &part.kind {
                        Kind::Without(_) => self.excluded.push(part),
                        Kind::Optional(_) => {}
                        _ => self.parts.push(part),
                    }
                }
                if let Some(rest) = &items.rest {
                    let before = self.parts.len();
                    self.add(rest);
                    self.is_unordered |= self.parts.len() > before;
                }
            }
            Kind::Concat(_) | Kind::Subsequence { .. } | Kind::Permutation(_) => {
                self.is_unordered |= matches!(list.kind, Kind::Permutation(_));
                list.inner().for_each(|inner| self.add(inner));
            }
            _ => {}
        }
    }
}

struct MissFinder<'a> {
    matcher: Matcher<'a>,
    budget: &'a Budget<'a>,
}

impl<'a> MissFinder<'a> {
    /// Returns the verdict on the nearest of the candidates, which are in the context's subject.
    fn judge_candidates(
        &mut self,
        pattern: &'a Pattern,
        candidates: &mut dyn Iterator<Item = Term<'a>>,
        context: &MissContext<'a>,
    ) -> Verdict {
        let name = required_name(pattern, context);
        let mut nearest = None;
        let mut judged = 0;
        let mut other_names: Vec<Term> = Vec::new();
        for candidate in candidates.take_while(|_| self.budget.step().is_ok()) {
            if name.is_some_and(|name| name.literal() != candidate.label()) {
                if other_names.len() < MAX_CANDIDATES
                    && other_names.iter().all(|other| other.label() != candidate.label())
                {
                    other_names.push(candidate);
                }
            } else if judged < MAX_CANDIDATES {
                judged += 1;
                let verdict = self.judge(pattern, &candidate, context);
                if verdict.miss.is_none() {
                    return verdict;
                }
                nearest = nearer(nearest, verdict);
            } else if self.matcher.matches(pattern, &candidate) {
                return Verdict::matched(pattern);
            }
        }
        if (nearest.is_none() || context.depth < MAX_DEEP_SEARCH_DEPTH)
            && let Some(verdict) = self.deeper_match(pattern, context)
        {
            return verdict;
        }
        match (nearest.or_else(|| deeper_name(pattern, context)), name) {
            (Some(verdict), _) => verdict,
            (None, Some(name)) => context.no_such_name(pattern, name, &other_names),
            (None, None) => context.miss(Reason::TooFew, pattern),
        }
    }

    /// Looks further down for an element that matches the pattern.
    fn deeper_match(&mut self, pattern: &'a Pattern, context: &MissContext<'a>) -> Option<Verdict> {
        let found = descendants_with_name(pattern, context)?
            .take_while(|_| self.budget.step().is_ok())
            .find(|term| self.matcher.matches(pattern, term))?;
        let verdict = context.at(&found).miss(Reason::Deeper, pattern.unnamed());
        Some(verdict.with_score(full_score(pattern) - NEAR_SCORE))
    }

    fn judge(
        &mut self,
        pattern: &'a Pattern,
        term: &Term<'a>,
        context: &MissContext<'a>,
    ) -> Verdict {
        if self.matcher.matches(pattern, term) {
            return Verdict::matched(pattern);
        }
        let context = &context.at(term);
        if self.budget.step().is_err() {
            return context.miss(Reason::OtherKind, pattern);
        }
        let verdict = self.judge_parts(pattern, term, context);
        if verdict.miss.is_some() {
            return verdict;
        }
        // Each part matches by itself, so they must disagree on a variable.
        verdict.and(match repeated_variable(pattern) {
            Some(variable) => context.miss(Reason::Unequal, variable),
            None => context.miss(Reason::OtherKind, pattern),
        })
    }

    /// Judges each part of a pattern that is known not to match.
    fn judge_parts(
        &mut self,
        pattern: &'a Pattern,
        term: &Term<'a>,
        context: &MissContext<'a>,
    ) -> Verdict {
        match (&pattern.kind, term.text()) {
            (Kind::Variable { inner: Some(inner), .. } | Kind::Optional(inner), _) => {
                self.judge(inner, term, context)
            }
            (Kind::Without(_), _) => context.miss(Reason::Excluded, pattern),
            (Kind::Choice(choices), _) => {
                let verdicts = choices.iter().map(|choice| self.judge(choice, term, context));
                verdicts.fold(None, nearer).unwrap_or_default()
            }
            (Kind::Descendant(inner), _) => self.judge_descendants(inner, term, context),
            (Kind::Text(inner), Some(text)) => {
                let is_text = Verdict::default().with_score(NEAR_SCORE);
                is_text.and(self.judge(inner, &Term::Str(text), context))
            }
            (Kind::Element(element), Some(text)) if is_atom(element) => {
                context.other_text(&element.name, text)
            }
            (Kind::Element(element), None) if term.name().is_some() => {
                self.judge_element(pattern, element, term, context)
            }
            (Kind::Element(_) | Kind::Text(_), _) => context.miss(Reason::OtherKind, pattern),
            (_, Some(text)) => context.other_text(pattern, text),
            (Kind::Tuple(fields) | Kind::Constructor(_, fields), _)
                if term.items().count() == fields.len() =>
            {
                let pairs = fields.iter().zip(term.items());
                let verdicts = pairs.map(|(field, item)| self.judge(field, &item, context));
                verdicts.fold(Verdict::default(), Verdict::and)
            }
            _ if term.is_list() => self.judge_list(pattern, term, context),
            _ => context.miss(Reason::OtherKind, pattern),
        }
    }

    fn judge_descendants(
        &mut self,
        pattern: &'a Pattern,
        root: &Term<'a>,
        context: &MissContext<'a>,
    ) -> Verdict {
        let name = required_name(pattern, context).and_then(Pattern::literal);
        let mut named =
            root.subtree(name).filter(|term| name.is_none() || term.name() == name).peekable();
        if named.peek().is_none() {
            return self.judge_candidates(pattern, &mut root.subtree(None), context);
        }
        let verdicts =
            named.take(MAX_CANDIDATES).map(|candidate| self.judge(pattern, &candidate, context));
        verdicts.fold(None, nearer).unwrap_or_default()
    }

    fn judge_element(
        &mut self,
        pattern: &'a Pattern,
        element: &'a ElementPattern,
        term: &Term<'a>,
        outer: &MissContext<'a>,
    ) -> Verdict {
        let context = MissContext {
            element: pattern.range.clone(),
            subject: outer.subject.clone(),
            depth: outer.depth + 1,
            in_attributes: false,
        };
        let name = term.name().unwrap_or_default();
        if is_atom(element) && element.name.literal() != Some(name) {
            return context.miss(Reason::OtherKind, pattern);
        }
        let attribute_context = MissContext { in_attributes: true, ..context.clone() };
        let verdict = self
            .judge(&element.name, &Term::Str(name), &context)
            .and(self.judge(&element.attributes, &term.attributes(), &attribute_context))
            .and(self.judge(&element.children, &term.children(), &context));
        if element.needs_order && term.is_unordered() {
            return verdict.and(context.miss(Reason::ChildOrder, &element.children));
        }
        verdict
    }

    fn judge_list(
        &mut self,
        pattern: &'a Pattern,
        list: &Term<'a>,
        context: &MissContext<'a>,
    ) -> Verdict {
        let mut flat = FlatList::default();
        flat.add(pattern);
        let verdicts =
            flat.parts.iter().map(|part| self.judge_candidates(part, &mut list.items(), context));
        let verdict = verdicts.fold(Verdict::default(), Verdict::and);
        if verdict.miss.is_some() {
            return verdict;
        }
        verdict.and(self.judge_arrangement(pattern, &flat, list, context))
    }

    /// Finds why a list fails although each of its parts matches some item.
    fn judge_arrangement(
        &mut self,
        pattern: &'a Pattern,
        flat: &FlatList<'a>,
        list: &Term<'a>,
        context: &MissContext<'a>,
    ) -> Verdict {
        let items: Vec<Term> = list.items().collect();
        let candidates: Vec<Vec<usize>> =
            flat.parts.iter().map(|part| self.matching_indices(part, &items)).collect();
        let candidates: Vec<&[usize]> = candidates.iter().map(Vec::as_slice).collect();
        let excluded = flat.excluded.iter().find_map(|part| {
            let inner = part.inner().next()?;
            Some((part, items.iter().find(|item| self.matcher.matches(inner, item))?))
        });

        if let Some(part) = first_unassigned(&candidates, &vec![false; items.len()], self.budget) {
            return context.miss(Reason::TooFew, flat.parts[part]);
        }
        if !flat.is_unordered && !can_ascend(&candidates) {
            let reason =
                if context.in_attributes { Reason::AttributeOrder } else { Reason::ChildOrder };
            return context.miss(reason, pattern);
        }
        if let Some((part, item)) = excluded {
            return context.at(item).miss(Reason::Excluded, part);
        }
        let only_variables_differ =
            repeated_variable(pattern).is_some() && may_match(pattern, list, self.budget);
        if !only_variables_differ && items.len() > flat.parts.len() {
            let reason =
                if context.in_attributes { Reason::MoreAttributes } else { Reason::MoreChildren };
            return context.miss(reason, pattern);
        }
        Verdict::default()
    }

    fn matching_indices(&mut self, part: &'a Pattern, items: &[Term<'a>]) -> Vec<usize> {
        (0..items.len()).filter(|&index| self.matcher.matches(part, &items[index])).collect()
    }
}

/// Returns the literal name in a pattern for an element or an attribute.
fn required_name<'a>(pattern: &'a Pattern, context: &MissContext) -> Option<&'a Pattern> {
    let name = match &pattern.unnamed().kind {
        Kind::Element(element) if !is_atom(element) => element.name.unnamed(),
        Kind::Tuple(pair) if context.in_attributes => pair.first()?.unnamed(),
        _ => return None,
    };
    name.literal().map(|_| name)
}

/// Whether the pattern is a bare name, which matches a text or an empty element.
fn is_atom(element: &ElementPattern) -> bool {
    element.admits_text
        && !element
            .children
            .contains(&|inner| !matches!(inner.kind, Kind::Items(_) | Kind::Concat(_)))
}

/// Returns the elements below the context's subject that have the name in an element pattern.
fn descendants_with_name<'a>(
    pattern: &'a Pattern,
    context: &MissContext<'a>,
) -> Option<impl Iterator<Item = Term<'a>> + use<'a>> {
    if context.in_attributes {
        return None;
    }
    let name = required_name(pattern, context)?.literal();
    let descendants = context.subject.children().items().flat_map(move |child| child.subtree(name));
    Some(descendants.filter(move |term| term.name() == name))
}

/// Looks further down for any element that has the pattern's name.
fn deeper_name<'a>(pattern: &'a Pattern, context: &MissContext<'a>) -> Option<Verdict> {
    let found = descendants_with_name(pattern, context)?.next()?;
    Some(context.at(&found).miss(Reason::Deeper, pattern.unnamed()).with_score(NEAR_SCORE))
}

/// Whether one index can be taken from each list so that they ascend.
fn can_ascend(candidates: &[&[usize]]) -> bool {
    let mut next = 0;
    for indices in candidates {
        match indices.iter().find(|&&index| index >= next) {
            Some(index) => next = index + 1,
            None => return false,
        }
    }
    true
}

/// Returns the first occurrence that repeats a variable.
fn repeated_variable(pattern: &Pattern) -> Option<&Pattern> {
    let mut seen = FxHashSet::default();
    pattern
        .walk()
        .find(|inner| matches!(inner.kind, Kind::Variable { slot, .. } if !seen.insert(slot)))
}
