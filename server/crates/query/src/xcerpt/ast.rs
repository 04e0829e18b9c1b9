//! Rules as they are written.

use std::ops::Range;

use regex::Regex;
use smol_str::SmolStr;

/// A variable's index in its rule.
pub(super) type Slot = usize;

pub(super) struct Rule {
    pub(super) range: Range<usize>,
    pub(super) keyword: Range<usize>,
    /// A goal's results are output only; no query sees them.
    pub(super) is_goal: bool,
    pub(super) head: Term,
    pub(super) body: Option<Body>,
    pub(super) condition: Option<(Condition, Range<usize>)>,
    /// The variables' names, by slot.
    pub(super) names: Vec<SmolStr>,
    /// Each written variable, in source order.
    pub(super) mentions: Vec<Variable>,
}

pub(super) enum Body {
    Term(Term),
    And(Vec<Body>),
    Or(Vec<Body>),
    Not(Box<Body>, Range<usize>),
    In(crate::program::Resource, Box<Body>),
}

pub(super) struct Term {
    pub(super) kind: Kind,
    pub(super) range: Range<usize>,
}

pub(super) enum Kind {
    Element(Label, Children),
    Attributes(Children),
    Text(SmolStr),
    Regex(Regex),
    /// `var _`
    Wildcard,
    Variable(Variable),
    Restriction(Variable, Box<Term>),
    Descendant(Box<Term>),
    Optional {
        term: Box<Term>,
        default: Option<Box<Term>>,
    },
    Without(Box<Term>),
    Group(Box<Group>),
}

pub(super) struct Label {
    pub(super) name: SmolStr,
    pub(super) range: Range<usize>,
}

pub(super) struct Children {
    pub(super) terms: Vec<Term>,
    pub(super) ordered: bool,
    pub(super) partial: bool,
    /// With the brackets. A bare label has none.
    pub(super) range: Option<Range<usize>>,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) slot: Slot,
    /// The name, without `var`.
    pub(super) range: Range<usize>,
}

/// `all t`, or `some n t`.
pub(super) struct Group {
    pub(super) most: Option<usize>,
    pub(super) term: Term,
    pub(super) order: Vec<Key>,
}

pub(super) struct Key {
    pub(super) variable: Variable,
    pub(super) descending: bool,
}

pub(super) enum Condition {
    And(Vec<Condition>),
    Or(Vec<Condition>),
    Not(Box<Condition>),
    /// Holds if the operands' order is one of those listed.
    Compare(Operand, &'static [std::cmp::Ordering], Operand),
}

pub(super) enum Operand {
    Variable(Slot),
    Text(SmolStr),
    Number(SmolStr),
}

impl Term {
    /// The terms directly inside this one.
    pub(super) fn inner(&self) -> Vec<&Term> {
        match &self.kind {
            Kind::Element(_, children) | Kind::Attributes(children) => {
                children.terms.iter().collect()
            }
            Kind::Text(_) | Kind::Regex(_) | Kind::Wildcard | Kind::Variable(_) => Vec::new(),
            Kind::Restriction(_, term) | Kind::Descendant(term) | Kind::Without(term) => vec![term],
            Kind::Optional { term, default } => {
                std::iter::once(&**term).chain(default.as_deref()).collect()
            }
            Kind::Group(group) => vec![&group.term],
        }
    }

    /// This term and those inside it in source order, but for the insides of terms that `enter` refuses.
    pub(super) fn walk_if(&self, enter: impl Fn(&Kind) -> bool) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if enter(&next.kind) {
                pending.extend(next.inner().into_iter().rev());
            }
            Some(next)
        })
    }

    pub(super) fn walk(&self) -> impl Iterator<Item = &Term> {
        self.walk_if(|_| true)
    }

    pub(super) fn variable(&self) -> Option<&Variable> {
        match &self.kind {
            Kind::Variable(variable) | Kind::Restriction(variable, _) => Some(variable),
            _ => None,
        }
    }

    pub(super) fn variables_if(
        &self,
        enter: impl Fn(&Kind) -> bool,
    ) -> impl Iterator<Item = &Variable> {
        self.walk_if(enter).filter_map(Term::variable)
    }

    /// The variables that a match of this query term may bind.
    pub(super) fn bound_variables(&self) -> impl Iterator<Item = &Variable> {
        self.variables_if(|kind| !matches!(kind, Kind::Without(_)))
    }

    /// The label that whatever this term matches or builds has.
    pub(super) fn root_label(&self) -> Option<&Label> {
        match &self.kind {
            Kind::Element(label, _) => Some(label),
            Kind::Restriction(_, term) => term.root_label(),
            Kind::Group(group) => group.term.root_label(),
            _ => None,
        }
    }
}

impl Body {
    /// The query terms in source order, each with whether it stands under a `not`.
    pub(super) fn terms(&self) -> Vec<(&Term, bool)> {
        match self {
            Body::Term(term) => vec![(term, false)],
            Body::And(parts) | Body::Or(parts) => parts.iter().flat_map(Body::terms).collect(),
            Body::Not(body, _) => body.terms().into_iter().map(|(term, _)| (term, true)).collect(),
            Body::In(_, body) => body.terms(),
        }
    }
}

impl Rule {
    pub(super) fn query_terms(&self) -> Vec<(&Term, bool)> {
        self.body.as_ref().map(Body::terms).unwrap_or_default()
    }

    /// The places where the body binds a variable.
    pub(super) fn binders(&self) -> impl Iterator<Item = &Variable> {
        let positive = self.query_terms().into_iter().filter(|(_, negated)| !negated);
        positive.flat_map(|(term, _)| term.bound_variables())
    }

    /// The head's outermost `all` or `some`.
    pub(super) fn grouping(&self) -> Option<&Term> {
        self.head.walk().find(|term| matches!(term.kind, Kind::Group(_)))
    }
}
