//! The terms of a run.
//!
//! They are cells in one vector that shrinks on backtracking, so dropping a deep term does not
//! recurse. Documents are not copied: a cell points into the sample.

mod arithmetic;
mod cell;
mod export;
mod sequence;
mod unify;

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::sample::{Node, Sample};
use crate::{Budget, Stop};

pub(super) use arithmetic::Number;
pub(super) use cell::{Cell, Name, Names, NodeRef, append_cells};
pub(super) use export::{Exporter, without_attributes};

/// The memory that counts as one value towards `Limits::values`.
const BYTES_PER_VALUE: usize = 32;
/// Addresses have 32 bits, whatever the configured limit is.
const MAX_ADDRESSABLE_VALUES: usize = u32::MAX as usize / 4;

/// A state that the store can be restored to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    heap_len: u32,
    trail_len: u32,
}

/// A variable that was bound, and what its [`Cell::Unbound`] contained.
struct TrailEntry {
    variable: u32,
    nonempty_in: u32,
}

pub(super) struct Store<'s> {
    /// Borrowed from the compiled program until the run creates a name.
    names: Cow<'s, Names>,
    pub(super) documents: Vec<Arc<Sample>>,
    pub(super) budget: &'s Budget<'s>,
    heap: Vec<Cell>,
    /// The bindings to undo on backtracking.
    trail: Vec<TrailEntry>,
    /// The newest mark that may be restored. Variables created after it need no trail entry.
    pub(super) newest_mark: Mark,
    /// The memory that the solver uses outside the store.
    pub(super) solver_bytes: usize,
    steps: std::cell::Cell<u64>,
}

impl<'s> Store<'s> {
    pub(super) fn new(names: &'s Names, budget: &'s Budget<'s>) -> Self {
        Store {
            names: Cow::Borrowed(names),
            documents: Vec::new(),
            budget,
            heap: Vec::new(),
            trail: Vec::new(),
            newest_mark: Mark::default(),
            solver_bytes: 0,
            steps: 0.into(),
        }
    }

    /// Counts one step, and checks the memory limit.
    ///
    /// `pending_cells` is the size of the caller's work list, which a cyclic term grows without
    /// bound.
    #[inline]
    pub(super) fn step(&self, pending_cells: usize) -> Result<(), Stop> {
        self.steps.set(self.steps.get() + 1);
        // A trail entry is half the size of a cell.
        let cells = self.heap.len() + pending_cells + self.trail.len() / 2;
        let bytes = cells * size_of::<Cell>() + self.solver_bytes;
        let max_values = self.budget.limits().values;
        if bytes / BYTES_PER_VALUE > max_values.min(MAX_ADDRESSABLE_VALUES) {
            return Err(Stop::Values(max_values));
        }
        self.budget.step()
    }

    /// Returns the number of steps so far.
    pub(super) fn steps(&self) -> u64 {
        self.steps.get()
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { heap_len: self.heap.len() as u32, trail_len: self.trail.len() as u32 }
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        for entry in self.trail.drain(mark.trail_len as usize..).rev() {
            self.heap[entry.variable as usize] = Cell::Unbound { nonempty_in: entry.nonempty_in };
        }
        self.heap.truncate(mark.heap_len as usize);
    }

    #[inline]
    pub(super) fn get(&self, address: u32) -> Cell {
        self.heap[address as usize]
    }

    pub(super) fn cells(&self, start: u32, length: u32) -> &[Cell] {
        &self.heap[start as usize..][..length as usize]
    }

    /// Puts `cells` on the heap, and returns the address of the first.
    pub(super) fn alloc(&mut self, cells: &[Cell]) -> u32 {
        append_cells(&mut self.heap, cells)
    }

    /// Copies a block onto the heap, and returns its base address.
    pub(super) fn alloc_block(&mut self, block: &[Cell]) -> u32 {
        let base = self.heap.len() as u32;
        self.heap.extend(block.iter().map(|cell| cell.relocated(base)));
        base
    }

    pub(super) fn alloc_list(&mut self, items: impl DoubleEndedIterator<Item = Cell>) -> Cell {
        items.rfold(Cell::Nil, |tail, item| Cell::Cons(self.alloc(&[item, tail])))
    }

    pub(super) fn intern(&mut self, name: &str) -> Name {
        self.names.find(name).unwrap_or_else(|| self.names.to_mut().intern(name))
    }

    #[inline]
    pub(super) fn bind(&mut self, variable: u32, value: Cell) {
        let old = std::mem::replace(&mut self.heap[variable as usize], value);
        if let Cell::Unbound { nonempty_in } = old
            && variable < self.newest_mark.heap_len
        {
            self.trail.push(TrailEntry { variable, nonempty_in });
        }
    }

    /// Follows bound variables. If the result is a variable, it is unbound.
    #[inline]
    pub(super) fn resolve(&self, mut term: Cell) -> Cell {
        while let Cell::Var(address) = term {
            match self.get(address) {
                Cell::Unbound { .. } => break,
                value => term = value,
            }
        }
        term
    }

