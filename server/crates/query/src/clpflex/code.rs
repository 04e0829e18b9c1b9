//! Clauses compiled to blocks of cells, which a call copies onto the heap.

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::ast::{Clause, FLEX_EQUALS, Kind, Term};
use super::builtins::{BUILTINS, Builtin};
use super::parse;
use super::store::{Cell, Name, Names};

static LIBRARY: LazyLock<Vec<Clause>> = LazyLock::new(|| {
    let mut clauses = Vec::new();
    let read = |clause: crate::syntax::Syntax| clauses.push(parse::clause(clause, &mut Vec::new()));
    parse::GRAMMAR.parse(include_str!("library.clpflex"), usize::MAX, read);
    clauses
});

/// Library predicates that have no end of answers when all these arguments are unbound.
const OPEN_ARGUMENTS: &[(&str, &[u32])] =
    &[("member", &[1]), ("append", &[0, 2]), ("$count", &[0])];

/// The predicates that a program may call without defining them.
pub(super) fn predefined() -> impl Iterator<Item = (&'static str, usize)> {
    let library = LIBRARY.iter().filter_map(|clause| clause.head.as_ref()?.indicator());
    BUILTINS
        .iter()
        .map(|&(name, arity, _)| (name, arity))
        .chain(library.filter(|(name, _)| !name.starts_with('$')))
}

/// The place of a goal in the source, by its index in [`Code::sites`].
pub(super) type Site = u32;

/// Cells whose addresses count from the block's start. The variables come first, by slot.
pub(super) struct Block {
    pub(super) cells: Vec<Cell>,
    pub(super) head: Cell,
    /// A goal of the library has no site, and takes its caller's.
    pub(super) goals: Vec<(Cell, Option<Site>)>,
}

#[derive(Default)]
pub(super) struct Predicate {
    pub(super) clauses: Vec<Block>,
    pub(super) is_library: bool,
    pub(super) open_arguments: &'static [u32],
}

#[derive(Clone, Copy)]
pub(super) enum Procedure {
    Builtin(Builtin),
    /// An index into [`Code::predicates`].
    Defined(u32),
    /// An `=*=` as it is written, with its site as a third argument.
    Equation,
}

#[derive(Default)]
pub(super) struct Code {
    pub(super) names: Names,
    pub(super) procedures: FxHashMap<(Name, u32), Procedure>,
    pub(super) predicates: Vec<Predicate>,
    pub(super) sites: Vec<Range<usize>>,
}

impl Code {
    /// The `broken` predicates are left out, as they would give only some of their answers.
    pub(super) fn new(clauses: &[Clause], broken: &FxHashSet<SmolStr>) -> Code {
        let mut code = Code::default();
        for &(name, arity, builtin) in BUILTINS {
            let key = (code.names.intern(name), arity as u32);
            code.procedures.insert(key, Procedure::Builtin(builtin));
        }
        let equation = (code.names.intern(FLEX_EQUALS), 3);
        code.procedures.insert(equation, Procedure::Equation);
        let own = clauses.iter().map(|clause| (clause, false));
        for (clause, is_library) in own.chain(LIBRARY.iter().map(|clause| (clause, true))) {
            let indicator = clause.head.as_ref().and_then(Term::indicator);
            if let Some((name, arity)) = indicator.filter(|(name, _)| !broken.contains(*name)) {
                code.define(name, arity, clause, is_library);
            }
        }
        code
    }

    fn define(&mut self, name: &str, arity: usize, clause: &Clause, is_library: bool) {
        let fresh = self.predicates.len() as u32;
        let key = (self.names.intern(name), arity as u32);
        let Procedure::Defined(index) =
            *self.procedures.entry(key).or_insert(Procedure::Defined(fresh))
        else {
            return;
        };
        if index == fresh {
            let open = OPEN_ARGUMENTS.iter().find(|(known, _)| is_library && *known == name);
            let open_arguments = open.map_or(&[][..], |(_, arguments)| arguments);
            self.predicates.push(Predicate { clauses: Vec::new(), is_library, open_arguments });
        }
        if self.predicates[index as usize].is_library == is_library {
            let block = self.compile(
                clause.names.len(),
                clause.head.as_ref(),
                clause.body.as_ref(),
                !is_library,
            );
            self.predicates[index as usize].clauses.push(block);
        }
    }

    pub(super) fn compile(
        &mut self,
        variables: usize,
        head: Option<&Term>,
        body: Option<&Term>,
        has_sites: bool,
    ) -> Block {
        let mut writer = Writer { code: self, cells: vec![Cell::FREE; variables] };
        let head = head.map_or(Cell::Nil, |head| writer.term(head, false));
        let goals = match body {
            Some(body) if body.indicator() == Some((",", 2)) => body.arguments(),
            _ => body.map(std::slice::from_ref).unwrap_or_default(),
        };
        let goals = goals
            .iter()
            .map(|goal| (writer.term(goal, true), has_sites.then(|| writer.site(goal))))
            .collect();
        Block { cells: writer.cells, head, goals }
    }
}

struct Writer<'c> {
    code: &'c mut Code,
    cells: Vec<Cell>,
}

impl Writer<'_> {
    fn site(&mut self, goal: &Term) -> Site {
        self.code.sites.push(goal.range.clone());
        self.code.sites.len() as Site - 1
    }

    fn put(&mut self, cells: &[Cell]) -> u32 {
        self.cells.extend(cells);
        (self.cells.len() - cells.len()) as u32
    }

    fn data(&mut self, terms: &[Term]) -> Vec<Cell> {
        terms.iter().map(|term| self.term(term, false)).collect()
    }

    fn term(&mut self, term: &Term, is_goal: bool) -> Cell {
        match &term.kind {
            Kind::Variable(slot) => Cell::Var(*slot as u32),
            Kind::Int(number) => Cell::Int(*number),
            Kind::Float(number) => Cell::Float(*number),
            Kind::Atom(name) => Cell::Atom(self.code.names.intern(name)),
            Kind::Sequence(items) => {
                let items = self.data(items);
                Cell::Sequence { start: self.put(&items), length: items.len() as u32 }
            }
            Kind::List { items, tail } => {
                let tail = tail.as_ref().map_or(Cell::Nil, |tail| self.term(tail, false));
                self.data(items)
                    .into_iter()
                    .rfold(tail, |tail, item| Cell::Cons(self.put(&[item, tail])))
            }
            Kind::Compound { name, arguments, .. } => {
                let goals = if is_goal { term.subgoals() } else { &[] }.as_ptr_range();
                let mut cells: Vec<Cell> = arguments
                    .iter()
                    .map(|it| self.term(it, goals.contains(&std::ptr::from_ref(it))))
                    .collect();
                if is_goal && term.indicator() == Some((FLEX_EQUALS, 2)) {
                    cells.push(Cell::Int(self.site(term).into()));
                }
                let is_run = matches!(name.as_str(), "," | ";");
                let name = self.code.names.intern(name);
                while is_run && cells.len() > 2 {
                    let last_two = cells.split_off(cells.len() - 2);
                    cells.push(Cell::Compound { name, start: self.put(&last_two), arity: 2 });
                }
                Cell::Compound { name, start: self.put(&cells), arity: cells.len() as u32 }
            }
        }
    }
}
