//! The syntax tree of a rule.

use std::cmp::Ordering;
use std::ops::Range;

use regex::Regex;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::program::Resource;

/// A variable's index in its rule.
pub(super) type Slot = usize;

pub(super) struct Rule {
    pub(super) range: Range<usize>,
    /// The range of `GOAL` or `CONSTRUCT`.
    pub(super) keyword: Range<usize>,
    /// A goal's results are only output; other rules cannot query them.
    pub(super) is_goal: bool,
    pub(super) head: Term,
    pub(super) body: Option<Body>,
    pub(super) condition: Option<(Condition, Range<usize>)>,
    /// The variables' names, by slot.
    pub(super) names: Vec<SmolStr>,
    /// Every occurrence of a variable, in source order.
    pub(super) mentions: Vec<Variable>,
}

pub(super) enum Body {
    Term(Term),
    And(Vec<Body>),
    Or(Vec<Body>),
    Not(Box<Body>, Range<usize>),
    In(Resource, Box<Body>),
}

/// A query term, with the context that the body around it provides.
#[derive(Clone, Copy)]
pub(super) struct BodyTerm<'a> {
    pub(super) term: &'a Term,
    /// The resource of the innermost enclosing `in`.
    pub(super) resource: Option<&'a Resource>,
    /// Whether it is inside any `not`.
    pub(super) is_negated: bool,
}

/// A query term or a construct term. Both have one syntax; `check` reports what is misplaced.
pub(super) struct Term {
    pub(super) kind: TermKind,
    pub(super) range: Range<usize>,
}

pub(super) enum TermKind {
    Element(Label, Children),
    Attributes(Children),
    Text(SmolStr),
    Regex(Regex),
    /// `var _`
    Wildcard,
    Variable(Variable),
    /// `var X ~> t`
    Restriction(Variable, Box<Term>),
    Descendant(Box<Term>),
    Optional {
        term: Box<Term>,
        default: Option<Box<Term>>,
    },
    Without(Box<Term>),
    Group(Box<Group>),
}

#[derive(Clone)]
pub(super) struct Label {
    pub(super) name: SmolStr,
    pub(super) range: Range<usize>,
}

#[derive(Default)]
pub(super) struct Children {
    pub(super) terms: Vec<Term>,
    pub(super) brackets: Brackets,
    /// Includes the brackets. `None` for a bare label.
    pub(super) range: Option<Range<usize>>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Brackets {
    /// Square brackets: the order of the children matters.
    pub(super) is_ordered: bool,
    /// Double brackets: other children are allowed.
    pub(super) is_partial: bool,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) slot: Slot,
    /// The range of the name, without `var`.
    pub(super) range: Range<usize>,
}

/// `all t`, or `some n t`.
pub(super) struct Group {
    /// The `n` of `some n`.
    pub(super) limit: Option<usize>,
    pub(super) term: Term,
    pub(super) order_by: Vec<OrderKey>,
}

pub(super) struct OrderKey {
    pub(super) variable: Variable,
    pub(super) is_descending: bool,
}

pub(super) enum Condition {
    And(Vec<Condition>),
    Or(Vec<Condition>),
    Not(Box<Condition>),
    Compare(Comparison),
}

pub(super) struct Comparison {
    pub(super) left: Operand,
    pub(super) right: Operand,
    /// The orderings of the operands for which the comparison is true.
    pub(super) orderings: &'static [Ordering],
}

pub(super) enum Operand {
    Variable(Slot),
    Text(SmolStr),
    Number(SmolStr),
}

impl Brackets {
    /// Returns the opening and the closing bracket.
    pub(super) fn tokens(self) -> (&'static str, &'static str) {
        match (self.is_ordered, self.is_partial) {
            (false, false) => ("{", "}"),
            (false, true) => ("{{", "}}"),
            (true, false) => ("[", "]"),
            (true, true) => ("[[", "]]"),
        }
    }
}

impl Term {
    pub(super) fn is_group(&self) -> bool {
        matches!(self.kind, TermKind::Group(_))
    }

    pub(super) fn is_optional(&self) -> bool {
        matches!(self.kind, TermKind::Optional { .. })
    }

