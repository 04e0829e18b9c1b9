//! Finds out which preprocessor a Curry module's pragmas name.

use offside_text::lines::line_end;
use ropey::RopeSlice;

use crate::dialect::Reading;
use crate::lexical::{BYTE_ORDER_MARK, PROSE_MASK, nested_comment_end};
use crate::parse::Window;

/// The comments and pragmas before a module's first token. Later pragmas have no effect.
#[derive(Clone, Copy)]
pub(super) struct ModuleHeader {
    pub reading: Reading,
    /// No edit after this offset changes the reading.
    pub end: usize,
}

impl ModuleHeader {
    pub(super) const NONE: ModuleHeader = ModuleHeader { reading: Reading::Standard, end: 0 };
}

pub(super) fn read_header(code: RopeSlice) -> ModuleHeader {
    for window in Window::growing(code, 0, 0) {
        let header = scan_header(&window.text);
        if !window.is_too_small_for(header.end) {
            return header;
        }
    }
    ModuleHeader::NONE
}

fn scan_header(text: &str) -> ModuleHeader {
    let mut reading = Reading::Currypp;
    let mut pos = 0;
    loop {
        let rest = text[pos..].trim_start_matches(is_space);
        pos = text.len() - rest.len();
        if rest.starts_with("--") {
            pos = line_end(text, pos);
        } else if rest.starts_with("{-") {
            let end = nested_comment_end(text, pos).unwrap_or(text.len());
            if preprocessor_name(&text[pos..end]) == Some("offside-pp") {
                reading = Reading::Standard;
            }
            pos = end;
        } else {
            return ModuleHeader { reading, end: line_end(text, pos) };
        }
    }
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == BYTE_ORDER_MARK || c == PROSE_MASK
}

/// Returns the program after `--pgmF` in an `OPTIONS` pragma, without its folder and `.exe`.
fn preprocessor_name(comment: &str) -> Option<&str> {
    let pragma = comment.strip_prefix("{-#")?.strip_suffix("#-}")?;
    let mut words =
        pragma.split(|c: char| c.is_whitespace() || c == '=').filter(|word| !word.is_empty());
    if !words.next()?.to_ascii_uppercase().starts_with("OPTIONS") {
        return None;
    }
    let path = words.skip_while(|&word| word != "--pgmF").nth(1)?;
    let file_name = path.rsplit(['/', '\\']).next()?;
    Some(file_name.trim_end_matches(".exe"))
}
