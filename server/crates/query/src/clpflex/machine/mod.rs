//! The solver.
//!
//! The goals that remain to be proved are a linked list in a vector, and the alternatives that
//! remain to be tried are a stack of choice points. A deep recursion in the program therefore uses
//! no call stack. This file has that state and the main loop; each child module runs some kinds of
//! goal.

mod builtins;
mod call;
mod flexible;
mod index;
mod matching;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::code::{Block, CallSite, Code};
use super::error::SolveError;
use super::store::{Cell, Mark, NodeRef, Store};
use crate::program::Documents;
use crate::{Budget, Value};
use builtins::FindallBag;
use flexible::FlexSearch;
use index::AtomIndices;
use matching::StoredAnswers;

/// The steps in which a search that is usually endless may still finish. See
/// [`Machine::grace_steps`].
const SHORT_GRACE_STEPS: u32 = 100_000;
/// The same for a recursion that is deeper than the size of its documents explains.
const LONG_GRACE_STEPS: u32 = 4_000_000;

/// Whether a goal succeeded.
type GoalResult = Result<bool, SolveError>;

/// What a goal inherits from the clause that contains it.
#[derive(Clone, Copy, Default)]
struct CallContext {
    /// The number of choice points that remain after a `!`.
    cut_barrier: u32,
    site: CallSite,
    /// The depth of nested calls, not counting the library's.
    depth: u32,
}

/// One instruction for the machine.
#[derive(Clone, Copy)]
enum Goal {
    Call(Cell, CallContext),
    /// Tries a predicate's clauses, starting with `first_clause`.
    TryClauses {
        goal: Cell,
        context: CallContext,
        predicate: u32,
        first_clause: u32,
    },
    /// Drops all choice points but this many.
    Cut(u32),
    Succeed,
    Fail,
    /// Adds a copy of the term to the innermost `findall`, and fails.
    FindallAdd(Cell),
    /// Ends the innermost `findall`, and unifies its list with the term.
    FindallEnd(Cell),
    /// Makes two sequences equal. If one starts with a variable, tries its cases from `first_case`
    /// on.
    Equate {
        left: Cell,
        right: Cell,
        first_case: u8,
    },
    /// Starts the next round of an `=*=` that may be endless.
    NextRound {
        left: Cell,
        right: Cell,
        min_widenings: u32,
        /// Whether the current round has abandoned a branch at its limit on widenings.
        is_needed: bool,
    },
    /// Ends an `=*=` that has rounds. Fails if an earlier round has produced the answer.
    RejectRepeatedAnswer,
    /// Asks the matcher for the answers after the first `skip`.
    FetchAnswers {
        pattern: Cell,
        subject: Cell,
        skip: u32,
    },
    TakeAnswer(StoredAnswers),
}

/// A node in the linked list of remaining goals.
struct Frame {
    goal: Goal,
    next: Option<u32>,
}

/// The state outside the store that backtracking restores.
#[derive(Clone, Copy, Default)]
struct Registers {
    next_frame: Option<u32>,
    search: FlexSearch,
    /// The first document node that a pattern matched on this path.
    node: Option<NodeRef>,
    /// The number of goals called on this path.
    call_count: u32,
}

struct ChoicePoint {
    alternative: Goal,
    registers: Registers,
    mark: Mark,
    frame_count: u32,
    /// Non-zero if this choice point or an older one may never run out of alternatives.
    grace_steps: u32,
}

/// The goal that was called after the most others had succeeded. It best explains a failure.
#[derive(Clone, Copy)]
pub(super) struct FurthestGoal {
    call_count: u32,
    pub(super) site: CallSite,
    pub(super) node: Option<NodeRef>,
}

/// The ground terms that one side of an `=*=` has been called with.
pub(super) struct EquationTrace {
    /// The side's index among the goal's arguments.
    pub(super) side: u32,
    pub(super) subjects: Vec<Value>,
}

pub(super) struct Machine<'m> {
    code: &'m Code,
    documents: &'m dyn Documents,
    pub(super) store: Store<'m>,
    frames: Vec<Frame>,
    choices: Vec<ChoicePoint>,
    registers: Registers,
    has_started: bool,
    /// The work list of unification, which is stored here to reuse its allocation.
    pairs: Vec<(Cell, Cell)>,

    /// One for each running `findall`, the innermost last.
    bags: Vec<FindallBag>,
    cells_in_bags: usize,
    /// The number of the latest `=*=` search.
    search_count: u32,
    /// The roots of the documents that `xml2pro` has read, by file name.
    loaded_files: FxHashMap<SmolStr, Vec<Cell>>,
    /// The number of nodes in all documents of the store.
    document_nodes: usize,
    indices: AtomIndices,

    /// The path and document of each `pro2xml` call so far.
    pub(super) writes: Vec<(String, Value)>,
    pub(super) furthest: Option<FurthestGoal>,
    pub(super) latest_site: CallSite,
    /// The equations to trace, by their offset in the program.
    pub(super) traces: FxHashMap<usize, EquationTrace>,
}

