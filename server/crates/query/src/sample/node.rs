//! An owning handle to a node of a sample.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use super::{NodeId, Sample};

/// An element or a text of a sample. Nodes are compared by identity, not by content.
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

    /// Returns a key that is equal exactly for equal nodes.
    pub fn identity(&self) -> (usize, NodeId) {
        (Arc::as_ptr(&self.sample).addr(), self.id)
    }

    /// Returns the range of an element's name in its start tag, or of a whole text.
    pub fn range(&self) -> Range<usize> {
        let slot = self.sample.slots[self.id.0 as usize];
        let start = slot.start as usize;
        match self.sample.tag(self.id) {
            Some(name) => start..self.sample.source.floor_char_boundary(start + name.len()),
            None if !slot.is_decoded() => start..slot.end as usize,
            None => start..self.sample.decoded[slot.end as usize].source_end as usize,
        }
    }

    /// Returns the line on which the node starts, counted from 1.
    pub fn line(&self) -> usize {
        self.sample.line_of(self.sample.slots[self.id.0 as usize].start as usize)
    }

    /// Returns the nodes from the root down to this one.
    pub fn path(&self) -> Vec<Node> {
        std::iter::successors(Some(NodeId(0)), |&ancestor| self.next_on_path(ancestor))
            .map(|id| Node { sample: self.sample.clone(), id })
            .collect()
    }

    /// Returns the child of `ancestor` that is or contains this node.
    fn next_on_path(&self, ancestor: NodeId) -> Option<NodeId> {
        if ancestor == self.id {
            return None;
        }
        self.sample.children(ancestor).take_while(|&child| child <= self.id).last()
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && Arc::ptr_eq(&self.sample, &other.sample)
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}
