//! Literate Curry, in which only lines that start with `>` are code.

use offside_text::lines::lines;
use ropey::Rope;

use crate::lexical::{BYTE_ORDER_MARK, PROSE_MASK};
use crate::parse::Edit;

/// Replaces each `>` mark with a space and each byte of prose with [`PROSE_MASK`].
pub(super) fn mask(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    for line in lines(text) {
        let line_break = &text[code.len()..line.start];
        code.push_str(line_break);
        let written = &text[line];
        match written.strip_prefix(BYTE_ORDER_MARK).unwrap_or(written).strip_prefix('>') {
            Some(rest) => {
                let mark = written.len() - rest.len() - 1;
                code.push_str(&written[..mark]);
                code.push(' ');
                code.push_str(rest);
            }
            None => code.extend(std::iter::repeat_n(PROSE_MASK, written.len())),
        }
    }
    code
}

/// Widens `edit` to whole lines of the edited `text`, and returns it with those lines masked.
pub(super) fn mask_edited_lines(text: &Rope, edit: Edit) -> (Edit, String) {
    let start = text.line_to_byte(text.byte_to_line(edit.start));
    let new_end = text.line_to_byte(text.byte_to_line(edit.new_end) + 1);
    let masked = mask(&text.byte_slice(start..new_end).to_string());
    (Edit { start, old_end: edit.to_old(new_end), new_end }, masked)
}
