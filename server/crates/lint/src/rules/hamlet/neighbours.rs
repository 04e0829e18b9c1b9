//! Questions about the lines around a Hamlet line.

use std::cmp::Ordering;

use offside_base::BlockContext;
use offside_markup::hamlet::Newlines;
use offside_markup::{At, Keyword, Kind};

use super::token::{is_branch, is_inline, is_line_comment, keyword};

/// Returns the tokens before `at`, nearest first.
pub(super) fn tokens_before<'a>(cx: BlockContext<'a>, at: At) -> impl Iterator<Item = At<'a>> {
    let mut path = cx.path(at);
    std::iter::from_fn(move || {
        let index = path.pop()?.index;
        let sibling = index.checked_sub(1).and_then(|index| path.last()?.child(index));
        path.extend(std::iter::successors(sibling, |at| at.children_back().next()));
        path.last().copied().filter(|at| *at.kind() != Kind::Root)
    })
}

/// Returns the children of `parent` before its child `at`, nearest first.
pub(super) fn siblings_before<'a>(parent: At<'a>, at: At) -> impl Iterator<Item = At<'a>> {
    (0..at.index).rev().filter_map(move |index| parent.child(index))
}

/// Returns the sibling before `at`, skipping `$#` comments.
pub(super) fn sibling_before<'a>(cx: BlockContext<'a>, at: At) -> Option<At<'a>> {
    let (parent, at) = cx.with_parent(at)?;
    siblings_before(parent, at).find(|sibling| !is_line_comment(*sibling))
}

pub(super) fn sibling_after<'a>(cx: BlockContext<'a>, at: At) -> Option<At<'a>> {
    let (parent, at) = cx.with_parent(at)?;
    parent.child(at.index + 1)
}

/// Returns the text line that `earlier` is indented under and `later` is not.
///
/// Hamlet nests lines under text, whereas the tree has all three as siblings.
pub(super) fn enclosing_text_line<'a>(
    cx: BlockContext<'a>,
    earlier: At,
    later: At,
) -> Option<At<'a>> {
    let column = earlier.line_column();
    if later.column() >= column {
        return None;
    }
    tokens_before(cx, earlier)
        .filter(|at| at.starts_line() && !is_line_comment(*at))
        .filter(|line| keyword(*line) != Some(Keyword::Newline))
        .find(|line| line.column() < column)
        .filter(|line| line.column() >= later.column())
}

/// Returns the text token that ends `at`, unless that text belongs to a tag line.
pub(super) fn final_text(mut at: At) -> Option<At> {
    while is_inline(at) || at.control().is_some() {
        at = at.children_back().find(|child| !is_line_comment(*child))?;
    }
    match at.kind() {
        Kind::Text(_) => Some(at),
        _ => None,
    }
}

/// Whether Hamlet omits the line break between two siblings.
#[derive(Clone, Copy)]
pub(super) enum Joined {
    Yes,
    No,
    /// An earlier line decides, so ask [`is_joined`] in a revisit.
    Unknown,
}

/// Like [`is_joined`], but looks only at the two siblings, so that the answer can be cached.
pub(super) fn joined_locally(previous: At, text: At, at: At) -> Joined {
    if is_branch(at) || is_line_comment(at) || keyword(at) == Some(Keyword::Unknown) {
        return Joined::No;
    }
    if previous.control().is_some() || at.control().is_some() {
        return Joined::Yes;
    }
    match at.column().cmp(&text.line_column()) {
        Ordering::Greater => Joined::Yes,
        Ordering::Equal => Joined::No,
        Ordering::Less => Joined::Unknown,
    }
}

/// Whether Hamlet writes no line break between `text`, which ends `previous`, and `at`.
pub(super) fn is_joined(cx: BlockContext, previous: At, text: At, at: At) -> bool {
    if Newlines::of(cx.block.root()) == Newlines::Never && !is_branch(at) && !is_line_comment(at) {
        return true;
    }
    match joined_locally(previous, text, at) {
        Joined::Yes => true,
        Joined::No => false,
        Joined::Unknown => enclosing_text_line(cx, text, at).is_some(),
    }
}
