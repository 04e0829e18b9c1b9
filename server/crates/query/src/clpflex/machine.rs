//! The solver. What remains to be proved is a linked list of goals in a vector, and what remains to
//! be tried is a stack of choices, so the machine's own stack does not grow with the program's.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::code::{Block, Code, Procedure, Site};
use super::flexible::Search;
use super::index::Indices;
use super::store::{Cell, Mark, Store};
use crate::program::Documents;
use crate::sample::NodeId;
use crate::{Budget, Stop, Value};

/// Steps that a search of a kind that is mostly endless gets to show that it is not.
pub(super) const SHORT_GRACE: u32 = 100_000;
/// The same for a recursion that is deeper than its data explains.
const LONG_GRACE: u32 = 4_000_000;
const DEEP_RECURSION: usize = 200;
/// Of one equation, for hovers.
const MOST_TRACED_SUBJECTS: usize = 1_000;

pub(super) enum Error {
    Stop(Stop),
    /// A goal was called in a way that has no meaning.
    Fault(String),
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        Error::Stop(stop)
    }
}

/// Whether a goal succeeded.
pub(super) type Progress = Result<bool, Error>;

#[derive(Clone, Copy)]
pub(super) struct Caller {
    /// The number of choices that a `!` leaves.
    pub(super) cut: u32,
    pub(super) site: Site,
    pub(super) depth: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Goal {
    Call(Cell, Caller),
    /// Tries a predicate's clauses from this one on.
    Clauses {
        goal: Cell,
        caller: Caller,
        predicate: u32,
        first: u32,
    },
    Cut(u32),
    Succeed,
    Fail,
    /// Adds a copy to the newest bag of `findall`, and fails.
    Collect(Cell),
    /// Unifies with the newest bag's list.
    Gather(Cell),
    /// Makes two sequences equal, starting with this way of treating a variable at their front.
    Equate {
        left: Cell,
        right: Cell,
        way: u8,
    },
    /// Another round of a search whose answers cost at least this much, if the last one left any.
    Deepen {
        left: Cell,
        right: Cell,
        least: u32,
        is_needed: bool,
    },
    /// The end of an `=*=`.
    Equated,
    /// Asks the matcher for the answers after the first `skip`.
    Fetch {
        pattern: Cell,
        subject: Cell,
        skip: u32,
    },
    /// Takes the next of the matcher's answers, which lie on the heap up to `end`.
    Answers {
        variables: u32,
        width: u32,
        next: u32,
        end: u32,
    },
}

struct Frame {
    goal: Goal,
    next: Option<u32>,
}

/// What a choice restores besides the store.
#[derive(Clone, Copy, Default)]
pub(super) struct Registers {
    next: Option<u32>,
    pub(super) search: Search,
    /// The node of a document that the answer is about.
    pub(super) node: Option<(u32, NodeId)>,
    /// The number of goals begun on this path.
    calls: u32,
}

pub(super) struct Choice {
    pub(super) goal: Goal,
    registers: Registers,
    mark: Mark,
    frames: u32,
    /// Not zero if this choice or an older one may never be exhausted.
    grace: u32,
}

/// The goal that got furthest.
#[derive(Clone, Copy)]
pub(super) struct Furthest {
    calls: u32,
    pub(super) site: Site,
    pub(super) node: Option<(u32, NodeId)>,
}

#[derive(Default)]
pub(super) struct Bag {
    pub(super) block: Vec<Cell>,
    pub(super) items: Vec<Cell>,
}

pub(super) struct Machine<'m> {
    pub(super) program: &'m super::Clauses,
    code: &'m Code,
    pub(super) finder: &'m dyn Documents,
    pub(super) store: Store<'m>,
    frames: Vec<Frame>,
    pub(super) choices: Vec<Choice>,
    pub(super) registers: Registers,
    pub(super) bags: Vec<Bag>,
    /// The cells in all bags.
    pub(super) bagged: usize,
    pub(super) searches: u32,
    pairs: Vec<(Cell, Cell)>,
    /// The roots of the documents read so far, by the name that the program gave.
    pub(super) loaded: FxHashMap<SmolStr, Vec<Cell>>,
    /// The nodes in these documents.
    pub(super) loaded_size: usize,
    pub(super) indices: Indices,
    pub(super) writes: Vec<(String, Value)>,
    pub(super) furthest: Option<Furthest>,
    /// The site of the latest goal.
    pub(super) site: Site,
    /// For the equations of interest, by where they start: a side, and the ground terms seen there.
    pub(super) traced: FxHashMap<usize, (u32, Vec<Value>)>,
    has_started: bool,
}

