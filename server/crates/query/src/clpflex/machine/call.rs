//! Calls a goal: finds its procedure, and tries the clauses of a defined predicate.

use super::{
    CallContext, FurthestGoal, Goal, GoalResult, LONG_GRACE_STEPS, Machine, Registers,
    SHORT_GRACE_STEPS,
};
use crate::Stop;
use crate::clpflex::code::{Block, CallSite, ClauseOrigin, Predicate, Procedure};
use crate::clpflex::error::GoalError;
use crate::clpflex::store::Cell;

/// A recursion looks endless once its depth exceeds the size of its documents by this much.
const MAX_UNEXPLAINED_DEPTH: usize = 200;
/// The limit for one equation.
const MAX_TRACED_SUBJECTS: usize = 1_000;
/// Copying this many cells of a clause costs one step.
const CELLS_PER_STEP: usize = 16;

impl Machine<'_> {
    pub(super) fn call(&mut self, term: Cell, mut context: CallContext) -> GoalResult {
        // A variable as a goal means `call(X)`, so a cut inside it is local.
        if term.is_variable() {
            context.cut_barrier = self.choice_count();
        }
        self.record_call(context.site);
        let goal = self.store.normalize(term)?;
        let (name, start, arity) = match goal {
            Cell::Atom(name) => (name, 0, 0),
            Cell::Compound { name, start, arity } => (name, start, arity),
            Cell::Var(_) => return Err(GoalError::UnboundGoal.into()),
            _ => return Err(GoalError::NotCallable { found: self.store.describe(goal) }.into()),
        };
        match self.code.procedures.get(&(name, arity)) {
            Some(Procedure::Defined(predicate)) => self.try_clauses(goal, context, *predicate, 0),
            Some(Procedure::Builtin(builtin)) => self.call_builtin(*builtin, start, arity, context),
            Some(Procedure::Equation) => Ok(self.call_equation(start)?),
            None => Err(self.undefined_error(goal, arity).into()),
        }
    }

    fn undefined_error(&self, goal: Cell, arity: u32) -> GoalError {
        let name = self.store.name(goal).unwrap_or_default().to_owned();
        if self.code.broken.contains(name.as_str()) {
            GoalError::BrokenPredicate { name }
        } else {
            GoalError::UnknownPredicate { name, arity }
        }
    }

    fn record_call(&mut self, site: CallSite) {
        let Registers { call_count, node, .. } = self.registers;
        self.registers.call_count = call_count.saturating_add(1);
        self.latest_site = site;
        if self.furthest.is_none_or(|furthest| furthest.call_count < call_count) {
            self.furthest = Some(FurthestGoal { call_count, site, node });
        }
    }

    /// Runs a [`Procedure::Equation`] whose arguments start at the address `arguments`.
    fn call_equation(&mut self, arguments: u32) -> Result<bool, Stop> {
        // A program can also write `'=*='(A, B, C)` itself, so the third argument may be anything.
        if let Cell::Int(site) = self.store.get(arguments + 2)
            && let Some(range) = self.code.call_sites.get(site as usize)
        {
            self.record_call(site as CallSite);
            if let Some(trace) = self.traces.get_mut(&range.start)
                && trace.subjects.len() < MAX_TRACED_SUBJECTS
                && let Some(subject) =
                    self.store.export_subject(self.store.get(arguments + trace.side))?
            {
                trace.subjects.push(subject);
            }
        }
        self.unify_flexibly(self.store.get(arguments), self.store.get(arguments + 1))
    }

    /// Resolves `goal` with the first possible clause from `first_clause` on, and leaves a choice
    /// point for the others.
    pub(super) fn try_clauses(
        &mut self,
        goal: Cell,
        context: CallContext,
        predicate_index: u32,
        first_clause: u32,
    ) -> GoalResult {
        let predicate = &self.code.predicates[predicate_index as usize];
        let (arguments, arity) = match goal {
            Cell::Compound { start, arity, .. } => (start, arity),
            _ => (0, 0),
        };
        let Some(chosen) = self.next_clause(&predicate.clauses, first_clause, arguments)? else {
            return Ok(false);
        };
        let cut_barrier = self.choice_count();
        // Looking ahead saves most recursions a choice point.
        if let Some(first_clause) = self.next_clause(&predicate.clauses, chosen + 1, arguments)? {
            self.push_choice_with_grace(
                Goal::TryClauses { goal, context, predicate: predicate_index, first_clause },
                self.grace_for_call(predicate, arguments, context),
            );
        }

        let clause = &predicate.clauses[chosen as usize];
        self.store.budget.spend(clause.cells.len() / CELLS_PER_STEP)?;
        let base = self.store.alloc_block(&clause.cells);
        if let Cell::Compound { start: parameters, .. } = clause.head.relocated(base) {
            self.pairs.extend((0..arity).rev().map(|index| {
                (self.store.get(parameters + index), self.store.get(arguments + index))
            }));
        }
        if !self.store.unify(&mut self.pairs)? {
            return Ok(false);
        }
        let depth = match predicate.origin {
            ClauseOrigin::Program => context.depth.saturating_add(1),
            ClauseOrigin::Library => context.depth,
        };
        self.push_body(clause, base, CallContext { cut_barrier, depth, ..context });
        Ok(true)
    }

    /// Returns the grace period for a call that looks endless, and 0 for any other.
    fn grace_for_call(&self, predicate: &Predicate, arguments: u32, context: CallContext) -> u32 {
        if predicate.generator_arguments.is_empty() {
            let is_too_deep = context.depth as usize > MAX_UNEXPLAINED_DEPTH + self.document_nodes;
            return if is_too_deep { LONG_GRACE_STEPS } else { 0 };
        }
        let generates_lists = predicate
            .generator_arguments
            .iter()
            .all(|index| self.store.resolve(self.store.get(arguments + index)).is_variable());
        if generates_lists { SHORT_GRACE_STEPS } else { 0 }
    }

    /// Returns the first clause from `start` on whose first argument may unify with the goal's.
    fn next_clause(
        &self,
        clauses: &[Block],
        start: u32,
        arguments: u32,
    ) -> Result<Option<u32>, Stop> {
        let rest = &clauses[start as usize..];
        let found = rest.iter().position(|clause| self.may_match_first_argument(clause, arguments));
        self.store.budget.spend(found.unwrap_or(rest.len()))?;
        Ok(found.map(|offset| start + offset as u32))
    }

    fn may_match_first_argument(&self, clause: &Block, arguments: u32) -> bool {
        let Cell::Compound { start, arity: 1.., .. } = clause.head else { return true };
        let parameter = clause.cells[start as usize];
        let argument = self.store.resolve(self.store.get(arguments));
        has_no_functor(parameter)
            || has_no_functor(argument)
            || self.store.have_same_functor(parameter, argument)
    }
}

fn has_no_functor(term: Cell) -> bool {
    term.is_variable() || term.is_sequence()
}
