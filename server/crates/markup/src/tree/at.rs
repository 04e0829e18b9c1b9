//! A node together with its position in the file.

use std::ops::{Deref, Range};

use super::Node;
use crate::kind::{Kind, Span};

/// A node at a known offset. Dereferences to the [`Node`].
#[derive(Clone, Copy, Debug)]
pub struct At<'a> {
    pub node: &'a Node,
    /// The offset in the file of the whitespace before the node's token.
    pub start: usize,
    /// Its index among its siblings.
    pub index: usize,
}

impl Deref for At<'_> {
    type Target = Node;

    fn deref(&self) -> &Node {
        self.node
    }
}

impl<'a> At<'a> {
    pub fn new(node: &'a Node, start: usize) -> At<'a> {
        At { node, start, index: 0 }
    }

    /// Converts a span of this node to a range in the file.
    pub fn locate(self, span: Span) -> Range<usize> {
        self.start + span.start as usize..self.start + span.end as usize
    }

    /// The range of the token alone, without whitespace at either end.
    pub fn token_range(self) -> Range<usize> {
        let start = self.start + self.node.lead().len();
        start..start + self.node.text().trim_ascii_end().len()
    }

    /// The range of the token and its descendants, without whitespace at either end.
    pub fn range(self) -> Range<usize> {
        self.token_range().start..self.last_token().token_range().end
    }

    /// The last node of the subtree whose token is more than whitespace, or else this one.
    pub fn last_token(self) -> At<'a> {
        let mut last = self;
        while let Some(child) = last.children_back().find(|child| !child.token_range().is_empty()) {
            last = child;
        }
        last
    }

    /// The offset of the first child, which is where the token's source ends.
    pub(crate) fn content_start(self) -> usize {
        self.start + self.node.source().len()
    }

    pub fn child(self, index: usize) -> Option<At<'a>> {
        let (node, offset) = self.node.children().get(index)?;
        Some(At { node, start: self.content_start() + offset, index })
    }

    pub fn child_nodes(self) -> impl Iterator<Item = At<'a>> {
        self.children_from(0)
    }

    pub fn children_from(self, first: usize) -> impl Iterator<Item = At<'a>> {
        let mut next_start = self.child(first).map_or(0, |child| child.start);
        self.node.children().iter_from(first).zip(first..).map(move |(node, index)| {
            let start = next_start;
            next_start += node.text_len();
            At { node, start, index }
        })
    }

    /// The children, last first.
    pub fn children_back(self) -> impl Iterator<Item = At<'a>> {
        (0..self.node.children().len()).rev().filter_map(move |index| self.child(index))
    }

    /// The end tag that closes this element, if one is written.
    pub fn end_tag(self) -> Option<At<'a>> {
        self.children_back().next().filter(|last| last.closes_parent())
    }

    /// The range of this element's name in its start tag, then in its end tag if one is written.
    /// Empty if the node is not an element.
    pub fn name_ranges(self) -> Vec<Range<usize>> {
        let Some(element) = self.element() else { return Vec::new() };
        let mut ranges = vec![self.locate(element.name_span)];
        if let Some(end_tag) = self.end_tag()
            && let Kind::EndTag(tag) = end_tag.kind()
        {
            ranges.push(end_tag.locate(tag.name_span));
        }
        ranges
    }

    /// The child whose subtree, with the whitespace before it, contains `offset`.
    pub fn child_at(self, offset: usize) -> Option<At<'a>> {
        let offset_in_content = offset.checked_sub(self.content_start())?;
        self.child(self.node.children().index_at(offset_in_content)?)
    }

    /// The nodes from this one down to the one whose own source contains `offset`.
    pub fn path_to(self, offset: usize) -> Vec<At<'a>> {
        std::iter::successors(Some(self), |at| at.child_at(offset)).collect()
    }

    /// This node and its descendants, in source order.
    pub fn descendants(self) -> impl Iterator<Item = At<'a>> {
        self.descendants_in(0..usize::MAX)
    }

    /// This node and those descendants whose subtrees overlap `range`, in source order.
    pub fn descendants_in(self, range: Range<usize>) -> impl Iterator<Item = At<'a>> {
        let mut next = Some(self);
        // The children still to visit, for each ancestor of `next`.
        let mut stack = vec![];
        std::iter::from_fn(move || {
            let at = next.filter(|at| at.start <= range.end)?;
            if !at.children().is_empty() {
                stack.push(at.children_from(at.count_children_before(range.start)));
            }
            next = None;
            while let Some(siblings) = stack.last_mut() {
                next = siblings.next();
                if next.is_some() {
                    break;
                }
                stack.pop();
            }
            Some(at)
        })
    }

    /// Counts the children whose subtrees end at or before `offset`.
    fn count_children_before(self, offset: usize) -> usize {
        let Some(offset_in_content) = offset.checked_sub(self.content_start()) else { return 0 };
        self.children().index_at(offset_in_content).unwrap_or(self.children().len())
    }

    /// Whether the node adds to the generated tree, which end tags and trailing whitespace do not.
    pub fn is_content(self) -> bool {
        !matches!(self.node.kind(), Kind::EndTag(_) | Kind::End)
    }
}
