//! Decodes XML's character references, and escapes text for output.

use offside_text::entities::{replace_references, xml_character};

/// A longer reference stays as written. Only leading zeros can make a valid one this long.
const MAX_REFERENCE_LEN: usize = 16;

/// Where text is written, which determines what must be escaped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum EscapeContext {
    Content,
    /// An attribute value in double quotes.
    Attribute,
}

/// Replaces XML's predefined entities and numeric references. Anything else stays as written.
pub(super) fn decode_xml(text: &str) -> String {
    replace_references(text, |name| {
        if name.len() > MAX_REFERENCE_LEN { None } else { xml_character(name) }
    })
}

/// Like [`escape`], and also escapes the whitespace that an XML parser would normalise.
pub(super) fn escape_xml(out: &mut String, text: &str, context: EscapeContext) {
    for c in text.chars() {
        match (c, context) {
            ('\r', _) => out.push_str("&#13;"),
            ('\n', EscapeContext::Attribute) => out.push_str("&#10;"),
            ('\t', EscapeContext::Attribute) => out.push_str("&#9;"),
            _ => escape_char(out, c, context),
        }
    }
}

/// Appends `text`, escaped so that it cannot be read as markup.
pub(super) fn escape(out: &mut String, text: &str, context: EscapeContext) {
    for c in text.chars() {
        escape_char(out, c, context);
    }
}

fn escape_char(out: &mut String, c: char, context: EscapeContext) {
    match c {
        '&' => out.push_str("&amp;"),
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        '"' if context == EscapeContext::Attribute => out.push_str("&quot;"),
        _ => out.push(c),
    }
}
