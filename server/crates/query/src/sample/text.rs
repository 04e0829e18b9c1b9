//! Character classes, and the collapsing of white space.

use std::ops::Range;

pub(super) const NAME_START: u8 = 1;
pub(super) const NAME: u8 = 2;
/// Ends a run of text that can stay a span of the source.
pub(super) const SPECIAL: u8 = 4;

/// What each byte may be. All characters beyond ASCII count as letters.
pub(super) static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b':' | 0x80.. => NAME_START | NAME,
            b'0'..=b'9' | b'-' | b'.' => NAME,
            b'<' | b'&' | b' ' | b'\t' | b'\n' | b'\r' => SPECIAL,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

#[inline]
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

#[inline]
pub(super) fn skip_space(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).copied().is_some_and(is_space) {
        at += 1;
    }
    at
}

/// The end of the name at `start`, which is `start` if there is none.
#[inline]
pub(super) fn name_end(bytes: &[u8], start: usize) -> usize {
    let is = |at: usize, class| bytes.get(at).is_some_and(|&b| CLASSES[b as usize] & class != 0);
    let mut end = start + usize::from(is(start, NAME_START));
    while end > start && is(end, NAME) {
        end += 1;
    }
    end
}

/// A text that is being put together from pieces, trimmed and with its white space collapsed.
#[derive(Default)]
pub(super) struct Collapsed {
    pub(super) text: String,
    pub(super) range: Range<usize>,
    space_is_due: bool,
}

impl Collapsed {
    /// Adds a piece whose white space counts as layout.
    pub(super) fn push(&mut self, piece: &str, place: impl Fn(Range<usize>) -> Range<usize>) {
        let mut at = 0;
        for word in piece.split([' ', '\t', '\n', '\r']) {
            self.space_is_due |= at > 0;
            if !word.is_empty() {
                self.push_verbatim(word, place(at..at + word.len()));
            }
            at += word.len() + 1;
        }
    }

    pub(super) fn push_verbatim(&mut self, piece: &str, range: Range<usize>) {
        if self.text.is_empty() {
            self.range.start = range.start;
        } else if self.space_is_due {
            self.text.push(' ');
        }
        self.space_is_due = false;
        self.text.push_str(piece);
        self.range.end = range.end;
    }
}
