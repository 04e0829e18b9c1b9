//! Looks up an element's attributes the way HTML does, ignoring case.

use offside_markup::{Attribute, Element};

/// Returns the first attribute with this name.
pub(super) fn find_attribute<'a>(element: &'a Element, name: &str) -> Option<&'a Attribute> {
    element.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
}
