//! HTML's attributes, their values, and their descriptions for hovers.

use offside_text::display::alternatives;

use crate::schema::{Attribute, Element, Values};
use crate::tables::{GLOBALS, MATHML, SVG};
use crate::{MDN, Place, element, find_by_name, hover_markdown};

/// The attributes of RDFa, which Open Graph uses, and of Vue.
const EXTENSION_ATTRIBUTES: [&str; 13] = [
    "about", "content", "datatype", "inlist", "prefix", "property", "rel", "resource", "rev",
    "typeof", "vocab", "key", "ref",
];

const MAX_LISTED_KEYWORDS: usize = 24;

/// Returns the attribute `name` of the element `owner`. An unknown element has the global ones.
pub fn attribute(owner: &str, name: &str) -> Option<&'static Attribute> {
    element(owner).and_then(|owner| owner.own_attribute(name)).or_else(|| find(GLOBALS, name))
}

/// Returns the element's own attributes and then the global ones, except those that are obsolete.
pub fn attributes(owner: &str) -> impl Iterator<Item = &'static Attribute> + use<> {
    let own = element(owner).map_or(&[][..], |owner| owner.attributes);
    let global = GLOBALS.iter().filter(move |global| find(own, global.name).is_none());
    own.iter().chain(global).filter(|attribute| !attribute.is_obsolete)
}

/// Returns the attribute names to suggest for an HTML, SVG or MathML element `owner` at `place`.
pub fn attribute_names(place: Place, owner: &str) -> Vec<&'static str> {
    if place.is_foreign(owner)
        && let Some((_, names)) =
            SVG.iter().chain(MATHML).find(|(name, _)| name.eq_ignore_ascii_case(owner))
    {
        return names.split_whitespace().collect();
    }
    attributes(owner).map(|attribute| attribute.name).collect()
}

/// Whether a framework or another standard may define this name: `data-id`, `hx-get`, `@click`,
/// `:href`, `_`, `property`.
pub fn is_extension_attribute(name: &str) -> bool {
    !name.chars().all(char::is_alphanumeric)
        || EXTENSION_ATTRIBUTES.iter().any(|known| known.eq_ignore_ascii_case(name))
}

fn find(table: &'static [Attribute], name: &str) -> Option<&'static Attribute> {
    find_by_name(table, name, |attribute| attribute.name).map(|index| &table[index])
}

impl Element {
    fn own_attribute(&self, name: &str) -> Option<&'static Attribute> {
        find(self.attributes, name)
    }
}

impl Values {
    /// Returns the keywords to suggest.
    pub fn keywords(self) -> impl Iterator<Item = &'static str> {
        let keywords = match self {
            Values::Any | Values::Flag => &[],
            Values::OneOf(keywords) | Values::SomeOf(keywords) | Values::Usually(keywords) => {
                keywords
            }
        };
        keywords.iter().copied().filter(|keyword| !keyword.is_empty())
    }

    /// Lists the keywords for a message. A long list is truncated.
    pub fn describe(self) -> String {
        let listed = self.keywords().take(MAX_LISTED_KEYWORDS);
        let mut items: Vec<String> = listed.map(|keyword| format!("`{keyword}`")).collect();
        let omitted = self.keywords().count() - items.len();
        if omitted > 0 {
            items.push(format!("{omitted} others"));
        }
        alternatives(items)
    }

    fn hover_line(self) -> Option<String> {
        let line = match self {
            Values::Any => return None,
            Values::Flag => "Boolean: it is true whenever it is present.".to_owned(),
            Values::OneOf(_) => format!("One of {}.", self.describe()),
            Values::SomeOf(_) => format!("Any of {}, separated by spaces.", self.describe()),
            Values::Usually(_) => format!("Common values: {}.", self.describe()),
        };
        Some(line)
    }
}

impl Attribute {
    /// Describes this attribute of the element `owner`, as Markdown that ends in a link.
    pub fn facts(&self, owner: &str) -> String {
        let mut lines = Vec::new();
        if self.is_obsolete {
            lines.push("Obsolete.".to_owned());
        }
        let (summary, url) = self.summary_and_url(owner);
        lines.push(summary);
        if let Some(values) = self.values.hover_line() {
            lines.push(values);
        }
        hover_markdown(lines, &url)
    }

    fn summary_and_url(&self, owner: &str) -> (String, String) {
        let name = self.name;
        if let Some(owner) = element(owner)
            && owner.own_attribute(name).is_some()
        {
            let summary = format!("An attribute of `{}`.", owner.name);
            return (summary, format!("{}#{name}", owner.link()));
        }
        let (summary, page) = if name == "role" {
            ("An ARIA role.", "Accessibility/ARIA/Reference/Roles".to_owned())
        } else if name.starts_with("aria-") {
            ("An ARIA attribute.", format!("Accessibility/ARIA/Reference/Attributes/{name}"))
        } else if name.starts_with("on") {
            ("An event handler.", "HTML/Reference/Attributes#event_handler_attributes".to_owned())
        } else {
            ("A global attribute.", format!("HTML/Reference/Global_attributes#{name}"))
        };
        (summary.to_owned(), format!("{MDN}/{page}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::ELEMENTS;

    #[test]
    fn every_row_is_found_by_its_name() {
        for owner in ELEMENTS {
            for row in owner.attributes.iter().chain(GLOBALS) {
                assert_eq!(attribute(owner.name, row.name).map(|found| found.name), Some(row.name));
            }
        }
    }

    #[test]
    fn attributes_belong_to_their_elements() {
        assert!(attribute("A", "HREF").is_some());
        assert!(attribute("p", "href").is_none());
        assert!(attribute("my-card", "class").is_some());
        assert!(attribute("td", "bgcolor").unwrap().is_obsolete);
        assert_eq!(
            attribute("form", "method").unwrap().values,
            Values::OneOf(&["post", "get", "dialog"])
        );
    }

    #[test]
    fn facts_link_to_the_page_of_the_element() {
        let facts = attribute("input", "required").unwrap().facts("input");
        assert!(facts.contains("Elements/input#required"));
    }

    #[test]
    fn suggested_names_include_svg_and_exclude_obsolete_ones() {
        assert!(attribute_names(Place::under(["svg"]), "circle").contains(&"cx"));
        assert!(!attribute_names(Place::under(["table", "tr"]), "td").contains(&"bgcolor"));
    }
}
