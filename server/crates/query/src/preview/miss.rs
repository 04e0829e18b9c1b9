//! Finds the candidate that came nearest to matching, and the part of the pattern that it failed.

use std::ops::Range;

use crate::matcher::Matcher;
use crate::matcher::assignment::first_unserved;
use crate::matcher::filter::may_match;
use crate::matcher::term::Term;
use crate::pattern::{ElementPattern, Kind, Pattern};
use crate::program::{Miss, Reason};
use crate::{Budget, Value, spelling};

/// Of the nodes with the right name, this many are compared for nearness.
const CANDIDATES: usize = 200;
/// Below this level of a pattern, an element that is in its place is not also sought further down.
const LEVELS: usize = 16;

/// Why the pattern matches none of the subjects. None if it matches one, or the budget ran out.
pub fn nearest_miss(pattern: &Pattern, subjects: &[Value], budget: &Budget) -> Option<Miss> {
    let mut finder = Finder { matcher: Matcher::new(pattern, budget), budget };
    let mut nearest: Option<Verdict> = None;
    for subject in subjects {
        let root = Term::of(subject);
        let place = Place {
            element: pattern.range.clone(),
            subject: root.clone(),
            level: 0,
            in_attributes: false,
        };
        let verdict = finder.best(pattern, &mut std::iter::once(root.clone()), &place);
        verdict.miss.as_ref()?;
        nearest = nearer(nearest, verdict);
    }
    nearest?.miss.filter(|_| budget.stopped().is_none())
}

/// How a pattern fared on one candidate.
#[derive(Default)]
struct Verdict {
    /// Grows with each name and text that fits.
    score: usize,
    miss: Option<Miss>,
}

impl Verdict {
    /// Both scores, and the first miss.
    fn and(self, later: Verdict) -> Verdict {
        Verdict { score: self.score + later.score, miss: self.miss.or(later.miss) }
    }
}

fn nearer(best: Option<Verdict>, other: Verdict) -> Option<Verdict> {
    best.filter(|best| best.score >= other.score).or(Some(other))
}

/// The innermost element pattern, and the node that it is being matched with.
#[derive(Clone)]
struct Place<'a> {
    element: Range<usize>,
    subject: Term<'a>,
    level: usize,
    in_attributes: bool,
}

impl<'a> Place<'a> {
    fn at(&self, subject: &Term<'a>) -> Place<'a> {
        let is_node = subject.name().is_some() || matches!(subject, Term::Node(..));
        Place { subject: if is_node { subject } else { &self.subject }.clone(), ..self.clone() }
    }

    fn miss(&self, reason: Reason, pattern: &Pattern) -> Verdict {
        let (range, element) = (pattern.range.clone(), self.element.clone());
        Verdict {
            score: 0,
            miss: Some(Miss { reason, range, element, subject: self.subject.to_value() }),
        }
    }
}

/// A list pattern of any form, as the items that it asks for.
#[derive(Default)]
struct Wanted<'a> {
    parts: Vec<&'a Pattern>,
    excluded: Vec<&'a Pattern>,
    is_unordered: bool,
}

impl<'a> Wanted<'a> {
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

struct Finder<'a> {
    matcher: Matcher<'a>,
    budget: &'a Budget<'a>,
}

type Terms<'t, 'a> = &'t mut dyn Iterator<Item = Term<'a>>;

fn weight(pattern: &Pattern) -> usize {
    2 * pattern.walk().filter(|inner| matches!(inner.kind, Kind::Equal(_) | Kind::Regex(_))).count()
}

/// The name that a pattern for an element or an attribute asks for.
fn wanted_name<'a>(pattern: &'a Pattern, place: &Place) -> Option<&'a Pattern> {
    let name = match &pattern.unnamed().kind {
        Kind::Element(element) if !is_atom(element) => &element.name,
        Kind::Tuple(pair) if place.in_attributes => pair.first()?,
        _ => return None,
    };
    name.unnamed().literal().map(|_| name.unnamed())
}

fn is_atom(element: &ElementPattern) -> bool {
    element.admits_text
        && !element.children.holds(&|inner| !matches!(inner.kind, Kind::Items(_) | Kind::Concat(_)))
}

impl<'a> Finder<'a> {
    fn has_match(&mut self, pattern: &'a Pattern, term: &Term<'a>) -> bool {
        self.matcher.matches(pattern, term)
    }

