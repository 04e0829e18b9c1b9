//! `=*=`: unification of terms with flexible arity and sequence variables, after Kutsia.
//!
//! The terms at the front of both sides are compared. A variable there is empty, or is the other
//! side's term, or is that term and at least one more (it is *widened*). These cases exclude each
//! other, so no answer comes twice. A variable found not to be empty is marked for that search.
//!
//! Widening need not end when both sides have variables and one repeats. Such a search runs in
//! rounds that allow ever more widenings, so that each answer comes after finitely many others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::machine::{Goal, Machine, SHORT_GRACE};
use super::store::Cell;
use crate::Stop;

/// The state of one `=*=`.
#[derive(Clone, Copy, Default)]
pub(super) struct Search {
    number: u32,
    widenings: u32,
    /// Answers with fewer widenings came in earlier rounds.
    least: u32,
    /// The choice that starts the next round, in a search that has rounds.
    round: Option<u32>,
    /// One side is ground, so no variable can occur in its value.
    is_matching: bool,
}

impl Search {
    pub(super) fn is_new_answer(self) -> bool {
        self.widenings >= self.least
    }

    fn most(self) -> u32 {
        self.least.saturating_add(self.least / 4)
    }
}

/// The ways of treating a variable that faces a term or another variable.
#[derive(Clone, Copy)]
enum Way {
    Empty,
    OtherEmpty,
    Same,
    Longer,
    OtherLonger,
}

const AGAINST_TERM: &[Way] = &[Way::Empty, Way::Same, Way::Longer];
const AGAINST_VARIABLE: &[Way] =
    &[Way::Empty, Way::OtherEmpty, Way::Same, Way::Longer, Way::OtherLonger];

