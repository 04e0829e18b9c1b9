//! Sample documents, held in a compact arena.
//!
//! Nodes lie in document order, twelve bytes each, an element's attributes directly after it.
//! A subtree is therefore a range of nodes, and a search at any depth is a linear scan. Text that
//! needs no decoding is a span of the source.

mod builder;
mod decode;
mod doctype;
mod fault;
mod reader;
#[cfg(test)]
mod tests;
mod text;

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub use builder::Builder;
pub use decode::{declared_encoding, decode};
pub use fault::Fault;
pub use reader::{Loaded, Options, read};

const ATTRIBUTE: u32 = 1 << 31;
const TEXT: u32 = 1 << 30;
/// On text and attributes: `end` is an index into `Sample::decoded`.
const DECODED: u32 = 1 << 29;
const NAME: u32 = DECODED - 1;

#[derive(Clone, Copy)]
struct Slot {
    /// Flags, and the index of the name.
    tag: u32,
    /// Where an element's name, a text or an attribute's value starts in the source.
    start: u32,
    /// For an element the first slot after its subtree, else the end in the source.
    end: u32,
}

/// A text that differs from its spelling in the source.
struct Decoded {
    text: Range<usize>,
    source_end: u32,
}

/// An element or a text of a [`Sample`]. Ids grow in document order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

/// A name that a [`Sample`] has.
#[derive(Clone, Copy)]
pub(crate) struct NameId(u32);

/// A document that patterns run on.
pub struct Sample {
    name: String,
    source: String,
    slots: Vec<Slot>,
    names: Vec<SmolStr>,
    name_ids: FxHashMap<SmolStr, u32>,
    decoded: Vec<Decoded>,
    decoded_text: String,
    /// The number of line ends before each block of the source.
    lines_before_block: OnceLock<Vec<u32>>,
}

const LINE_BLOCK: usize = 1024;

impl Sample {
    /// What the sample was read as: a path, or the name of a constant.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name without its folders.
    pub fn short_name(&self) -> &str {
        self.name.rsplit(std::path::is_separator).next().unwrap_or_default()
    }

    /// The text that ranges refer to.
    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn root(self: &Arc<Self>) -> Node {
        Node { sample: self.clone(), id: NodeId(0) }
    }

    /// The last node that starts at or before `offset`.
    pub fn node_at(self: &Arc<Self>, offset: usize) -> Node {
        // An element's `<` lies one byte before its recorded start.
        let starts_by = |slot: &Slot| {
            slot.start as usize <= offset + usize::from(slot.tag & (TEXT | ATTRIBUTE) == 0)
        };
        let after = self.slots.partition_point(starts_by);
        let index = self.slots[..after].iter().rposition(|slot| slot.tag & ATTRIBUTE == 0);
        Node { sample: self.clone(), id: NodeId(index.unwrap_or(0) as u32) }
    }

    /// The line of a source offset, counted from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        let bytes = self.source.as_bytes();
        let before = self.lines_before_block.get_or_init(|| {
            let mut total = 0;
            let ends = (0..bytes.len() / LINE_BLOCK).map(|block| {
                total += line_ends(bytes, block * LINE_BLOCK..(block + 1) * LINE_BLOCK) as u32;
                total
            });
            std::iter::once(0).chain(ends).collect()
        });
        let offset = offset.min(bytes.len());
        let block = offset / LINE_BLOCK;
        1 + before[block] as usize + line_ends(bytes, block * LINE_BLOCK..offset)
    }

    pub(crate) fn name_id(&self, name: &str) -> Option<NameId> {
        self.name_ids.get(name).copied().map(NameId)
    }

    #[inline]
    pub(crate) fn is_named(&self, id: NodeId, name: NameId) -> bool {
        self.slots[id.0 as usize].tag == name.0
    }

    #[inline]
    pub(crate) fn tag(&self, id: NodeId) -> Option<&str> {
        let tag = self.slots[id.0 as usize].tag;
        (tag & TEXT == 0).then(|| self.names[(tag & NAME) as usize].as_str())
    }

    #[inline]
    pub(crate) fn text(&self, id: NodeId) -> Option<&str> {
        let slot = self.slots[id.0 as usize];
        (slot.tag & TEXT != 0).then(|| self.content(slot))
    }

    #[inline]
    fn content(&self, slot: Slot) -> &str {
        if slot.tag & DECODED == 0 {
            &self.source[slot.start as usize..slot.end as usize]
        } else {
            &self.decoded_text[self.decoded[slot.end as usize].text.clone()]
        }
    }

    #[inline]
    fn subtree_end(&self, id: u32) -> u32 {
        let slot = self.slots[id as usize];
        if slot.tag & TEXT == 0 { slot.end } else { id + 1 }
    }

    /// The node's next sibling, if it has one.
    pub(crate) fn after(&self, id: NodeId) -> NodeId {
        NodeId(self.subtree_end(id.0))
    }

    #[inline]
    pub(crate) fn attributes(&self, id: NodeId) -> Attributes<'_> {
        Attributes { sample: self, next: id.0 as usize + 1 }
    }

    #[inline]
    pub(crate) fn children(&self, id: NodeId) -> Children<'_> {
        let end = self.subtree_end(id.0);
        let mut next = id.0 + 1;
        while next < end && self.slots[next as usize].tag & ATTRIBUTE != 0 {
            next += 1;
        }
        Children { sample: self, next, end }
    }

    /// The node and all below it in document order; with a name, only the elements so called.
    pub(crate) fn subtree(&self, id: NodeId, name: Option<&str>) -> impl Iterator<Item = NodeId> {
        let (mask, wanted, end) = match name.map(|name| self.name_ids.get(name)) {
            None => (ATTRIBUTE, 0, self.subtree_end(id.0)),
            Some(Some(&name)) => (u32::MAX, name, self.subtree_end(id.0)),
            Some(None) => (0, 0, id.0),
        };
        let slots = self.slots[id.0 as usize..end as usize].iter().zip(id.0..);
        slots.filter(move |(slot, _)| slot.tag & mask == wanted).map(|(_, id)| NodeId(id))
    }

    /// The number of nodes and attributes in a subtree.
    pub(crate) fn subtree_size(&self, id: NodeId) -> usize {
        (self.subtree_end(id.0) - id.0) as usize
    }
}

