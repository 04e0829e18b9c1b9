//! `=*=`: unification of terms with flexible arity and sequence variables, after Kutsia.
//!
//! The terms at the front of both sides are compared. A variable there is empty, or is the other
//! side's term, or is that term followed by at least one more (it is *widened*). These cases
//! exclude each other, so no answer is found twice. To keep them exclusive, a variable that is
//! assumed not to be empty is marked for the rest of that search.
//!
//! Widening may never end when both sides have variables and one of them is repeated. Such a search
//! uses iterative deepening on the number of widenings, so that every answer is eventually found.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Goal, Machine, SHORT_GRACE_STEPS};
use crate::Stop;
use crate::clpflex::store::Cell;

/// The state of one `=*=`.
#[derive(Clone, Copy, Default)]
pub(super) struct FlexSearch {
    /// Identifies the search in [`Cell::Unbound`].
    number: u32,
    widenings: u32,
    /// Answers with fewer widenings were found in earlier rounds.
    min_widenings: u32,
    /// The index of the choice point that starts the next round, if the search has rounds.
    next_round: Option<u32>,
    /// If one side is ground, the occurs check is unnecessary.
    has_ground_side: bool,
}

impl FlexSearch {
    pub(super) fn is_new_answer(self) -> bool {
        self.widenings >= self.min_widenings
    }

    /// The rounds grow geometrically, because each repeats the work of those before it.
    fn max_widenings(self) -> u32 {
        self.min_widenings.saturating_add(self.min_widenings / 4)
    }
}

/// What a variable at the front of one side may be, given what is at the front of the other.
#[derive(Clone, Copy)]
enum Case {
    Empty,
    OtherEmpty,
    Same,
    Longer,
    OtherLonger,
}

const CASES_AGAINST_TERM: &[Case] = &[Case::Empty, Case::Same, Case::Longer];
const CASES_AGAINST_VARIABLE: &[Case] =
    &[Case::Empty, Case::OtherEmpty, Case::Same, Case::Longer, Case::OtherLonger];

