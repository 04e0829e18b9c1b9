//! Finding the nodes at a place.

use std::ops::Range;

use offside_markup::{At, Block, Element, Kind};

use crate::Context;

pub(super) fn touches(range: &Range<usize>, offset: usize) -> bool {
    range.start <= offset && offset <= range.end
}

/// The blocks that reach into `range`.
pub(super) fn blocks_in<'a>(
    cx: Context<'a>,
    range: &Range<usize>,
) -> impl Iterator<Item = &'a Block> + use<'a> {
    let Range { start, end } = *range;
    cx.document
        .blocks()
        .iter()
        .filter(move |block| block.range.start <= end && start <= block.range.end)
}

/// The nodes from the root down to the token that `offset` is in, or else at the end of.
pub(super) fn token_path(block: &Block, offset: usize) -> Option<Vec<At<'_>>> {
    [offset, offset.saturating_sub(1)].into_iter().map(|inside| block.root().path_to(inside)).find(|path| {
        matches!(path[..], [_, .., last] if last.kind() != &Kind::End && touches(&last.token_range(), offset))
    })
}

/// The nodes from the root down to the element at whose start or end tag `offset` is.
pub(super) fn tag_path(block: &Block, offset: usize) -> Option<Vec<At<'_>>> {
    let mut path = token_path(block, offset)?;
    path.pop_if(|last| last.closes_parent());
    path.last()?.element()?;
    Some(path)
}

/// The nodes from the root down to the last token that starts before `offset`.
pub(super) fn path_before(block: &Block, offset: usize) -> Vec<At<'_>> {
    let mut end = offset.min(block.body.end);
    while end > block.body.start {
        let path = block.root().path_to(end - 1);
        let last = path[path.len() - 1];
        if !last.token_range().is_empty() && last.token_range().start < offset {
            return path;
        }
        end = last.start;
    }
    vec![block.root()]
}

/// The root and the elements that can still take content after the last token of `path`.
pub(super) fn open_after<'a>(mut path: Vec<At<'a>>) -> Vec<At<'a>> {
    if path.pop_if(|last| last.closes_parent()).is_some() {
        path.pop();
    } else {
        path.pop_if(|last| {
            *last.kind() != Kind::Root
                && last.control().is_none()
                && !last.element().is_some_and(takes_content)
        });
    }
    path
}

/// What kind of block it is: `html block`, `whamlet quote`.
pub(super) fn title(block: &Block) -> String {
    match block.dialect() {
        dialect if dialect.is_hamlet() => format!("{} quote", dialect.quoter.name()),
        dialect => format!("{} block", dialect.language.name()),
    }
}

pub(super) fn takes_content(element: &Element) -> bool {
    !element.void && !element.self_closing
}

pub(super) fn is_strict(at: &At) -> bool {
    at.element().is_some_and(|element| element.strict)
}

/// The value of an attribute that has no interpolation.
pub(super) fn literal<'a>(element: &'a Element, name: &str) -> Option<&'a str> {
    element
        .attributes
        .iter()
        .find(|attribute| attribute.name.eq_ignore_ascii_case(name))?
        .value
        .as_ref()?
        .literal()
}

/// The element as a selector names it: `div#main.wide`.
pub(super) fn selector(element: &Element) -> String {
    // A Hamlet tag may have many classes.
    let words = |name: &'static str| {
        let named = element
            .attributes
            .iter()
            .filter(move |it| it.name.eq_ignore_ascii_case(name) && it.condition.is_none());
        named.filter_map(|it| it.value.as_ref()?.literal()).flat_map(str::split_whitespace)
    };
    let marks = words("id")
        .take(1)
        .flat_map(|id| ["#", id])
        .chain(words("class").take(3).flat_map(|class| [".", class]));
    offside_query::printable(&std::iter::once(&*element.name).chain(marks).collect::<String>())
}
