//! Prolog's own unification and order of terms.

use std::cmp::Ordering;

use super::store::{Cell, Store};
use crate::Stop;

impl Store<'_> {
    /// Unifies each pair, without an occurs check. A variable takes one argument, which may be a
    /// sequence; otherwise a sequence among arguments stands for its terms.
    pub(super) fn unify(&mut self, pairs: &mut Vec<(Cell, Cell)>) -> Result<bool, Stop> {
        while let Some((left, right)) = pairs.pop() {
            self.step(2 * pairs.len())?;
            let (left, right) = (self.settle(left)?, self.settle(right)?);
            let agrees = match (left, right) {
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
                    pairs.extend([(self.at(a + 1), self.at(b + 1)), (self.at(a), self.at(b))]);
                    true
                }
                _ if left.is_sequence() || right.is_sequence() => {
                    self.pair_items(left, right, pairs)?
                }
                _ => self.have_same_head(left, right) && self.pair_arguments(left, right, pairs)?,
            };
            if !agrees {
                pairs.clear();
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn pair_arguments(
        &self,
        left: Cell,
        right: Cell,
        pairs: &mut Vec<(Cell, Cell)>,
    ) -> Result<bool, Stop> {
        if let (
            Cell::Compound { start: a, arity, .. },
            Cell::Compound { start: b, arity: other, .. },
        ) = (left, right)
            && arity == other
        {
            let written =
                (0..arity).map(|at| (self.resolve(self.at(a + at)), self.resolve(self.at(b + at))));
            let faces_term = |sequence: Cell, other: Cell| {
                sequence.is_sequence() && !matches!(other, Cell::Var(_))
            };
            let may_shift = written.clone().any(|(a, b)| faces_term(a, b) || faces_term(b, a));
            if !(may_shift
                && self.pair_items(self.arguments(left), self.arguments(right), pairs)?)
            {
                pairs.extend(written.rev());
            }
            return Ok(true);
        }
        self.pair_items(self.arguments(left), self.arguments(right), pairs)
    }

    fn pair_items(
        &self,
        left: Cell,
        right: Cell,
        pairs: &mut Vec<(Cell, Cell)>,
    ) -> Result<bool, Stop> {
        let left = self.items(left)?;
        let right = self.first_items(right, left.len() + 1)?;
        let are_as_long = left.len() == right.len();
        if are_as_long {
            pairs.extend(left.into_iter().zip(right).rev());
        }
        Ok(are_as_long)
    }

    /// Variables, numbers, `[]`, named terms by arity and name, lists, sequences.
    pub(super) fn order(&self, left: Cell, right: Cell) -> Result<Ordering, Stop> {
        let mut pairs = vec![(left, right)];
        while let Some((left, right)) = pairs.pop() {
            self.step(2 * pairs.len())?;
            let (left, right) = (self.settle(left)?, self.settle(right)?);
            if left == right {
                continue;
            }
            let (inside_left, inside_right) = (self.inside(left)?, self.inside(right)?);
            let order = match (left, right) {
                (Cell::Var(a), Cell::Var(b)) => a.cmp(&b),
                (Cell::Int(a), Cell::Int(b)) => a.cmp(&b),
                (Cell::Float(a), Cell::Float(b)) => a.total_cmp(&b),
                (Cell::Float(a), Cell::Int(b)) => a.total_cmp(&(b as f64)).then(Ordering::Less),
                (Cell::Int(a), Cell::Float(b)) => (a as f64).total_cmp(&b).then(Ordering::Greater),
                _ => (rank(left), inside_left.len(), self.name(left)).cmp(&(
                    rank(right),
                    inside_right.len(),
                    self.name(right),
                )),
            };
            if order.is_ne() {
                return Ok(order);
            }
            pairs.extend(inside_left.into_iter().zip(inside_right).rev());
        }
        Ok(Ordering::Equal)
    }

    fn inside(&self, term: Cell) -> Result<Vec<Cell>, Stop> {
        match term {
            Cell::Cons(at) => Ok(self.cells(at, 2).to_vec()),
            _ if term.is_sequence() => self.items(term),
            _ => self.items(self.arguments(term)),
        }
    }
}

fn rank(term: Cell) -> u8 {
    match term {
        Cell::Free { .. } | Cell::Var(_) => 0,
        Cell::Int(_) | Cell::Float(_) => 1,
        Cell::Nil => 2,
        Cell::Atom(_) | Cell::Compound { .. } | Cell::Node { .. } => 3,
        Cell::Cons(_) => 4,
        Cell::Sequence { .. } | Cell::Siblings { .. } => 5,
    }
}
