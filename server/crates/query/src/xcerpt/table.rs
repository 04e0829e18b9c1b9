//! The distinct matches of one pattern, with hash indices on the columns that joins ask for.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::pool::Id;
use crate::sample::Node;

/// Distinct rows in the order in which they were found, each with the node where it first was.
pub(super) type Rows = IndexMap<Box<[Id]>, Option<Node>, FxBuildHasher>;

#[derive(Default)]
pub(super) struct Table {
    pub(super) rows: Rows,
    /// How many terms of each of the pattern's inputs have been matched.
    pub(super) consumed: Vec<usize>,
    indices: Vec<Index>,
}

/// Rows with equal keys are chained, in their order.
struct Index {
    columns: Vec<usize>,
    /// The first and the last row for each key.
    ends: FxHashMap<Box<[Id]>, (usize, usize)>,
    next: Vec<Option<usize>>,
}

/// A place in a chain of rows.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    index: usize,
    pub(super) row: usize,
}

impl Table {
    /// The first row that has `key` in `columns`.
    pub(super) fn find(&mut self, columns: &[usize], key: &[Id]) -> Option<Cursor> {
        let position =
            self.indices.iter().position(|index| index.columns == columns).unwrap_or_else(|| {
                self.indices.push(Index {
                    columns: columns.to_vec(),
                    ends: FxHashMap::default(),
                    next: Vec::new(),
                });
                self.indices.len() - 1
            });
        let index = &mut self.indices[position];
        for number in index.next.len()..self.rows.len() {
            let (row, _) = self.rows.get_index(number)?;
            let ends = index
                .ends
                .entry(columns.iter().map(|&column| row[column]).collect())
                .or_insert((number, number));
            index.next.push(None);
            if ends.1 != number {
                index.next[ends.1] = Some(number);
                ends.1 = number;
            }
        }
        index.ends.get(key).map(|&(row, _)| Cursor { index: position, row })
    }

    pub(super) fn next(&self, cursor: Cursor) -> Option<Cursor> {
        self.indices[cursor.index].next[cursor.row].map(|row| Cursor { row, ..cursor })
    }
}
