//! The terms of a run. They lie in one vector that shrinks on backtracking, so none is dropped by
//! recursion. Documents are not copied: a cell points into the sample.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smol_str::SmolStr;

use crate::sample::{NodeId, Sample};
use crate::{Budget, Stop};

/// What the limit on values in memory allows for each.
const BYTES_PER_VALUE: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Name(u32);

#[derive(Clone, Default)]
pub(super) struct Names(IndexSet<SmolStr, FxBuildHasher>);

impl Names {
    pub(super) fn intern(&mut self, name: &str) -> Name {
        Name(self.0.insert_full(name.into()).0 as u32)
    }

    pub(super) fn find(&self, name: &str) -> Option<Name> {
        self.0.get_index_of(name).map(|index| Name(index as u32))
    }
}

/// A term. Numbers that are not values are addresses on the heap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cell {
    /// The home of an unbound variable. In the search numbered here it stands for at least one term.
    Free {
        filled_in: u32,
    },
    Var(u32),
    Int(i64),
    Float(f64),
    Atom(Name),
    /// With no arguments it equals the atom, but is written to XML as an element.
    Compound {
        name: Name,
        start: u32,
        arity: u32,
    },
    Nil,
    /// An item, and after it the list's tail.
    Cons(u32),
    /// Its items may be sequences again. A sequence of one term is that term.
    Sequence {
        start: u32,
        length: u32,
    },
    Node {
        document: u32,
        id: NodeId,
    },
    /// A sequence of one or more siblings.
    Siblings {
        document: u32,
        first: NodeId,
        end: NodeId,
    },
}

impl Cell {
    pub(super) const FREE: Cell = Cell::Free { filled_in: 0 };
    pub(super) const EMPTY: Cell = Cell::Sequence { start: 0, length: 0 };

    pub(super) fn is_sequence(self) -> bool {
        matches!(self, Cell::Sequence { .. } | Cell::Siblings { .. })
    }

    fn is_empty(self) -> bool {
        matches!(self, Cell::Sequence { length: 0, .. })
    }

    /// The cell of a block that has been copied to `base`.
    pub(super) fn moved(self, base: u32) -> Cell {
        match self {
            Cell::Var(at) => Cell::Var(at + base),
            Cell::Cons(at) => Cell::Cons(at + base),
            Cell::Compound { name, start, arity } => {
                Cell::Compound { name, start: start + base, arity }
            }
            Cell::Sequence { start, length } => Cell::Sequence { start: start + base, length },
            _ => self,
        }
    }
}

/// A state of the store to which it can return.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    heap: u32,
    trail: u32,
}

pub(super) struct Store<'s> {
    pub(super) names: Cow<'s, Names>,
    pub(super) documents: Vec<Arc<Sample>>,
    pub(super) budget: &'s Budget<'s>,
    heap: Vec<Cell>,
    /// Variables that changed since a mark that is older than the change, with what they held.
    trail: Vec<(u32, u32)>,
    /// The newest mark that may be returned to. Younger variables need no trail.
    pub(super) newest: Mark,
    /// Bytes that the solver holds outside the store.
    pub(super) other_bytes: usize,
    work: std::cell::Cell<u64>,
}

impl<'s> Store<'s> {
    pub(super) fn new(names: &'s Names, budget: &'s Budget<'s>) -> Self {
        Store {
            names: Cow::Borrowed(names),
            documents: Vec::new(),
            budget,
            heap: Vec::new(),
            trail: Vec::new(),
            newest: Mark::default(),
            other_bytes: 0,
            work: 0.into(),
        }
    }

    /// Pays for a step by one who has `pending` cells waiting. A cyclic term makes these pile up.
    #[inline]
    pub(super) fn step(&self, pending: usize) -> Result<(), Stop> {
        self.work.set(self.work.get() + 1);
        let bytes = (self.heap.len() + pending + self.trail.len() / 2) * size_of::<Cell>()
            + self.other_bytes;
        let most = self.budget.limits().values;
        // Addresses have 32 bits, whatever the limit says.
        if bytes / BYTES_PER_VALUE > most.min(u32::MAX as usize / 4) {
            return Err(Stop::Values(most));
        }
        self.budget.step()
    }

    /// The steps so far.
    pub(super) fn work(&self) -> u64 {
        self.work.get()
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { heap: self.heap.len() as u32, trail: self.trail.len() as u32 }
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        for (variable, filled_in) in self.trail.drain(mark.trail as usize..).rev() {
            self.heap[variable as usize] = Cell::Free { filled_in };
        }
        self.heap.truncate(mark.heap as usize);
    }

