//! Prepares users' text for a message: short, on one line, and safe for a terminal.

use std::fmt::{self, Write};

/// How much of the user's text [`quoted`] shows.
const MAX_QUOTED_CHARS: usize = 40;

/// Whether printing `char` could break the line or control a terminal.
pub fn is_unprintable(char: char) -> bool {
    char.is_control() || matches!(char, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Returns `text` with its control characters escaped.
pub fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for char in text.chars() {
        if is_unprintable(char) {
            line.extend(char.escape_default());
        } else {
            line.push(char);
        }
    }
    line
}

/// Returns `text` with its first letter in upper case.
pub fn capitalized(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// Returns the first `max_chars` characters of `text`, and an ellipsis if there are more.
pub fn truncate(text: &str, max_chars: usize) -> String {
    truncate_output(max_chars, |out| out.write_str(text))
}

/// Like [`truncate`], for what `write` prints. Writing fails at the limit, so that a huge value
/// costs no more than a small one.
pub fn truncate_output(
    max_chars: usize,
    write: impl FnOnce(&mut dyn Write) -> fmt::Result,
) -> String {
    let mut out = LimitedWriter { text: String::new(), chars_left: max_chars };
    if write(&mut out).is_err() {
        out.text.push('…');
    }
    out.text
}

struct LimitedWriter {
    text: String,
    chars_left: usize,
}

impl Write for LimitedWriter {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for char in text.chars() {
            self.chars_left = self.chars_left.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(char);
        }
        Ok(())
    }
}

/// Like [`truncate`], after replacing each run of whitespace with one space.
pub fn one_line(text: &str, max_chars: usize) -> String {
    truncate_output(max_chars, |out| {
        for (index, word) in text.split_whitespace().enumerate() {
            if index > 0 {
                out.write_char(' ')?;
            }
            out.write_str(word)?;
        }
        Ok(())
    })
}

/// Returns the user's text for a message: in backticks, on one line, and truncated.
pub fn quoted(text: &str) -> String {
    let shown: String = truncate(text, MAX_QUOTED_CHARS).chars().map(visible).collect();
    format!("`{shown}`")
}

fn visible(char: char) -> char {
    match char {
        '\n' | '\r' => '⏎',
        '\t' => '⇥',
        _ if char.is_control() => char::REPLACEMENT_CHARACTER,
        _ => char,
    }
}

/// Joins `items` as "a", "a or b", or "a, b or c".
pub fn alternatives(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} or {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Returns "1 file" or "2 files", for a noun whose plural adds an `s`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn truncation_counts_characters_and_is_marked() {
        assert_eq!(truncate("äöü", 3), "äöü");
        assert_eq!(truncate("äöüß", 3), "äöü…");
        assert_eq!(one_line(" a\n  b c ", 3), "a b…");
        assert_eq!(one_line(" a\n  b ", 3), "a b");
    }

    #[test]
    fn only_the_first_letter_is_capitalized() {
        assert_eq!(["ölKanne", "1a", ""].map(capitalized), ["ÖlKanne", "1a", ""]);
    }

    #[test]
    fn control_characters_do_not_reach_the_terminal() {
        assert_eq!(printable("a\n\u{1b}[31m"), "a\\n\\u{1b}[31m");
        assert_eq!(quoted("a\n\t\u{1b}"), "`a⏎⇥\u{fffd}`");
    }
}
