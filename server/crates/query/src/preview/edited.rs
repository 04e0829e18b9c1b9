//! Finds the samples of a program that has been edited for a trial run.

use std::ops::Range;
use std::sync::Arc;

use offside_text::edit::TextEdit;

use crate::program::Documents;
use crate::sample::Sample;

/// Maps offsets in the edited text back to the original, which `documents` knows.
pub(super) struct EditedDocuments<'a> {
    documents: &'a dyn Documents,
    replaced: Range<usize>,
    replacement_end: usize,
}

impl<'a> EditedDocuments<'a> {
    pub(super) fn new(documents: &'a dyn Documents, edit: &TextEdit) -> Self {
        let replacement_end = edit.range.start + edit.text.len();
        EditedDocuments { documents, replaced: edit.range.clone(), replacement_end }
    }
}

impl Documents for EditedDocuments<'_> {
    fn find(&self, at: usize, resource: Option<&str>) -> Result<Vec<Arc<Sample>>, String> {
        let original_offset = match at.checked_sub(self.replacement_end) {
            Some(distance) => self.replaced.end + distance,
            None => at.min(self.replaced.start),
        };
        self.documents.find(original_offset, resource)
    }
}
