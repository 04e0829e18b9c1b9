//! Compiles clauses to blocks of cells, which each call copies onto the heap.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::ast::{Clause, FLEX_EQUALS, Term, TermKind};
use super::builtins::{BUILTINS, Builtin, LIBRARY, generator_arguments};
use super::store::{Cell, Name, Names, append_cells};

/// A goal in the program's text, as an index into [`Code::call_sites`].
pub(super) type CallSite = u32;

/// A compiled clause. Addresses are relative to the block, whose first cells are the variables.
pub(super) struct Block {
    pub(super) cells: Vec<Cell>,
    pub(super) head: Cell,
    /// A goal of the library has no call site, so errors in it are reported at its caller.
    pub(super) goals: Vec<(Cell, Option<CallSite>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ClauseOrigin {
    Program,
    Library,
}

pub(super) struct Predicate {
    pub(super) clauses: Vec<Block>,
    pub(super) origin: ClauseOrigin,
    /// See [`generator_arguments`].
    pub(super) generator_arguments: &'static [u32],
}

#[derive(Clone, Copy)]
pub(super) enum Procedure {
    Builtin(Builtin),
    /// An index into [`Code::predicates`].
    Defined(u32),
    /// An `=*=` in the program's text. The compiler adds its call site as a third argument.
    Equation,
}

/// A compiled program.
#[derive(Default)]
pub(super) struct Code {
    pub(super) names: Names,
    /// By name and arity.
    pub(super) procedures: FxHashMap<(Name, u32), Procedure>,
    pub(super) predicates: Vec<Predicate>,
    pub(super) call_sites: Vec<Range<usize>>,
    /// The names of the predicates that have a clause with a syntax error. They are not compiled,
    /// because they would produce only some of their answers.
    pub(super) broken: FxHashSet<SmolStr>,
}

impl Code {
    pub(super) fn new(clauses: &[Clause], broken: FxHashSet<SmolStr>) -> Code {
        let mut code = Code { broken, ..Code::default() };
        for &(name, arity, builtin) in BUILTINS {
            let name = code.names.intern(name);
            code.procedures.insert((name, arity as u32), Procedure::Builtin(builtin));
        }
        let flex_equals = code.names.intern(FLEX_EQUALS);
        code.procedures.insert((flex_equals, 3), Procedure::Equation);
        for clause in clauses {
            code.add_clause(clause, ClauseOrigin::Program);
        }
        for clause in LIBRARY.iter() {
            code.add_clause(clause, ClauseOrigin::Library);
        }
        code
    }

    /// Compiles `goal`, which is part of `clause`, so that it can run by itself.
    pub(super) fn compile_query(&mut self, clause: &Clause, goal: &Term) -> Block {
        BlockWriter::new(self, clause, ClauseOrigin::Program).finish(None, Some(goal))
    }

    pub(super) fn range_of(&self, site: CallSite) -> Range<usize> {
        self.call_sites[site as usize].clone()
    }

    fn add_clause(&mut self, clause: &Clause, origin: ClauseOrigin) {
        let Some((name, arity)) = clause.indicator() else { return };
        if self.broken.contains(name) {
            return;
        }
        let new_index = self.predicates.len() as u32;
        let key = (self.names.intern(name), arity as u32);
        let procedure = *self.procedures.entry(key).or_insert(Procedure::Defined(new_index));
        let Procedure::Defined(index) = procedure else { return };
        if index == new_index {
            let generator_arguments = match origin {
                ClauseOrigin::Library => generator_arguments(name),
                ClauseOrigin::Program => &[],
            };
            self.predicates.push(Predicate { clauses: Vec::new(), origin, generator_arguments });
        }
        // The program's definition of a predicate replaces the library's.
        if self.predicates[index as usize].origin == origin {
            let writer = BlockWriter::new(self, clause, origin);
            let block = writer.finish(clause.head.as_ref(), clause.body.as_ref());
            self.predicates[index as usize].clauses.push(block);
        }
    }
}

/// Whether a term is called or only passed around.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TermRole {
    Goal,
    Data,
}

struct BlockWriter<'c> {
    code: &'c mut Code,
    origin: ClauseOrigin,
    cells: Vec<Cell>,
}

impl<'c> BlockWriter<'c> {
    fn new(code: &'c mut Code, clause: &Clause, origin: ClauseOrigin) -> Self {
        BlockWriter { code, origin, cells: vec![Cell::UNBOUND; clause.names.len()] }
    }

    fn finish(mut self, head: Option<&Term>, body: Option<&Term>) -> Block {
        let head = head.map_or(Cell::Nil, |head| self.term(head, TermRole::Data));
        let conjuncts = match body {
            Some(body) if body.indicator() == Some((",", 2)) => body.arguments(),
            Some(body) => std::slice::from_ref(body),
            None => &[],
        };
        let mut goals = Vec::with_capacity(conjuncts.len());
        for goal in conjuncts {
            let cell = self.term(goal, TermRole::Goal);
            let site = match self.origin {
                ClauseOrigin::Program => Some(self.add_call_site(goal)),
                ClauseOrigin::Library => None,
            };
            goals.push((cell, site));
        }
        Block { cells: self.cells, head, goals }
    }

    fn add_call_site(&mut self, goal: &Term) -> CallSite {
        self.code.call_sites.push(goal.range.clone());
        self.code.call_sites.len() as CallSite - 1
    }

    fn alloc(&mut self, cells: &[Cell]) -> u32 {
        append_cells(&mut self.cells, cells)
    }

    fn data(&mut self, terms: &[Term]) -> Vec<Cell> {
        terms.iter().map(|term| self.term(term, TermRole::Data)).collect()
    }

    fn term(&mut self, term: &Term, role: TermRole) -> Cell {
        match &term.kind {
            TermKind::Variable(slot) => Cell::Var(*slot as u32),
            TermKind::Int(number) => Cell::Int(*number),
            TermKind::Float(number) => Cell::Float(*number),
            TermKind::Atom(name) => Cell::Atom(self.code.names.intern(name)),
            TermKind::Sequence(items) => {
                let items = self.data(items);
                Cell::Sequence { start: self.alloc(&items), length: items.len() as u32 }
            }
            TermKind::List { items, tail } => {
                let tail = tail.as_ref().map_or(Cell::Nil, |tail| self.term(tail, TermRole::Data));
                let items = self.data(items);
                items.into_iter().rfold(tail, |tail, item| Cell::Cons(self.alloc(&[item, tail])))
            }
            TermKind::Compound { name, .. } => self.compound(term, name, role),
        }
    }

    fn compound(&mut self, term: &Term, name: &str, role: TermRole) -> Cell {
        let subgoals = term.subgoal_indices();
        let mut arguments = Vec::with_capacity(term.arguments().len());
        for (index, argument) in term.arguments().iter().enumerate() {
            let role = if subgoals.contains(&index) { role } else { TermRole::Data };
            arguments.push(self.term(argument, role));
        }
        if role == TermRole::Goal && term.is_equation() {
            arguments.push(Cell::Int(self.add_call_site(term).into()));
        }
        // The syntax tree has one term for `a, b, c`, but at run time that is `a, (b, c)`.
        let is_flattened = matches!(name, "," | ";");
        let name = self.code.names.intern(name);
        while is_flattened && arguments.len() > 2 {
            let last_two = arguments.split_off(arguments.len() - 2);
            arguments.push(Cell::Compound { name, start: self.alloc(&last_two), arity: 2 });
        }
        Cell::Compound { name, start: self.alloc(&arguments), arity: arguments.len() as u32 }
    }
}
