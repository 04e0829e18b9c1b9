//! Prolog's ordinary unification, and its standard order of terms.

use std::cmp::Ordering;

use super::{Cell, Store};
use crate::Stop;

/// The terms that remain to be unified. The last pair is next.
type Pairs = Vec<(Cell, Cell)>;

impl Store<'_> {
    /// Unifies each pair, without an occurs check, and leaves `pairs` empty.
    ///
    /// A variable takes one argument, which may be a sequence. Any other sequence among a term's
    /// arguments is spliced in.
    pub(crate) fn unify(&mut self, pairs: &mut Pairs) -> Result<bool, Stop> {
        while let Some((left, right)) = pairs.pop() {
            self.step(2 * pairs.len())?;
            let left = self.normalize(left)?;
            let right = self.normalize(right)?;
            let may_unify = match (left, right) {
                _ if left == right => true,
                (Cell::Var(a), Cell::Var(b)) => {
                    self.bind(a.max(b), Cell::Var(a.min(b)));
                    true
                }
                (Cell::Var(variable), value) | (value, Cell::Var(variable)) => {
                    self.bind(variable, value);
                    true
                }
                (Cell::Cons(a), Cell::Cons(b)) => {
                    pairs.extend([(self.get(a + 1), self.get(b + 1)), (self.get(a), self.get(b))]);
                    true
                }
                _ if left.is_sequence() || right.is_sequence() => {
                    self.push_items(left, right, pairs)?
                }
                _ => {
                    self.have_same_functor(left, right)
                        && self.push_arguments(left, right, pairs)?
                }
            };
            if !may_unify {
                pairs.clear();
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Pairs up the arguments of two terms. Returns `false` if their numbers differ.
    fn push_arguments(&self, left: Cell, right: Cell, pairs: &mut Pairs) -> Result<bool, Stop> {
        if let Cell::Compound { start: left_start, arity, .. } = left
            && let Cell::Compound { start: right_start, arity: right_arity, .. } = right
            && arity == right_arity
        {
            let by_position = (0..arity).map(|index| {
                let left = self.resolve(self.get(left_start + index));
                let right = self.resolve(self.get(right_start + index));
                (left, right)
            });
            let is_spliced = by_position.clone().any(needs_splicing)
                && self.push_items(self.arguments(left), self.arguments(right), pairs)?;
            if !is_spliced {
                pairs.extend(by_position.rev());
            }
            return Ok(true);
        }
        self.push_items(self.arguments(left), self.arguments(right), pairs)
    }

    /// Pairs up the terms of two sequences. Returns `false` if their lengths differ.
    fn push_items(&self, left: Cell, right: Cell, pairs: &mut Pairs) -> Result<bool, Stop> {
        let left = self.items(left)?;
        let right = self.first_items(right, left.len() + 1)?;
        if left.len() != right.len() {
            return Ok(false);
        }
        pairs.extend(left.into_iter().zip(right).rev());
        Ok(true)
    }

    /// Compares terms by [`TermClass`], then by arity, name and arguments.
    pub(crate) fn compare(&self, left: Cell, right: Cell) -> Result<Ordering, Stop> {
        let mut pairs = vec![(left, right)];
        while let Some((left, right)) = pairs.pop() {
            self.step(2 * pairs.len())?;
            let left = self.normalize(left)?;
            let right = self.normalize(right)?;
            if left == right {
                continue;
            }
            let left_parts = self.subterms(left)?;
            let right_parts = self.subterms(right)?;
            let ordering = match (left, right) {
                (Cell::Var(a), Cell::Var(b)) => a.cmp(&b),
                (Cell::Int(a), Cell::Int(b)) => a.cmp(&b),
                (Cell::Float(a), Cell::Float(b)) => a.total_cmp(&b),
                // A float comes before an integer of the same value.
                (Cell::Float(a), Cell::Int(b)) => a.total_cmp(&(b as f64)).then(Ordering::Less),
                (Cell::Int(a), Cell::Float(b)) => (a as f64).total_cmp(&b).then(Ordering::Greater),
                _ => {
                    let left_key = (TermClass::of(left), left_parts.len(), self.name(left));
                    let right_key = (TermClass::of(right), right_parts.len(), self.name(right));
                    left_key.cmp(&right_key)
                }
            };
            if ordering.is_ne() {
                return Ok(ordering);
            }
            pairs.extend(left_parts.into_iter().zip(right_parts).rev());
        }
        Ok(Ordering::Equal)
    }

    fn subterms(&self, term: Cell) -> Result<Vec<Cell>, Stop> {
        match term {
            Cell::Cons(address) => Ok(self.cells(address, 2).to_vec()),
            _ if term.is_sequence() => self.items(term),
            _ => self.items(self.arguments(term)),
        }
    }
}

/// Whether one of two arguments is a sequence that the other cannot take as a whole.
fn needs_splicing((left, right): (Cell, Cell)) -> bool {
    (left.is_sequence() && !right.is_variable()) || (right.is_sequence() && !left.is_variable())
}

/// The kinds of term, in their standard order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum TermClass {
    Variable,
    Number,
    EmptyList,
    Named,
    List,
    Sequence,
}

impl TermClass {
    fn of(term: Cell) -> TermClass {
        match term {
            Cell::Unbound { .. } | Cell::Var(_) => TermClass::Variable,
            Cell::Int(_) | Cell::Float(_) => TermClass::Number,
            Cell::Nil => TermClass::EmptyList,
            Cell::Atom(_) | Cell::Compound { .. } | Cell::Node(_) => TermClass::Named,
            Cell::Cons(_) => TermClass::List,
            Cell::Sequence { .. } | Cell::Siblings { .. } => TermClass::Sequence,
        }
    }
}
