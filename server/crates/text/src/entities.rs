//! Character references. A name is written without its `&` and `;`, and is case-sensitive.

use std::sync::LazyLock;

use html5ever::data::NAMED_ENTITIES;

/// The entities that XML predefines.
pub const XML_ENTITIES: [(&str, char); 5] =
    [("amp", '&'), ("lt", '<'), ("gt", '>'), ("quot", '"'), ("apos", '\'')];

/// Returns the character that `&name;` stands for in XML: a predefined entity, or a number after `#`.
pub fn xml_character(name: &str) -> Option<char> {
    let Some(number) = name.strip_prefix('#') else {
        return XML_ENTITIES.iter().find(|(known, _)| *known == name).map(|&(_, c)| c);
    };
    let (digits, radix) = match number.strip_prefix('x') {
        Some(hex_digits) => (hex_digits, 16),
        None => (number, 10),
    };
    // Rust's parser accepts a sign, which XML does not.
    if digits.starts_with('+') {
        return None;
    }
    match u32::from_str_radix(digits, radix) {
        Ok(0) | Err(_) => None,
        Ok(code) => char::from_u32(code),
    }
}

/// Returns the text that the named entity `&name;` stands for in HTML.
pub fn html_entity(name: &str) -> Option<String> {
    let &(first, second) = NAMED_ENTITIES.get(format!("{name};").as_str())?;
    Some([first, second].into_iter().filter(|&code| code != 0).filter_map(char::from_u32).collect())
}

/// Returns the name of every HTML entity, in alphabetical order.
pub fn html_entity_names() -> Vec<&'static str> {
    // The table also contains each name's prefixes.
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let mut names: Vec<_> =
            NAMED_ENTITIES.keys().filter_map(|key| key.strip_suffix(';')).collect();
        names.sort_unstable();
        names
    });
    NAMES.clone()
}

/// Returns the text that `&name;` stands for in HTML, whether it is named or numeric.
pub fn html_text(name: &str) -> Option<String> {
    xml_character(name).map(String::from).or_else(|| html_entity(name))
}

/// Replaces each `&name;` for which `resolve` has a text. Everything else stays as written.
pub fn replace_references<T: Into<String>>(
    text: &str,
    mut resolve: impl FnMut(&str) -> Option<T>,
) -> String {
    let mut pieces = text.split('&');
    let mut decoded = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        if let Some((name, rest)) = piece.split_once(';')
            && let Some(replacement) = resolve(name)
        {
            decoded.push_str(&replacement.into());
            decoded.push_str(rest);
        } else {
            decoded.push('&');
            decoded.push_str(piece);
        }
    }
    decoded
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_names_are_entities() {
        assert_eq!(html_entity("auml").as_deref(), Some("ä"));
        assert_eq!(html_entity("fjlig").as_deref(), Some("fj"));
        assert_eq!(html_entity("aum"), None);
        assert_eq!(html_entity_names().len(), 2125);
    }

    #[test]
    fn unknown_references_stay_as_written() {
        let text = "&lt;&#65;&#x42;&auml; &#0; &#+65; &#xD800; R&D &amp";
        let rest = " &#0; &#+65; &#xD800; R&D &amp";
        assert_eq!(replace_references(text, xml_character), format!("<AB&auml;{rest}"));
        assert_eq!(replace_references(text, html_text), format!("<ABä{rest}"));
    }
}
