//! Keeps layout blocks intact when a name before them changes its length.

use offside_text::edit::TextEdit;
use offside_text::lines::{column_after, line_start};

use super::tokens::Tokens;
use super::tree::Node;

/// The keywords after which a block starts.
const LAYOUT_KEYWORDS: [&str; 5] = ["do", "mdo", "let", "where", "of"];

/// A block that starts on its keyword's line, and the number of columns by which that start moves.
struct MovedBlock {
    column: u32,
    shift: isize,
}

/// Returns the edits that move the later lines of each block whose first token `renames` move, as
/// in `f = do a` with `b` under the `a`. The renames must be sorted, and each within one line.
pub fn realign_blocks(text: &str, renames: &[TextEdit]) -> Vec<TextEdit> {
    let mut renames = renames.iter().peekable();
    let mut edits = Vec::new();
    let mut blocks: Vec<MovedBlock> = Vec::new();
    // By how many columns the current token moves.
    let mut shift = 0;
    let mut follows_keyword = false;
    for token in Tokens::new(text, 0) {
        let node = token.node;
        if let Some(indent) = token.indent {
            while blocks.pop_if(|block| indent < block.column).is_some() {}
            shift = innermost_shift(&blocks);
            edits.extend(shift_line(text, node.start, shift));
        } else if follows_keyword && shift != innermost_shift(&blocks) {
            let column = column_after(0, &text[line_start(text, node.start)..node.start]);
            blocks.push(MovedBlock { column, shift });
        }
        let last_line = last_line_start(text, &node);
        if last_line > node.start {
            shift = 0;
        }
        while let Some(rename) = renames.next_if(|rename| rename.range.start < node.end) {
            if rename.range.start >= last_line {
                shift += width(&rename.text) - width(&text[rename.range.clone()]);
            }
        }
        follows_keyword = LAYOUT_KEYWORDS.iter().any(|keyword| node.is(keyword));
    }
    edits
}

fn innermost_shift(blocks: &[MovedBlock]) -> isize {
    blocks.last().map_or(0, |block| block.shift)
}

fn width(name: &str) -> isize {
    name.chars().count().cast_signed()
}

/// Returns where the last line of a quote or a string starts, or else the token's start.
fn last_line_start(text: &str, node: &Node) -> usize {
    node.start + text[node.start..node.end].rfind('\n').map_or(0, |index| index + 1)
}

/// `offset` is that of the line's first token.
fn shift_line(text: &str, offset: usize, shift: isize) -> Option<TextEdit> {
    let spaces = " ".repeat(shift.unsigned_abs());
    if shift > 0 {
        Some(TextEdit::insert(offset, spaces))
    } else if shift < 0 && text[..offset].ends_with(&spaces) {
        Some(TextEdit::delete(offset - spaces.len()..offset))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::occurrences;

    fn renamed(text: &str, old: &str, new: &str) -> String {
        let ranges = occurrences(text, old).into_iter();
        let renames: Vec<_> = ranges.map(|range| TextEdit::replace(range, new)).collect();
        TextEdit::apply_all(text, &[realign_blocks(text, &renames), renames].concat())
    }

    #[test]
    fn a_block_moves_with_its_first_token() {
        let short = "f = do a\n       f $ do b\n              c\n       d\n  where e = f\ng = 1\n";
        let long = "fff = do a\n         fff $ do b\n                  c\n         d\n  where e = fff\ng = 1\n";
        assert_eq!(renamed(short, "f", "fff"), long);
        assert_eq!(renamed(long, "fff", "f"), short);
    }

    #[test]
    fn a_block_on_its_own_lines_stays() {
        let text = "f = do\n  let a = f\n      b = 2\n  c\n";
        assert_eq!(renamed(text, "f", "fff"), text.replace('f', "fff"));
    }
}
