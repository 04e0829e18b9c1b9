//! Scores how close a pattern came to matching, and records where it failed.

use std::ops::Range;

use offside_text::spelling;

use crate::pattern::{Kind, Pattern};
use crate::program::{Miss, Reason};
use crate::value::term::Term;

/// A near match scores half of what an exact one does.
pub(super) const NEAR_SCORE: usize = 1;
const LITERAL_SCORE: usize = 2;

/// The result of comparing a pattern with one candidate.
#[derive(Default)]
pub(super) struct Verdict {
    /// Grows with each name and text that matches.
    pub(super) score: usize,
    pub(super) miss: Option<Miss>,
}

impl Verdict {
    pub(super) fn matched(pattern: &Pattern) -> Verdict {
        Verdict { score: full_score(pattern), miss: None }
    }

    /// Adds the scores, and keeps the first miss.
    pub(super) fn and(self, later: Verdict) -> Verdict {
        Verdict { score: self.score + later.score, miss: self.miss.or(later.miss) }
    }

    pub(super) fn with_score(self, score: usize) -> Verdict {
        Verdict { score, ..self }
    }
}

/// Returns the score of a pattern that matches.
pub(super) fn full_score(pattern: &Pattern) -> usize {
    let literals =
        pattern.walk().filter(|inner| matches!(inner.kind, Kind::Equal(_) | Kind::Regex(_)));
    LITERAL_SCORE * literals.count()
}

/// Returns the verdict with the higher score, or the earlier one on a tie.
pub(super) fn nearer(best: Option<Verdict>, other: Verdict) -> Option<Verdict> {
    match best {
        Some(best) if best.score >= other.score => Some(best),
        _ => Some(other),
    }
}

/// The innermost element pattern, and the node that it is being matched with.
#[derive(Clone)]
pub(super) struct MissContext<'a> {
    pub(super) element: Range<usize>,
    pub(super) subject: Term<'a>,
    /// The number of enclosing element patterns.
    pub(super) depth: usize,
    pub(super) in_attributes: bool,
}

impl<'a> MissContext<'a> {
    /// Returns the context with `term` as its subject, if that is a node.
    pub(super) fn at(&self, term: &Term<'a>) -> MissContext<'a> {
        let is_node = term.name().is_some() || matches!(term, Term::Node(..));
        if is_node { MissContext { subject: term.clone(), ..self.clone() } } else { self.clone() }
    }

    pub(super) fn miss(&self, reason: Reason, pattern: &Pattern) -> Verdict {
        let miss = Miss {
            reason,
            range: pattern.range.clone(),
            element: self.element.clone(),
            subject: self.subject.to_value(),
        };
        Verdict { score: 0, miss: Some(miss) }
    }

    pub(super) fn other_text(&self, pattern: &Pattern, found: &str) -> Verdict {
        let is_similar =
            pattern.literal().is_some_and(|text| spelling::closest(text, [found]).is_some());
        let score = if is_similar { NEAR_SCORE } else { 0 };
        self.miss(Reason::OtherText { found: found.into() }, pattern).with_score(score)
    }

    /// The verdict when none of the `candidates` has the `name` that `pattern` requires.
    pub(super) fn no_such_name(
        &self,
        pattern: &Pattern,
        name: &Pattern,
        candidates: &[Term<'a>],
    ) -> Verdict {
        let wanted = name.literal().unwrap_or_default();
        let similar = similar_name(wanted, candidates);
        let score = if similar.is_some() { NEAR_SCORE } else { 0 };
        if self.in_attributes {
            let reason =
                Reason::NoSuchAttribute { name: wanted.into(), similar: similar.map(Into::into) };
            return self.miss(reason, name).with_score(score);
        }
        let nearest = candidates.iter().find(|term| similar.is_some() && term.label() == similar);
        let mut context = nearest.map_or_else(|| self.clone(), |term| self.at(term));
        context.element = pattern.unnamed().range.clone();
        let reason =
            Reason::NoSuchElement { name: wanted.into(), similar: similar.map(Into::into) };
        context.miss(reason, name).with_score(score)
    }
}

/// Returns a candidate's name that differs from `wanted` only in its prefix, or else in spelling.
fn similar_name<'a>(wanted: &str, candidates: &[Term<'a>]) -> Option<&'a str> {
    let names = candidates.iter().filter_map(Term::label);
    let same_local_name =
        names.clone().find(|name| name.rsplit(':').next() == wanted.rsplit(':').next());
    same_local_name.or_else(|| spelling::closest(wanted, names))
}
