//! A persistent B-tree of sibling nodes, searched by index or by offset.

use std::ops::Range;
use std::sync::Arc;

use super::{Memo, Node};

const MIN_ITEMS: usize = 4;
const MAX_ITEMS: usize = 2 * MIN_ITEMS;

/// A run of siblings. Cutting and joining runs shares all but a logarithmic number of groups.
#[derive(Clone, Default)]
pub struct Children(Option<Arc<Group>>);

struct Group {
    text_len: usize,
    count: usize,
    horizon: usize,
    height: u8,
    store: Store,
    memo: Memo,
}

enum Store {
    Nodes(Box<[Node]>),
    Runs(Box<[Children]>),
}

/// What a run is made of, for walks that keep a result with each run.
pub enum Items<'a> {
    Nodes(&'a [Node]),
    Runs(&'a [Children]),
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
        let (text_len, horizon) = measure(nodes.iter().map(|n| (n.text_len(), n.horizon())));
        let (count, memo) = (nodes.len(), Memo::default());
        let store = Store::Nodes(nodes);
        Children(Some(Arc::new(Group { text_len, count, horizon, height: 0, store, memo })))
    }

    fn branch(runs: &[Children]) -> Children {
        let (text_len, horizon) = measure(runs.iter().map(|run| (run.text_len(), run.horizon())));
        let count = runs.iter().map(Children::len).sum();
        let (height, memo) = (runs[0].height() + 1, Memo::default());
        let store = Store::Runs(runs.into());
        Children(Some(Arc::new(Group { text_len, count, horizon, height, store, memo })))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |group| group.count)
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
                let (nodes, within, _) = self.leaf_of(index)?;
                leaf = &nodes[within..];
                index += leaf.len();
            }
            leaf.split_off_first()
        })
    }

    pub(crate) fn horizon(&self) -> usize {
        self.0.as_ref().map_or(0, |group| group.horizon)
    }

    fn height(&self) -> u8 {
        self.0.as_ref().map_or(0, |group| group.height)
    }

    /// The leaf that holds the node at `index`, the node's index there, and the leaf's offset.
    fn leaf_of(&self, mut index: usize) -> Option<(&[Node], usize, usize)> {
        let (mut run, mut offset) = (self, 0);
        loop {
            match run.items() {
                Items::Nodes(nodes) => {
                    return (index < nodes.len()).then_some((nodes, index, offset));
                }
                Items::Runs(runs) => {
                    run = runs.iter().find(|run| {
                        let before = index >= run.len();
                        if before {
                            index -= run.len();
                            offset += run.text_len();
                        }
                        !before
                    })?;
                }
            }
        }
    }

    /// The node at `index`, with its offset in the run.
    pub(crate) fn get(&self, index: usize) -> Option<(&Node, usize)> {
        let (nodes, within, offset) = self.leaf_of(index)?;
        Some((&nodes[within], offset + nodes[..within].iter().map(Node::text_len).sum::<usize>()))
    }

    /// The index of the node whose text holds `offset`.
    pub(crate) fn index_at(&self, offset: usize) -> Option<usize> {
        self.search(0, &|start, len, _| offset < start + len)
    }

    /// The index of the first node in which a far-sighted token looked as far as `offset`.
    pub(crate) fn index_seeing(&self, offset: usize) -> Option<usize> {
        self.search(0, &|start, _, horizon| horizon > 0 && offset <= start + horizon)
    }

    /// Descends into the first item of whose start, length and horizon `wanted` approves.
    fn search(
        &self,
        mut start: usize,
        wanted: &impl Fn(usize, usize, usize) -> bool,
    ) -> Option<usize> {
        match self.items() {
            Items::Nodes(nodes) => nodes.iter().position(|node| {
                start += node.text_len();
                wanted(start - node.text_len(), node.text_len(), node.horizon())
            }),
            Items::Runs(runs) => {
                let mut skipped = 0;
                for run in runs {
                    if wanted(start, run.text_len(), run.horizon()) {
                        return Some(skipped + run.search(start, wanted)?);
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
        let (mut head, mut whole, mut tail) = (Children::default(), vec![], Children::default());
        let mut start = 0;
        for run in runs {
            let end = start + run.len();
            if range.start <= start && end <= range.end {
                whole.push(run.clone());
            } else if range.start < end && start < range.end {
                let part = run.slice(range.start.saturating_sub(start)..range.end - start);
                *(if range.start > start { &mut head } else { &mut tail }) = part;
            }
            start = end;
        }
        head.join(&Children::from_runs(whole)).join(&tail)
    }

    pub(crate) fn join(&self, other: &Children) -> Children {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other.clone() } else { self.clone() };
        }
        let height = self.height().max(other.height());
        // The runs that stand for `joined` one level below the result.
        let below = |joined: Children| match joined.items() {
            Items::Runs(runs) if joined.height() == height => runs.to_vec(),
            _ => vec![joined],
        };
        match (self.items(), other.items()) {
            (Items::Runs([init @ .., last]), _) if self.height() > other.height() => {
                Children::from_runs([init, &below(last.join(other))].concat())
            }
            (_, Items::Runs([first, rest @ ..])) if self.height() < other.height() => {
                Children::from_runs([&below(self.join(first)), rest].concat())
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
}

/// The total length and the horizon of consecutive items.
fn measure(items: impl Iterator<Item = (usize, usize)>) -> (usize, usize) {
    items.fold((0, 0), |(start, farthest), (len, horizon)| {
        (start + len, if horizon == 0 { farthest } else { farthest.max(start + horizon) })
    })
}

/// As few chunks as fit, of nearly equal size, so that none is underfull.
fn even_chunks<T>(items: &[T]) -> impl Iterator<Item = &[T]> {
    let chunks = items.len().div_ceil(MAX_ITEMS);
    (0..chunks).map(move |i| &items[i * items.len() / chunks..(i + 1) * items.len() / chunks])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::Token;

    #[test]
    fn cutting_and_joining_keeps_order_and_balance() {
        let node = || Node::new(Token::root(), None, Children::default());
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