impl<'m> Machine<'m> {
    pub(super) fn new(
        program: &'m super::Clauses,
        finder: &'m dyn Documents,
        budget: &'m Budget<'m>,
    ) -> Self {
        Machine {
            program,
            code: &program.code,
            finder,
            store: Store::new(&program.code.names, budget),
            frames: Vec::new(),
            choices: Vec::new(),
            registers: Registers::default(),
            bags: Vec::new(),
            bagged: 0,
            searches: 0,
            pairs: Vec::new(),
            loaded: FxHashMap::default(),
            loaded_size: 0,
            indices: Indices::default(),
            writes: Vec::new(),
            furthest: None,
            site: 0,
            traced: FxHashMap::default(),
            has_started: false,
        }
    }

    /// Sets the goals to prove. A variable's address is then its slot.
    pub(super) fn start(&mut self, query: &Block) {
        let base = self.store.load(&query.cells);
        self.push_body(query, base, Caller { cut: 0, site: 0, depth: 0 });
    }

    /// Runs to the next answer, whose bindings are then in the store.
    pub(super) fn next_answer(&mut self) -> Progress {
        let mut succeeded = !std::mem::replace(&mut self.has_started, true);
        loop {
            let Some(goal) = (if succeeded { self.pop() } else { self.backtrack() }) else {
                return Ok(succeeded);
            };
            self.store.other_bytes = size_of_val(&self.frames[..])
                + size_of_val(&self.choices[..])
                + size_of_val(&self.bags[..])
                + self.bagged * size_of::<Cell>();
            self.store.step(0)?;
            succeeded = self.run(goal)?;
        }
    }

    /// If the search may be endless: how many more steps it is worth.
    pub(super) fn grace(&self) -> Option<u32> {
        self.choices.last().map(|choice| choice.grace).filter(|&grace| grace > 0)
    }

    pub(super) fn push(&mut self, goal: Goal) {
        self.frames.push(Frame { goal, next: self.registers.next });
        self.registers.next = Some(self.frames.len() as u32 - 1);
    }

    fn pop(&mut self) -> Option<Goal> {
        let index = self.registers.next?;
        let Frame { goal, next } = self.frames[index as usize];
        self.registers.next = next;
        // Frames point only to older ones, so what no choice needs is free from here on.
        self.frames
            .truncate(index.max(self.choices.last().map_or(0, |choice| choice.frames)) as usize);
        Some(goal)
    }

    /// Leaves `goal` to be tried, in the present state, when what follows has failed.
    pub(super) fn offer(&mut self, goal: Goal) {
        self.offer_with_grace(goal, 0);
    }

    pub(super) fn offer_with_grace(&mut self, goal: Goal, grace: u32) {
        let grace = self.grace().unwrap_or(grace);
        let (mark, frames) = (self.store.mark(), self.frames.len() as u32);
        self.choices.push(Choice { goal, registers: self.registers, mark, frames, grace });
        self.store.newest = mark;
    }

    pub(super) fn cut(&mut self, height: u32) {
        self.choices.truncate(height as usize);
        self.store.newest = self.choices.last().map(|choice| choice.mark).unwrap_or_default();
    }

    pub(super) fn height(&self) -> u32 {
        self.choices.len() as u32
    }

    fn backtrack(&mut self) -> Option<Goal> {
        let choice = self.choices.pop()?;
        self.cut(self.height());
        self.store.restore(choice.mark);
        self.frames.truncate(choice.frames as usize);
        self.registers = choice.registers;
        Some(choice.goal)
    }

    pub(super) fn unify(&mut self, left: Cell, right: Cell) -> Progress {
        self.pairs.push((left, right));
        Ok(self.store.unify(&mut self.pairs)?)
    }

    fn run(&mut self, goal: Goal) -> Progress {
        match goal {
            Goal::Call(term, caller) => self.call(term, caller),
            Goal::Clauses { goal, caller, predicate, first } => {
                self.resolve(goal, caller, predicate, first)
            }
            Goal::Cut(height) => {
                self.cut(height);
                Ok(true)
            }
            Goal::Succeed => Ok(true),
            Goal::Fail | Goal::Deepen { is_needed: false, .. } => Ok(false),
            Goal::Collect(template) => self.collect(template),
            Goal::Gather(list) => self.gather(list),
            Goal::Equate { left, right, way } => Ok(self.equate(left, right, way)?),
            Goal::Deepen { left, right, least, .. } => Ok(self.deepen(left, right, least)?),
            Goal::Equated => Ok(self.registers.search.is_new_answer()),
            Goal::Fetch { pattern, subject, skip } => {
                Ok(self.fetch(pattern, subject, skip)? == Some(true))
            }
            Goal::Answers { variables, width, next, end } => {
                self.take_answer(variables, width, next, end);
                Ok(true)
            }
        }
    }

