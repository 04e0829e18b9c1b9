//! The representation of a term at run time.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use crate::sample::NodeId;

/// An interned atom or functor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

#[derive(Clone, Default)]
pub(crate) struct Names(IndexSet<SmolStr, FxBuildHasher>);

impl Names {
    pub(crate) fn intern(&mut self, name: &str) -> Name {
        let (index, _) = self.0.insert_full(name.into());
        Name(index as u32)
    }

    pub(super) fn find(&self, name: &str) -> Option<Name> {
        self.0.get_index_of(name).map(|index| Name(index as u32))
    }

    pub(super) fn text(&self, name: Name) -> &str {
        &self.0[name.0 as usize]
    }
}

/// A node in one of the store's documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeRef {
    pub(crate) document: u32,
    pub(crate) id: NodeId,
}

/// A term. Its parts are on the heap, at consecutive addresses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell {
    /// What is at the address of an unbound variable.
    Unbound {
        /// The number of the `=*=` search, if any, in which the variable must not become empty.
        nonempty_in: u32,
    },
    /// The variable at this address.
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
    /// The address of a list's first item, which its tail follows.
    Cons(u32),
    /// Its items may be sequences too. A sequence of one term equals that term.
    Sequence {
        start: u32,
        length: u32,
    },
    Node(NodeRef),
    /// A sequence of one or more sibling nodes, from `first` up to but excluding `end`.
    Siblings {
        document: u32,
        first: NodeId,
        end: NodeId,
    },
}

impl Cell {
    pub(crate) const UNBOUND: Cell = Cell::Unbound { nonempty_in: 0 };
    pub(crate) const EMPTY: Cell = Cell::Sequence { start: 0, length: 0 };

    /// Returns the sequence of the siblings from `first` up to `end`, which may be empty.
    pub(crate) fn siblings(document: u32, first: NodeId, end: NodeId) -> Cell {
        if first < end { Cell::Siblings { document, first, end } } else { Cell::EMPTY }
    }

    pub(crate) fn is_variable(self) -> bool {
        matches!(self, Cell::Var(_))
    }

    pub(crate) fn is_sequence(self) -> bool {
        matches!(self, Cell::Sequence { .. } | Cell::Siblings { .. })
    }

    pub(super) fn is_empty_sequence(self) -> bool {
        matches!(self, Cell::Sequence { length: 0, .. })
    }

    /// Adjusts a cell of a block that has been copied to the address `base`.
    pub(crate) fn relocated(self, base: u32) -> Cell {
        match self {
            Cell::Var(address) => Cell::Var(address + base),
            Cell::Cons(address) => Cell::Cons(address + base),
            Cell::Compound { name, start, arity } => {
                Cell::Compound { name, start: start + base, arity }
            }
            Cell::Sequence { start, length } => Cell::Sequence { start: start + base, length },
            _ => self,
        }
    }
}

/// Appends `cells` to a block or the heap, and returns the address of the first.
pub(crate) fn append_cells(block: &mut Vec<Cell>, cells: &[Cell]) -> u32 {
    let start = block.len() as u32;
    block.extend(cells);
    start
}
