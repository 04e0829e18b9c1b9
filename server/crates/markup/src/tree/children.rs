//! A persistent B-tree of sibling nodes, searched by index or by offset.

use std::ops::Range;
use std::sync::Arc;

use super::{Memo, Node};

const MIN_ITEMS: usize = 4;
const MAX_ITEMS: usize = 2 * MIN_ITEMS;

/// A run of siblings. Slicing and joining runs shares all but a logarithmic number of groups.
#[derive(Clone, Default)]
pub struct Children(Option<Arc<Group>>);

struct Group {
    text_len: usize,
    node_count: usize,
    lookahead: usize,
    height: u8,
    store: Store,
    memo: Memo,
}

enum Store {
    Nodes(Box<[Node]>),
    Runs(Box<[Children]>),
}

/// What a run is made of, for traversals that cache a result in each run's [`Memo`].
pub enum Items<'a> {
    Nodes(&'a [Node]),
    Runs(&'a [Children]),
}

/// How much text a node or a run covers, and how far from its start its tokens looked ahead.
#[derive(Clone, Copy, Default)]
struct Extent {
    text_len: usize,
    lookahead: usize,
}

impl Extent {
    fn of_node(node: &Node) -> Extent {
        Extent { text_len: node.text_len(), lookahead: node.lookahead() }
    }

    fn of_run(run: &Children) -> Extent {
        Extent { text_len: run.text_len(), lookahead: run.lookahead() }
    }

    /// Returns the extent of consecutive items.
    fn total(items: impl Iterator<Item = Extent>) -> Extent {
        let mut total = Extent::default();
        for item in items {
            if item.lookahead > 0 {
                total.lookahead = total.lookahead.max(total.text_len + item.lookahead);
            }
            total.text_len += item.text_len;
        }
        total
    }
}

/// Where a node is in the B-tree.
struct LeafPosition<'a> {
    leaf: &'a [Node],
    index_in_leaf: usize,
    /// The offset of the leaf's text in the whole run.
    leaf_offset: usize,
}

impl Children {
    pub(crate) fn from_nodes(nodes: Vec<Node>) -> Children {
        if nodes.len() <= MAX_ITEMS {
            return Children::leaf(nodes.into());
        }
        Children::from_runs(even_chunks(&nodes).map(|chunk| Children::leaf(chunk.into())).collect())
    }

    /// Joins runs of one height, none of them underfull.
    fn from_runs(mut runs: Vec<Children>) -> Children {
        while runs.len() > 1 {
            runs = even_chunks(&runs).map(Children::branch).collect();
        }
        runs.pop().unwrap_or_default()
    }

    fn leaf(nodes: Box<[Node]>) -> Children {
        if nodes.is_empty() {
            return Children::default();
        }
        let extent = Extent::total(nodes.iter().map(Extent::of_node));
        Children::group(extent, nodes.len(), 0, Store::Nodes(nodes))
    }

    fn branch(runs: &[Children]) -> Children {
        let extent = Extent::total(runs.iter().map(Extent::of_run));
        let node_count = runs.iter().map(Children::len).sum();
        Children::group(extent, node_count, runs[0].height() + 1, Store::Runs(runs.into()))
    }

    fn group(extent: Extent, node_count: usize, height: u8, store: Store) -> Children {
        let Extent { text_len, lookahead } = extent;
        let memo = Memo::default();
        Children(Some(Arc::new(Group { text_len, node_count, lookahead, height, store, memo })))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |group| group.node_count)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The length in bytes of all the subtrees.
    pub fn text_len(&self) -> usize {
        self.0.as_ref().map_or(0, |group| group.text_len)
    }

    /// `None` for the empty run.
    pub fn memo(&self) -> Option<&Memo> {
        self.0.as_ref().map(|group| &group.memo)
    }