fn line_ends(bytes: &[u8], range: Range<usize>) -> usize {
    memchr::memchr2_iter(b'\n', b'\r', &bytes[range.clone()])
        .map(|at| at + range.start)
        .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
        .count()
}

impl fmt::Debug for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sample({})", self.name)
    }
}

#[derive(Clone)]
pub(crate) struct Children<'a> {
    sample: &'a Sample,
    next: u32,
    end: u32,
}

impl Iterator for Children<'_> {
    type Item = NodeId;

    #[inline]
    fn next(&mut self) -> Option<NodeId> {
        let id = self.next;
        (id < self.end).then(|| {
            self.next = self.sample.subtree_end(id);
            NodeId(id)
        })
    }
}

#[derive(Clone)]
pub(crate) struct Attributes<'a> {
    sample: &'a Sample,
    next: usize,
}

impl<'a> Iterator for Attributes<'a> {
    type Item = (&'a str, &'a str);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let slot = *self.sample.slots.get(self.next).filter(|slot| slot.tag & ATTRIBUTE != 0)?;
        self.next += 1;
        Some((&self.sample.names[(slot.tag & NAME) as usize], self.sample.content(slot)))
    }
}

/// A place in a sample. Two are equal when they are the same place.
#[derive(Clone, Debug)]
pub struct Node {
    pub(crate) sample: Arc<Sample>,
    pub(crate) id: NodeId,
}

impl Node {
    pub fn sample(&self) -> &Arc<Sample> {
        &self.sample
    }

    pub fn id(&self) -> NodeId {
        self.id
    }

    /// A key that is equal for the same place.
    pub fn identity(&self) -> (usize, NodeId) {
        (Arc::as_ptr(&self.sample).addr(), self.id)
    }

    /// An element's name in its start tag, or all of a text.
    pub fn range(&self) -> Range<usize> {
        let slot = self.sample.slots[self.id.0 as usize];
        let start = slot.start as usize;
        match self.sample.tag(self.id) {
            Some(name) => start..self.sample.source.floor_char_boundary(start + name.len()),
            None if slot.tag & DECODED == 0 => start..slot.end as usize,
            None => start..self.sample.decoded[slot.end as usize].source_end as usize,
        }
    }

    /// The line on which the node starts, counted from 1.
    pub fn line(&self) -> usize {
        self.sample.line_of(self.sample.slots[self.id.0 as usize].start as usize)
    }

    /// The nodes from the root down to this one.
    pub fn path(&self) -> Vec<Node> {
        let step_down = |parent: &NodeId| {
            self.sample
                .children(*parent)
                .take_while(|child| *child <= self.id)
                .last()
                .filter(|_| *parent != self.id)
        };
        std::iter::successors(Some(NodeId(0)), step_down)
            .map(|id| Node { sample: self.sample.clone(), id })
            .collect()
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && Arc::ptr_eq(&self.sample, &other.sample)
    }
}

impl Eq for Node {}

impl std::hash::Hash for Node {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}