    /// Like [`Store::resolve`], but also replaces a sequence of one term with that term.
    #[inline]
    pub(super) fn normalize(&self, term: Cell) -> Result<Cell, Stop> {
        let term = self.resolve(term);
        if !term.is_sequence() {
            return Ok(term);
        }
        match self.first_items(term, 2)?[..] {
            [only] => Ok(only),
            _ => Ok(term),
        }
    }

    fn sample(&self, document: u32) -> &Sample {
        &self.documents[document as usize]
    }

    pub(super) fn node(&self, node: NodeRef) -> Node {
        Node { sample: self.documents[node.document as usize].clone(), id: node.id }
    }

    /// Returns the name of an atom, a compound term or an element, or the content of a text node.
    pub(super) fn name(&self, term: Cell) -> Option<&str> {
        match term {
            Cell::Atom(name) | Cell::Compound { name, .. } => Some(self.names.text(name)),
            Cell::Node(NodeRef { document, id }) => {
                let sample = self.sample(document);
                sample.tag(id).or_else(|| sample.text(id))
            }
            _ => None,
        }
    }

    /// Returns the arguments of a compound term or the children of an element, as a sequence.
    pub(super) fn arguments(&self, term: Cell) -> Cell {
        match term {
            Cell::Compound { start, arity, .. } => Cell::Sequence { start, length: arity },
            Cell::Node(NodeRef { document, id }) => {
                let sample = self.sample(document);
                match sample.children(id).next() {
                    Some(first) => Cell::Siblings { document, first, end: sample.after(id) },
                    None => Cell::EMPTY,
                }
            }
            _ => Cell::EMPTY,
        }
    }

    /// Returns the name of a term that has no arguments.
    pub(super) fn as_atom(&self, term: Cell) -> Result<Option<&str>, Stop> {
        let term = self.normalize(term)?;
        if !self.first_items(self.arguments(term), 1)?.is_empty() {
            return Ok(None);
        }
        Ok(self.name(term))
    }

    /// Whether two terms are equal apart from their arguments. Neither may be a variable or a
    /// sequence.
    #[inline]
    pub(super) fn have_same_functor(&self, left: Cell, right: Cell) -> bool {
        use Cell::{Atom, Compound, Cons, Node};
        match (left, right) {
            (Atom(a) | Compound { name: a, .. }, Atom(b) | Compound { name: b, .. }) => a == b,
            (Cons(_), Cons(_)) => true,
            (Node(_), _) | (_, Node(_)) => self.name(left) == self.name(right),
            _ => left == right,
        }
    }

    /// Returns a list's items and its final tail, which is [`Cell::Nil`] for a proper list.
    pub(super) fn list_items(&self, mut list: Cell) -> Result<(Vec<Cell>, Cell), Stop> {
        let mut items = Vec::new();
        loop {
            self.step(items.len())?;
            match self.normalize(list)? {
                Cell::Cons(address) => {
                    items.push(self.get(address));
                    list = self.get(address + 1);
                }
                tail => return Ok((items, tail)),
            }
        }
    }

    pub(super) fn is_ground(&self, term: Cell) -> Result<bool, Stop> {
        Ok(!self.any_variable(term, |_| true)?)
    }

    /// Whether `test` is true for any occurrence of an unbound variable in `term`.
    pub(super) fn any_variable(
        &self,
        term: Cell,
        mut test: impl FnMut(u32) -> bool,
    ) -> Result<bool, Stop> {
        let mut pending = vec![term];
        while let Some(next) = pending.pop() {
            self.step(pending.len())?;
            match self.resolve(next) {
                Cell::Var(variable) if test(variable) => return Ok(true),
                Cell::Cons(address) => pending.extend(self.cells(address, 2).iter().rev()),
                Cell::Compound { start, arity: length, .. } | Cell::Sequence { start, length } => {
                    pending.extend(self.cells(start, length).iter().rev());
                }
                _ => {}
            }
        }
        Ok(false)
    }

    /// Appends to `block` a copy of `term` with fresh variables, and returns the copy.
    pub(super) fn copy_into(&self, term: Cell, block: &mut Vec<Cell>) -> Result<Cell, Stop> {
        let mut fresh_variables = FxHashMap::default();
        let root = block.len();
        block.push(term);
        // The cells from `next` on still point into the heap.
        let mut next = root;
        while let Some(&cell) = block.get(next) {
            self.step(block.len())?;
            block[next] = match self.resolve(cell) {
                Cell::Var(variable) => {
                    let fresh = fresh_variables.entry(variable);
                    Cell::Var(*fresh.or_insert_with(|| append_cells(block, &[Cell::UNBOUND])))
                }
                Cell::Cons(address) => Cell::Cons(append_cells(block, self.cells(address, 2))),
                Cell::Compound { name, start, arity } => {
                    let start = append_cells(block, self.cells(start, arity));
                    Cell::Compound { name, start, arity }
                }
                Cell::Sequence { start, length } => {
                    Cell::Sequence { start: append_cells(block, self.cells(start, length)), length }
                }
                other => other,
            };
            next += 1;
        }
        Ok(block[root])
    }
}
