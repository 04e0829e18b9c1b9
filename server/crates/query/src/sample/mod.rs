//! Sample documents, stored in a compact arena.
//!
//! Nodes are stored in document order, twelve bytes each, and attributes follow their element.
//! A subtree is therefore a range of nodes, and a search at any depth is a linear scan. Text that
//! needs no decoding is a span of the source.

mod builder;
mod decode;
mod fault;
mod node;
mod reader;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use offside_text::lines::count_line_breaks;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub use builder::Builder;
pub use decode::{declared_encoding, decode};
pub use fault::Fault;
pub use node::Node;
pub use reader::{Loaded, Options, read};

// The bits of `Slot::tag`. An element has no flag, so its tag is the index of its name.
const ATTRIBUTE: u32 = 1 << 31;
const TEXT: u32 = 1 << 30;
/// On text and attributes: `end` is an index into `Sample::decoded`.
const DECODED: u32 = 1 << 29;
const NAME_MASK: u32 = DECODED - 1;

/// The line index has one entry for this many bytes of the source.
const LINE_BLOCK_LEN: usize = 1024;

/// An element, a text or an attribute.
#[derive(Clone, Copy)]
struct Slot {
    /// Flags, and the index of the name.
    tag: u32,
    /// Where an element's name, a text or an attribute's value starts in the source.
    start: u32,
    /// For an element, the first slot after its subtree. Otherwise, the end in the source.
    end: u32,
}

impl Slot {
    #[inline]
    fn is_text(self) -> bool {
        self.tag & TEXT != 0
    }

    #[inline]
    fn is_attribute(self) -> bool {
        self.tag & ATTRIBUTE != 0
    }

    #[inline]
    fn is_decoded(self) -> bool {
        self.tag & DECODED != 0
    }

    fn starts_at_or_before(self, offset: usize) -> bool {
        // An element's `<` is one byte before its recorded start.
        let is_element = !self.is_text() && !self.is_attribute();
        self.start as usize <= offset + usize::from(is_element)
    }
}

/// A text that differs from its spelling in the source.
struct DecodedText {
    /// A range of `Sample::decoded_text`.
    text: Range<usize>,
    source_end: u32,
}

/// An element or a text of a [`Sample`]. Ids grow in document order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

/// An element or attribute name that occurs in a [`Sample`].
#[derive(Clone, Copy)]
pub(crate) struct NameId(u32);

/// A document that patterns run on.
pub struct Sample {
    name: String,
    source: String,
    slots: Vec<Slot>,
    names: Vec<SmolStr>,
    name_ids: FxHashMap<SmolStr, u32>,
    decoded: Vec<DecodedText>,
    decoded_text: String,
    /// The number of line breaks before each block of the source.
    lines_before_block: OnceLock<Vec<u32>>,
}

impl Sample {
    /// Returns the sample's path, or the name of its constant.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the name without its folders.
    pub fn short_name(&self) -> &str {
        self.name.rsplit(std::path::is_separator).next().unwrap_or_default()
    }

    /// Returns the text that ranges refer to.
    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn root(self: &Arc<Self>) -> Node {
        Node { sample: self.clone(), id: NodeId(0) }
    }

    /// Returns the last node that starts at or before `offset`.
    pub fn node_at(self: &Arc<Self>, offset: usize) -> Node {
        let after = self.slots.partition_point(|slot| slot.starts_at_or_before(offset));
        let index = self.slots[..after].iter().rposition(|slot| !slot.is_attribute());
        Node { sample: self.clone(), id: NodeId(index.unwrap_or(0) as u32) }
    }

    /// Returns the line of a source offset, counted from 1.
    pub fn line_of(&self, offset: usize) -> usize {
        let lines_before = self.lines_before_block.get_or_init(|| line_index(&self.source));
        let offset = offset.min(self.source.len());
        let block = offset / LINE_BLOCK_LEN;
        let lines_in_block = count_line_breaks(&self.source, block * LINE_BLOCK_LEN..offset);
        1 + lines_before[block] as usize + lines_in_block
    }

    pub(crate) fn name_id(&self, name: &str) -> Option<NameId> {
        self.name_ids.get(name).copied().map(NameId)
    }

    #[inline]
    pub(crate) fn is_named(&self, id: NodeId, name: NameId) -> bool {
        self.slots[id.0 as usize].tag == name.0
    }

    /// Returns an element's name.
    #[inline]
    pub(crate) fn tag(&self, id: NodeId) -> Option<&str> {
        let slot = self.slots[id.0 as usize];
        if slot.is_text() { None } else { Some(self.name_in(slot)) }
    }

    #[inline]
    fn name_in(&self, slot: Slot) -> &str {
        &self.names[(slot.tag & NAME_MASK) as usize]
    }

    #[inline]
    pub(crate) fn text(&self, id: NodeId) -> Option<&str> {
        let slot = self.slots[id.0 as usize];
        if slot.is_text() { Some(self.content(slot)) } else { None }
    }

    /// Returns a text, or an attribute's value.
    #[inline]
    fn content(&self, slot: Slot) -> &str {
        if slot.is_decoded() {
            &self.decoded_text[self.decoded[slot.end as usize].text.clone()]
        } else {
            &self.source[slot.start as usize..slot.end as usize]
        }
    }

    #[inline]
    fn subtree_end(&self, id: u32) -> u32 {
        let slot = self.slots[id as usize];
        if slot.is_text() { id + 1 } else { slot.end }
    }

    /// Returns the first id after the node's subtree, which is its next sibling if it has one.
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
        while next < end && self.slots[next as usize].is_attribute() {
            next += 1;
        }
        Children { sample: self, next, end }
    }

    /// Returns the node and its descendants in document order, or only the elements called `name`.
    pub(crate) fn subtree(&self, id: NodeId, name: Option<&str>) -> impl Iterator<Item = NodeId> {
        // One masked comparison serves all three cases, which keeps the loop tight.
        let (mask, wanted, end) = match name.map(|name| self.name_ids.get(name)) {
            None => (ATTRIBUTE, 0, self.subtree_end(id.0)),
            Some(Some(&name)) => (u32::MAX, name, self.subtree_end(id.0)),
            Some(None) => (0, 0, id.0),
        };
        let slots = self.slots[id.0 as usize..end as usize].iter().zip(id.0..);
        slots.filter(move |(slot, _)| slot.tag & mask == wanted).map(|(_, id)| NodeId(id))
    }

    /// Returns the number of nodes and attributes in a subtree.
    pub(crate) fn subtree_size(&self, id: NodeId) -> usize {
        (self.subtree_end(id.0) - id.0) as usize
    }
}

/// Returns the number of line breaks before each block of `source`.
fn line_index(source: &str) -> Vec<u32> {
    let full_blocks = source.len() / LINE_BLOCK_LEN;
    let mut index = Vec::with_capacity(full_blocks + 1);
    index.push(0);
    for block in 0..full_blocks {
        let start = block * LINE_BLOCK_LEN;
        index.push(index[block] + count_line_breaks(source, start..start + LINE_BLOCK_LEN) as u32);
    }
    index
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
        if id >= self.end {
            return None;
        }
        self.next = self.sample.subtree_end(id);
        Some(NodeId(id))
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
        let slot = *self.sample.slots.get(self.next).filter(|slot| slot.is_attribute())?;
        self.next += 1;
        Some((self.sample.name_in(slot), self.sample.content(slot)))
    }
}
