//! Facts about HTML's elements, attributes and content model. Lookups by name ignore case.

mod attributes;
mod display;
mod elements;
mod place;
mod schema;
mod tables;

pub use attributes::{attribute, attribute_names, attributes, is_extension_attribute};
pub use display::{Display, display, is_inline};
pub use elements::{element, elements, is_custom_element};
pub use offside_text::entities::{html_entity as entity, html_entity_names as entities};
pub use place::{Place, Refusal};
pub use schema::{Attribute, Element, Values};

const MDN: &str = "https://developer.mozilla.org/en-US/docs/Web";

/// Joins the lines of a hover text with Markdown line breaks, and ends it with a link to MDN.
fn hover_markdown(mut lines: Vec<String>, url: &str) -> String {
    lines.push(format!("[MDN reference]({url})"));
    lines.join("  \n")
}

/// Returns the index of `name` in a table that is sorted by its lower-case names.
fn find_by_name<T>(table: &[T], name: &str, name_of: impl Fn(&T) -> &str) -> Option<usize> {
    table
        .binary_search_by(|row| {
            name_of(row).bytes().cmp(name.bytes().map(|byte| byte.to_ascii_lowercase()))
        })
        .ok()
}
