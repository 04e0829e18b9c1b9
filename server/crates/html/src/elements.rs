use offside_text::display::alternatives;

use super::tables::ELEMENTS;
use super::{Attribute, MDN, position};

/// Bits for content categories, and for what else an element can be or hold.
pub(crate) mod kind {
    pub(crate) const METADATA: u16 = 1;
    pub(crate) const FLOW: u16 = 1 << 1;
    pub(crate) const SECTIONING: u16 = 1 << 2;
    pub(crate) const HEADING: u16 = 1 << 3;
    pub(crate) const PHRASING: u16 = 1 << 4;
    pub(crate) const EMBEDDED: u16 = 1 << 5;
    pub(crate) const INTERACTIVE: u16 = 1 << 6;
    pub(crate) const TEXT: u16 = 1 << 7;
    pub(crate) const TRANSPARENT: u16 = 1 << 8;
    pub(crate) const VOID: u16 = 1 << 9;
    pub(crate) const OBSOLETE: u16 = 1 << 10;
}

const CATEGORIES: [(u16, &str); 7] = [
    (kind::METADATA, "metadata"),
    (kind::FLOW, "flow"),
    (kind::SECTIONING, "sectioning"),
    (kind::HEADING, "heading"),
    (kind::PHRASING, "phrasing"),
    (kind::EMBEDDED, "embedded"),
    (kind::INTERACTIVE, "interactive"),
];

/// An element of the HTML standard, current or obsolete.
#[derive(Debug)]
pub struct Element {
    pub name: &'static str,
    pub(crate) kinds: u16,
    /// Its children.
    pub(crate) holds: Group,
    /// What may stand nowhere below it.
    pub(crate) forbids: Group,
    pub(crate) attributes: &'static [Attribute],
}

/// Some categories and some single elements.
#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) kinds: u16,
    pub(crate) names: &'static [&'static str],
}

pub fn element(name: &str) -> Option<&'static Element> {
    index_of(name).map(|index| &ELEMENTS[index])
}

pub(crate) fn index_of(name: &str) -> Option<usize> {
    position(ELEMENTS, name, |element| element.name)
}

/// The elements that are not obsolete.
pub fn elements() -> impl Iterator<Item = &'static Element> {
    ELEMENTS.iter().filter(|element| !element.is_obsolete())
}

/// Whether HTML leaves this name to others: `my-card`, `fb:like`, `ui.button`.
pub fn is_custom_element(name: &str) -> bool {
    name.contains(['-', ':', '.'])
}

impl Element {
    pub fn is_void(&self) -> bool {
        self.kinds & kind::VOID != 0
    }

    pub fn is_obsolete(&self) -> bool {
        self.kinds & kind::OBSOLETE != 0
    }

    /// Whether it flows within a line of text, so that white space beside it shows.
    pub fn is_phrasing(&self) -> bool {
        self.kinds & kind::PHRASING != 0
    }

    /// Whether text may be its child, in some place at least.
    pub fn may_hold_text(&self) -> bool {
        self.is_obsolete() || self.holds.has_text() || self.holds.kinds & kind::TRANSPARENT != 0
    }

    pub fn link(&self) -> String {
        let is_numbered = self.kinds & kind::HEADING != 0 && self.name != "hgroup";
        format!(
            "{MDN}/HTML/Reference/Elements/{}",
            if is_numbered { "Heading_Elements" } else { self.name }
        )
    }

    /// What it is and what it holds, as Markdown that ends in a link.
    pub fn facts(&self) -> String {
        let mut facts = Vec::new();
        if self.is_obsolete() {
            facts.push("Obsolete.".to_owned());
        }
        let categories: Vec<_> = categories(self.kinds).collect();
        if !categories.is_empty() {
            facts.push(format!("Categories: {}.", categories.join(", ")));
        }
        let parents = self.parents();
        if !parents.is_empty() {
            facts.push(format!("Stands in {parents}."));
        }
        if self.is_void() {
            facts.push("Void: it has no content and no end tag.".to_owned());
        } else if !self.holds.is_empty() {
            facts.push(format!("Holds {}.", self.holds.describe()));
        }
        if !self.forbids.is_empty() {
            facts.push(format!("Never holds {}, at any depth.", self.forbids.describe()));
        }
        facts.push(format!("[MDN reference]({})", self.link()));
        facts.join("  \n")
    }

    /// The few elements that it can stand in, in words; nothing if it is flow content.
    pub(crate) fn parents(&self) -> String {
        let is_special = self.kinds & kind::FLOW == 0;
        let is_metadata = self.kinds & kind::METADATA != 0;
        let parents = elements()
            .filter(|p| p.holds.names.contains(&self.name) || (is_metadata && p.name == "head"));
        alternatives(parents.filter(|_| is_special).map(|parent| format!("`{}`", parent.name)))
    }
}

fn categories(kinds: u16) -> impl Iterator<Item = &'static str> {
    CATEGORIES.into_iter().filter(move |(bit, _)| kinds & bit != 0).map(|(_, name)| name)
}

impl Group {
    pub(crate) fn is_empty(&self) -> bool {
        self.kinds == 0 && self.names.is_empty()
    }

    pub(crate) fn has(&self, name: &str, kinds: u16) -> bool {
        self.kinds & kinds != 0 || self.names.contains(&name)
    }

    pub(crate) fn has_text(&self) -> bool {
        self.kinds & (kind::FLOW | kind::PHRASING | kind::TEXT) != 0
    }

    pub(crate) fn describe(&self) -> String {
        let names = self.names.iter().filter(|name| !matches!(**name, "script" | "template"));
        let has_only_text = self.has_text() && self.kinds & (kind::FLOW | kind::PHRASING) == 0;
        let parts = (names.map(|name| format!("`{name}`")))
            .chain(categories(self.kinds).map(|category| format!("{category} content")))
            .chain(has_only_text.then(|| "text".to_owned()))
            .chain(
                (self.kinds & kind::TRANSPARENT != 0)
                    .then(|| "what its parent may hold".to_owned()),
            );
        alternatives(parts)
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
            for name in row.holds.names.iter().chain(row.forbids.names) {
                assert!(element(name).is_some(), "{} names {name}", row.name);
            }
        }
    }

    #[test]
    fn facts_name_parents_children_and_the_reference() {
        let facts = ["li", "a", "br", "h2"]
            .map(|name| element(name).unwrap().facts().replace("  \n", "\n"));
        expect![[r#"
            Stands in `menu`, `ol` or `ul`.
            Holds flow content.
            Never holds `main`, at any depth.
            [MDN reference](https://developer.mozilla.org/en-US/docs/Web/HTML/Reference/Elements/li)

            Categories: flow, phrasing, interactive.
            Holds what its parent may hold.
            Never holds `a`, `main` or interactive content, at any depth.
            [MDN reference](https://developer.mozilla.org/en-US/docs/Web/HTML/Reference/Elements/a)

            Categories: flow, phrasing.
            Void: it has no content and no end tag.
            [MDN reference](https://developer.mozilla.org/en-US/docs/Web/HTML/Reference/Elements/br)

            Categories: flow, heading.
            Holds phrasing content.
            [MDN reference](https://developer.mozilla.org/en-US/docs/Web/HTML/Reference/Elements/Heading_Elements)"#]].assert_eq(&facts.join("\n\n"));
    }
}
