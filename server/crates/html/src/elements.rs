//! HTML's elements, their content categories, and their descriptions for hovers.

use offside_text::display::alternatives;

use crate::schema::{Element, ElementSet, kind};
use crate::tables::ELEMENTS;
use crate::{MDN, find_by_name, hover_markdown};

const CATEGORIES: [(u16, &str); 7] = [
    (kind::METADATA, "metadata"),
    (kind::FLOW, "flow"),
    (kind::SECTIONING, "sectioning"),
    (kind::HEADING, "heading"),
    (kind::PHRASING, "phrasing"),
    (kind::EMBEDDED, "embedded"),
    (kind::INTERACTIVE, "interactive"),
];

/// Returns the HTML element with this name.
pub fn element(name: &str) -> Option<&'static Element> {
    index_of(name).map(|index| &ELEMENTS[index])
}

pub(crate) fn index_of(name: &str) -> Option<usize> {
    find_by_name(ELEMENTS, name, |element| element.name)
}

/// Returns the elements that are not obsolete.
pub fn elements() -> impl Iterator<Item = &'static Element> {
    ELEMENTS.iter().filter(|element| !element.is_obsolete())
}

/// Whether this is the name of a custom or framework element: `my-card`, `fb:like`, `ui.button`.
pub fn is_custom_element(name: &str) -> bool {
    name.contains(['-', ':', '.'])
}

impl Element {
    pub fn is_void(&self) -> bool {
        self.is(kind::VOID)
    }

    pub fn is_obsolete(&self) -> bool {
        self.is(kind::OBSOLETE)
    }

    /// Whether it is phrasing content, which flows within a line of text.
    pub fn is_phrasing(&self) -> bool {
        self.is(kind::PHRASING)
    }

    /// Whether it may contain text, under some parent at least.
    pub fn may_hold_text(&self) -> bool {
        self.is_obsolete() || self.allows.has_text() || self.is_transparent()
    }

    /// Returns the URL of its page on MDN.
    pub fn link(&self) -> String {
        let is_numbered_heading = self.is(kind::HEADING) && self.name != "hgroup";
        let page = if is_numbered_heading { "Heading_Elements" } else { self.name };
        format!("{MDN}/HTML/Reference/Elements/{page}")
    }

    /// Describes the content that it accepts, such as "phrasing content".
    pub fn content(&self) -> String {
        self.allows.describe()
    }

    /// Describes its categories, parents and content, as Markdown that ends in a link.
    pub fn facts(&self) -> String {
        let mut lines = Vec::new();
        if self.is_obsolete() {
            lines.push("Obsolete.".to_owned());
        }
        let categories: Vec<_> = categories(self.kinds).collect();
        if !categories.is_empty() {
            lines.push(format!("Content categories: {}.", categories.join(", ")));
        }
        if let Some(parents) = self.describe_parents() {
            lines.push(format!("Allowed parents: {parents}."));
        }
        if self.is_void() {
            lines.push("Void element: it has no content and no end tag.".to_owned());
        } else if !self.allows.is_empty() {
            lines.push(format!("Allowed content: {}.", self.content()));
        }
        if !self.forbids.is_empty() {
            lines.push(format!("Must not contain {}, at any depth.", self.forbids.describe()));
        }
        hover_markdown(lines, &self.link())
    }

    fn is(&self, kind: u16) -> bool {
        self.kinds & kind != 0
    }

    /// Whether it accepts whatever its parent accepts.
    pub(crate) fn is_transparent(&self) -> bool {
        self.allows.kinds & kind::TRANSPARENT != 0
    }

    /// Lists its possible parents, if it is allowed only in specific ones.
    pub(crate) fn describe_parents(&self) -> Option<String> {
        if self.is(kind::FLOW) {
            return None;
        }
        let parents = elements().filter(|parent| {
            parent.allows.names.contains(&self.name)
                || (self.is(kind::METADATA) && parent.name == "head")
        });
        let list = alternatives(parents.map(|parent| format!("`{}`", parent.name)));
        if list.is_empty() { None } else { Some(list) }
    }
}

fn categories(kinds: u16) -> impl Iterator<Item = &'static str> {
    CATEGORIES.into_iter().filter(move |(bit, _)| kinds & bit != 0).map(|(_, name)| name)
}

impl ElementSet {
    pub(crate) fn is_empty(&self) -> bool {
        self.kinds == 0 && self.names.is_empty()
    }

    /// Whether it includes the element that has this name and these categories.
    pub(crate) fn contains(&self, name: &str, kinds: u16) -> bool {
        self.kinds & kinds != 0 || self.names.contains(&name)
    }

    pub(crate) fn has_text(&self) -> bool {
        self.kinds & (kind::FLOW | kind::PHRASING | kind::TEXT) != 0
    }

    fn describe(&self) -> String {
        let mut items = Vec::new();
        for &name in self.names {
            // These are allowed almost everywhere, so listing them would only be noise.
            if !matches!(name, "script" | "template") {
                items.push(format!("`{name}`"));
            }
        }
        items.extend(categories(self.kinds).map(|category| format!("{category} content")));
        let is_text_implied = self.kinds & (kind::FLOW | kind::PHRASING) != 0;
        if self.has_text() && !is_text_implied {
            items.push("text".to_owned());
        }
        if self.kinds & kind::TRANSPARENT != 0 {
            items.push("whatever its parent accepts".to_owned());
        }
        alternatives(items)
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;

    #[test]
    fn every_row_is_found_by_its_name() {
        for row in ELEMENTS {
            assert_eq!(element(&row.name.to_uppercase()).map(|found| found.name), Some(row.name));
            for name in row.allows.names.iter().chain(row.forbids.names) {
                assert!(element(name).is_some(), "{} names {name}", row.name);
            }
        }
    }

    #[test]
    fn facts_name_parents_children_and_the_reference() {
        let facts = ["li", "a", "br", "h2"]
            .map(|name| element(name).unwrap().facts().replace("  \n", "\n"));
        expect![[r#"
            Allowed parents: `menu`, `ol` or `ul`.
            Allowed content: flow content.
            Must not contain `main`, at any depth.
            [MDN reference](https://developer.mozilla.org/en-US/docs/Web/HTML/Reference/Elements/li)

            Content categories: flow, phrasing, interactive.
            Allowed content: whatever its parent accepts.
            Must not contain `a`, `main` or interactive content, at any depth.
            [MDN reference](https://developer.mozilla.org/en-US/docs/Web/HTML/Reference/Elements/a)

            Content categories: flow, phrasing.
            Void element: it has no content and no end tag.
            [MDN reference](https://developer.mozilla.org/en-US/docs/Web/HTML/Reference/Elements/br)

            Content categories: flow, heading.
            Allowed content: phrasing content.
            [MDN reference](https://developer.mozilla.org/en-US/docs/Web/HTML/Reference/Elements/Heading_Elements)"#]].assert_eq(&facts.join("\n\n"));
    }
}
