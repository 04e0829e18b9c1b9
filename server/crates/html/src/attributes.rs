use offside_text::display::alternatives;

use super::tables::{GLOBALS, MATHML, SVG};
use super::{Element, MDN, Place, element, position};

#[derive(Debug)]
pub struct Attribute {
    pub name: &'static str,
    pub values: Values,
    pub is_obsolete: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Values {
    Any,
    /// A boolean attribute: only its presence counts.
    Flag,
    /// Exactly one of these keywords.
    OneOf(&'static [&'static str]),
    /// Any of these keywords, with spaces between.
    SomeOf(&'static [&'static str]),
    /// These are common, and there are others.
    Usually(&'static [&'static str]),
}

/// Of RDFa, which Open Graph uses, and of Vue.
const EXTENSIONS: [&str; 13] = [
    "about", "content", "datatype", "inlist", "prefix", "property", "rel", "resource", "rev",
    "typeof", "vocab", "key", "ref",
];

/// The attribute `name` of the element `owner`. An element that HTML lacks has the global ones.
pub fn attribute(owner: &str, name: &str) -> Option<&'static Attribute> {
    element(owner).and_then(|owner| owner.own_attribute(name)).or_else(|| find(GLOBALS, name))
}

/// The element's own attributes, then the global ones; none that is obsolete.
pub fn attributes(owner: &str) -> impl Iterator<Item = &'static Attribute> + use<> {
    let own = element(owner).map_or(&[][..], |owner| owner.attributes);
    let global = GLOBALS.iter().filter(move |global| find(own, global.name).is_none());
    own.iter().chain(global).filter(|attribute| !attribute.is_obsolete)
}

/// The names to offer in the start tag of `owner`, which stands at `place`. Knows SVG and MathML too.
pub fn attribute_names(place: Place, owner: &str) -> Vec<&'static str> {
    let foreign = SVG.iter().chain(MATHML).find(|(name, _)| name.eq_ignore_ascii_case(owner));
    match foreign.filter(|_| place.is_foreign(owner)) {
        Some((_, names)) => names.split_whitespace().collect(),
        None => attributes(owner).map(|attribute| attribute.name).collect(),
    }
}

/// Whether others give this name a meaning: `data-id`, `hx-get`, `@click`, `:href`, `_`, `property`.
pub fn is_extension_attribute(name: &str) -> bool {
    !name.chars().all(char::is_alphanumeric)
        || EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(name))
}

fn find(table: &'static [Attribute], name: &str) -> Option<&'static Attribute> {
    position(table, name, |attribute| attribute.name).map(|index| &table[index])
}

impl Element {
    fn own_attribute(&self, name: &str) -> Option<&'static Attribute> {
        find(self.attributes, name)
    }
}

impl Values {
    /// The keywords to offer.
    pub fn keywords(self) -> impl Iterator<Item = &'static str> {
        let keywords = match self {
            Values::Any | Values::Flag => &[],
            Values::OneOf(keywords) | Values::SomeOf(keywords) | Values::Usually(keywords) => {
                keywords
            }
        };
        keywords.iter().copied().filter(|keyword| !keyword.is_empty())
    }

    /// The keywords in words, a long list cut short.
    pub fn describe(self) -> String {
        const MOST: usize = 24;
        let shown = self.keywords().take(MOST).map(|keyword| format!("`{keyword}`"));
        let hidden = self.keywords().count().saturating_sub(MOST);
        alternatives(shown.chain((hidden > 0).then(|| format!("{hidden} others"))))
    }
}

impl Attribute {
    /// What it is on the element `owner`, as Markdown that ends in a link.
    pub fn facts(&self, owner: &str) -> String {
        let name = self.name;
        let (scope, link) = match element(owner).filter(|owner| owner.own_attribute(name).is_some())
        {
            Some(owner) => {
                (format!("An attribute of `{}`.", owner.name), format!("{}#{name}", owner.link()))
            }
            None if name == "role" => {
                ("An ARIA role.".to_owned(), format!("{MDN}/Accessibility/ARIA/Reference/Roles"))
            }
            None if name.starts_with("aria-") => (
                "An ARIA attribute.".to_owned(),
                format!("{MDN}/Accessibility/ARIA/Reference/Attributes/{name}"),
            ),
            None if name.starts_with("on") => (
                "An event handler.".to_owned(),
                format!("{MDN}/HTML/Reference/Attributes#event_handler_attributes"),
            ),
            None => (
                "A global attribute.".to_owned(),
                format!("{MDN}/HTML/Reference/Global_attributes#{name}"),
            ),
        };
        let values = match self.values {
            Values::Any => None,
            Values::Flag => Some("Boolean: only its presence counts.".to_owned()),
            Values::OneOf(_) => Some(format!("One of {}.", self.values.describe())),
            Values::SomeOf(_) => {
                Some(format!("Any of {}, with spaces between.", self.values.describe()))
            }
            Values::Usually(_) => Some(format!("Often {}.", self.values.describe())),
        };
        let obsolete = self.is_obsolete.then(|| "Obsolete.".to_owned());
        let facts = [obsolete, Some(scope), values, Some(format!("[MDN reference]({link})"))];
        facts.into_iter().flatten().collect::<Vec<_>>().join("  \n")
    }
}

#[cfg(test)]
mod tests {
    use super::super::tables::ELEMENTS;
    use super::*;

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
        assert!(attribute("A", "HREF").is_some() && attribute("p", "href").is_none());
        assert!(attribute("my-card", "class").is_some());
        assert!(attribute("td", "bgcolor").unwrap().is_obsolete);
        assert_eq!(
            attribute("form", "method").unwrap().values,
            Values::OneOf(&["post", "get", "dialog"])
        );
        assert!(
            attribute("input", "required")
                .unwrap()
                .facts("input")
                .contains("Elements/input#required")
        );
        assert!(attribute_names(Place::under(["svg"]), "circle").contains(&"cx"));
        assert!(!attribute_names(Place::under(["table", "tr"]), "td").contains(&"bgcolor"));
    }
}
