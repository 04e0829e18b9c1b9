//! Special characters, and the bits of Curry's and Haskell's syntax that several scanners share.

/// Replaces each byte of a literate file's prose in [`Source::code`](crate::Source::code), so that
/// offsets in the code are those of the file.
pub const PROSE_MASK: char = '\u{1a}';

pub(crate) const PROSE_BYTE: u8 = PROSE_MASK as u8;

pub(crate) const BYTE_ORDER_MARK: char = '\u{feff}';

/// Counts the quotes at `offset` that end a name, as in `x''`, and so do not open a literal.
pub(crate) fn count_primes(code: &str, offset: usize) -> usize {
    let follows_name = code[..offset].ends_with(|c: char| c.is_alphanumeric() || c == '_');
    if !follows_name {
        return 0;
    }
    code[offset..].bytes().take_while(|&byte| byte == b'\'').count()
}

/// Returns the end of the `{- -}` comment that opens at `start`. Such comments nest.
pub(crate) fn nested_comment_end(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut depth = 0usize;
    let mut i = start;
    loop {
        match bytes[i..] {
            [] => return None,
            [b'{', b'-', ..] => {
                depth += 1;
                i += 2;
            }
            [b'-', b'}', ..] if depth == 1 => return Some(i + 2),
            [b'-', b'}', ..] => {
                depth -= 1;
                i += 2;
            }
            _ => i += 1,
        }
    }
}
