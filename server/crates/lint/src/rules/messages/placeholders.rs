//! Finds text that other template languages would interpolate.

use std::ops::Range;

use offside_markup::hamlet::is_name_char;
use offside_project::messages::Message;
use rustc_hash::FxHashSet;

/// A longer opener comes before one that it ends with.
const DELIMITERS: [(&str, &str); 6] =
    [("#(", ")"), ("# {", "}"), ("${", "}"), ("%{", "}"), ("{{", "}}"), ("{", "}")];

/// How far a closing delimiter is searched for, in bytes.
const MAX_CODE_LEN: usize = 128;

pub(super) struct Placeholder<'a> {
    pub range: Range<usize>,
    pub code: &'a str,
}

impl<'a> Placeholder<'a> {
    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.code.split(|c| !is_name_char(c))
    }
}

/// Returns the placeholders that name a parameter. Any other may be meant as text.
pub(super) fn placeholders<'a>(text: &'a str, message: &Message) -> Vec<Placeholder<'a>> {
    let parameters: FxHashSet<&str> = message.parameters.iter().map(|it| &*it.name).collect();
    let mut found: Vec<Placeholder> = Vec::new();
    for literal in message.literals() {
        for (index, _) in text[literal.clone()].match_indices(['#', '$', '%', '{']) {
            let start = literal.start + index;
            let is_escaped = text[..start].ends_with("#\\");
            if is_escaped || found.last().is_some_and(|last| start < last.range.end) {
                continue;
            }
            if let Some(placeholder) = read(&text[..literal.end], start)
                && placeholder.names().any(|name| parameters.contains(name))
            {
                found.push(placeholder);
            }
        }
    }
    found
}

fn read(text: &str, start: usize) -> Option<Placeholder<'_>> {
    let (open, close) = DELIMITERS.iter().find(|(open, _)| text[start..].starts_with(open))?;
    let inside = &text[start + open.len()..];
    let len = inside[..inside.floor_char_boundary(MAX_CODE_LEN)].find(close)?;
    let code = inside[..len].trim();
    if !code.chars().all(|c| is_name_char(c) || matches!(c, ' ' | '.')) {
        return None;
    }
    Some(Placeholder { range: start..start + open.len() + len + close.len(), code })
}
