//! Helpers that look at the lines around a Hamlet line.

use offside_base::BlockContext;
use offside_markup::hamlet::Newlines;
use offside_markup::{At, Keyword, Kind, Verbatim};

pub(super) fn keyword(at: At) -> Option<Keyword> {
    at.control().map(|control| control.keyword)
}

pub(super) fn is_inline(at: At) -> bool {
    at.element().is_some_and(|element| element.is_inline())
}

pub(super) fn is_unclosed(at: At) -> bool {
    at.element()
        .is_some_and(|element| element.is_inline() && !element.void && !element.self_closing)
        && at.end_tag().is_none()
}

pub(super) fn is_remark(at: At) -> bool {
    *at.kind() == Kind::Verbatim(Verbatim::Remark)
}

/// Whether the line is a further arm of a branch.
pub(super) fn is_arm(at: At) -> bool {
    matches!(keyword(at), Some(Keyword::ElseIf | Keyword::Else | Keyword::Nothing | Keyword::Of))
}

/// The tokens before `at`, nearest first.
pub(super) fn tokens_before<'a>(cx: BlockContext<'a>, at: At) -> impl Iterator<Item = At<'a>> {
    let mut path = cx.path(at);
    std::iter::from_fn(move || {
        let index = path.pop()?.index;
        let sibling = index.checked_sub(1).and_then(|index| path.last()?.child(index));
        path.extend(std::iter::successors(sibling, |at| at.children_back().next()));
        path.last().copied().filter(|at| *at.kind() != Kind::Root)
    })
}

/// The sibling before `at`, not counting `$#` comments.
pub(super) fn sibling_before<'a>(cx: BlockContext<'a>, at: At) -> Option<At<'a>> {
    let (parent, at) = cx.with_parent(at)?;
    (0..at.index).rev().filter_map(|index| parent.child(index)).find(|at| !is_remark(*at))
}

/// The text line that holds the line of `earlier` but not `later`, though the tree has them as siblings.
pub(super) fn text_holding<'a>(cx: BlockContext<'a>, earlier: At, later: At) -> Option<At<'a>> {
    let column = earlier.line_column();
    if later.column() >= column {
        return None;
    }
    let mut lines = tokens_before(cx, earlier)
        .filter(|at| at.starts_line() && !is_remark(*at) && keyword(*at) != Some(Keyword::Newline));
    lines.find(|line| line.column() < column).filter(|line| line.column() >= later.column())
}

/// The text token with which `at` ends, unless an element's line ends it.
pub(super) fn final_text(mut at: At) -> Option<At> {
    while is_inline(at) || at.control().is_some() {
        at = at.children_back().find(|child| !is_remark(*child))?;
    }
    matches!(at.kind(), Kind::Text(_)).then_some(at)
}

/// Whether nothing parts the text that ends `previous` from its sibling `at`, going by those two.
///
/// `None` where an earlier line decides: see [`is_glued`].
pub(super) fn seems_glued(previous: At, text: At, at: At) -> Option<bool> {
    let is_beside_control = previous.control().is_some() || at.control().is_some();
    match at.column().cmp(&text.line_column()) {
        _ if is_arm(at) || is_remark(at) || keyword(at) == Some(Keyword::Unknown) => Some(false),
        _ if is_beside_control => Some(true),
        std::cmp::Ordering::Less => None,
        order => Some(order.is_gt()),
    }
}

/// Whether Hamlet writes no line break between the text that ends `previous` and `at`.
pub(super) fn is_glued(cx: BlockContext, previous: At, text: At, at: At) -> bool {
    let is_never = Newlines::of(cx.block.root()) == Newlines::Never;
    (is_never && !is_arm(at) && !is_remark(at))
        || seems_glued(previous, text, at).unwrap_or_else(|| text_holding(cx, text, at).is_some())
}

pub(super) fn sibling_after<'a>(cx: BlockContext<'a>, at: At) -> Option<At<'a>> {
    let (parent, at) = cx.with_parent(at)?;
    parent.child(at.index + 1)
}

/// Where the token's text ends, blanks included.
pub(super) fn token_end(at: At) -> usize {
    at.start + at.source().len()
}
