//! Reads and writes JSON-RPC messages with their headers. Reading resumes after a malformed one.

use std::io::{self, BufRead, Read, Write};
use std::ops::Range;

use serde_json::Value;

/// Keeps a stream without line endings from filling the memory.
const MAX_HEADER_LEN: u64 = 8192;

/// The length of `\uXXXX`.
const UNICODE_ESCAPE_LEN: usize = 6;
const HIGH_SURROGATES: Range<u16> = 0xd800..0xdc00;
const LOW_SURROGATES: Range<u16> = 0xdc00..0xe000;

#[derive(Debug, thiserror::Error)]
pub(super) enum FramingError {
    #[error("missing or invalid Content-Length header")]
    ContentLength,
    #[error(transparent)]
    Json(#[from] serde_json::Error),
}

/// Reads the next message. Returns `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Value, FramingError>> {
    let length = match read_headers(input)? {
        Ok(length) => length,
        Err(error) => return Some(Err(error)),
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    if (body.len() as u64) < length {
        return None;
    }
    Some(parse_body(&body))
}

/// Reads up to the blank line after the headers, and returns the content length.
fn read_headers(input: &mut impl BufRead) -> Option<Result<u64, FramingError>> {
    let mut length = None;
    let mut has_headers = false;
    loop {
        let line = read_lowercase_line(input)?;
        if line.trim().is_empty() {
            if has_headers {
                return Some(length.ok_or(FramingError::ContentLength));
            }
            continue;
        }
        has_headers = true;
        // If the previous message was longer than it claimed, its rest precedes this header.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn read_lowercase_line(input: &mut impl BufRead) -> Option<String> {
    let mut line = Vec::new();
    input.take(MAX_HEADER_LEN).read_until(b'\n', &mut line).ok()?;
    if line.is_empty() {
        return None;
    }
    Some(String::from_utf8_lossy(&line).to_ascii_lowercase())
}

fn parse_body(body: &[u8]) -> Result<Value, FramingError> {
    if let Ok(message) = serde_json::from_slice(body) {
        return Ok(message);
    }
    // An editor that stores UTF-16 can send half a character. Rejecting that would lose an edit.
    let repaired = replace_lone_surrogates(&String::from_utf8_lossy(body));
    Ok(serde_json::from_str(&repaired)?)
}

/// Replaces each `\uXXXX` that is a surrogate without its partner with U+FFFD.
fn replace_lone_surrogates(json: &str) -> String {
    let mut repaired = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(backslash) = rest.find('\\') {
        repaired.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let is_high = starts_with_escape_in(rest, HIGH_SURROGATES);
        let next = rest.get(UNICODE_ESCAPE_LEN..).unwrap_or_default();
        let valid_len = if is_high && starts_with_escape_in(next, LOW_SURROGATES) {
            2 * UNICODE_ESCAPE_LEN
        } else if is_high || starts_with_escape_in(rest, LOW_SURROGATES) {
            repaired.push(char::REPLACEMENT_CHARACTER);
            rest = next;
            continue;
        } else {
            // The escaped character is skipped too, because it may be another backslash.
            rest.ceil_char_boundary(2)
        };
        repaired.push_str(&rest[..valid_len]);
        rest = &rest[valid_len..];
    }
    repaired + rest
}

fn starts_with_escape_in(text: &str, code_units: Range<u16>) -> bool {
    let escape = text.get(..UNICODE_ESCAPE_LEN).unwrap_or_default();
    let Some(digits) = escape.strip_prefix("\\u") else { return false };
    u16::from_str_radix(digits, 16).is_ok_and(|unit| code_units.contains(&unit))
}

pub(super) fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = serde_json::to_vec(message)?;
    let mut frame = format!("Content-Length: {}\r\n\r\n", body.len()).into_bytes();
    frame.extend(body);
    output.write_all(&frame)?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_resumes_after_a_malformed_message() {
        let mut input: &[u8] =
            b"Content-Length: many\r\n\r\nContent-Length: 1\r\n\r\n{}Content-Length: 1\r\n\r\n7";
        assert!(matches!(read(&mut input), Some(Err(FramingError::ContentLength))));
        assert!(matches!(read(&mut input), Some(Err(FramingError::Json(_)))));
        assert_eq!(read(&mut input).unwrap().unwrap(), 7);
        assert!(read(&mut input).is_none());
    }

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let json = br#""\ud83d\ude00 \ud83d \ude00 \\ud83d \u00e4""#;
        assert_eq!(parse_body(json).unwrap(), "😀 \u{fffd} \u{fffd} \\ud83d ä");
    }
}
