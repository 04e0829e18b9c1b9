//! Embeds users' text in Markdown so that it stays text.

use crate::display::printable;

/// Returns a run of at least `min_len` backticks that is longer than any run in `text`.
fn fence_for(text: &str, min_len: usize) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(min_len.max(longest_run + 1))
}

/// Returns a fenced code block that no text can close early.
pub fn code_block(language: &str, text: &str) -> String {
    let fence = fence_for(text, 3);
    let lines: Vec<_> =
        text.split('\n').map(|line| printable(&line.replace('\t', "    "))).collect();
    format!("{fence}{language}\n{}\n{fence}", lines.join("\n"))
}

/// Returns inline code on one line.
pub fn code(text: &str) -> String {
    let fence = fence_for(text, 1);
    let text = printable(text);
    let padding = if text.contains('`') || text.is_empty() { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}

#[test]
fn text_cannot_leave_its_fence() {
    assert_eq!(code_block("xml", "a\n```\n# b"), "````xml\na\n```\n# b\n````");
    assert_eq!(code("`a`"), "`` `a` ``");
    assert!(!code("a\n\u{1b}[31m").contains(['\n', '\u{1b}']));
}
