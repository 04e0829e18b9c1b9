//! Clauses as they are written.

use std::ops::Range;

use smol_str::SmolStr;

pub(super) const FLEX_EQUALS: &str = "=*=";

/// A variable's index in its clause.
pub(super) type Slot = usize;

/// A fact, a rule or, without a head, a query.
pub(super) struct Clause {
    pub(super) range: Range<usize>,
    pub(super) head: Option<Term>,
    pub(super) body: Option<Term>,
    /// The variables' names, by slot. Each `_` has a slot of its own.
    pub(super) names: Vec<SmolStr>,
}

pub(super) struct Term {
    pub(super) kind: Kind,
    pub(super) range: Range<usize>,
}

pub(super) enum Kind {
    Variable(Slot),
    Int(i64),
    Float(f64),
    Atom(SmolStr),
    /// Also an operator with its operands. A run of `,` or of `;` is one term.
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
            Kind::Atom(name) | Kind::Compound { name, .. } => Some(name),
            _ => None,
        }
    }

    pub(super) fn name_range(&self) -> Range<usize> {
        match &self.kind {
            Kind::Compound { name_range, .. } => name_range.clone(),
            _ => self.range.clone(),
        }
    }

    pub(super) fn arguments(&self) -> &[Term] {
        match &self.kind {
            Kind::Compound { arguments, .. } => arguments,
            _ => &[],
        }
    }

    /// The name and arity of the predicate that this term calls or defines.
    pub(super) fn indicator(&self) -> Option<(&str, usize)> {
        let name = self.name()?.as_str();
        let arity = self.arguments().len();
        Some((name, if matches!(name, "," | ";") { arity.min(2) } else { arity }))
    }

    pub(super) fn slot(&self) -> Option<Slot> {
        if let Kind::Variable(slot) = self.kind { Some(slot) } else { None }
    }

    /// This term and all inside it, in source order.
    pub(super) fn walk(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            match &next.kind {
                Kind::List { items, tail } => {
                    pending.extend(items.iter().chain(tail.as_deref()).rev())
                }
                Kind::Sequence(items) => pending.extend(items.iter().rev()),
                _ => pending.extend(next.arguments().iter().rev()),
            }
            Some(next)
        })
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = (Slot, &Range<usize>)> {
        self.walk().filter_map(|term| Some((term.slot()?, &term.range)))
    }

    /// The arguments of this goal that are goals themselves.
    pub(super) fn subgoals(&self) -> &[Term] {
        match self.indicator() {
            Some(("," | ";" | "->", 2) | ("\\+" | "call" | "once", 1)) => self.arguments(),
            Some(("findall", 3)) => &self.arguments()[1..2],
            _ => &[],
        }
    }

    /// The file that this goal reads and the term that it reads it into, if it is an `xml2pro`.
    pub(super) fn reads(&self) -> Option<(&Term, &Term)> {
        match (self.name()?.as_str(), self.arguments()) {
            ("xml2pro", [file, document] | [file, _, document]) => Some((file, document)),
            _ => None,
        }
    }
}

impl Clause {
    /// Every goal of the body in source order, also those inside others.
    pub(super) fn goals(&self) -> impl Iterator<Item = &Term> {
        let mut pending: Vec<&Term> = self.body.iter().collect();
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.subgoals().iter().rev());
            Some(next)
        })
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = (Slot, &Range<usize>)> {
        self.head.iter().chain(&self.body).flat_map(Term::variables)
    }

    /// How often each variable occurs, by slot.
    pub(super) fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.names.len()];
        self.variables().for_each(|(slot, _)| counts[slot] += 1);
        counts
    }
}