    pub fn items(&self) -> Items<'_> {
        match self.0.as_ref().map(|group| &group.store) {
            None => Items::Nodes(&[]),
            Some(Store::Nodes(nodes)) => Items::Nodes(nodes),
            Some(Store::Runs(runs)) => Items::Runs(runs),
        }
    }

    pub fn first(&self) -> Option<&Node> {
        self.get(0).map(|(node, _)| node)
    }

    pub fn last(&self) -> Option<&Node> {
        self.get(self.len().checked_sub(1)?).map(|(node, _)| node)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Node> {
        self.iter_from(0)
    }

    pub(crate) fn iter_from(&self, mut index: usize) -> impl Iterator<Item = &Node> {
        let mut leaf: &[Node] = &[];
        std::iter::from_fn(move || {
            if leaf.is_empty() {
                let position = self.find_leaf(index)?;
                leaf = &position.leaf[position.index_in_leaf..];
                index += leaf.len();
            }
            leaf.split_off_first()
        })
    }

    pub(crate) fn lookahead(&self) -> usize {
        self.0.as_ref().map_or(0, |group| group.lookahead)
    }

    fn height(&self) -> u8 {
        self.0.as_ref().map_or(0, |group| group.height)
    }

    fn find_leaf(&self, mut index: usize) -> Option<LeafPosition<'_>> {
        let mut run = self;
        let mut leaf_offset = 0;
        loop {
            let mut runs = match run.items() {
                Items::Nodes(leaf) if index < leaf.len() => {
                    return Some(LeafPosition { leaf, index_in_leaf: index, leaf_offset });
                }
                Items::Nodes(_) => return None,
                Items::Runs(runs) => runs.iter(),
            };
            run = runs.next()?;
            while index >= run.len() {
                index -= run.len();
                leaf_offset += run.text_len();
                run = runs.next()?;
            }
        }
    }

    /// Returns the node at `index`, and its offset in the run.
    pub(crate) fn get(&self, index: usize) -> Option<(&Node, usize)> {
        let LeafPosition { leaf, index_in_leaf, leaf_offset } = self.find_leaf(index)?;
        let offset_in_leaf: usize = leaf[..index_in_leaf].iter().map(Node::text_len).sum();
        Some((&leaf[index_in_leaf], leaf_offset + offset_in_leaf))
    }

    /// Returns the index of the node whose text contains `offset`.
    pub(crate) fn index_at(&self, offset: usize) -> Option<usize> {
        self.search(0, &|start, item| offset < start + item.text_len)
    }

    /// Returns the index of the first node whose lookahead reaches `offset`.
    pub(crate) fn index_looking_at(&self, offset: usize) -> Option<usize> {
        self.search(0, &|start, item| item.lookahead > 0 && offset <= start + item.lookahead)
    }

    /// Descends into the first item whose start and extent satisfy `predicate`.
    fn search(
        &self,
        mut start: usize,
        predicate: &impl Fn(usize, Extent) -> bool,
    ) -> Option<usize> {
        match self.items() {
            Items::Nodes(nodes) => {
                for (index, node) in nodes.iter().enumerate() {
                    if predicate(start, Extent::of_node(node)) {
                        return Some(index);
                    }
                    start += node.text_len();
                }
                None
            }
            Items::Runs(runs) => {
                let mut skipped = 0;
                for run in runs {
                    if predicate(start, Extent::of_run(run)) {
                        return Some(skipped + run.search(start, predicate)?);
                    }
                    start += run.text_len();
                    skipped += run.len();
                }
                None
            }
        }
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Children {
        if range.start == 0 && range.end >= self.len() {
            return self.clone();
        }
        let runs = match self.items() {
            Items::Nodes(nodes) => {
                return Children::leaf(nodes[range.start..range.end.min(nodes.len())].into());
            }
            Items::Runs(runs) => runs,
        };
        // `range` covers some runs whole, and part of at most one run on either side of them.
        let mut head = Children::default();
        let mut whole = vec![];
        let mut tail = Children::default();
        let mut start = 0;
        for run in runs {
            let end = start + run.len();
            if range.start <= start && end <= range.end {
                whole.push(run.clone());
            } else if range.start < end && start < range.end {
                let part = run.slice(range.start.saturating_sub(start)..range.end - start);
                if range.start > start {
                    head = part;
                } else {
                    tail = part;
                }
            }
            start = end;
        }
        head.join(&Children::from_runs(whole)).join(&tail)
    }

    pub(crate) fn join(&self, other: &Children) -> Children {
        if self.is_empty() {
            return other.clone();
        }
        if other.is_empty() {
            return self.clone();
        }
        match (self.items(), other.items()) {
            (Items::Runs([init @ .., last]), _) if self.height() > other.height() => {
                let joined = last.join(other).into_runs_below(self.height());
                Children::from_runs([init, &joined].concat())
            }
            (_, Items::Runs([first, rest @ ..])) if self.height() < other.height() => {
                let joined = self.join(first).into_runs_below(other.height());
                Children::from_runs([&joined, rest].concat())
            }
            (Items::Nodes(a), Items::Nodes(b)) if a.len().min(b.len()) < MIN_ITEMS => {
                Children::from_nodes([a, b].concat())
            }
            (Items::Runs(a), Items::Runs(b)) if a.len().min(b.len()) < MIN_ITEMS => {
                Children::from_runs([a, b].concat())
            }
            _ => Children::branch(&[self.clone(), other.clone()]),
        }
    }

    /// Returns this run as items for a branch of `height`. If it has that height itself, these are
    /// its own items.
    fn into_runs_below(self, height: u8) -> Vec<Children> {
        match self.items() {
            Items::Runs(runs) if self.height() == height => runs.to_vec(),
            _ => vec![self],
        }
    }
}

/// Splits `items` into as few chunks as possible, of nearly equal size so that none is underfull.
fn even_chunks<T>(items: &[T]) -> impl Iterator<Item = &[T]> {
    let chunks = items.len().div_ceil(MAX_ITEMS);
    (0..chunks).map(move |i| &items[i * items.len() / chunks..(i + 1) * items.len() / chunks])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::Token;

    fn node() -> Node {
        Node::new(Token::root(), None, Children::default())
    }

    #[test]
    fn slicing_and_joining_keeps_order_and_balance() {
        let mut model: Vec<Node> = (0..500).map(|_| node()).collect();
        let mut run = Children::from_nodes(model.clone());
        for step in 0..1500 {
            let start = step * 7919 % model.len();
            let end = (start + step % 4).min(model.len());
            let new: Vec<Node> = (0..step % 5).map(|_| node()).collect();
            let inserted = Children::from_nodes(new.clone());
            run = run.slice(0..start).join(&inserted).join(&run.slice(end..run.len()));
            model.splice(start..end, new);
        }
        assert!(run.iter().map(Node::id).eq(model.iter().map(Node::id)));
        assert!(u32::from(run.height()) <= model.len().ilog(MIN_ITEMS), "{}", run.height());
    }
}
