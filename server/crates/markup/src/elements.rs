//! The HTML element names that affect parsing.

const VOID_ELEMENTS: [&str; 14] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source",
    "track", "wbr",
];

/// Whether the HTML element with this name has no content and no end tag.
pub fn is_void(name: &str) -> bool {
    is_one_of(name, &VOID_ELEMENTS)
}

/// Whether a browser reads all of this element's content as text, even if it looks like tags.
pub(crate) fn is_text_only(name: &str) -> bool {
    is_one_of(name, &["script", "style", "textarea", "title"])
}

/// Whether `names` contains `name`, ignoring ASCII case.
pub(crate) fn is_one_of(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| name.eq_ignore_ascii_case(known))
}
