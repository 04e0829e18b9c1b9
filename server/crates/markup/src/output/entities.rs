//! XML's own entities and character references.

/// Longer than any reference that names a character.
const MAX_REFERENCE_LEN: usize = 16;

/// `text` with its references replaced. What is no known reference stays as written.
pub(super) fn decode_xml(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut decoded = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let reference = piece.split_once(';').filter(|(name, _)| name.len() <= MAX_REFERENCE_LEN);
        let (first, rest) = reference
            .and_then(|(name, rest)| Some((reference_character(name)?, rest)))
            .unwrap_or(('&', piece));
        decoded.push(first);
        decoded.push_str(rest);
    }
    decoded
}

/// The character that `&name;` stands for in XML: a predefined entity, or a number after `#`.
pub fn reference_character(name: &str) -> Option<char> {
    let (digits, radix) = match name {
        "amp" => return Some('&'),
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "quot" => return Some('"'),
        "apos" => return Some('\''),
        _ => name
            .strip_prefix("#x")
            .map(|hex| (hex, 16))
            .or(name.strip_prefix('#').map(|decimal| (decimal, 10)))?,
    };
    let code = u32::from_str_radix(digits, radix)
        .ok()
        .filter(|&code| code > 0 && !digits.starts_with('+'))?;
    char::from_u32(code)
}

/// Like [`escape`], and keeps the white space that an XML parser would normalise.
pub(super) fn escape_xml(out: &mut String, text: &str, in_attribute: bool) {
    for c in text.chars() {
        match c {
            '\r' => out.push_str("&#13;"),
            '\n' if in_attribute => out.push_str("&#10;"),
            '\t' if in_attribute => out.push_str("&#9;"),
            _ => escape(out, c.encode_utf8(&mut [0; 4]), in_attribute),
        }
    }
}

/// Appends `text` so that it stays text, in content or in a value in double quotes.
pub(super) fn escape(out: &mut String, text: &str, in_attribute: bool) {
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' if in_attribute => out.push_str("&quot;"),
            _ => out.push(c),
        }
    }
}
