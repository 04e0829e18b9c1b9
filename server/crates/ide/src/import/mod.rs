//! Converts plain HTML or XML to a template that renders as the same document.
//!
//! Lines are broken only where there is whitespace already, or where it would not be visible.

mod action;
mod detect;
mod dom;
mod error;
mod html_sink;
mod lines;
mod read_html;
mod read_xml;
mod tags;
mod target;
#[cfg(test)]
mod tests;
mod write_hamlet;
mod write_layout;

use offside_base::settings::Settings;
use offside_markup::Language;

pub(crate) use action::convert;
pub use detect::guess_language;
pub use error::ImportError;
pub use target::Target;

/// Returns the template for `text`, which is a whole document or a fragment. Its lines end in LF.
pub fn import(
    text: &str,
    language: Language,
    target: Target,
    settings: &Settings,
) -> Result<String, ImportError> {
    import_at(text, language, target, settings, 0)
}

/// Like [`import`], with the top-level nodes indented to `column`.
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
        Target::Layout => write_layout::write(&dom, column, settings.format.indent),
        Target::Hamlet => write_hamlet::write(&dom, column, settings.format.indent),
    })
}
