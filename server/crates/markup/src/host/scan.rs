//! What the scanner of a host language finds in one region of a module.

use std::ops::Range;

use crate::dialect::Dialect;
use crate::fault::HostFault;

/// A block that has been found but not yet parsed. The ranges are those of [`Block`](crate::Block).
pub(super) struct UnparsedBlock {
    pub range: Range<usize>,
    pub opener: Range<usize>,
    pub body: Range<usize>,
    pub dialect: Dialect,
}

/// The contents of one region, at offsets in the scanned text.
#[derive(Default)]
pub(super) struct RegionScan {
    pub end: usize,
    /// How far the scanner looked. This is past `end` if it searched for a missing closer.
    pub lookahead: usize,
    pub blocks: Vec<UnparsedBlock>,
    pub foreign: Vec<Range<usize>>,
    pub faults: Vec<HostFault>,
}

impl RegionScan {
    /// Whether the region ends before `next_line`: it does after a block, or if that is unindented.
    pub(super) fn ends_before(&self, next_line: &str) -> bool {
        !self.blocks.is_empty() || !next_line.starts_with([' ', '\t'])
    }
}
