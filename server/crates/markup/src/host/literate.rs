//! Literate Curry: only lines that start with `>` are code.

use ropey::Rope;

use crate::dialect::PROSE;
use crate::parse::Edit;
use crate::text::lines;

/// `text` with marks and prose blanked out, byte for byte.
pub(super) fn mask(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    for line in lines(text) {
        code.push_str(&text[code.len()..line.start]);
        let written = &text[line.clone()];
        match written.strip_prefix('\u{feff}').unwrap_or(written).strip_prefix('>') {
            Some(rest) => {
                code.push_str(&written[..written.len() - rest.len() - 1]);
                code.push(' ');
                code.push_str(rest);
            }
            None => code.extend(std::iter::repeat_n(PROSE as char, line.len())),
        }
    }
    code
}

/// Brings `code` up to date with the edited `text`, and gives the edit that `code` underwent.
pub(super) fn remask(text: &Rope, code: &mut Rope, edit: Edit) -> Edit {
    let start = text.line_to_byte(text.byte_to_line(edit.start));
    let new_end = text.line_to_byte(text.byte_to_line(edit.new_end) + 1);
    let old_end = edit.to_old(new_end);
    let masked = mask(&text.byte_slice(start..new_end).to_string());
    super::replace(code, start..old_end, &masked);
    Edit { start, old_end, new_end }
}