impl<'m> Machine<'m> {
    /// Prepares to prove `query`. The address of each of its variables is that variable's slot.
    pub(super) fn new(
        code: &'m Code,
        query: &Block,
        documents: &'m dyn Documents,
        budget: &'m Budget<'m>,
    ) -> Self {
        let mut machine = Machine {
            code,
            documents,
            store: Store::new(&code.names, budget),
            frames: Vec::new(),
            choices: Vec::new(),
            registers: Registers::default(),
            has_started: false,
            pairs: Vec::new(),
            bags: Vec::new(),
            cells_in_bags: 0,
            search_count: 0,
            loaded_files: FxHashMap::default(),
            document_nodes: 0,
            indices: AtomIndices::default(),
            writes: Vec::new(),
            furthest: None,
            latest_site: 0,
            traces: FxHashMap::default(),
        };
        let base = machine.store.alloc_block(&query.cells);
        machine.push_body(query, base, CallContext::default());
        machine
    }

    /// Runs until the next answer, whose bindings are then in the store. Returns `false` if there
    /// is none.
    pub(super) fn next_answer(&mut self) -> GoalResult {
        // Each answer after the first is found by backtracking from the previous one.
        let mut succeeded = !self.has_started;
        self.has_started = true;
        loop {
            let next = if succeeded { self.pop_goal() } else { self.backtrack() };
            let Some(goal) = next else { return Ok(succeeded) };
            self.store.solver_bytes = self.bytes_in_use();
            self.store.step(0)?;
            succeeded = self.run_goal(goal)?;
        }
    }

    /// If the search looks endless, returns how many more steps it should get to prove otherwise.
    pub(super) fn grace_steps(&self) -> Option<u32> {
        self.choices.last().map(|choice| choice.grace_steps).filter(|&steps| steps > 0)
    }

    /// Returns the document node that the current answer is about.
    pub(super) fn matched_node(&self) -> Option<NodeRef> {
        self.registers.node
    }

    fn bytes_in_use(&self) -> usize {
        size_of_val(&self.frames[..])
            + size_of_val(&self.choices[..])
            + size_of_val(&self.bags[..])
            + self.cells_in_bags * size_of::<Cell>()
    }

    fn run_goal(&mut self, goal: Goal) -> GoalResult {
        match goal {
            Goal::Call(term, context) => self.call(term, context),
            Goal::TryClauses { goal, context, predicate, first_clause } => {
                self.try_clauses(goal, context, predicate, first_clause)
            }
            Goal::Cut(barrier) => {
                self.cut(barrier);
                Ok(true)
            }
            Goal::Succeed => Ok(true),
            Goal::Fail | Goal::NextRound { is_needed: false, .. } => Ok(false),
            Goal::FindallAdd(template) => self.findall_add(template),
            Goal::FindallEnd(list) => self.findall_end(list),
            Goal::Equate { left, right, first_case } => Ok(self.equate(left, right, first_case)?),
            Goal::NextRound { left, right, min_widenings, is_needed: true } => {
                Ok(self.start_round(left, right, min_widenings)?)
            }
            Goal::RejectRepeatedAnswer => Ok(self.registers.search.is_new_answer()),
            Goal::FetchAnswers { pattern, subject, skip } => {
                Ok(self.try_matcher(pattern, subject, skip)? == Some(true))
            }
            Goal::TakeAnswer(answers) => {
                self.take_answer(answers);
                Ok(true)
            }
        }
    }

    /// Makes `goal` the next one to run.
    fn push_goal(&mut self, goal: Goal) {
        self.frames.push(Frame { goal, next: self.registers.next_frame });
        self.registers.next_frame = Some(self.frames.len() as u32 - 1);
    }

    /// Pushes the goals of a block that has been copied to the address `base`.
    fn push_body(&mut self, block: &Block, base: u32, context: CallContext) {
        for &(goal, site) in block.goals.iter().rev() {
            let site = site.unwrap_or(context.site);
            self.push_goal(Goal::Call(goal.relocated(base), CallContext { site, ..context }));
        }
    }

    fn pop_goal(&mut self) -> Option<Goal> {
        let index = self.registers.next_frame?;
        let Frame { goal, next } = self.frames[index as usize];
        self.registers.next_frame = next;
        // Frames point only to older ones, so only a choice point can still need those from here
        // on.
        let needed_by_choices = self.choices.last().map_or(0, |choice| choice.frame_count);
        self.frames.truncate(index.max(needed_by_choices) as usize);
        Some(goal)
    }

    /// Saves the current state, so that backtracking restores it and runs `alternative`.
    fn push_choice(&mut self, alternative: Goal) {
        self.push_choice_with_grace(alternative, 0);
    }

    fn push_choice_with_grace(&mut self, alternative: Goal, grace_steps: u32) {
        let mark = self.store.mark();
        self.choices.push(ChoicePoint {
            alternative,
            registers: self.registers,
            mark,
            frame_count: self.frames.len() as u32,
            grace_steps: self.grace_steps().unwrap_or(grace_steps),
        });
        self.store.newest_mark = mark;
    }

    fn choice_count(&self) -> u32 {
        self.choices.len() as u32
    }

    /// Drops all choice points but the oldest `barrier`.
    fn cut(&mut self, barrier: u32) {
        self.choices.truncate(barrier as usize);
        self.update_newest_mark();
    }

    fn update_newest_mark(&mut self) {
        self.store.newest_mark = self.choices.last().map(|choice| choice.mark).unwrap_or_default();
    }

    fn backtrack(&mut self) -> Option<Goal> {
        let choice = self.choices.pop()?;
        self.update_newest_mark();
        self.store.restore(choice.mark);
        self.frames.truncate(choice.frame_count as usize);
        self.registers = choice.registers;
        Some(choice.alternative)
    }

    fn unify(&mut self, left: Cell, right: Cell) -> GoalResult {
        self.pairs.push((left, right));
        Ok(self.store.unify(&mut self.pairs)?)
    }
}
