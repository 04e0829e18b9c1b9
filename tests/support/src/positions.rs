//! The protocol's positions and edits, in UTF-16 units.
//!
//! This deliberately shares no code with the server, whose conversions it checks.

use serde_json::{Value, json};

fn position(text: &str, offset: usize) -> Value {
    let before = &text[..offset];
    let line_start = before.rfind('\n').map_or(0, |line_break| line_break + 1);
    let character = before[line_start..].encode_utf16().count();
    json!({"line": before.matches('\n').count(), "character": character})
}

fn offset(text: &str, position: &Value) -> usize {
    let line = position["line"].as_u64().unwrap() as usize;
    let character = position["character"].as_u64().unwrap() as usize;
    let line_start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units_before: Vec<u16> = text[line_start..].encode_utf16().take(character).collect();
    line_start + String::from_utf16(&units_before).unwrap().len()
}

/// Returns the start of the first occurrence of `needle`.
#[track_caller]
pub fn position_of(text: &str, needle: &str) -> Value {
    range_of(text, needle)["start"].take()
}

/// Returns the range of the first occurrence of `needle`.
#[track_caller]
pub fn range_of(text: &str, needle: &str) -> Value {
    let start = text.find(needle).unwrap();
    json!({"start": position(text, start), "end": position(text, start + needle.len())})
}

/// Returns `text` after an array of the protocol's text edits.
pub fn apply_edits(text: &str, edits: &Value) -> String {
    let mut edits: Vec<&Value> = edits.as_array().unwrap().iter().collect();
    edits.sort_by_key(|edit| offset(text, &edit["range"]["start"]));
    let mut edited = text.to_owned();
    for edit in edits.into_iter().rev() {
        let start = offset(text, &edit["range"]["start"]);
        let end = offset(text, &edit["range"]["end"]);
        edited.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    edited
}
