//! Character classes, and the collapsing of whitespace.

use std::ops::Range;

const NAME_START: u8 = 1;
const NAME_PART: u8 = 2;
/// Text can be copied from the source unchanged up to such a byte.
const SPECIAL: u8 = 4;

/// The classes of each byte. All characters beyond ASCII count as letters.
static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b':' | 0x80.. => NAME_START | NAME_PART,
            b'0'..=b'9' | b'-' | b'.' => NAME_PART,
            b'<' | b'&' | b' ' | b'\t' | b'\n' | b'\r' => SPECIAL,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

#[inline]
fn has_class(bytes: &[u8], at: usize, class: u8) -> bool {
    bytes.get(at).is_some_and(|&byte| CLASSES[byte as usize] & class != 0)
}

#[inline]
fn is_ordinary(bytes: &[u8], at: usize) -> bool {
    bytes.get(at).is_some_and(|&byte| CLASSES[byte as usize] & SPECIAL == 0)
}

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

/// Returns the end of the name at `start`, which is `start` if there is none.
#[inline]
pub(super) fn name_end(bytes: &[u8], start: usize) -> usize {
    if !has_class(bytes, start, NAME_START) {
        return start;
    }
    let mut end = start + 1;
    while has_class(bytes, end, NAME_PART) {
        end += 1;
    }
    end
}

/// Returns the end of the text at `start` that needs no decoding: words and single spaces.
#[inline]
pub(super) fn verbatim_end(bytes: &[u8], start: usize) -> usize {
    let mut end = start;
    while is_ordinary(bytes, end) || bytes.get(end) == Some(&b' ') && is_ordinary(bytes, end + 1) {
        end += 1;
    }
    end
}

/// Compares names. They are short, so a loop beats the call that `==` compiles to.
#[inline]
pub(super) fn is_same_name(left: &[u8], right: &[u8]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| left == right)
}

/// A text that is assembled from pieces, trimmed and with its whitespace collapsed.
#[derive(Default)]
pub(super) struct CollapsedText {
    pub(super) text: String,
    pub(super) range: Range<usize>,
    has_pending_space: bool,
}

impl CollapsedText {
    /// Adds the words of `piece`. `locate` maps a range of `piece` to a range of the source.
    pub(super) fn push(&mut self, piece: &str, locate: impl Fn(Range<usize>) -> Range<usize>) {
        let mut at = 0;
        for word in piece.split([' ', '\t', '\n', '\r']) {
            self.has_pending_space |= at > 0;
            if !word.is_empty() {
                self.push_verbatim(word, locate(at..at + word.len()));
            }
            at += word.len() + 1;
        }
    }

    pub(super) fn push_verbatim(&mut self, piece: &str, range: Range<usize>) {
        if self.text.is_empty() {
            self.range.start = range.start;
        } else if self.has_pending_space {
            self.text.push(' ');
        }
        self.has_pending_space = false;
        self.text.push_str(piece);
        self.range.end = range.end;
    }
}