impl Machine<'_> {
    pub(super) fn unify_flexibly(&mut self, left: Cell, right: Cell) -> Result<bool, Stop> {
        let (left, right) = (self.store.settle(left)?, self.store.settle(right)?);
        for (pattern, subject) in [(left, right), (right, left)] {
            if let Some(found) = self.fetch(pattern, subject, 0)? {
                return Ok(found);
            }
        }
        let is_matching = !self.store.any_variable(left, |_| true)?
            || !self.store.any_variable(right, |_| true)?;
        let mut seen = FxHashSet::default();
        let mut repeats = |side| self.store.any_variable(side, |variable| !seen.insert(variable));
        let may_be_endless = !is_matching && (repeats(left)? || repeats(right)?);
        self.searches = self.searches.checked_add(1).unwrap_or(1);
        self.registers.search = Search { number: self.searches, is_matching, ..Search::default() };
        if may_be_endless { self.deepen(left, right, 0) } else { self.equate(left, right, 0) }
    }

    pub(super) fn deepen(&mut self, left: Cell, right: Cell, least: u32) -> Result<bool, Stop> {
        self.registers.search =
            Search { least, round: Some(self.height()), ..self.registers.search };
        let least = self.registers.search.most().saturating_add(1);
        self.offer_with_grace(Goal::Deepen { left, right, least, is_needed: false }, SHORT_GRACE);
        self.push(Goal::Equated);
        self.equate(left, right, 0)
    }

    pub(super) fn equate(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        way: u8,
    ) -> Result<bool, Stop> {
        loop {
            let ((a, left_rest), (b, right_rest)) =
                match (self.store.split(left)?, self.store.split(right)?) {
                    (None, None) => return Ok(true),
                    (Some(left), Some(right)) => (left, right),
                    (Some((Cell::Var(variable), rest)), None)
                    | (None, Some((Cell::Var(variable), rest))) => {
                        if !self.erase(variable) {
                            return Ok(false);
                        }
                        (left, right) = (rest, Cell::EMPTY);
                        continue;
                    }
                    _ => return Ok(false),
                };
            match (a, b) {
                _ if a == b => (left, right) = (left_rest, right_rest),
                (Cell::Var(variable), _) if self.store.split(left_rest)?.is_none() => {
                    return self.take_all(variable, right);
                }
                (_, Cell::Var(variable)) if self.store.split(right_rest)?.is_none() => {
                    return self.take_all(variable, left);
                }
                (Cell::Var(variable), _) => return self.branch(variable, b, (left, right), way),
                (_, Cell::Var(variable)) => return self.branch(variable, a, (left, right), way),
                _ if !self.store.have_same_head(a, b) => return Ok(false),
                _ => {
                    self.push(Goal::Equate { left: left_rest, right: right_rest, way: 0 });
                    (left, right) = (self.store.arguments(a), self.store.arguments(b));
                    if let (Cell::Cons(a), Cell::Cons(b)) = (a, b) {
                        self.push(Goal::Equate {
                            left: self.store.at(a + 1),
                            right: self.store.at(b + 1),
                            way: 0,
                        });
                        (left, right) = (self.store.at(a), self.store.at(b));
                    }
                }
            }
        }
    }

    /// Solves an equation one side of which is just this variable.
    fn take_all(&mut self, variable: u32, other: Cell) -> Result<bool, Stop> {
        if !self.occurs(variable, other)? {
            let value = self.store.settle(other)?;
            if let (Cell::Var(heir), true) = (value, self.is_filled(variable)) {
                self.fill(heir);
            }
            self.store.bind(variable, value);
            return Ok(true);
        }
        // The other side is no longer than the variable only if all else in it is empty.
        let mut items = self.store.items(other)?;
        let Some(own) = items.iter().position(|&item| item == Cell::Var(variable)) else {
            return Ok(false);
        };
        items.swap_remove(own);
        let rest = Cell::Sequence { start: self.store.put(&items), length: items.len() as u32 };
        self.push(Goal::Equate { left: rest, right: Cell::EMPTY, way: 0 });
        Ok(true)
    }

    fn branch(
        &mut self,
        variable: u32,
        facing: Cell,
        (left, right): (Cell, Cell),
        way: u8,
    ) -> Result<bool, Stop> {
        if way == 0 && self.registers.search.round.is_some() && !self.may_balance(left, right)? {
            return Ok(false);
        }
        let other = if let Cell::Var(other) = facing { Some(other) } else { None };
        let ways = if other.is_some() { AGAINST_VARIABLE } else { AGAINST_TERM };
        if usize::from(way) + 1 < ways.len() {
            self.offer(Goal::Equate { left, right, way: way + 1 });
        }
        let is_possible = match (ways[usize::from(way)], other) {
            (Way::Empty, _) => self.erase(variable),
            (Way::OtherEmpty, Some(other)) => {
                self.fill(variable);
                self.erase(other)
            }
            (Way::OtherLonger, Some(other)) => self.widen(other, Cell::Var(variable)),
            _ if other.is_none() && self.occurs(variable, facing)? => false,
            (Way::Longer, _) => self.widen(variable, facing),
            _ => {
                other.into_iter().for_each(|other| self.fill(other));
                self.store.bind(variable, facing);
                true
            }
        };
        // The fronts are now equal or gone, which the next step sees.
        self.push(Goal::Equate { left, right, way: 0 });
        Ok(is_possible)
    }

    fn widen(&mut self, variable: u32, first: Cell) -> bool {
        let search = &mut self.registers.search;
        if let Some(round) = search.round {
            search.widenings += 1;
            if search.widenings > search.most() {
                if let Goal::Deepen { is_needed, .. } = &mut self.choices[round as usize].goal {
                    *is_needed = true;
                }
                return false;
            }
        }
        let more = Cell::Var(self.store.put(&[Cell::Free { filled_in: search.number }]));
        if let Cell::Var(first) = first {
            self.fill(first);
        }
        let value = self.store.concatenate(first, more);
        self.store.bind(variable, value);
        true
    }

    fn is_filled(&self, variable: u32) -> bool {
        self.store.at(variable) == Cell::Free { filled_in: self.registers.search.number }
    }

    fn fill(&mut self, variable: u32) {
        self.store.bind(variable, Cell::Free { filled_in: self.registers.search.number });
    }

    /// Makes the variable empty, if it may be.
    fn erase(&mut self, variable: u32) -> bool {
        let may_be_empty = !self.is_filled(variable);
        if may_be_empty {
            self.store.bind(variable, Cell::EMPTY);
        }
        may_be_empty
    }

    fn occurs(&self, variable: u32, term: Cell) -> Result<bool, Stop> {
        Ok(!self.registers.search.is_matching
            && self.store.any_variable(term, |found| found == variable)?)
    }

    /// Counts both sides' terms by name. A side that has a surplus of something, and has every
    /// variable at least as often, can never equal the other. This ends `f(X, a) =*= f(b, X)`.
    fn may_balance(&self, left: Cell, right: Cell) -> Result<bool, Stop> {
        let (mut variables, mut names) =
            (FxHashMap::<u32, i64>::default(), FxHashMap::<_, i64>::default());
        for (side, sign) in [(left, 1), (right, -1)] {
            for item in self.store.items(side)? {
                *match item {
                    Cell::Var(variable) => variables.entry(variable).or_default(),
                    _ => names.entry(self.store.name(item)).or_default(),
                } += sign;
            }
        }
        let filled = variables.iter().filter(|(variable, _)| self.is_filled(**variable));
        let least_length: i64 = names.values().chain(filled.map(|(_, count)| count)).sum();
        let outweighs = |sign: i64| {
            variables.values().all(|count| count * sign >= 0)
                && (least_length * sign > 0 || names.values().any(|count| count * sign > 0))
        };
        Ok(!outweighs(1) && !outweighs(-1))
    }
}
