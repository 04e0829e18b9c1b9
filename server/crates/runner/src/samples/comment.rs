//! Splits the value of a `sample:` comment into names.

use std::ops::Range;

/// Returns the range of each name in `text[value]`, without its quotes.
///
/// Names are separated by commas or whitespace, except inside quotes or a glob's braces.
pub(super) fn names(text: &str, value: Range<usize>) -> Vec<Range<usize>> {
    let mut names = Vec::new();
    let mut offset = value.start;
    while let Some(skipped) = text[offset..value.end].find(|c| !is_separator(c)) {
        let start = offset + skipped;
        let rest = &text[start..value.end];
        if let Some((name, _)) = rest.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
            let name_end = start + 1 + name.len();
            names.push(start + 1..name_end);
            offset = name_end + 1;
        } else {
            offset = start + unquoted_len(rest);
            names.push(start..offset);
        }
    }
    names
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ','
}

fn unquoted_len(text: &str) -> usize {
    let mut in_braces = false;
    for (index, c) in text.char_indices() {
        match c {
            '{' => in_braces = true,
            '}' => in_braces = false,
            _ if is_separator(c) && !in_braces => return index,
            _ => {}
        }
    }
    text.len()
}
