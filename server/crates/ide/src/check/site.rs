//! What a rule may look at.

use offside_markup::{At, Block, Dialect, Element, Keyword, Language, Reading, text};
use smol_str::SmolStr;

use crate::Context;
use crate::html::Place;
use crate::rules::HamletAbove;
use crate::settings::OwnNames;

/// A node to check. A rule may read the node's subtree and these fields, and nothing else,
/// because its findings are kept for as long as those stay the same.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub at: At<'a>,
    pub dialect: Dialect,
    pub above: &'a Above,
    pub own_names: &'a OwnNames,
}

/// What a node's ancestors mean for it.
#[derive(Clone, Hash)]
pub(crate) struct Above {
    pub place: Place,
    pub is_top_level: bool,
    /// Columns count for nothing here.
    pub is_strict: bool,
    /// A script or style that lacks its end tag has taken this in, most likely by mistake.
    pub is_swallowed: bool,
    /// Of the nearest ancestor that starts a line.
    pub indentation: SmolStr,
    /// A loop repeats this in every round.
    pub is_repeated: bool,
    pub hamlet: HamletAbove,
}

/// A node with all that is around it: what fixes and revisits see.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub cx: Context<'a>,
    pub block: &'a Block,
}

impl Site<'_> {
    pub(crate) fn is_currypp(&self) -> bool {
        self.dialect.reading == Reading::Currypp
    }

    pub(crate) fn is_html(&self) -> bool {
        self.dialect.language == Language::Html
    }
}

impl Above {
    pub(super) fn root() -> Above {
        Above {
            place: Place::UNKNOWN,
            is_top_level: true,
            is_strict: false,
            is_swallowed: false,
            indentation: SmolStr::default(),
            is_repeated: false,
            hamlet: HamletAbove::default(),
        }
    }

    /// What holds for the children of `site`.
    pub(super) fn below(site: Site) -> Above {
        let Site { at, above, .. } = site;
        let place = match at.element().filter(|_| site.is_html()) {
            Some(element) if above.place.is_unknown() && groups_terms(at, element) => {
                Place::under(["dl", "div"])
            }
            Some(element) if site.own_names.has_element(&element.name) => {
                above.place.enter_unknown()
            }
            Some(element) => above.place.enter(&element.name),
            None => above.place,
        };
        let is_strict = at.element().is_some_and(|element| element.strict);
        Above {
            place,
            is_top_level: false,
            is_repeated: match at.control().map(|control| control.keyword) {
                Some(Keyword::Forall) => true,
                None | Some(Keyword::With) => above.is_repeated,
                Some(_) => false,
            },
            hamlet: HamletAbove::below(site),
            is_strict: above.is_strict || is_strict,
            is_swallowed: above.is_swallowed
                || (is_strict && place.is_raw() && at.end_tag().is_none()),
            indentation: indentation(at, site.dialect)
                .map_or_else(|| above.indentation.clone(), SmolStr::new),
        }
    }
}

/// Whether this is a `div` with a `dt` and a `dd`, whose unknown parent must then be a `dl`.
fn groups_terms(at: At, element: &Element) -> bool {
    const LOOKAHEAD: usize = 64;
    let is = |element: &Element, name| element.name.eq_ignore_ascii_case(name);
    let mut below = at.descendants().skip(1).take(LOOKAHEAD).filter_map(|at| at.node.element());
    is(element, "div")
        && below.next().is_some_and(|first| is(first, "dt"))
        && below.any(|later| is(later, "dd"))
}

impl<'a> Scene<'a> {
    pub(crate) fn dialect(self) -> Dialect {
        self.block.dialect()
    }

    pub(crate) fn is_currypp(self) -> bool {
        self.dialect().reading == Reading::Currypp
    }

    /// The nodes from the root down to `at`.
    pub(crate) fn path(self, at: At) -> Vec<At<'a>> {
        self.block.root().path_to(at.start)
    }

    /// The parent of `at`, and `at` with its index there.
    pub(crate) fn family(self, at: At) -> Option<(At<'a>, At<'a>)> {
        self.path(at).last_chunk().map(|&[parent, at]| (parent, at))
    }

    /// The block's text between two offsets, as the compiler sees it.
    pub(crate) fn text_from(self, start: usize, end: usize) -> String {
        let code =
            self.cx.document.source().map_or(self.cx.document.rope(), |source| source.code());
        let end = code.char_to_byte(code.byte_to_char(end.min(self.block.body.end)));
        code.byte_slice(start..end.max(start)).to_string()
    }

    /// The block's text from `start` on, as far as one tag or comment usually reaches.
    pub(crate) fn text_near(self, start: usize) -> String {
        self.text_from(start, start + 4096)
    }
}

/// The white space between the block's edge and a token that starts its line.
pub(crate) fn indentation<'a>(at: At<'a>, dialect: Dialect) -> Option<&'a str> {
    let lead = at.node.lead();
    let line = &lead[text::line_start(lead, lead.len())..];
    at.starts_line().then(|| line[dialect.margin_len(line)..].trim_start_matches('\u{feff}'))
}

/// The elements that were still open at the end of `at`, outermost first: only columns closed them.
pub(crate) fn open_elements<'a>(at: At<'a>) -> impl Iterator<Item = (At<'a>, &'a Element)> {
    std::iter::successors(Some(at), |at| at.children_back().next()).map_while(|at| {
        let element = at.node.element().filter(|element| !element.void && !element.self_closing)?;
        let has_end_tag = at.children().last().is_some_and(|last| last.closes_parent());
        (!has_end_tag).then_some((at, element))
    })
}

/// The user's text for a message: in backticks, on one line and short.
pub(crate) fn quoted(text: &str) -> String {
    const MOST: usize = 40;
    let visible = |c: char| match c {
        '\n' | '\r' => '⏎',
        '\t' => '⇥',
        _ if c.is_control() => '\u{fffd}',
        _ => c,
    };
    let shown: String = text.chars().take(MOST).map(visible).collect();
    format!("`{shown}{}`", if text.chars().nth(MOST).is_some() { "…" } else { "" })
}