    /// The verdict on the nearest of the candidates, which lie at or below `place`.
    fn best(
        &mut self,
        pattern: &'a Pattern,
        candidates: Terms<'_, 'a>,
        place: &Place<'a>,
    ) -> Verdict {
        let name = wanted_name(pattern, place);
        let (mut nearest, mut compared, mut others) = (None, 0, Vec::new());
        for candidate in candidates.take_while(|_| self.budget.step().is_ok()) {
            if name.is_some_and(|name| name.literal() != candidate.label()) {
                let is_new = |other: &Term| other.label() != candidate.label();
                if others.len() < CANDIDATES && others.iter().all(is_new) {
                    others.push(candidate);
                }
            } else if compared < CANDIDATES {
                compared += 1;
                let verdict = self.judge(pattern, &candidate, place);
                if verdict.miss.is_none() {
                    return verdict;
                }
                nearest = nearer(nearest, verdict);
            } else if self.has_match(pattern, &candidate) {
                return Verdict { score: weight(pattern), miss: None };
            }
        }
        let looks_deeper = nearest.is_none() || place.level < LEVELS;
        let deeper = looks_deeper.then(|| self.deeper(pattern, place, nearest.is_some())).flatten();
        match (deeper.or(nearest), name) {
            (Some(verdict), _) => verdict,
            (None, Some(name)) => no_such_name(pattern, name, &others, place),
            (None, None) => place.miss(Reason::TooFew, pattern),
        }
    }

    /// Finds the pattern's element further down: one that matches or, unless `must_match`, any.
    fn deeper(
        &mut self,
        pattern: &'a Pattern,
        place: &Place<'a>,
        must_match: bool,
    ) -> Option<Verdict> {
        let name = wanted_name(pattern, place).filter(|_| !place.in_attributes)?.literal();
        let below = || place.subject.children().items().flat_map(|child| child.subtree(name));
        let below = || below().filter(|term| term.name() == name);
        let budget = self.budget;
        let matching =
            below().take_while(|_| budget.step().is_ok()).find(|it| self.has_match(pattern, it));
        let score = if matching.is_some() { weight(pattern) - 1 } else { 1 };
        let found = matching.or_else(|| below().next().filter(|_| !must_match))?;
        Some(Verdict { score, ..place.at(&found).miss(Reason::Deeper, pattern.unnamed()) })
    }

    fn judge(&mut self, pattern: &'a Pattern, term: &Term<'a>, place: &Place<'a>) -> Verdict {
        if self.has_match(pattern, term) {
            return Verdict { score: weight(pattern), miss: None };
        }
        let place = &place.at(term);
        if self.budget.step().is_err() {
            return place.miss(Reason::OtherKind, pattern);
        }
        let verdict = self.dissect(pattern, term, place);
        if verdict.miss.is_some() {
            return verdict;
        }
        // All parts fit one by one, so they must disagree on a variable.
        verdict.and(repeated_variable(pattern).map_or_else(
            || place.miss(Reason::OtherKind, pattern),
            |it| place.miss(Reason::Unequal, it),
        ))
    }

    fn dissect(&mut self, pattern: &'a Pattern, term: &Term<'a>, place: &Place<'a>) -> Verdict {
        match (&pattern.kind, term.text()) {
            (Kind::Variable { inner: Some(inner), .. } | Kind::Optional(inner), _) => {
                self.judge(inner, term, place)
            }
            (Kind::Without(_), _) => place.miss(Reason::Excluded, pattern),
            (Kind::Choice(choices), _) => {
                let verdicts = choices.iter().map(|choice| self.judge(choice, term, place));
                verdicts.fold(None, nearer).unwrap_or_default()
            }
            (Kind::Descendant(inner), _) => self.anywhere(inner, term, place),
            (Kind::Text(inner), Some(text)) => {
                Verdict { score: 1, miss: None }.and(self.judge(inner, &Term::Str(text), place))
            }
            (Kind::Element(element), Some(text)) if is_atom(element) => {
                other_text(&element.name, text, place)
            }
            (Kind::Element(element), None) if term.name().is_some() => {
                self.element(pattern, element, term, place)
            }
            (Kind::Element(_) | Kind::Text(_), _) => place.miss(Reason::OtherKind, pattern),
            (_, Some(text)) => other_text(pattern, text, place),
            (Kind::Tuple(fields) | Kind::Constructor(_, fields), _)
                if term.items().count() == fields.len() =>
            {
                let verdicts = fields
                    .iter()
                    .zip(term.items())
                    .map(|(field, it)| self.judge(field, &it, place));
                verdicts.fold(Verdict::default(), Verdict::and)
            }
            _ if term.is_list() => self.list(pattern, term, place),
            _ => place.miss(Reason::OtherKind, pattern),
        }
    }

    fn anywhere(&mut self, pattern: &'a Pattern, root: &Term<'a>, place: &Place<'a>) -> Verdict {
        let name = wanted_name(pattern, place).and_then(Pattern::literal);
        let mut named =
            root.subtree(name).filter(|it| name.is_none() || it.name() == name).peekable();
        if named.peek().is_none() {
            return self.best(pattern, &mut root.subtree(None), place);
        }
        let verdicts =
            named.take(CANDIDATES).map(|candidate| self.judge(pattern, &candidate, place));
        verdicts.fold(None, nearer).unwrap_or_default()
    }

