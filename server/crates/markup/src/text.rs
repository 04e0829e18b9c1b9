//! Lines and columns, as every dialect counts them.

use std::ops::Range;

const TAB_WIDTH: u32 = 8;

pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// The length of the LF, CRLF or CR that `text` starts with, or 0.
pub fn line_break_len(text: &str) -> usize {
    match text.as_bytes() {
        [b'\r', b'\n', ..] => 2,
        [b'\n' | b'\r', ..] => 1,
        _ => 0,
    }
}

/// Where the line that holds `offset` ends, before its line break.
pub fn line_end(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..]).map_or(text.len(), |i| offset + i)
}

/// Where the line that holds `offset` starts.
pub fn line_start(text: &str, offset: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |i| i + 1)
}

/// The range of each line, without its line break. Text that ends in one has an empty last line.
pub fn lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let end = line_end(text, start);
        next = (end < text.len()).then(|| end + line_break_len(&text[end..]));
        Some(start..end)
    })
}

/// The column after `c`, counted from 0 with tab stops of 8.
pub fn next_column(column: u32, c: char) -> u32 {
    match c {
        '\t' => (column / TAB_WIDTH + 1).saturating_mul(TAB_WIDTH),
        '\n' | '\r' => 0,
        '\u{feff}' if column == 0 => 0,
        _ => column.saturating_add(1),
    }
}

/// The column reached after `text`, starting from `column`.
pub fn column_after(column: u32, text: &str) -> u32 {
    text.chars().fold(column, next_column)
}

/// Whether an XML name may start with `c`.
pub fn is_name_start(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '_' | ':')
}

/// Whether an XML name may go on with `c`.
pub fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | ':' | '-' | '.' | '\u{b7}' | '\u{300}'..='\u{36f}')
}

/// Whether all of `text` is an XML name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_char)
}

/// The one edit that turns `old` into `new`.
pub fn difference<'a>(old: &str, new: &'a str) -> (Range<usize>, &'a str) {
    let same = |(a, b): &(u8, u8)| a == b;
    let start = new.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(same).count());
    let shared_end =
        old[start..].bytes().rev().zip(new[start..].bytes().rev()).take_while(same).count();
    let new_end = new.ceil_char_boundary(new.len() - shared_end);
    (start..old.len() - (new.len() - new_end), &new[start..new_end])
}
