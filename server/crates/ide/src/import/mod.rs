//! Plain HTML or XML to a template that renders as the same document.
//!
//! Lines are broken only where white space stands already, or where it cannot show.

mod action;
mod dom;
mod hamlet;
mod layout;
mod lines;
mod read_html;
mod read_xml;
mod tags;
#[cfg(test)]
mod tests;

use std::ops::Range;

use offside_markup::Language;

use crate::settings::Settings;
pub(crate) use action::convert;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Layout,
    Hamlet,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ImportError {
    /// Bytes of the imported text.
    pub range: Range<usize>,
    pub message: String,
}

/// The template for `text`, a whole document or a fragment. Its lines end in LF.
pub fn import(
    text: &str,
    language: Language,
    target: Target,
    settings: &Settings,
) -> Result<String, ImportError> {
    import_at(text, language, target, settings, 0)
}

/// The template with its roots in `column`.
fn import_at(
    text: &str,
    language: Language,
    target: Target,
    settings: &Settings,
    column: usize,
) -> Result<String, ImportError> {
    let dom = match language {
        Language::Html => read_html::read(text, &settings.limits)?,
        Language::Xml => read_xml::read(text, &settings.limits)?,
    };
    Ok(match target {
        Target::Layout => layout::write(&dom, column, settings.format.indent),
        Target::Hamlet => hamlet::write(&dom, column, settings.format.indent),
    })
}

/// The language of a text whose file name does not tell: XML if it declares so or its first element is not HTML's.
pub fn guess_language(text: &str) -> Language {
    let is_xml = match first_tag(text) {
        Some("?xml") => true,
        Some(name) => {
            let is_html =
                crate::html::element(name).is_some() || name.starts_with('!') || name.contains('-');
            !is_html
        }
        None => false,
    };
    if is_xml { Language::Xml } else { Language::Html }
}

/// What follows the `<` of the first tag that is no comment. A doctype other than HTML's gives its name.
fn first_tag(mut text: &str) -> Option<&str> {
    loop {
        text = text.split_once('<')?.1;
        let Some(comment) = text.strip_prefix("!--") else { break };
        text = comment.split_once("-->")?.1;
    }
    let mut words = text.split(|c: char| c.is_ascii_whitespace() || c == '>' || c == '/');
    let first = words.next().filter(|word| !word.is_empty())?;
    let declared =
        words.find(|word| !word.is_empty()).filter(|_| first.eq_ignore_ascii_case("!doctype"));
    Some(declared.filter(|name| !name.eq_ignore_ascii_case("html")).unwrap_or(first))
}

fn too_deep(range: Range<usize>, limit: usize) -> ImportError {
    let message = format!("elements nest deeper than {limit} (`limits.nesting` in offside.toml)");
    ImportError { range, message }
}
