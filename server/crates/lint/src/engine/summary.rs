//! What the rules reported on a stretch of nodes, in the form that is cached in the tree.

use std::ops::Range;
use std::sync::Arc;

use offside_base::{Diagnostic, Target};
use offside_markup::{At, Keyword};

use crate::check::Note;

/// Offsets count from the start of the stretch, so an edit elsewhere leaves it valid.
pub(super) struct Summary {
    pub notes: Box<[Note]>,
    /// The summaries of shorter stretches within this one, unless they are empty.
    pub parts: Box<[Part]>,
    /// Whether it or one of its parts has a [`Note::Id`].
    pub has_ids: bool,
    /// Whether it or one of its parts has any other note.
    has_other_notes: bool,
}

pub(super) struct Part {
    pub offset: usize,
    pub scope: IdScope,
    pub summary: Arc<Summary>,
}

/// How the ids in a part of a template relate to those around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IdScope {
    Same,
    /// The part may be left out, so it may never show together with another such part.
    Conditional,
    /// The part is a document of its own.
    Separate,
}

impl Summary {
    /// `notes` and `parts` have offsets in the file, in which the stretch begins at `start`.
    pub(super) fn new(start: usize, notes: Vec<Note>, parts: impl Iterator<Item = Part>) -> Self {
        let notes: Box<[Note]> = notes.into_iter().map(|note| relative_to(start, note)).collect();
        let parts: Box<[Part]> =
            parts.map(|part| Part { offset: part.offset - start, ..part }).collect();
        let has_ids = notes.iter().any(is_id) || parts.iter().any(|part| part.summary.has_ids);
        let has_other_notes =
            !notes.iter().all(is_id) || parts.iter().any(|part| part.summary.has_other_notes);
        Summary { notes, parts, has_ids, has_other_notes }
    }

    pub(super) fn is_empty(&self) -> bool {
        !self.has_ids && !self.has_other_notes
    }

    /// Calls `visit` with each note and the offset that it counts from. Parts that have only ids are
    /// skipped.
    pub(super) fn for_each_note(&self, start: usize, visit: &mut impl FnMut(&Note, usize)) {
        for note in &self.notes {
            visit(note, start);
        }
        for part in self.parts.iter().filter(|part| part.summary.has_other_notes) {
            part.summary.for_each_note(start + part.offset, visit);
        }
    }
}

fn is_id(note: &Note) -> bool {
    matches!(note, Note::Id(..))
}

fn relative_to(start: usize, note: Note) -> Note {
    match note {
        Note::Diagnostic(mut diagnostic) => {
            map_offsets(&mut diagnostic, |offset| offset - start);
            Note::Diagnostic(diagnostic)
        }
        Note::Revisit(offset, check) => Note::Revisit(offset - start, check),
        Note::Id(range, id) => Note::Id(range.start - start..range.end - start, id),
        Note::Suppression(offset) => Note::Suppression(offset - start),
    }
}

/// Applies `map` to every offset that the diagnostic has in its own document.
pub(super) fn map_offsets(diagnostic: &mut Diagnostic, map: impl Fn(usize) -> usize) {
    let map_range = |range: &mut Range<usize>| *range = map(range.start)..map(range.end);
    map_range(&mut diagnostic.range);
    for (target, _) in &mut diagnostic.related {
        if let Target::Here(range) = target {
            map_range(range);
        }
    }
}

impl IdScope {
    /// Returns the scope of a node together with its children.
    pub(super) fn of_node(at: At) -> IdScope {
        const CONDITIONS: [&str; 5] = ["v-if", "v-else-if", "v-else", "ng-if", "*ngIf"];
        let mut attributes = at.element().into_iter().flat_map(|element| &element.attributes);
        let is_branch =
            at.control().is_some_and(|it| !matches!(it.keyword, Keyword::With | Keyword::Case));
        if is_branch || attributes.any(|attribute| CONDITIONS.contains(&attribute.name.as_str())) {
            IdScope::Conditional
        } else {
            IdScope::Same
        }
    }

    pub(super) fn of_children(at: At) -> IdScope {
        match at.element() {
            Some(element) if element.name.eq_ignore_ascii_case("template") => IdScope::Separate,
            Some(element) if element.name.eq_ignore_ascii_case("noscript") => IdScope::Conditional,
            _ => IdScope::Same,
        }
    }
}
