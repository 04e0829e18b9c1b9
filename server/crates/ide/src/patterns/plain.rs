//! Messages and table cells in Markdown, in which a sample's text must stay text.

use offside_query::printable;

use crate::markdown::code;

fn escaped(text: &str) -> String {
    let text = printable(text);
    let mut escaped = String::with_capacity(text.len());
    for (at, char) in text.char_indices() {
        // Addresses would become links, and `$` starts a formula or an icon.
        let starts_link = char == ':' && text[at..].starts_with("://")
            || char == '.' && text[..at].ends_with("www");
        if starts_link || "\\`*_[]<>&|~#!@$".contains(char) {
            escaped.push('\\');
        }
        escaped.push(char);
    }
    escaped
}

/// A plain message, in which only what stands between backticks is set apart.
pub(super) fn prose(message: &str) -> String {
    let pieces: Vec<&str> = message.split('`').collect();
    // Empty pieces would run the fences of their neighbours together.
    let inner = &pieces[1..pieces.len().saturating_sub(1).max(1)];
    if pieces.len().is_multiple_of(2) || inner.iter().any(|piece| piece.trim().is_empty()) {
        return escaped(message);
    }
    let set =
        |(index, piece): (usize, &&str)| if index % 2 == 1 { code(piece) } else { escaped(piece) };
    pieces.iter().enumerate().map(set).collect()
}

/// Renderers disagree on a bar inside code in a table, so such a cell is escaped instead.
pub(super) fn table_cell(text: &str) -> String {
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