impl Machine<'_> {
    pub(super) fn unify_flexibly(&mut self, left: Cell, right: Cell) -> Result<bool, Stop> {
        let left = self.store.normalize(left)?;
        let right = self.store.normalize(right)?;
        for (pattern, subject) in [(left, right), (right, left)] {
            if let Some(has_answer) = self.try_matcher(pattern, subject, 0)? {
                return Ok(has_answer);
            }
        }
        let has_ground_side = self.store.is_ground(left)? || self.store.is_ground(right)?;
        let may_be_endless = !has_ground_side && self.has_repeated_variable(left, right)?;
        // The number 0 marks a variable that no search has constrained.
        self.search_count = self.search_count.checked_add(1).unwrap_or(1);
        self.registers.search =
            FlexSearch { number: self.search_count, has_ground_side, ..FlexSearch::default() };
        if may_be_endless { self.start_round(left, right, 0) } else { self.equate(left, right, 0) }
    }

    fn has_repeated_variable(&self, left: Cell, right: Cell) -> Result<bool, Stop> {
        let mut seen = FxHashSet::default();
        for side in [left, right] {
            if self.store.any_variable(side, |variable| !seen.insert(variable))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn start_round(
        &mut self,
        left: Cell,
        right: Cell,
        min_widenings: u32,
    ) -> Result<bool, Stop> {
        self.registers.search.min_widenings = min_widenings;
        self.registers.search.next_round = Some(self.choice_count());
        let next_minimum = self.registers.search.max_widenings().saturating_add(1);
        self.push_choice_with_grace(
            Goal::NextRound { left, right, min_widenings: next_minimum, is_needed: false },
            SHORT_GRACE_STEPS,
        );
        self.push_goal(Goal::RejectRepeatedAnswer);
        self.equate(left, right, 0)
    }

    /// Makes two sequences equal, or pushes the goals that will.
    pub(super) fn equate(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        first_case: u8,
    ) -> Result<bool, Stop> {
        loop {
            let fronts = (self.store.split_first(left)?, self.store.split_first(right)?);
            let ((a, left_rest), (b, right_rest)) = match fronts {
                (None, None) => return Ok(true),
                (Some(left), Some(right)) => (left, right),
                (Some((Cell::Var(variable), rest)), None)
                | (None, Some((Cell::Var(variable), rest))) => {
                    if !self.bind_to_empty(variable) {
                        return Ok(false);
                    }
                    left = rest;
                    right = Cell::EMPTY;
                    continue;
                }
                _ => return Ok(false),
            };
            (left, right) = match (a, b) {
                _ if a == b => (left_rest, right_rest),
                (Cell::Var(variable), _) if self.store.split_first(left_rest)?.is_none() => {
                    return self.bind_to_whole_side(variable, right);
                }
                (_, Cell::Var(variable)) if self.store.split_first(right_rest)?.is_none() => {
                    return self.bind_to_whole_side(variable, left);
                }
                (Cell::Var(variable), other) | (other, Cell::Var(variable)) => {
                    return self.try_case(variable, other, left, right, first_case);
                }
                _ if !self.store.have_same_functor(a, b) => return Ok(false),
                (Cell::Cons(a), Cell::Cons(b)) => {
                    self.push_equate(left_rest, right_rest);
                    self.push_equate(self.store.get(a + 1), self.store.get(b + 1));
                    (self.store.get(a), self.store.get(b))
                }
                _ => {
                    self.push_equate(left_rest, right_rest);
                    (self.store.arguments(a), self.store.arguments(b))
                }
            };
        }
    }

    fn push_equate(&mut self, left: Cell, right: Cell) {
        self.push_goal(Goal::Equate { left, right, first_case: 0 });
    }

    /// Solves an equation in which one side is only `variable`.
    fn bind_to_whole_side(&mut self, variable: u32, other_side: Cell) -> Result<bool, Stop> {
        if !self.occurs_in(variable, other_side)? {
            let value = self.store.normalize(other_side)?;
            if let Cell::Var(other) = value
                && self.is_nonempty(variable)
            {
                self.mark_nonempty(other);
            }
            self.store.bind(variable, value);
            return Ok(true);
        }
        // A side that contains the variable equals it only if everything else there is empty.
        let mut items = self.store.items(other_side)?;
        let Some(index) = items.iter().position(|&item| item == Cell::Var(variable)) else {
            return Ok(false);
        };
        items.swap_remove(index);
        let rest = Cell::Sequence { start: self.store.alloc(&items), length: items.len() as u32 };
        self.push_equate(rest, Cell::EMPTY);
        Ok(true)
    }

    /// Tries one [`Case`] for the `variable` at the front of one side, and leaves a choice point
    /// for the next. `opposite` is at the front of the other side.
    fn try_case(
        &mut self,
        variable: u32,
        opposite: Cell,
        left: Cell,
        right: Cell,
        case: u8,
    ) -> Result<bool, Stop> {
        let has_rounds = self.registers.search.next_round.is_some();
        if case == 0 && has_rounds && !self.may_balance(left, right)? {
            return Ok(false);
        }
        let cases =
            if opposite.is_variable() { CASES_AGAINST_VARIABLE } else { CASES_AGAINST_TERM };
        if usize::from(case) + 1 < cases.len() {
            self.push_choice(Goal::Equate { left, right, first_case: case + 1 });
        }
        let is_possible = match (cases[usize::from(case)], opposite) {
            (Case::Empty, _) => self.bind_to_empty(variable),
            (Case::OtherEmpty, Cell::Var(other)) => {
                self.mark_nonempty(variable);
                self.bind_to_empty(other)
            }
            (Case::OtherLonger, Cell::Var(other)) => self.widen(other, Cell::Var(variable)),
            _ if !opposite.is_variable() && self.occurs_in(variable, opposite)? => false,
            (Case::Longer, _) => self.widen(variable, opposite),
            _ => {
                if let Cell::Var(other) = opposite {
                    self.mark_nonempty(other);
                }
                self.store.bind(variable, opposite);
                true
            }
        };
        // The same equation is tried again, because its fronts have become equal or empty.
        self.push_equate(left, right);
        Ok(is_possible)
    }

    /// Binds `variable` to `first` followed by a new non-empty variable. Returns `false` if the
    /// current round allows no more widenings.
    fn widen(&mut self, variable: u32, first: Cell) -> bool {
        let search = &mut self.registers.search;
        if let Some(choice) = search.next_round {
            search.widenings += 1;
            if search.widenings > search.max_widenings() {
                let next_round = &mut self.choices[choice as usize].alternative;
                if let Goal::NextRound { is_needed, .. } = next_round {
                    *is_needed = true;
                }
                return false;
            }
        }
        let rest = Cell::Var(self.store.alloc(&[self.nonempty_marker()]));
        if let Cell::Var(first) = first {
            self.mark_nonempty(first);
        }
        let value = self.store.concatenate(first, rest);
        self.store.bind(variable, value);
        true
    }

    fn nonempty_marker(&self) -> Cell {
        Cell::Unbound { nonempty_in: self.registers.search.number }
    }

    fn is_nonempty(&self, variable: u32) -> bool {
        self.store.get(variable) == self.nonempty_marker()
    }

    fn mark_nonempty(&mut self, variable: u32) {
        self.store.bind(variable, self.nonempty_marker());
    }

    /// Returns `false` if the variable is marked as non-empty.
    fn bind_to_empty(&mut self, variable: u32) -> bool {
        if self.is_nonempty(variable) {
            return false;
        }
        self.store.bind(variable, Cell::EMPTY);
        true
    }

    fn occurs_in(&self, variable: u32, term: Cell) -> Result<bool, Stop> {
        if self.registers.search.has_ground_side {
            return Ok(false);
        }
        self.store.any_variable(term, |found| found == variable)
    }

    /// Whether the sides can still become equal, judging by how often each name and variable
    /// occurs.
    ///
    /// They cannot if one side has every variable at least as often as the other, and is also
    /// longer or has more terms of some name. This is what ends the search for
    /// `f(X, a) =*= f(b, X)`.
    fn may_balance(&self, left: Cell, right: Cell) -> Result<bool, Stop> {
        const LEFT: i64 = 1;
        const RIGHT: i64 = -1;
        // Each count is the number of occurrences on the left minus those on the right.
        let mut variables: FxHashMap<u32, i64> = FxHashMap::default();
        let mut names: FxHashMap<Option<&str>, i64> = FxHashMap::default();
        for (side, sign) in [(left, LEFT), (right, RIGHT)] {
            for item in self.store.items(side)? {
                match item {
                    Cell::Var(variable) => *variables.entry(variable).or_default() += sign,
                    _ => *names.entry(self.store.name(item)).or_default() += sign,
                }
            }
        }
        let nonempty = variables.iter().filter(|(variable, _)| self.is_nonempty(**variable));
        let min_length: i64 = names.values().chain(nonempty.map(|(_, count)| count)).sum();
        for sign in [LEFT, RIGHT] {
            let has_all_variables = variables.values().all(|count| count * sign >= 0);
            let has_surplus = min_length * sign > 0 || names.values().any(|count| count * sign > 0);
            if has_all_variables && has_surplus {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
