//! Finds repeated ids in time that depends on the edit and on the repeats, not on the template.
//!
//! The index mirrors the summaries of the block that it was last asked about. A new version shares
//! most of them, so only the others are added and removed.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::summary::{IdScope, Summary};
use crate::check::{Note, RepeatedId};

/// A summary's address, which is unique while the index keeps the summary alive.
type SummaryKey = usize;

#[derive(Default)]
pub(super) struct IdIndex {
    root: Option<Arc<Summary>>,
    entries: FxHashMap<SummaryKey, Entry>,
    uses: BTreeSet<IdUse>,
    /// The ids with more than one use.
    repeated: BTreeSet<SmolStr>,
}

struct Entry {
    summary: Arc<Summary>,
    /// Two while both the old and the new version contain the summary.
    references: u8,
    parent: Option<ParentLink>,
}

#[derive(Clone, Copy)]
struct ParentLink {
    key: SummaryKey,
    offset: usize,
    scope: IdScope,
}

/// Ordered by id first, so that the uses of one id are adjacent.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct IdUse {
    id: SmolStr,
    summary: SummaryKey,
    note_index: usize,
}

struct LocatedUse {
    range: Range<usize>,
    /// The scopes around the use, innermost first, up to that of its document.
    scopes: Vec<SummaryKey>,
}

fn key(summary: &Arc<Summary>) -> SummaryKey {
    Arc::as_ptr(summary).addr()
}

fn uses_in(summary: &Arc<Summary>) -> impl Iterator<Item = IdUse> {
    summary.notes.iter().enumerate().filter_map(|(note_index, note)| match note {
        Note::Id(_, id) => Some(IdUse { id: id.clone(), summary: key(summary), note_index }),
        _ => None,
    })
}

impl IdIndex {
    /// Returns the repeats in the block that has the summary `root` and begins at `start`.
    pub(super) fn repeats(&mut self, root: Arc<Summary>, start: usize) -> Vec<RepeatedId> {
        self.add(&root, None);
        if let Some(old) = self.root.replace(root) {
            self.remove(&old);
        }
        self.repeated.iter().flat_map(|id| self.repeats_of(id, start)).collect()
    }

    fn add(&mut self, summary: &Arc<Summary>, parent: Option<ParentLink>) {
        let entry = self.entries.entry(key(summary)).or_insert_with(|| Entry {
            summary: summary.clone(),
            references: 0,
            parent,
        });
        entry.references += 1;
        entry.parent = parent;
        if entry.references > 1 {
            return;
        }
        for id_use in uses_in(summary) {
            let id = id_use.id.clone();
            self.uses.insert(id_use);
            self.recount(id);
        }
        for part in summary.parts.iter().filter(|part| part.summary.has_ids) {
            let link = ParentLink { key: key(summary), offset: part.offset, scope: part.scope };
            self.add(&part.summary, Some(link));
        }
    }

    fn remove(&mut self, summary: &Arc<Summary>) {
        let Some(entry) = self.entries.get_mut(&key(summary)) else { return };
        entry.references -= 1;
        if entry.references > 0 {
            return;
        }
        self.entries.remove(&key(summary));
        for id_use in uses_in(summary) {
            self.uses.remove(&id_use);
            self.recount(id_use.id);
        }
        for part in summary.parts.iter().filter(|part| part.summary.has_ids) {
            self.remove(&part.summary);
        }
    }

    fn uses_of(&self, id: &SmolStr) -> impl Iterator<Item = &IdUse> {
        let first = IdUse { id: id.clone(), summary: 0, note_index: 0 };
        let end = IdUse { id: id.clone(), summary: SummaryKey::MAX, note_index: 0 };
        self.uses.range(first..end)
    }

    fn recount(&mut self, id: SmolStr) {
        if self.uses_of(&id).nth(1).is_some() {
            self.repeated.insert(id);
        } else {
            self.repeated.remove(&id);
        }
    }

    fn locate(&self, id_use: &IdUse, block_start: usize) -> Option<LocatedUse> {
        let mut key = id_use.summary;
        let Note::Id(range, _) = &self.entries[&key].summary.notes[id_use.note_index] else {
            return None;
        };
        let mut offset = block_start;
        let mut scopes = Vec::new();
        let mut has_reached_document = false;
        while let Some(parent) = self.entries[&key].parent {
            if parent.scope != IdScope::Same && !has_reached_document {
                scopes.push(key);
                has_reached_document = parent.scope == IdScope::Separate;
            }
            key = parent.key;
            offset += parent.offset;
        }
        if !has_reached_document {
            scopes.push(key);
        }
        Some(LocatedUse { range: offset + range.start..offset + range.end, scopes })
    }

    /// Two uses clash if one shows whenever the other does: its scope is the other's, or contains it.
    fn repeats_of(&self, id: &SmolStr, block_start: usize) -> Vec<RepeatedId> {
        let mut uses: Vec<LocatedUse> =
            self.uses_of(id).filter_map(|id_use| self.locate(id_use, block_start)).collect();
        uses.sort_by_key(|id_use| id_use.range.start);
        let mut first_directly_in: FxHashMap<SummaryKey, Range<usize>> = FxHashMap::default();
        let mut first_anywhere_in: FxHashMap<SummaryKey, Range<usize>> = FxHashMap::default();
        let mut repeats = Vec::new();
        for LocatedUse { range, scopes } in uses {
            let in_outer_scopes = scopes.iter().filter_map(|scope| first_directly_in.get(scope));
            let clashes = in_outer_scopes.chain(first_anywhere_in.get(&scopes[0]));
            if let Some(first) = clashes.min_by_key(|first| first.start) {
                repeats.push(RepeatedId {
                    id: id.clone(),
                    range: range.clone(),
                    first: first.clone(),
                });
            }
            first_directly_in.entry(scopes[0]).or_insert(range.clone());
            for scope in scopes {
                first_anywhere_in.entry(scope).or_insert(range.clone());
            }
        }
        repeats
    }
}
