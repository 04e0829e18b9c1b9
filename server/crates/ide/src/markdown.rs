//! Putting users' text into Markdown so that it stays text.

use offside_query::printable;

fn backticks_beyond(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// A fenced block that no text can close early.
pub(crate) fn code_block(language: &str, text: &str) -> String {
    let fence = backticks_beyond(text, 3);
    let lines: Vec<_> =
        text.split('\n').map(|line| printable(&line.replace('\t', "    ")).to_string()).collect();
    format!("{fence}{language}\n{}\n{fence}", lines.join("\n"))
}

/// Inline code, on one line.
pub(crate) fn code(text: &str) -> String {
    let (fence, text) = (backticks_beyond(text, 1), printable(text));
    let pad = if text.contains('`') || text.is_empty() { " " } else { "" };
    format!("{fence}{pad}{text}{pad}{fence}")
}

/// At most `limit` characters of `text`, with an ellipsis where it was cut.
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

#[test]
fn text_cannot_leave_its_fence() {
    assert_eq!(code_block("xml", "a\n```\n# b"), "````xml\na\n```\n# b\n````");
    assert_eq!(code("`a`"), "`` `a` ``");
    assert!(!code("a\n\u{1b}[31m").contains(['\n', '\u{1b}']));
}
