//! Reads and builds sequences. They nest, and any other term counts as a sequence of one.

use super::{Cell, NodeRef, Store};
use crate::Stop;

impl Store<'_> {
    /// Returns the terms of a sequence, flattened and resolved.
    pub(crate) fn items(&self, sequence: Cell) -> Result<Vec<Cell>, Stop> {
        self.first_items(sequence, usize::MAX)
    }

    /// Like [`Store::items`], but stops after `max_count` terms.
    pub(crate) fn first_items(&self, sequence: Cell, max_count: usize) -> Result<Vec<Cell>, Stop> {
        let mut items = Vec::new();
        let mut pending = vec![sequence];
        while items.len() < max_count
            && let Some(next) = pending.pop()
        {
            self.step(pending.len() + items.len())?;
            let next = self.resolve(next);
            match self.split_first_cell(next) {
                Some((first, rest)) => pending.extend([rest, first]),
                None if next.is_empty_sequence() => {}
                None => items.push(next),
            }
        }
        Ok(items)
    }

    /// Returns the first term of a sequence, resolved, and the sequence after it.
    pub(crate) fn split_first(&mut self, mut sequence: Cell) -> Result<Option<(Cell, Cell)>, Stop> {
        let mut after = Cell::EMPTY;
        loop {
            self.step(0)?;
            sequence = self.resolve(sequence);
            match self.split_first_cell(sequence) {
                Some((first, rest)) => {
                    sequence = first;
                    after = self.concatenate(rest, after);
                }
                None if !sequence.is_empty_sequence() => return Ok(Some((sequence, after))),
                None if after.is_empty_sequence() => return Ok(None),
                None => sequence = std::mem::replace(&mut after, Cell::EMPTY),
            }
        }
    }

    /// Returns the first cell of a non-empty sequence, which may be a sequence too, and the others.
    fn split_first_cell(&self, sequence: Cell) -> Option<(Cell, Cell)> {
        match sequence {
            // The last cell is not wrapped, or each widening of a variable would nest it deeper.
            Cell::Sequence { start, length: 2 } => Some((self.get(start), self.get(start + 1))),
            Cell::Sequence { start, length: length @ 1.. } => {
                Some((self.get(start), Cell::Sequence { start: start + 1, length: length - 1 }))
            }
            Cell::Siblings { document, first, end } => {
                let rest = Cell::siblings(document, self.sample(document).after(first), end);
                Some((Cell::Node(NodeRef { document, id: first }), rest))
            }
            _ => None,
        }
    }

    pub(crate) fn concatenate(&mut self, front: Cell, back: Cell) -> Cell {
        if front.is_empty_sequence() {
            back
        } else if back.is_empty_sequence() {
            front
        } else {
            Cell::Sequence { start: self.alloc(&[front, back]), length: 2 }
        }
    }
}
