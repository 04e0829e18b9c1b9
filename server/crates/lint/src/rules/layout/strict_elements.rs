//! Helps to close a strict element, such as `pre`, that has no end tag.

use offside_base::BlockContext;
use offside_markup::At;
use offside_text::edit::TextEdit;
use offside_text::lines::{column_after, lines};

use crate::check::Fix;

/// Returns the end of the last line that is indented under the element.
pub(in crate::rules) fn likely_end(cx: BlockContext, at: At) -> usize {
    let start = at.token_range().end;
    let content = cx.text_between(start, at.range().end);
    let mut content_lines = lines(&content);
    let mut end = content_lines.next().map_or(0, |rest_of_tag_line| rest_of_tag_line.end);
    for range in content_lines {
        let line = &content[range.clone()];
        let line = &line[cx.dialect().margin_len(line)..];
        let text = line.trim_ascii_start();
        if text.is_empty() {
            continue;
        }
        let indentation = &line[..line.len() - text.len()];
        if column_after(0, indentation) <= at.column() {
            break;
        }
        end = range.end;
    }
    start + end
}

pub(in crate::rules) fn add_end_tag(offset: usize, name: &str) -> Option<Fix> {
    let end_tag = format!("</{name}>");
    Fix::guess(format!("Add the missing `{end_tag}`"), [TextEdit::insert(offset, end_tag)])
}
