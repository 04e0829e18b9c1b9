//! A Curry module with its blocks translated.

use super::{generate, translate};
use crate::text::{column_after, line_break_len, line_end, line_start, lines};
use crate::{FileKind, Source};

/// The module with each `html` and `xml` block replaced. All other code stays on its line.
pub fn expand(source: &Source) -> String {
    let text = source.text().to_string();
    let mark = if source.kind() == FileKind::LiterateCurry { ">" } else { "" };
    let (mut out, mut copied) = (String::with_capacity(text.len()), 0);
    for block in source.blocks() {
        out.push_str(&text[copied..block.range.start]);
        copied = block.range.end;
        let (dialect, written) = (block.dialect(), &text[block.range.clone()]);
        // currypp leaves the line end of an unclosed interpolation in the expression.
        out.push_str(
            &translate(&generate(block.root(), dialect, usize::MAX), dialect).replace('\n', " "),
        );
        let after_first_line = &written[line_end(written, 0)..];
        let line_break = &after_first_line[..line_break_len(after_first_line)];
        if line_break.is_empty() {
            continue;
        }
        lines(written).skip(1).for_each(|_| out.extend([line_break, mark]));
        if !text[copied..line_end(&text, copied)].trim().is_empty() {
            // The code after the closer keeps its column, unless that could end the declaration.
            let column =
                |offset| column_after(0, &text[line_start(&text, offset)..offset]) as usize;
            let wanted = column(copied).max(column(block.range.start) + 1);
            out.extend(std::iter::repeat_n(' ', wanted - mark.len()));
        }
    }
    out + &text[copied..]
}
