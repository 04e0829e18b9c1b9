//! Finds repeated ids in time that depends on the edit and on the repeats, not on the template.
//!
//! The index mirrors the summaries of the block that it was last asked about. A new version shares
//! most of them, so only the others are counted in and out.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use offside_markup::{At, Keyword};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::report::Note;
use super::walk::Summary;

/// How the ids in a part of a template relate to those around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Same,
    /// The part may be left out, so it may never show together with another such part.
    Conditional,
    /// The part is a document of its own.
    Separate,
}

impl Scope {
    /// Of the node and all in it.
    pub(super) fn around(at: At) -> Scope {
        const CONDITIONS: [&str; 5] = ["v-if", "v-else-if", "v-else", "ng-if", "*ngIf"];
        let mut attributes = at.element().into_iter().flat_map(|element| &element.attributes);
        let is_branch =
            at.control().is_some_and(|it| !matches!(it.keyword, Keyword::With | Keyword::Case));
        if is_branch || attributes.any(|attribute| CONDITIONS.contains(&attribute.name.as_str())) {
            Scope::Conditional
        } else {
            Scope::Same
        }
    }

    /// Of the node's children.
    pub(super) fn within(at: At) -> Scope {
        match at.element() {
            Some(element) if element.name.eq_ignore_ascii_case("template") => Scope::Separate,
            Some(element) if element.name.eq_ignore_ascii_case("noscript") => Scope::Conditional,
            _ => Scope::Same,
        }
    }
}

pub(crate) struct Repeat {
    pub id: SmolStr,
    pub range: Range<usize>,
    pub first: Range<usize>,
}

/// A summary's address, which is unique while the index holds the summary.
type Key = usize;

#[derive(Default)]
pub(super) struct IdIndex {
    root: Option<Arc<Summary>>,
    entries: FxHashMap<Key, Entry>,
    /// Each id with its summary and its index among that summary's notes.
    uses: BTreeSet<(SmolStr, Key, usize)>,
    repeated: BTreeSet<SmolStr>,
}

struct Entry {
    summary: Arc<Summary>,
    /// Two while both the old and the new version hold it.
    holders: u8,
    link: Option<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    parent: Key,
    offset: usize,
    scope: Scope,
}

fn key(summary: &Arc<Summary>) -> Key {
    Arc::as_ptr(summary).addr()
}

fn ids(summary: &Summary) -> impl Iterator<Item = (usize, &SmolStr)> {
    summary.notes.iter().enumerate().filter_map(|(index, note)| match note {
        Note::Id(_, id) => Some((index, id)),
        _ => None,
    })
}

impl IdIndex {
    /// The repeats in the block that `root` sums up and that starts at `start`.
    pub(super) fn repeats(&mut self, root: Arc<Summary>, start: usize) -> Vec<Repeat> {
        self.hold(&root, None);
        if let Some(old) = self.root.replace(root) {
            self.release(&old);
        }
        self.repeated.iter().flat_map(|id| self.repeats_of(id, start)).collect()
    }

    fn hold(&mut self, summary: &Arc<Summary>, link: Option<Link>) {
        let entry = self.entries.entry(key(summary)).or_insert_with(|| Entry {
            summary: summary.clone(),
            holders: 0,
            link,
        });
        (entry.holders, entry.link) = (entry.holders + 1, link);
        if entry.holders > 1 {
            return;
        }
        for (index, id) in ids(summary) {
            self.uses.insert((id.clone(), key(summary), index));
            self.recount(id);
        }
        for part in summary.parts.iter().filter(|part| part.summary.has_ids) {
            self.hold(
                &part.summary,
                Some(Link { parent: key(summary), offset: part.offset, scope: part.scope }),
            );
        }
    }

    fn release(&mut self, summary: &Arc<Summary>) {
        let Some(entry) = self.entries.get_mut(&key(summary)) else { return };
        entry.holders -= 1;
        if entry.holders > 0 {
            return;
        }
        self.entries.remove(&key(summary));
        for (index, id) in ids(summary) {
            self.uses.remove(&(id.clone(), key(summary), index));
            self.recount(id);
        }
        for part in summary.parts.iter().filter(|part| part.summary.has_ids) {
            self.release(&part.summary);
        }
    }

    fn uses_of(&self, id: &SmolStr) -> impl Iterator<Item = &(SmolStr, Key, usize)> {
        self.uses.range((id.clone(), 0, 0)..(id.clone(), Key::MAX, 0))
    }

    fn recount(&mut self, id: &SmolStr) {
        if self.uses_of(id).nth(1).is_some() {
            self.repeated.insert(id.clone());
        } else {
            self.repeated.remove(id);
        }
    }

    /// Where a use lies in the block, and the scopes around it up to its document, innermost first.
    fn locate(&self, mut key: Key, index: usize) -> Option<(Range<usize>, Vec<Key>)> {
        let Note::Id(range, _) = &self.entries[&key].summary.notes[index] else { return None };
        let (mut offset, mut scopes, mut is_separate) = (0, Vec::new(), false);
        while let Some(link) = self.entries[&key].link {
            if link.scope != Scope::Same && !is_separate {
                scopes.push(key);
                is_separate = link.scope == Scope::Separate;
            }
            (key, offset) = (link.parent, offset + link.offset);
        }
        scopes.extend((!is_separate).then_some(key));
        Some((offset + range.start..offset + range.end, scopes))
    }

    /// Two uses clash where one shows whenever the other does: its scope is, or holds, the other's.
    fn repeats_of(&self, id: &SmolStr, start: usize) -> Vec<Repeat> {
        let mut uses: Vec<_> =
            self.uses_of(id).filter_map(|&(_, key, index)| self.locate(key, index)).collect();
        uses.sort_by_key(|(range, _)| range.start);
        let (mut first_at, mut first_within) = (FxHashMap::default(), FxHashMap::default());
        let mut repeats = Vec::new();
        for (range, scopes) in uses {
            let range = start + range.start..start + range.end;
            let earlier = scopes
                .iter()
                .filter_map(|scope| first_at.get(scope))
                .chain(first_within.get(&scopes[0]));
            let first = earlier.min_by_key(|first: &&Range<usize>| first.start).cloned();
            repeats.extend(first.map(|first| Repeat {
                id: id.clone(),
                range: range.clone(),
                first,
            }));
            first_at.entry(scopes[0]).or_insert(range.clone());
            for scope in scopes {
                first_within.entry(scope).or_insert(range.clone());
            }
        }
        repeats
    }
}
