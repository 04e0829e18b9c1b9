//! A node of a template, with what a rule may know about its surroundings.

use offside_base::edits::indentation;
use offside_base::settings::OwnNames;
use offside_html::Place;
use offside_markup::{At, Dialect, Element, Keyword, Language, Reading};
use smol_str::SmolStr;

/// A node to check.
///
/// A rule may read the node's subtree and these fields, and nothing else, because its diagnostics
/// are cached for as long as those stay the same. To see more, it asks for a
/// [revisit](super::Report::revisit).
#[derive(Clone, Copy)]
pub(crate) struct NodeContext<'a> {
    pub at: At<'a>,
    pub dialect: Dialect,
    pub ancestors: &'a Ancestors,
    pub own_names: &'a OwnNames,
}

/// What a node's ancestors mean for it. This is part of the cache key.
#[derive(Clone, Hash)]
pub(crate) struct Ancestors {
    /// What HTML allows here.
    pub place: Place,
    pub is_top_level: bool,
    /// Inside an element such as `pre`, where columns do not decide the nesting.
    pub is_strict: bool,
    /// Inside a script or style that lacks its end tag, so most likely not meant to be there.
    pub is_swallowed: bool,
    /// The indentation of the nearest ancestor that starts a line.
    pub indentation: SmolStr,
    /// Inside a loop, and not under a condition.
    pub is_repeated: bool,
    pub hamlet: HamletAncestors,
}

/// The part of [`Ancestors`] that only Hamlet's rules read.
#[derive(Clone, Default, Hash)]
pub(crate) struct HamletAncestors {
    /// The element name on the nearest tag line.
    pub tag: SmolStr,
    /// The column of the nearest tag line or control line.
    pub column: Option<u32>,
    /// The parent's keyword, if it is a control line.
    pub keyword: Option<Keyword>,
    /// How many inline tags are open between the node and its line.
    pub inline_depth: u8,
    pub content: Content,
}

/// How a browser treats the text at a node.
#[derive(Clone, Copy, Default, Hash, PartialEq)]
pub(crate) enum Content {
    #[default]
    Prose,
    Script,
    Style,
    /// Whitespace is shown as written.
    Preformatted,
    /// Whitespace is shown as written, and tags are text.
    Textarea,
}

impl Content {
    pub(crate) fn is_preformatted(self) -> bool {
        matches!(self, Content::Preformatted | Content::Textarea)
    }
}

impl NodeContext<'_> {
    pub(crate) fn is_currypp(self) -> bool {
        self.dialect.reading == Reading::Currypp
    }

    pub(crate) fn is_html(self) -> bool {
        self.dialect.language == Language::Html
    }
}

impl Ancestors {
    pub(crate) fn of_top_level() -> Ancestors {
        Ancestors {
            place: Place::UNKNOWN,
            is_top_level: true,
            is_strict: false,
            is_swallowed: false,
            indentation: SmolStr::default(),
            is_repeated: false,
            hamlet: HamletAncestors::default(),
        }
    }

    pub(crate) fn of_children(parent: NodeContext) -> Ancestors {
        let NodeContext { at, ancestors: outer, .. } = parent;
        let place = place_inside(parent);
        let is_strict = at.element().is_some_and(|element| element.strict);
        let swallows = is_strict && place.is_raw() && at.end_tag().is_none();
        Ancestors {
            place,
            is_top_level: false,
            is_strict: outer.is_strict || is_strict,
            is_swallowed: outer.is_swallowed || swallows,
            indentation: indentation(at, parent.dialect)
                .map_or_else(|| outer.indentation.clone(), SmolStr::new),
            is_repeated: match at.control().map(|control| control.keyword) {
                Some(Keyword::Forall) => true,
                None | Some(Keyword::With) => outer.is_repeated,
                Some(_) => false,
            },
            hamlet: HamletAncestors::of_children(at, &outer.hamlet),
        }
    }
}

fn place_inside(node: NodeContext) -> Place {
    let outer = node.ancestors.place;
    let Some(element) = node.at.element() else { return outer };
    if !node.is_html() {
        outer
    } else if outer.is_unknown() && is_definition_group(node.at, element) {
        Place::under(["dl", "div"])
    } else if node.own_names.has_element(&element.name) {
        outer.enter_unknown()
    } else {
        outer.enter(&element.name)
    }
}

/// Whether this is a `div` with a `dt` and a `dd`, whose unknown parent must then be a `dl`.
fn is_definition_group(at: At, element: &Element) -> bool {
    const MAX_LOOKAHEAD: usize = 64;
    let mut inner = at.descendants().skip(1).take(MAX_LOOKAHEAD).filter_map(|at| at.node.element());
    element.name.eq_ignore_ascii_case("div")
        && inner.next().is_some_and(|first| first.name.eq_ignore_ascii_case("dt"))
        && inner.any(|later| later.name.eq_ignore_ascii_case("dd"))
}

impl HamletAncestors {
    fn of_children(parent: At, outer: &HamletAncestors) -> HamletAncestors {
        let mut inner = outer.clone();
        inner.keyword = parent.control().map(|control| control.keyword);
        inner.content = match parent.element().map(|element| &*element.name) {
            Some("script") => Content::Script,
            Some("style") => Content::Style,
            Some("pre") => Content::Preformatted,
            Some("textarea") => Content::Textarea,
            _ => outer.content,
        };
        if parent.element().is_some_and(Element::is_inline) {
            inner.inline_depth = outer.inline_depth.saturating_add(1);
            return inner;
        }
        if let Some(element) = parent.element() {
            inner.tag = element.name.clone();
        }
        inner.column = Some(parent.column());
        inner.inline_depth = 0;
        inner
    }
}
