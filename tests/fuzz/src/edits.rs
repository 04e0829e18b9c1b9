//! Checks that an edited document has the same trees and diagnostics as a freshly parsed one.

use offside_ide::{TextEdit, diagnostics};

use crate::fixture::{context, open};

/// Separates the initial text and the edits in an input.
const SEPARATOR: char = '\u{1}';
const EXTENSIONS: [&str; 6] = ["ohtml", "oxml", "curry", "lcurry", "hamlet", "hs"];
const MAX_EDITS: usize = 8;
const MAX_REMOVED_BYTES: usize = 15;
/// An offset is encoded as two digits in this base, so that each can be an ASCII character.
const OFFSET_BASE: usize = 128;

pub(crate) fn check(input: &str) {
    let (initial, edits) = input.split_once(SEPARATOR).unwrap_or((input, ""));
    for extension in EXTENSIONS {
        let mut text = initial.to_owned();
        let mut edited = open(extension, initial);
        // This fills the caches that the edits must invalidate.
        diagnostics(context(&edited));
        for encoded in edits.split(SEPARATOR).take(MAX_EDITS) {
            let edit = decode_edit(encoded, &text);
            text.replace_range(edit.range.clone(), &edit.text);
            edited.edit(edit.range, &edit.text);

            let fresh = open(extension, &text);
            assert!(edited.blocks() == fresh.blocks(), "the trees of this .{extension} differ");
            assert_eq!(diagnostics(context(&edited)), diagnostics(context(&fresh)), ".{extension}");
        }
    }
}

/// Two characters encode the offset, and one the length to remove. The rest is inserted.
fn decode_edit(encoded: &str, text: &str) -> TextEdit {
    let mut chars = encoded.chars();
    let mut next_digit = || chars.next().map_or(0, |digit| digit as usize);
    let offset = next_digit() * OFFSET_BASE + next_digit();
    let removed = next_digit() % (MAX_REMOVED_BYTES + 1);
    let start = text.floor_char_boundary(offset % (text.len() + 1));
    let end = text.floor_char_boundary(start + removed);
    TextEdit::replace(start..end, chars.as_str())
}
