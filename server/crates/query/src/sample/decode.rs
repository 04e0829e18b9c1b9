//! Decodes a sample's bytes to text.

use encoding_rs::Encoding;
use offside_text::encoding::{self, DecodeError, DecodeErrorKind};

use super::Fault;

const ENCODING_ADVICE: &str = "save the file as UTF-8, or declare its encoding, \
    as in <?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>";

/// Decodes XML by its byte-order mark, its first bytes or its declaration, and otherwise as UTF-8.
pub fn decode(bytes: Vec<u8>) -> Result<String, Fault> {
    let (text, _) = encoding::decode(bytes).map_err(to_fault)?;
    Ok(text)
}

/// Returns the encoding that an XML declaration names, or UTF-8.
pub fn declared_encoding(bytes: &[u8]) -> Result<&'static Encoding, Fault> {
    encoding::declared_encoding(bytes).map_err(to_fault)
}

fn to_fault(error: DecodeError) -> Fault {
    let (marked, message) = match &error.kind {
        DecodeErrorKind::UnknownEncoding(label) => (label.as_str(), error.to_string()),
        DecodeErrorKind::InvalidUtf8(_) => ("", format!("{error}; {ENCODING_ADVICE}")),
        DecodeErrorKind::InvalidSequence(_) => ("", error.to_string()),
    };
    Fault::at(error.start, marked, error.range, &message)
}
