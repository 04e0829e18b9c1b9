//! Replaces the blocks of a Curry module with Curry expressions.

use offside_text::lines::{column_after, line_break_len, line_end, line_start, lines};

use super::{generate, translate};
use crate::host::{Block, Source};

/// Returns the module with each `html` and `xml` block translated. All other code stays on its line.
pub fn expand(source: &Source) -> String {
    let text = source.text().to_string();
    let line_prefix = if source.kind().is_literate() { ">" } else { "" };
    let mut out = String::with_capacity(text.len());
    let mut copied_to = 0;
    for block in source.blocks() {
        out.push_str(&text[copied_to..block.range.start]);
        let nodes = generate(block.root(), block.dialect(), usize::MAX);
        // currypp leaves the line ending of an unclosed interpolation in the expression.
        out.push_str(&translate(&nodes, block.dialect()).replace('\n', " "));
        push_padding(&mut out, &text, block, line_prefix);
        copied_to = block.range.end;
    }
    out + &text[copied_to..]
}

/// Appends the line breaks and spaces that return the code after `block` to its original position.
fn push_padding(out: &mut String, text: &str, block: &Block, line_prefix: &str) {
    let written = &text[block.range.clone()];
    let after_first_line = &written[line_end(written, 0)..];
    let line_break = &after_first_line[..line_break_len(after_first_line)];
    if line_break.is_empty() {
        return;
    }
    for _ in lines(written).skip(1) {
        out.push_str(line_break);
        out.push_str(line_prefix);
    }
    let end = block.range.end;
    if !text[end..line_end(text, end)].trim().is_empty() {
        // The code after the closer keeps its column, unless that could end the declaration.
        let column = column_at(text, end).max(column_at(text, block.range.start) + 1);
        out.extend(std::iter::repeat_n(' ', column - line_prefix.len()));
    }
}

fn column_at(text: &str, offset: usize) -> usize {
    column_after(0, &text[line_start(text, offset)..offset]) as usize
}