    fn element(
        &mut self,
        pattern: &'a Pattern,
        element: &'a ElementPattern,
        term: &Term<'a>,
        place: &Place<'a>,
    ) -> Verdict {
        let place = Place {
            element: pattern.range.clone(),
            level: place.level + 1,
            in_attributes: false,
            ..place.clone()
        };
        let name = match term.name() {
            Some(name) if is_atom(element) && element.name.literal() != Some(name) => {
                return place.miss(Reason::OtherKind, pattern);
            }
            name => self.judge(&element.name, &Term::Str(name.unwrap_or_default()), &place),
        };
        let attributes = self.judge(
            &element.attributes,
            &term.attributes(),
            &Place { in_attributes: true, ..place.clone() },
        );
        let children = self.judge(&element.children, &term.children(), &place);
        let order = match element.needs_order && term.is_unordered() {
            true => place.miss(Reason::ChildOrder, &element.children),
            false => Verdict::default(),
        };
        name.and(attributes).and(children).and(order)
    }

    fn list(&mut self, pattern: &'a Pattern, list: &Term<'a>, place: &Place<'a>) -> Verdict {
        let mut wanted = Wanted::default();
        wanted.add(pattern);
        let verdicts = wanted.parts.iter().map(|part| self.best(part, &mut list.items(), place));
        let parts = verdicts.fold(Verdict::default(), Verdict::and);
        if parts.miss.is_some() {
            return parts;
        }
        let items: Vec<Term> = list.items().collect();
        let mut fitting =
            |part| (0..items.len()).filter(|&at| self.has_match(part, &items[at])).collect();
        let candidates: Vec<Vec<usize>> = wanted.parts.iter().map(|part| fitting(part)).collect();
        let (order, more) = match place.in_attributes {
            true => (Reason::AttributeOrder, Reason::MoreAttributes),
            false => (Reason::ChildOrder, Reason::MoreChildren),
        };
        let slices: Vec<&[usize]> = candidates.iter().map(Vec::as_slice).collect();
        let in_order = |from: usize, fitting: &Vec<usize>| {
            fitting.iter().find(|&&at| at >= from).map(|at| at + 1)
        };
        let excluded = wanted.excluded.iter().find_map(|part| {
            let inner = part.inner().next()?;
            Some((part, items.iter().find(|item| self.has_match(inner, item))?))
        });
        parts.and(
            if let Some(part) = first_unserved(&slices, &vec![false; items.len()], self.budget) {
                place.miss(Reason::TooFew, wanted.parts[part])
            } else if !wanted.is_unordered && candidates.iter().try_fold(0, in_order).is_none() {
                place.miss(order, pattern)
            } else if let Some((part, item)) = excluded {
                place.at(item).miss(Reason::Excluded, part)
            } else if repeated_variable(pattern).is_some() && may_match(pattern, list, self.budget)
            {
                Verdict::default()
            } else if items.len() > wanted.parts.len() {
                place.miss(more, pattern)
            } else {
                Verdict::default()
            },
        )
    }
}

fn repeated_variable(pattern: &Pattern) -> Option<&Pattern> {
    let mut seen = rustc_hash::FxHashSet::default();
    pattern
        .walk()
        .find(|inner| matches!(inner.kind, Kind::Variable { slot, .. } if !seen.insert(slot)))
}

fn other_text(pattern: &Pattern, found: &str, place: &Place) -> Verdict {
    let is_similar =
        pattern.literal().is_some_and(|text| spelling::closest(text, [found]).is_some());
    Verdict {
        score: usize::from(is_similar),
        ..place.miss(Reason::OtherText { found: found.into() }, pattern)
    }
}

fn no_such_name<'a>(
    pattern: &Pattern,
    name: &Pattern,
    others: &[Term<'a>],
    place: &Place<'a>,
) -> Verdict {
    let wanted = name.literal().unwrap_or_default();
    let names = || others.iter().filter_map(Term::label);
    let without_prefix = |name: &&str| name.rsplit(':').next() == wanted.rsplit(':').next();
    let similar = names().find(without_prefix).or_else(|| spelling::closest(wanted, names()));
    let (score, similar_name, wanted) =
        (usize::from(similar.is_some()), similar.map(Into::into), wanted.into());
    if place.in_attributes {
        return Verdict {
            score,
            ..place.miss(Reason::NoSuchAttribute { name: wanted, similar: similar_name }, name)
        };
    }
    let near = others.iter().find(|other| similar.is_some() && other.label() == similar);
    let place = Place {
        element: pattern.unnamed().range.clone(),
        ..near.map_or(place.clone(), |it| place.at(it))
    };
    Verdict {
        score,
        ..place.miss(Reason::NoSuchElement { name: wanted, similar: similar_name }, name)
    }
}