    fn call(&mut self, term: Cell, mut caller: Caller) -> Progress {
        if matches!(term, Cell::Var(_)) {
            caller.cut = self.height();
        }
        self.note(caller.site);
        let goal = self.store.settle(term)?;
        let (name, start, arity) = match goal {
            Cell::Atom(name) => (name, 0, 0),
            Cell::Compound { name, start, arity } => (name, start, arity),
            Cell::Var(_) => return Err(Error::Fault("a goal is an unbound variable".to_owned())),
            _ => return Err(Error::Fault(format!("{} is not a goal", self.store.describe(goal)))),
        };
        match self.code.procedures.get(&(name, arity)) {
            Some(Procedure::Defined(predicate)) => self.resolve(goal, caller, *predicate, 0),
            Some(Procedure::Builtin(builtin)) => self.builtin(*builtin, start, arity, caller),
            Some(Procedure::Equation) => {
                if let Cell::Int(site) = self.store.at(start + 2)
                    && let Some(range) = self.code.sites.get(site as usize)
                {
                    self.note(site as Site);
                    self.trace(range.start, start)?;
                }
                Ok(self.unify_flexibly(self.store.at(start), self.store.at(start + 1))?)
            }
            None => {
                let name = self.store.name(goal).unwrap_or_default();
                Err(Error::Fault(match self.program.broken.contains(name) {
                    true => format!("a clause of `{name}` has an error"),
                    false => format!("unknown predicate `{name}/{arity}`"),
                }))
            }
        }
    }

    fn note(&mut self, site: Site) {
        let Registers { calls, node, .. } = self.registers;
        self.registers.calls = calls.saturating_add(1);
        self.site = site;
        if self.furthest.is_none_or(|furthest| furthest.calls < calls) {
            self.furthest = Some(Furthest { calls, site, node });
        }
    }

    fn trace(&mut self, equation: usize, sides: u32) -> Result<(), Stop> {
        if let Some((side, seen)) =
            self.traced.get_mut(&equation).filter(|(_, seen)| seen.len() < MOST_TRACED_SUBJECTS)
        {
            seen.extend(self.store.subject(self.store.at(sides + *side))?);
        }
        Ok(())
    }

    fn resolve(&mut self, goal: Cell, caller: Caller, index: u32, first: u32) -> Progress {
        let predicate = &self.code.predicates[index as usize];
        let (start, arity) =
            if let Cell::Compound { start, arity, .. } = goal { (start, arity) } else { (0, 0) };
        let Some(chosen) = self.next_clause(&predicate.clauses, first, start)? else {
            return Ok(false);
        };
        let cut = self.height();
        if let Some(first) = self.next_clause(&predicate.clauses, chosen + 1, start)? {
            let is_unbound =
                |at: &u32| matches!(self.store.resolve(self.store.at(start + at)), Cell::Var(_));
            let grace = match predicate.open_arguments {
                [] if caller.depth as usize > DEEP_RECURSION + self.loaded_size => LONG_GRACE,
                open @ [_, ..] if open.iter().all(is_unbound) => SHORT_GRACE,
                _ => 0,
            };
            self.offer_with_grace(Goal::Clauses { goal, caller, predicate: index, first }, grace);
        }
        let clause = &predicate.clauses[chosen as usize];
        self.store.budget.spend(clause.cells.len() / 16)?;
        let base = self.store.load(&clause.cells);
        if let Cell::Compound { start: head, .. } = clause.head.moved(base) {
            self.pairs.extend(
                (0..arity).rev().map(|at| (self.store.at(head + at), self.store.at(start + at))),
            );
        }
        if !self.store.unify(&mut self.pairs)? {
            return Ok(false);
        }
        let depth = caller.depth.saturating_add(u32::from(!predicate.is_library));
        self.push_body(clause, base, Caller { cut, depth, ..caller });
        Ok(true)
    }

    /// The next clause whose first argument may fit. Looking ahead spares most recursions a choice.
    fn next_clause(
        &self,
        clauses: &[Block],
        from: u32,
        arguments: u32,
    ) -> Result<Option<u32>, Stop> {
        let is_open = |term: Cell| matches!(term, Cell::Var(_)) || term.is_sequence();
        let may_fit = |clause: &Block| match clause.head {
            Cell::Compound { start, arity: 1.., .. } => {
                let (wanted, given) =
                    (clause.cells[start as usize], self.store.resolve(self.store.at(arguments)));
                is_open(wanted) || is_open(given) || self.store.have_same_head(wanted, given)
            }
            _ => true,
        };
        let rest = &clauses[from as usize..];
        let found = rest.iter().position(may_fit);
        self.store.budget.spend(found.unwrap_or(rest.len()))?;
        Ok(found.map(|offset| from + offset as u32))
    }

    fn push_body(&mut self, block: &Block, base: u32, caller: Caller) {
        for &(goal, site) in block.goals.iter().rev() {
            self.push(Goal::Call(
                goal.moved(base),
                Caller { site: site.unwrap_or(caller.site), ..caller },
            ));
        }
    }
}
