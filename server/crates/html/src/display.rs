//! Where a browser shows the whitespace around an element.

use crate::{Place, element};

/// Phrasing content that takes up no room on its line, or that ends the line.
const INVISIBLE_PHRASING: [&str; 7] =
    ["area", "br", "datalist", "link", "meta", "script", "template"];
/// Not phrasing content, but out of the flow of the page, so the text around it stays on one line.
const OUT_OF_FLOW: [&str; 8] = ["base", "dialog", "rp", "rt", "source", "style", "title", "track"];
/// The tables have no content categories for obsolete elements.
const OBSOLETE_BLOCKS: [&str; 4] = ["center", "dir", "frame", "frameset"];

/// How a browser lays out an element by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Display {
    /// Whitespace next to it shows.
    Inline,
    /// Whitespace around it, and at both ends of its content, never shows.
    Block,
    /// Whether whitespace next to it shows depends on what else is on the line.
    Other,
}

/// Returns the default layout of the element with this name. An unknown element is inline.
pub fn display(name: &str) -> Display {
    let Some(known) = element(name) else {
        let is_foreign = !name.eq_ignore_ascii_case("svg") && Place::UNKNOWN.is_foreign(name);
        return if is_foreign { Display::Other } else { Display::Inline };
    };
    if known.is_obsolete() {
        let is_block = OBSOLETE_BLOCKS.contains(&known.name);
        return if is_block { Display::Block } else { Display::Inline };
    }
    if INVISIBLE_PHRASING.contains(&known.name) && known.is_phrasing() {
        Display::Other
    } else if known.is_phrasing() {
        Display::Inline
    } else if OUT_OF_FLOW.contains(&known.name) {
        Display::Other
    } else {
        Display::Block
    }
}

/// Whether whitespace next to the element with this name shows.
pub fn is_inline(name: &str) -> bool {
    display(name) == Display::Inline
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elements_are_inline_block_or_neither() {
        for (names, expected) in [
            ("B img tt svg my-card", Display::Inline),
            ("div li center frameset", Display::Block),
            ("br script style rt circle", Display::Other),
        ] {
            for name in names.split(' ') {
                assert_eq!(display(name), expected, "{name}");
            }
        }
    }
}
