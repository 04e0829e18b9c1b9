//! The syntax tree of a clause.

use std::ops::Range;

use smol_str::SmolStr;

pub(super) const FLEX_EQUALS: &str = "=*=";

/// A variable's index in its clause.
pub(super) type Slot = usize;

/// The name and arity of a predicate, written `name/arity`.
pub(super) type Indicator<'a> = (&'a str, usize);

/// A fact, a rule or, without a head, a query.
pub(super) struct Clause {
    pub(super) range: Range<usize>,
    pub(super) head: Option<Term>,
    pub(super) body: Option<Term>,
    /// The variables' names, by slot. Each `_` has a slot of its own.
    pub(super) names: Vec<SmolStr>,
}

pub(super) struct Term {
    pub(super) kind: TermKind,
    pub(super) range: Range<usize>,
}

pub(super) enum TermKind {
    Variable(Slot),
    Int(i64),
    Float(f64),
    Atom(SmolStr),
    /// Also an operator with its operands. `a, b, c` and `a ; b ; c` are each one term, so that a
    /// long body is not a deep tree.
    Compound {
        name: SmolStr,
        name_range: Range<usize>,
        arguments: Vec<Term>,
    },
    List {
        items: Vec<Term>,
        tail: Option<Box<Term>>,
    },
    /// `(a, b)` on a side of `=*=`.
    Sequence(Vec<Term>),
}

impl Term {
    pub(super) fn name(&self) -> Option<&SmolStr> {
        match &self.kind {
            TermKind::Atom(name) | TermKind::Compound { name, .. } => Some(name),
            _ => None,
        }
    }

    pub(super) fn name_range(&self) -> Range<usize> {
        match &self.kind {
            TermKind::Compound { name_range, .. } => name_range.clone(),
            _ => self.range.clone(),
        }
    }

    pub(super) fn arguments(&self) -> &[Term] {
        match &self.kind {
            TermKind::Compound { arguments, .. } => arguments,
            _ => &[],
        }
    }

    /// Returns the predicate that this term calls or defines.
    pub(super) fn indicator(&self) -> Option<Indicator<'_>> {
        let name = self.name()?.as_str();
        let arity = self.arguments().len();
        Some((name, if matches!(name, "," | ";") { arity.min(2) } else { arity }))
    }

    pub(super) fn is_equation(&self) -> bool {
        self.indicator() == Some((FLEX_EQUALS, 2))
    }

    /// Returns the variable that this term is, if it is one.
    pub(super) fn slot(&self) -> Option<Slot> {
        if let TermKind::Variable(slot) = self.kind { Some(slot) } else { None }
    }

    /// Returns this term and all terms inside it, in source order.
    pub(super) fn walk(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            match &next.kind {
                TermKind::List { items, tail } => {
                    pending.extend(items.iter().chain(tail.as_deref()).rev())
                }
                TermKind::Sequence(items) => pending.extend(items.iter().rev()),
                _ => pending.extend(next.arguments().iter().rev()),
            }
            Some(next)
        })
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = (Slot, &Range<usize>)> {
        self.walk().filter_map(|term| Some((term.slot()?, &term.range)))
    }

    pub(super) fn is_ground(&self) -> bool {
        self.variables().next().is_none()
    }

    /// Returns which arguments of this goal are goals themselves.
    pub(super) fn subgoal_indices(&self) -> Range<usize> {
        match self.indicator() {
            Some(("," | ";" | "->", 2) | ("\\+" | "call" | "once", 1)) => 0..self.arguments().len(),
            Some(("findall", 3)) => 1..2,
            _ => 0..0,
        }
    }

    /// Returns the file and the document argument, if this goal is an `xml2pro`.
    pub(super) fn as_xml2pro(&self) -> Option<(&Term, &Term)> {
        match (self.name()?.as_str(), self.arguments()) {
            ("xml2pro", [file, document] | [file, _, document]) => Some((file, document)),
            _ => None,
        }
    }
}

impl Clause {
    pub(super) fn is_query(&self) -> bool {
        self.head.is_none()
    }

    /// Returns the predicate that this clause defines.
    pub(super) fn indicator(&self) -> Option<Indicator<'_>> {
        self.head.as_ref()?.indicator()
    }

    /// Returns every goal of the body in source order, including nested ones.
    pub(super) fn goals(&self) -> impl Iterator<Item = &Term> {
        let mut pending: Vec<&Term> = self.body.iter().collect();
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.arguments()[next.subgoal_indices()].iter().rev());
            Some(next)
        })
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = (Slot, &Range<usize>)> {
        self.head.iter().chain(&self.body).flat_map(Term::variables)
    }

    /// Returns how often each variable occurs, by slot.
    pub(super) fn variable_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.names.len()];
        for (slot, _) in self.variables() {
            counts[slot] += 1;
        }
        counts
    }
}
