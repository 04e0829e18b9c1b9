//! The distinct matches of one pattern, with hash indices on the columns that joins look up.

use std::collections::hash_map::Entry;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::pool::ValueId;
use crate::sample::Node;

/// Distinct rows in the order in which they were found, each with the node of its first match.
pub(super) type Rows = IndexMap<Box<[ValueId]>, Option<Node>, FxBuildHasher>;

#[derive(Default)]
pub(super) struct Table {
    pub(super) rows: Rows,
    /// How many terms of each of the pattern's relations have been matched. `None` until the table
    /// is first filled.
    pub(super) seen_counts: Option<Vec<usize>>,
    indices: Vec<HashIndex>,
}

/// Links the rows that have equal values in `columns`, in row order.
#[derive(Default)]
struct HashIndex {
    columns: Vec<usize>,
    chains: FxHashMap<Box<[ValueId]>, RowChain>,
    /// For each indexed row, the next row with the same key.
    next_row: Vec<Option<usize>>,
}

struct RowChain {
    first: usize,
    last: usize,
}

/// A position among the rows that have one key.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    index: usize,
    pub(super) row: usize,
}

impl Table {
    /// Returns the first row that has `key` in `columns`.
    pub(super) fn find(&mut self, columns: &[usize], key: &[ValueId]) -> Option<Cursor> {
        let index = self.index_on(columns);
        self.indices[index].add_new_rows(&self.rows);
        let chain = self.indices[index].chains.get(key)?;
        Some(Cursor { index, row: chain.first })
    }

    /// Returns the next row with the same key.
    pub(super) fn next(&self, cursor: Cursor) -> Option<Cursor> {
        let row = self.indices[cursor.index].next_row[cursor.row]?;
        Some(Cursor { row, ..cursor })
    }

    fn index_on(&mut self, columns: &[usize]) -> usize {
        if let Some(existing) = self.indices.iter().position(|index| index.columns == columns) {
            return existing;
        }
        self.indices.push(HashIndex { columns: columns.to_vec(), ..HashIndex::default() });
        self.indices.len() - 1
    }
}

impl HashIndex {
    fn add_new_rows(&mut self, rows: &Rows) {
        for row in self.next_row.len()..rows.len() {
            let values = &rows.keys()[row];
            let key = self.columns.iter().map(|&column| values[column]).collect();
            self.next_row.push(None);
            match self.chains.entry(key) {
                Entry::Vacant(entry) => {
                    entry.insert(RowChain { first: row, last: row });
                }
                Entry::Occupied(mut entry) => {
                    let chain = entry.get_mut();
                    self.next_row[chain.last] = Some(row);
                    chain.last = row;
                }
            }
        }
    }
}
