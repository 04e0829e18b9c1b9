//! Keeps the results of a document's project checks in place until there are newer ones.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use offside_ide::{Context, Diagnostic, Target};

/// After a keystroke, the other diagnostics wait only for project checks that took less than this.
const MAX_QUICK_TIME: Duration = Duration::from_micros(400);
/// Below these two sizes the checks are always quick, and a measurement would only add noise.
const MAX_SMALL_DOCUMENT_BYTES: usize = 2048;
const MAX_SMALL_PROJECT_FILES: usize = 100;

#[derive(Clone, Default)]
pub(super) struct ProjectFindings {
    /// Their ranges are those in the document's current text.
    pub diagnostics: Arc<Vec<Diagnostic>>,
    was_quick: bool,
    is_edited: bool,
}

impl ProjectFindings {
    pub(super) fn new(cx: Context, diagnostics: Vec<Diagnostic>, duration: Duration) -> Self {
        let was_quick = duration < MAX_QUICK_TIME || is_small(cx);
        ProjectFindings { diagnostics: Arc::new(diagnostics), was_quick, is_edited: false }
    }

    /// Whether the user is typing, and would notice waiting for the checks.
    pub(super) fn should_postpone(&self) -> bool {
        self.is_edited && !self.was_quick
    }

    /// Moves the findings with an edit, and drops those whose whole text it replaces.
    pub(super) fn apply_edit(&mut self, replaced: &Range<usize>, new_len: usize) {
        self.is_edited = true;
        Arc::make_mut(&mut self.diagnostics).retain_mut(|diagnostic| {
            let range = &mut diagnostic.range;
            if !replaced.is_empty() && replaced.start <= range.start && range.end <= replaced.end {
                return false;
            }
            *range = moved(range, replaced, new_len);
            for (target, _) in &mut diagnostic.related {
                if let Target::Here(range) = target {
                    *range = moved(range, replaced, new_len);
                }
            }
            true
        });
    }
}

fn is_small(cx: Context) -> bool {
    let project = cx.files.project(cx.document.path());
    cx.document.rope().len_bytes() <= MAX_SMALL_DOCUMENT_BYTES
        && project.is_some_and(|it| it.index.files().nth(MAX_SMALL_PROJECT_FILES).is_none())
}

/// Returns where `range` is after an edit. New text at either end stays outside it.
fn moved(range: &Range<usize>, replaced: &Range<usize>, new_len: usize) -> Range<usize> {
    let shifted = |offset: usize| offset.max(replaced.end) - replaced.len() + new_len;
    let start = if range.start < replaced.start { range.start } else { shifted(range.start) };
    let end =
        if range.end <= replaced.end { range.end.min(replaced.start) } else { shifted(range.end) };
    start..end.max(start)
}

#[test]
fn a_range_follows_its_text() {
    for (replaced, new_len, expected) in [
        (0..0, 2, 12..22),
        (10..10, 2, 12..22),
        (15..15, 2, 10..22),
        (20..20, 2, 10..20),
        (25..30, 0, 10..20),
        (5..15, 1, 6..11),
        (15..25, 1, 10..15),
        (5..25, 1, 6..6),
    ] {
        assert_eq!(moved(&(10..20), &replaced, new_len), expected, "{replaced:?}");
    }
}
