//! Reads a doctype for its entities. Nothing that it refers to is loaded.

use std::rc::Rc;

use offside_text::entities::{replace_references, xml_character};
use rustc_hash::FxHashMap;

use super::chars::is_space;

/// Entities by name, with their replacement text unless they are external.
pub(super) type Entities = FxHashMap<String, Option<Rc<str>>>;

/// Adds the entities of the doctype that `text` starts with. Returns its length, if it is closed.
pub(super) fn read(text: &str, entities: &mut Entities) -> Option<usize> {
    let mut rest = text;
    let mut in_subset = false;
    loop {
        rest = &rest[rest.find(['"', '\'', '[', ']', '<', '>'])?..];
        let (delimiter, after) = rest.split_at(1);
        rest = match delimiter {
            "\"" | "'" => after.split_once(delimiter)?.1,
            "<" if after.starts_with("!--") => after.split_once("-->")?.1,
            "<" if after.starts_with('?') => after.split_once("?>")?.1,
            ">" if !in_subset => return Some(text.len() - after.len()),
            "[" | "]" => {
                in_subset = delimiter == "[";
                after
            }
            _ => {
                if let Some((name, value)) =
                    rest.strip_prefix("<!ENTITY").and_then(entity_declaration)
                {
                    // The first declaration is binding.
                    entities.entry(name.to_owned()).or_insert(value);
                }
                after
            }
        };
    }
}

/// Parses the name and the replacement text that follow `<!ENTITY`.
fn entity_declaration(text: &str) -> Option<(&str, Option<Rc<str>>)> {
    let (name, rest) = text.trim_start_matches(is_space_char).split_once(is_space_char)?;
    let rest = rest.trim_start_matches(is_space_char);
    let Some(quote @ ('"' | '\'')) = rest.chars().next() else {
        return Some((name, None));
    };
    let (value, _) = rest[1..].split_once(quote)?;
    // Numeric references are replaced where an entity is declared, and others where it is used.
    Some((name, Some(replace_references(value, numeric_character).into())))
}

fn is_space_char(char: char) -> bool {
    u8::try_from(char).is_ok_and(is_space)
}

fn numeric_character(name: &str) -> Option<char> {
    if name.starts_with('#') { xml_character(name) } else { None }
}
