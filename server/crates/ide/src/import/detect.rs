//! Tells from a text's first tag what kind of document it is.

use offside_markup::Language;

/// Guesses the language of a text. It is XML if it has an XML declaration, or if its first element
/// or its doctype is not HTML's.
pub fn guess_language(text: &str) -> Language {
    match first_tag(text) {
        Some("?xml") => Language::Xml,
        Some(name) if !could_be_html(name) => Language::Xml,
        _ => Language::Html,
    }
}

fn could_be_html(tag: &str) -> bool {
    offside_html::element(tag).is_some() || tag.starts_with('!') || tag.contains('-')
}

/// Whether HTML text is a whole document, and not a fragment.
pub(super) fn is_whole_document(text: &str) -> bool {
    const FIRST_TAGS: [&str; 5] = ["!doctype", "?xml", "html", "head", "body"];
    first_tag(text).is_some_and(|tag| FIRST_TAGS.iter().any(|it| it.eq_ignore_ascii_case(tag)))
}

/// Returns the word after the first `<` outside comments. For a doctype other than HTML's, it
/// returns the declared name.
fn first_tag(mut text: &str) -> Option<&str> {
    loop {
        text = text.split_once('<')?.1;
        let Some(comment) = text.strip_prefix("!--") else { break };
        text = comment.split_once("-->")?.1;
    }
    let mut words = text.split(|c: char| c.is_ascii_whitespace() || c == '>' || c == '/');
    let first = words.next().filter(|word| !word.is_empty())?;
    if first.eq_ignore_ascii_case("!doctype")
        && let Some(declared) = words.find(|word| !word.is_empty())
        && !declared.eq_ignore_ascii_case("html")
    {
        return Some(declared);
    }
    Some(first)
}