    #[inline]
    pub(super) fn at(&self, address: u32) -> Cell {
        self.heap[address as usize]
    }

    pub(super) fn cells(&self, start: u32, length: u32) -> &[Cell] {
        &self.heap[start as usize..][..length as usize]
    }

    pub(super) fn put(&mut self, cells: &[Cell]) -> u32 {
        self.heap.extend(cells);
        (self.heap.len() - cells.len()) as u32
    }

    /// Copies a block onto the heap, and returns its base.
    pub(super) fn load(&mut self, block: &[Cell]) -> u32 {
        let base = self.heap.len() as u32;
        self.heap.extend(block.iter().map(|cell| cell.moved(base)));
        base
    }

    pub(super) fn list(&mut self, items: impl DoubleEndedIterator<Item = Cell>) -> Cell {
        items.rfold(Cell::Nil, |tail, item| Cell::Cons(self.put(&[item, tail])))
    }

    #[inline]
    pub(super) fn bind(&mut self, variable: u32, value: Cell) {
        let old = std::mem::replace(&mut self.heap[variable as usize], value);
        if let Cell::Free { filled_in } = old
            && variable < self.newest.heap
        {
            self.trail.push((variable, filled_in));
        }
    }

    /// Follows bound variables.
    #[inline]
    pub(super) fn resolve(&self, mut term: Cell) -> Cell {
        while let Cell::Var(address) = term {
            match self.at(address) {
                Cell::Free { .. } => break,
                value => term = value,
            }
        }
        term
    }

    /// Follows bound variables, and takes a sequence of one term for that term.
    #[inline]
    pub(super) fn settle(&self, term: Cell) -> Result<Cell, Stop> {
        let term = self.resolve(term);
        if !term.is_sequence() {
            return Ok(term);
        }
        Ok(if let [only] = self.first_items(term, 2)?[..] { only } else { term })
    }

    /// The terms that a sequence consists of, resolved. Any other term is a sequence of one.
    pub(super) fn items(&self, sequence: Cell) -> Result<Vec<Cell>, Stop> {
        self.first_items(sequence, usize::MAX)
    }

    pub(super) fn first_items(&self, sequence: Cell, most: usize) -> Result<Vec<Cell>, Stop> {
        let (mut items, mut pending) = (Vec::new(), vec![sequence]);
        while let Some(next) = pending.pop().filter(|_| items.len() < most) {
            self.step(pending.len() + items.len())?;
            let next = self.resolve(next);
            match self.halves(next) {
                Some((first, rest)) => pending.extend([rest, first]),
                None if next.is_empty() => {}
                None => items.push(next),
            }
        }
        Ok(items)
    }

    /// The first cell of a sequence that has one, and the others.
    fn halves(&self, sequence: Cell) -> Option<(Cell, Cell)> {
        match sequence {
            // Wrapping a last cell would nest the rest ever deeper, as a variable is widened.
            Cell::Sequence { start, length: 2 } => Some((self.at(start), self.at(start + 1))),
            Cell::Sequence { start, length: length @ 1.. } => {
                Some((self.at(start), Cell::Sequence { start: start + 1, length: length - 1 }))
            }
            Cell::Siblings { document, first, end } => {
                let next = self.documents[document as usize].after(first);
                let rest = if next < end {
                    Cell::Siblings { document, first: next, end }
                } else {
                    Cell::EMPTY
                };
                Some((Cell::Node { document, id: first }, rest))
            }
            _ => None,
        }
    }

    /// The first term of a sequence, resolved, and the sequence after it.
    pub(super) fn split(&mut self, mut sequence: Cell) -> Result<Option<(Cell, Cell)>, Stop> {
        let mut after = Cell::EMPTY;
        loop {
            self.step(0)?;
            sequence = self.resolve(sequence);
            match self.halves(sequence) {
                Some((first, rest)) => (sequence, after) = (first, self.concatenate(rest, after)),
                None if !sequence.is_empty() => return Ok(Some((sequence, after))),
                None if after.is_empty() => return Ok(None),
                None => (sequence, after) = (after, Cell::EMPTY),
            }
        }
    }

