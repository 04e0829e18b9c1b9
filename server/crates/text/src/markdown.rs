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

/// Returns `text` on one line, with everything escaped that a renderer could take for markup.
fn escaped(text: &str) -> String {
    let text = printable(text);
    let mut escaped = String::with_capacity(text.len());
    for (index, c) in text.char_indices() {
        // A URL would become a link, and `$` starts a formula or an icon.
        let is_in_url = (c == ':' && text[index..].starts_with("://"))
            || (c == '.' && text[..index].ends_with("www"));
        if is_in_url || "\\`*_[]<>&|~#!@$".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// Converts a plain-text message. Text between backticks becomes code, and the rest is escaped.
pub fn prose(message: &str) -> String {
    let pieces: Vec<&str> = message.split('`').collect();
    let is_unbalanced = pieces.len().is_multiple_of(2);
    // An empty piece would join the fences of its neighbours.
    let inner = &pieces[1..pieces.len().saturating_sub(1).max(1)];
    if is_unbalanced || inner.iter().any(|piece| piece.trim().is_empty()) {
        return escaped(message);
    }
    let mut markdown = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        markdown += &if index % 2 == 1 { code(piece) } else { escaped(piece) };
    }
    markdown
}

/// Returns inline code for a table. Renderers disagree on a `|` in code there, so a cell that
/// contains one is escaped instead.
pub fn table_cell(text: &str) -> String {
    if text.is_empty() || text.contains('|') { escaped(text) } else { code(text) }
}

#[test]
fn nothing_in_a_message_or_a_cell_is_markup() {
    assert_eq!(prose("`a*` is <b> at http://x"), r"`a*` is \<b\> at http\://x");
    assert_eq!(prose("a ` [b](c)"), r"a \` \[b\](c)");
    assert_eq!(prose("`a``<b>`"), r"\`a\`\`\<b\>\`");
    assert_eq!(table_cell(r"\| *a*"), r"\\\| \*a\*");
    assert_eq!(table_cell("*a*"), "`*a*`");
}

#[test]
fn text_cannot_leave_its_fence() {
    assert_eq!(code_block("xml", "a\n```\n# b"), "````xml\na\n```\n# b\n````");
    assert_eq!(code("`a`"), "`` `a` ``");
    assert!(!code("a\n\u{1b}[31m").contains(['\n', '\u{1b}']));
}
