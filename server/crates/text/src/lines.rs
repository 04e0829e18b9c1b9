//! Lines, and columns as the layout rule counts them. A line ends in LF, CRLF or CR.

use std::ops::Range;

const TAB_WIDTH: u32 = 8;

pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether `byte` is a space or a tab.
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// Returns the length of the line break that `text` starts with, or 0.
pub fn line_break_len(text: &str) -> usize {
    match text.as_bytes() {
        [b'\r', b'\n', ..] => 2,
        [b'\n' | b'\r', ..] => 1,
        _ => 0,
    }
}

/// Returns where the line that contains `offset` ends, before its line break.
pub fn line_end(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..]).map_or(text.len(), |i| offset + i)
}

/// Returns where the line that contains `offset` starts.
pub fn line_start(text: &str, offset: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |i| i + 1)
}

/// Returns the range of each line, without its line break.
///
/// Text that ends in a line break has an empty last line.
pub fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next_start = Some(0);
    std::iter::from_fn(move || {
        let start = next_start.take()?;
        let end = line_end(text, start);
        if end < text.len() {
            next_start = Some(end + line_break_len(&text[end..]));
        }
        Some(start..end)
    })
}

/// Counts the line breaks that end within `range`, so a CRLF counts where its LF is.
pub fn count_line_breaks(text: &str, range: Range<usize>) -> usize {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', &bytes[range.clone()])
        .map(|index| range.start + index)
        .filter(|&offset| bytes[offset] == b'\n' || bytes.get(offset + 1) != Some(&b'\n'))
        .count()
}

/// Returns the column after `c`, counted from 0 with tab stops of 8.
pub fn next_column(column: u32, c: char) -> u32 {
    match c {
        '\t' => (column / TAB_WIDTH + 1).saturating_mul(TAB_WIDTH),
        '\n' | '\r' => 0,
        '\u{feff}' if column == 0 => 0,
        _ => column.saturating_add(1),
    }
}

/// Returns the column reached after `text`, starting from `column`.
pub fn column_after(column: u32, text: &str) -> u32 {
    text.chars().fold(column, next_column)
}