    pub(super) fn concatenate(&mut self, front: Cell, back: Cell) -> Cell {
        match (front.is_empty(), back.is_empty()) {
            (true, _) => back,
            (_, true) => front,
            _ => Cell::Sequence { start: self.put(&[front, back]), length: 2 },
        }
    }

    /// The name of an atom, a compound term, an element or a text.
    pub(super) fn name(&self, term: Cell) -> Option<&str> {
        match term {
            Cell::Atom(name) | Cell::Compound { name, .. } => Some(&self.names.0[name.0 as usize]),
            Cell::Node { document, id } => {
                let sample = &self.documents[document as usize];
                sample.tag(id).or_else(|| sample.text(id))
            }
            _ => None,
        }
    }

    /// The arguments of a compound term or the children of an element, as a sequence.
    pub(super) fn arguments(&self, term: Cell) -> Cell {
        match term {
            Cell::Compound { start, arity, .. } => Cell::Sequence { start, length: arity },
            Cell::Node { document, id } => {
                let sample = &self.documents[document as usize];
                let siblings = |first| Cell::Siblings { document, first, end: sample.after(id) };
                sample.children(id).next().map_or(Cell::EMPTY, siblings)
            }
            _ => Cell::EMPTY,
        }
    }

    /// The name of a term that has no arguments.
    pub(super) fn atom(&self, term: Cell) -> Result<Option<&str>, Stop> {
        let term = self.settle(term)?;
        let is_bare = self.first_items(self.arguments(term), 1)?.is_empty();
        Ok(self.name(term).filter(|_| is_bare))
    }

    /// Whether two terms, neither a variable or a sequence, are alike but for the terms inside them.
    #[inline]
    pub(super) fn have_same_head(&self, left: Cell, right: Cell) -> bool {
        use Cell::{Atom, Compound, Cons, Node};
        match (left, right) {
            (Atom(a) | Compound { name: a, .. }, Atom(b) | Compound { name: b, .. }) => a == b,
            (Cons(_), Cons(_)) => true,
            (Node { .. }, _) | (_, Node { .. }) => self.name(left) == self.name(right),
            _ => left == right,
        }
    }

    /// A list's items, and what it ends in.
    pub(super) fn list_items(&self, mut list: Cell) -> Result<(Vec<Cell>, Cell), Stop> {
        let mut items = Vec::new();
        loop {
            self.step(items.len())?;
            match self.settle(list)? {
                Cell::Cons(at) => {
                    items.push(self.at(at));
                    list = self.at(at + 1);
                }
                end => return Ok((items, end)),
            }
        }
    }

    /// Calls `visit` on each occurrence of an unbound variable, until it returns `true`.
    pub(super) fn any_variable(
        &self,
        term: Cell,
        mut visit: impl FnMut(u32) -> bool,
    ) -> Result<bool, Stop> {
        let mut pending = vec![term];
        while let Some(next) = pending.pop() {
            self.step(pending.len())?;
            match self.resolve(next) {
                Cell::Var(variable) if visit(variable) => return Ok(true),
                Cell::Cons(at) => pending.extend(self.cells(at, 2).iter().rev()),
                Cell::Compound { start, arity: length, .. } | Cell::Sequence { start, length } => {
                    pending.extend(self.cells(start, length).iter().rev());
                }
                _ => {}
            }
        }
        Ok(false)
    }

    /// Adds to a block a copy of the term with variables of its own, and returns the copy.
    pub(super) fn copy_into(&self, term: Cell, block: &mut Vec<Cell>) -> Result<Cell, Stop> {
        let mut variables = FxHashMap::default();
        let root = block.len();
        block.push(term);
        // The cells from `next` on still point into the heap.
        let mut next = root;
        while let Some(&cell) = block.get(next) {
            self.step(block.len())?;
            let mut append = |cells: &[Cell]| {
                block.extend(cells);
                (block.len() - cells.len()) as u32
            };
            block[next] = match self.resolve(cell) {
                Cell::Var(variable) => {
                    Cell::Var(*variables.entry(variable).or_insert_with(|| append(&[Cell::FREE])))
                }
                Cell::Cons(at) => Cell::Cons(append(self.cells(at, 2))),
                Cell::Compound { name, start, arity } => {
                    Cell::Compound { name, start: append(self.cells(start, arity)), arity }
                }
                Cell::Sequence { start, length } => {
                    Cell::Sequence { start: append(self.cells(start, length)), length }
                }
                other => other,
            };
            next += 1;
        }
        Ok(block[root])
    }
}
