//! Workarounds for currypp's limitations, shared by several fixes.

use offside_base::{BlockContext, Document, FileType};
use offside_markup::At;
use offside_text::edit::TextEdit;
use offside_text::lines::line_end;

use crate::check::Fix;

/// A space that currypp keeps in an html block.
pub(crate) const HTML_SPACE: &str = "&#32;";
/// A space that currypp keeps in an xml block.
pub(crate) const XML_SPACE: &str = "{\" \"}";

/// A literal `{` in text. currypp would keep the backslash of `\{`.
pub(in crate::rules) const BRACE_IN_TEXT: &str = r#"{"\123"}"#;

/// Returns an interpolation that produces `c`, for use inside the token `at`.
pub(super) fn interpolated_character(at: At, c: char) -> String {
    let code = u32::from(c);
    if at.element().is_some() {
        // The quote of a string literal would end the attribute value.
        format!("{{[toEnum({code})]}}")
    } else {
        format!("{{\"\\{code}\"}}")
    }
}

/// Changes the module's preprocessor to `offside-pp`, unless something else in it needs currypp.
pub(super) fn switch_to_offside_pp(cx: BlockContext) -> Option<Fix> {
    let document = cx.document;
    if !document.source()?.foreign_blocks().is_empty() {
        return None;
    }
    let header = document.slice(0..document.blocks().first()?.range.start);
    let edit = match header.find("--pgmF") {
        Some(option_start) => replace_preprocessor(&header, option_start)?,
        None => add_pragma(document, &header),
    };
    Fix::guess("Compile this module with offside-pp", [edit])
}

fn replace_preprocessor(header: &str, option_start: usize) -> Option<TextEdit> {
    let options = &header[option_start..line_end(header, option_start)];
    // currypp's other translations, such as default rules, would be lost.
    if options.split("--optF=").skip(1).any(|mode| !mode.starts_with("foreigncode")) {
        return None;
    }
    let start = option_start + options.find("=currypp")? + "=".len();
    Some(TextEdit::replace(start..start + "currypp".len(), "offside-pp"))
}

fn add_pragma(document: &Document, header: &str) -> TextEdit {
    let after_bom = header.len() - header.trim_start_matches('\u{feff}').len();
    let line_break = document.line_break();
    let mut pragma = format!("{{-# OPTIONS_FRONTEND -F --pgmF=offside-pp #-}}{line_break}");
    if document.file_type() == FileType::LiterateCurry {
        pragma = format!("> {pragma}{line_break}");
    }
    TextEdit::insert(after_bom, pragma)
}
