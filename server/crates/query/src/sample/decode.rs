//! From a sample's bytes to its text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Fault;

/// Decodes XML by its byte-order mark or its declaration, and else as UTF-8.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, Fault> {
    let encoding = match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) => {
            bytes.drain(..mark);
            encoding
        }
        None if bytes.starts_with(b"<\0") => UTF_16LE,
        None if bytes.starts_with(b"\0<") => UTF_16BE,
        None => declared_encoding(&bytes)?,
    };
    if encoding == UTF_8 {
        return String::from_utf8(bytes).map_err(|error| {
            let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let message = format!(
                "the byte 0x{:02X} is not UTF-8; save the file as UTF-8, or declare its encoding, \
                 as in <?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>",
                rest[0]
            );
            Fault::new(&String::from_utf8_lossy(valid), valid.len()..valid.len(), message)
        });
    }
    match encoding.decode_without_bom_handling(&bytes) {
        (text, false) => Ok(text.into_owned()),
        (text, true) => {
            let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            Err(Fault::new(&text, at..at, format!("this is not valid {}", encoding.name())))
        }
    }
}

/// The encoding that an XML declaration names, else UTF-8.
pub fn declared_encoding(bytes: &[u8]) -> Result<&'static Encoding, Fault> {
    let end = memchr::memchr(b'>', bytes).filter(|_| bytes.starts_with(b"<?xml"));
    let declaration = String::from_utf8_lossy(&bytes[..end.unwrap_or(0)]);
    let after_key = declaration.split_once("encoding").map(|(_, rest)| rest);
    let Some(label) = after_key.and_then(|rest| rest.split(['"', '\'']).nth(1)) else {
        return Ok(UTF_8);
    };
    // A declaration that reads as ASCII is not in UTF-16, whatever it says.
    Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding).ok_or_else(
        || {
            let at = declaration.rfind(label).unwrap_or(0);
            Fault::new(&declaration, at..at + label.len(), format!("unknown encoding `{label}`"))
        },
    )
}
