//! Which preprocessor a Curry module's pragmas name.

use ropey::RopeSlice;

use super::curry::nested_comment_end;
use crate::Reading;
use crate::dialect::PROSE;
use crate::parse::Window;
use crate::text::line_end;

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub reading: Reading,
    /// No edit after this offset changes the reading.
    pub end: usize,
}

impl Header {
    pub(super) const NONE: Header = Header { reading: Reading::Standard, end: 0 };
}

pub(super) fn read(code: RopeSlice) -> Header {
    let mut windows = Window::growing(code, 0, 0);
    let complete = |window: Window| {
        Some(scan(&window.text)).filter(|header| !window.is_cut || header.end < window.text.len())
    };
    windows.find_map(complete).unwrap_or(Header::NONE)
}

/// Pragmas count only among the comments before the first token.
fn scan(text: &str) -> Header {
    let (mut pos, mut reading) = (0, Reading::Currypp);
    loop {
        let rest = text[pos..].trim_start_matches(|c: char| {
            c.is_whitespace() || c == '\u{feff}' || c == PROSE as char
        });
        pos = text.len() - rest.len();
        if rest.starts_with("--") {
            pos = line_end(text, pos);
        } else if rest.starts_with("{-") {
            let end = nested_comment_end(text, pos).unwrap_or(text.len());
            if names_offside_pp(&text[pos..end]) {
                reading = Reading::Standard;
            }
            pos = end;
        } else {
            return Header { reading, end: line_end(text, pos) };
        }
    }
}

fn names_offside_pp(comment: &str) -> bool {
    let Some(pragma) = comment.strip_prefix("{-#").and_then(|rest| rest.strip_suffix("#-}")) else {
        return false;
    };
    let mut words =
        pragma.split(|c: char| c.is_whitespace() || c == '=').filter(|word| !word.is_empty());
    words.next().is_some_and(|name| name.to_ascii_uppercase().starts_with("OPTIONS"))
        && words
            .skip_while(|&word| word != "--pgmF")
            .nth(1)
            .and_then(|program| program.rsplit(['/', '\\']).next())
            .is_some_and(|name| name.trim_end_matches(".exe") == "offside-pp")
}
