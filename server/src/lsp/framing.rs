//! Messages on the wire. A malformed one costs only itself.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

/// No header line is this long; a stream without line ends must not fill the memory.
const MAX_HEADER_LEN: u64 = 8192;

/// The next message, or why it is none. `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Value, String>> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER_LEN).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_headers {
            break;
        }
        has_headers |= !line.trim().is_empty();
        // After a message of the wrong length, its rest stands before the next header.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else { return Some(Err("no valid Content-Length header".into())) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    let mended =
        |_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body)));
    Some(serde_json::from_slice(&body).or_else(mended).map_err(|error| error.to_string()))
}

/// Editors that count in UTF-16 can hold half a character. Dropping the edit would lose the text.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut out, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(escape) = rest.find('\\') {
        out.push_str(&rest[..escape]);
        rest = &rest[escape..];
        let (len, kept) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, true),
            (Some(0xd800..0xe000), _) => (6, false),
            _ => (rest.ceil_char_boundary(2), true),
        };
        out.push_str(if kept { &rest[..len] } else { "\u{fffd}" });
        rest = &rest[len..];
    }
    out + rest
}

pub(super) fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = serde_json::to_vec(message)?;
    let mut frame = format!("Content-Length: {}\r\n\r\n", body.len()).into_bytes();
    frame.extend(body);
    output.write_all(&frame)?;
    output.flush()
}
