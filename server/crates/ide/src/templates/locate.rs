//! Finds the blocks and nodes at a position.

use std::ops::Range;

use offside_base::Context;
use offside_markup::{At, Block, Element, Kind};
use offside_text::edit::touches;

/// Whether `offset` is in `range` or at its end.
pub(super) fn touches_offset(range: &Range<usize>, offset: usize) -> bool {
    touches(range, &(offset..offset))
}

/// Returns the blocks that overlap or meet `range`.
pub(super) fn blocks_in(cx: Context<'_>, range: Range<usize>) -> impl Iterator<Item = &Block> {
    cx.document.blocks().iter().filter(move |block| touches(&block.range, &range))
}

/// Returns the nodes from the root down to the token that contains `offset`, or else ends there.
pub(super) fn token_path(block: &Block, offset: usize) -> Option<Vec<At<'_>>> {
    for inside in [offset, offset.saturating_sub(1)] {
        let path = block.root().path_to(inside);
        if let [_root, .., last] = path[..]
            && *last.kind() != Kind::End
            && touches_offset(&last.token_range(), offset)
        {
            return Some(path);
        }
    }
    None
}

/// Returns the nodes from the root down to the element whose start or end tag is at `offset`.
pub(super) fn tag_path(block: &Block, offset: usize) -> Option<Vec<At<'_>>> {
    let mut path = token_path(block, offset)?;
    path.pop_if(|last| last.closes_parent());
    path.last()?.element()?;
    Some(path)
}

/// Returns the element whose start or end tag is at `offset`.
pub(super) fn element_at(block: &Block, offset: usize) -> Option<At<'_>> {
    tag_path(block, offset)?.pop()
}

/// Returns the nodes from the root down to the last token that starts before `offset`.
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

/// Returns the root and the nodes that can still take content after the last token of `path`.
pub(super) fn open_after(mut path: Vec<At<'_>>) -> Vec<At<'_>> {
    if path.pop_if(|last| last.closes_parent()).is_some() {
        path.pop();
    } else {
        path.pop_if(|last| !opens_content(*last));
    }
    path
}

fn opens_content(at: At) -> bool {
    *at.kind() == Kind::Root || at.control().is_some() || at.element().is_some_and(takes_content)
}

/// Returns the range of a node's children, without its end tag.
pub(super) fn content_range(at: At) -> Option<Range<usize>> {
    let first = at.child_nodes().find(|child| child.is_content())?;
    let last = at.children_back().find(|child| child.is_content())?;
    Some(first.range().start..last.range().end)
}

pub(super) fn takes_content(element: &Element) -> bool {
    !element.void && !element.self_closing
}

/// Whether it is an element such as `pre`, in which whitespace is text.
pub(super) fn is_strict(at: &At) -> bool {
    at.element().is_some_and(|element| element.strict)
}
