//! The offsets of an edit, and the windows of text that are reparsed after one.

use std::borrow::Cow;

use ropey::RopeSlice;

/// How far each window reaches past the text it must contain. After three windows that were too
/// small, copying all the rest costs less than another attempt.
const WINDOW_SLACKS: [usize; 4] = [512, 4 << 10, 32 << 10, usize::MAX];

/// The replacement of `start..old_end` with text that ends at `new_end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edit {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Edit {
    /// Maps an offset at or after the edit's end from the new text to the old.
    pub(crate) fn to_old(self, offset: usize) -> usize {
        offset - self.new_end + self.old_end
    }

    /// Maps an offset at or after the edit's end from the old text to the new.
    pub(crate) fn to_new(self, offset: usize) -> usize {
        offset - self.old_end + self.new_end
    }

    /// Returns the same edit with offsets that count from `origin`.
    pub(crate) fn relative_to(self, origin: usize) -> Edit {
        Edit {
            start: self.start - origin,
            old_end: self.old_end - origin,
            new_end: self.new_end - origin,
        }
    }
}

/// Whole lines of a rope as one string. Copying the rest of a file would cost more than the parse.
pub(crate) struct Window<'a> {
    pub text: Cow<'a, str>,
    /// More text follows the window.
    pub is_truncated: bool,
}

impl<'a> Window<'a> {
    /// Returns ever larger windows from `start`, the first of which reaches past `min_end`.
    pub(crate) fn growing(
        text: RopeSlice<'a>,
        start: usize,
        min_end: usize,
    ) -> impl Iterator<Item = Window<'a>> {
        WINDOW_SLACKS.into_iter().map(move |slack| {
            let target = min_end.saturating_add(slack).min(text.len_bytes());
            let end = text.line_to_byte(text.byte_to_line(target) + 1);
            let is_truncated = end < text.len_bytes();
            Window { text: text.byte_slice(start..end).into(), is_truncated }
        })
    }

    /// Whether a result that depends on the text up to `offset` could differ in a larger window.
    pub(crate) fn is_too_small_for(&self, offset: usize) -> bool {
        self.is_truncated && offset >= self.text.len()
    }
}
