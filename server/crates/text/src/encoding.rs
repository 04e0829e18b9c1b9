//! Decodes a file as people save it, and encodes it again in the same way.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::position::{Point, Points};

/// How a file's text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileEncoding {
    encoding: &'static Encoding,
    has_bom: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct DecodeError {
    pub kind: DecodeErrorKind,
    /// In the text as far as it can be decoded.
    pub range: Range<usize>,
    pub start: Point,
    pub end: Point,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeErrorKind {
    #[error("unknown encoding `{0}`")]
    UnknownEncoding(String),
    #[error("the byte 0x{0:02X} is not valid UTF-8")]
    InvalidUtf8(u8),
    #[error("this is not valid {0}")]
    InvalidSequence(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the new text cannot be encoded as {0}")]
pub struct EncodeError(&'static str);

impl DecodeError {
    fn new(kind: DecodeErrorKind, text: &str, range: Range<usize>) -> DecodeError {
        let mut points = Points::new(text);
        DecodeError { kind, start: points.at(range.start), end: points.at(range.end), range }
    }
}

/// Returns the text without its byte-order mark, and how it was stored.
///
/// The encoding is that of the byte-order mark; without one, UTF-16 if the first bytes look like
/// it, then the one that an XML declaration names, then UTF-8. UTF-8 text is not copied.
pub fn decode(mut bytes: Vec<u8>) -> Result<(String, FileEncoding), DecodeError> {
    let (encoding, bom_len) = match Encoding::for_bom(&bytes) {
        Some(marked) => marked,
        None => (unmarked_encoding(&bytes)?, 0),
    };
    bytes.drain(..bom_len);
    let text =
        if encoding == UTF_8 { decode_utf8(bytes)? } else { decode_other(&bytes, encoding)? };
    Ok((text, FileEncoding { encoding, has_bom: bom_len > 0 }))
}

fn unmarked_encoding(bytes: &[u8]) -> Result<&'static Encoding, DecodeError> {
    // An ASCII character in UTF-16 has a zero byte. The name after a `<` may be in any script.
    match bytes {
        [b'<', 0, ..] | [1..=127, 0, _, 0, ..] => Ok(UTF_16LE),
        [0, b'<', ..] | [0, 1..=127, 0, _, ..] => Ok(UTF_16BE),
        _ => declared_encoding(bytes),
    }
}

fn decode_utf8(bytes: Vec<u8>) -> Result<String, DecodeError> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let kind = DecodeErrorKind::InvalidUtf8(rest[0]);
        DecodeError::new(kind, &String::from_utf8_lossy(valid), valid.len()..valid.len())
    })
}

fn decode_other(bytes: &[u8], encoding: &'static Encoding) -> Result<String, DecodeError> {
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    if is_malformed {
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let kind = DecodeErrorKind::InvalidSequence(encoding.name());
        return Err(DecodeError::new(kind, &text, offset..offset));
    }
    Ok(text.into_owned())
}

/// Returns the encoding that an XML declaration at the start of `bytes` names, or UTF-8.
pub fn declared_encoding(bytes: &[u8]) -> Result<&'static Encoding, DecodeError> {
    if !bytes.starts_with(b"<?xml") {
        return Ok(UTF_8);
    }
    let declaration = String::from_utf8_lossy(&bytes[..memchr::memchr(b'>', bytes).unwrap_or(0)]);
    let after_key = declaration.split_once("encoding").map(|(_, rest)| rest);
    let Some(label) = after_key.and_then(|rest| rest.split(['"', '\'']).nth(1)) else {
        return Ok(UTF_8);
    };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // A declaration that reads as ASCII is not in UTF-16, whatever it says.
        Some(encoding) => Ok(encoding.output_encoding()),
        None => {
            let start = declaration.rfind(label).unwrap_or(0);
            let kind = DecodeErrorKind::UnknownEncoding(label.to_owned());
            Err(DecodeError::new(kind, &declaration, start..start + label.len()))
        }
    }
}

impl FileEncoding {
    pub fn name(self) -> &'static str {
        self.encoding.name()
    }

    pub fn has_byte_order_mark(self) -> bool {
        self.has_bom
    }

    pub fn encode(self, text: &str) -> Result<Vec<u8>, EncodeError> {
        let bom = if self.has_bom { "\u{feff}" } else { "" };
        let text = format!("{bom}{text}");
        // encoding_rs decodes UTF-16 but does not encode it.
        if self.encoding == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, has_unmappable) = self.encoding.encode(&text);
        if has_unmappable {
            return Err(EncodeError(self.name()));
        }
        Ok(bytes.into_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_is_recognised_with_and_without_a_byte_order_mark() {
        for text in ["<a/>", "\n<a/>", "<名/>", "v = 1"] {
            for bom in ["", "\u{feff}"] {
                for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
                    let bytes: Vec<u8> =
                        format!("{bom}{text}").encode_utf16().flat_map(to_bytes).collect();
                    let (decoded, encoding) = decode(bytes.clone()).unwrap();
                    assert_eq!(decoded, text);
                    assert_eq!(encoding.encode(text), Ok(bytes));
                }
            }
        }
    }

    #[test]
    fn a_declared_encoding_is_read_and_written() {
        let bytes = b"<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe4</a>".to_vec();
        let (text, encoding) = decode(bytes.clone()).unwrap();
        assert!(text.ends_with("<a>ä</a>"));
        assert_eq!(encoding.encode(&text), Ok(bytes));
        assert_eq!(encoding.encode("名"), Err(EncodeError("windows-1252")));
    }

    #[test]
    fn errors_have_a_position() {
        let error = decode(b"a\nbc\xe4".to_vec()).unwrap_err();
        assert_eq!(format!("{}: {error}", error.start), "2:3: the byte 0xE4 is not valid UTF-8");
        let error = decode(b"<?xml encoding='klingon'?>".to_vec()).unwrap_err();
        assert_eq!(format!("{}: {error}", error.start), "1:17: unknown encoding `klingon`");
    }
}
