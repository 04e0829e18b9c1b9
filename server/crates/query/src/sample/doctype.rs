//! Reads a doctype for its entities. Nothing that it refers to is loaded.

use std::rc::Rc;

use offside_markup::reference_character;
use rustc_hash::FxHashMap;

use super::text::is_space;

/// Entities by name, with their replacement text unless they are external.
pub(super) type Entities = FxHashMap<String, Option<Rc<str>>>;

/// The length of the doctype that `text` starts with, if it is closed.
pub(super) fn read(text: &str, entities: &mut Entities) -> Option<usize> {
    let mut rest = text;
    let mut in_subset = false;
    loop {
        rest = &rest[rest.find(['"', '\'', '[', ']', '<', '>'])?..];
        let (mark, after) = rest.split_at(1);
        rest = match mark {
            "\"" | "'" => after.split_once(mark)?.1,
            "<" if after.starts_with("!--") => after.split_once("-->")?.1,
            "<" if after.starts_with('?') => after.split_once("?>")?.1,
            ">" if !in_subset => return Some(text.len() - after.len()),
            "[" | "]" => {
                in_subset = mark == "[";
                after
            }
            _ => {
                if let Some((name, value)) = rest.strip_prefix("<!ENTITY").and_then(declaration) {
                    // The first declaration is binding.
                    entities.entry(name.to_owned()).or_insert(value);
                }
                after
            }
        };
    }
}

fn declaration(text: &str) -> Option<(&str, Option<Rc<str>>)> {
    let is_space = |char: char| u8::try_from(char).is_ok_and(is_space);
    let (name, rest) = text.trim_start_matches(is_space).split_once(is_space)?;
    let rest = rest.trim_start_matches(is_space);
    let Some(quote) = rest.chars().next().filter(|char| matches!(char, '"' | '\'')) else {
        return Some((name, None));
    };
    Some((name, Some(with_characters(rest[1..].split_once(quote)?.0).into())))
}

/// Character references are replaced where an entity is declared, others where it is used.
fn with_characters(value: &str) -> String {
    let mut pieces = value.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let numeric = piece.split_once(';').filter(|_| piece.starts_with('#'));
        match numeric.and_then(|(name, rest)| Some((reference_character(name)?, rest))) {
            Some((char, rest)) => {
                text.push(char);
                text.push_str(rest);
            }
            None => text.extend(["&", piece]),
        }
    }
    text
}