    pub(super) fn is_without(&self) -> bool {
        matches!(self.kind, TermKind::Without(_))
    }

    /// Returns the terms directly inside this one.
    pub(super) fn subterms(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Element(_, children) | TermKind::Attributes(children) => {
                children.terms.iter().collect()
            }
            TermKind::Text(_) | TermKind::Regex(_) | TermKind::Wildcard | TermKind::Variable(_) => {
                Vec::new()
            }
            TermKind::Restriction(_, term)
            | TermKind::Descendant(term)
            | TermKind::Without(term)
            | TermKind::Optional { term, default: None } => vec![term],
            TermKind::Optional { term, default: Some(default) } => vec![term, default],
            TermKind::Group(group) => vec![&group.term],
        }
    }

    /// Returns this term and all terms inside it, in source order.
    pub(super) fn walk(&self) -> impl Iterator<Item = &Term> {
        self.walk_until(|_| false)
    }

    /// Like [`Term::walk`], but does not look inside the terms for which `is_leaf` is true.
    pub(super) fn walk_until(
        &self,
        is_leaf: impl Fn(&Term) -> bool,
    ) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if !is_leaf(next) {
                pending.extend(next.subterms().into_iter().rev());
            }
            Some(next)
        })
    }

    pub(super) fn variable(&self) -> Option<&Variable> {
        match &self.kind {
            TermKind::Variable(variable) | TermKind::Restriction(variable, _) => Some(variable),
            _ => None,
        }
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.walk().filter_map(Term::variable)
    }

    /// Returns the variables that are not inside a term for which `is_skipped` is true.
    pub(super) fn variables_outside(
        &self,
        is_skipped: impl Fn(&Term) -> bool,
    ) -> impl Iterator<Item = &Variable> {
        self.walk_until(is_skipped).filter_map(Term::variable)
    }

    /// Returns the variables that a match of this query term may bind.
    pub(super) fn bound_variables(&self) -> impl Iterator<Item = &Variable> {
        self.variables_outside(Term::is_without)
    }

    /// Returns the label of everything that this term matches or builds, if it fixes one.
    pub(super) fn root_label(&self) -> Option<&Label> {
        match &self.kind {
            TermKind::Element(label, _) => Some(label),
            TermKind::Restriction(_, term) => term.root_label(),
            TermKind::Group(group) => group.term.root_label(),
            _ => None,
        }
    }
}

impl Rule {
    /// Returns the query terms of the body, in source order.
    pub(super) fn body_terms(&self) -> Vec<BodyTerm<'_>> {
        let mut terms = Vec::new();
        if let Some(body) = &self.body {
            body.collect_terms(None, false, &mut terms);
        }
        terms
    }

    /// Returns the query terms and all terms inside them, in source order.
    pub(super) fn walk_body(&self) -> impl Iterator<Item = &Term> {
        self.body_terms().into_iter().flat_map(|it| it.term.walk())
    }

    /// Returns the occurrences at which the body binds a variable.
    pub(super) fn binders(&self) -> impl Iterator<Item = &Variable> {
        self.body_terms()
            .into_iter()
            .filter(|it| !it.is_negated)
            .flat_map(|it| it.term.bound_variables())
    }

    pub(super) fn bound_slots(&self) -> FxHashSet<Slot> {
        self.binders().map(|variable| variable.slot).collect()
    }

    /// Returns the first `all` or `some` in the head.
    pub(super) fn first_group(&self) -> Option<&Group> {
        self.head.walk().find_map(|term| match &term.kind {
            TermKind::Group(group) => Some(&**group),
            _ => None,
        })
    }
}

impl Body {
    fn collect_terms<'a>(
        &'a self,
        resource: Option<&'a Resource>,
        is_negated: bool,
        terms: &mut Vec<BodyTerm<'a>>,
    ) {
        match self {
            Body::Term(term) => terms.push(BodyTerm { term, resource, is_negated }),
            Body::And(parts) | Body::Or(parts) => {
                for part in parts {
                    part.collect_terms(resource, is_negated, terms);
                }
            }
            Body::Not(body, _) => body.collect_terms(resource, true, terms),
            Body::In(resource, body) => body.collect_terms(Some(resource), is_negated, terms),
        }
    }
}
