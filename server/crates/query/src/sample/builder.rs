//! Fills a sample's arena, node by node.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{ATTRIBUTE, DECODED, DecodedText, Sample, Slot, TEXT};

/// Builds a [`Sample`] in document order. Offsets refer to the source given to [`Builder::finish`].
#[derive(Default)]
pub struct Builder {
    slots: Vec<Slot>,
    /// The slots of the elements that are not closed yet, outermost first.
    open: Vec<u32>,
    names: Vec<SmolStr>,
    name_ids: FxHashMap<SmolStr, u32>,
    decoded: Vec<DecodedText>,
    decoded_text: String,
}

impl Builder {
    /// Opens an element whose name starts at `offset`.
    pub fn open(&mut self, name: &str, offset: usize) {
        let name = self.intern(name);
        self.open_interned(name, offset);
    }

    /// Adds an attribute to the element just opened.
    pub fn attribute(&mut self, name: &str, value: &str, range: Range<usize>) {
        let name = self.intern(name);
        self.push_decoded(ATTRIBUTE | name, value, range);
    }

    pub fn text(&mut self, text: &str, range: Range<usize>) {
        self.push_decoded(TEXT, text, range);
    }

    #[inline]
    pub fn close(&mut self) {
        if let Some(element) = self.open.pop() {
            self.slots[element as usize].end = self.slots.len() as u32;
        }
    }

    /// Returns the sample whose root is the first node, or `None` if there is no node.
    pub fn finish(mut self, name: &str, source: String) -> Option<Arc<Sample>> {
        while !self.open.is_empty() {
            self.close();
        }
        if self.slots.is_empty() {
            return None;
        }
        self.slots.shrink_to_fit();
        Some(Arc::new(Sample {
            name: name.to_owned(),
            source,
            slots: self.slots,
            names: self.names,
            name_ids: self.name_ids,
            decoded: self.decoded,
            decoded_text: self.decoded_text,
            lines_before_block: OnceLock::new(),
        }))
    }

    pub(super) fn intern(&mut self, name: &str) -> u32 {
        if let Some(&id) = self.name_ids.get(name) {
            return id;
        }
        let id = self.names.len() as u32;
        self.names.push(name.into());
        self.name_ids.insert(name.into(), id);
        id
    }

    #[inline]
    pub(super) fn open_interned(&mut self, name: u32, offset: usize) {
        self.open.push(self.slots.len() as u32);
        self.slots.push(Slot { tag: name, start: offset as u32, end: 0 });
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    #[inline]
    pub(super) fn text_span(&mut self, range: Range<usize>) {
        self.slots.push(Slot { tag: TEXT, start: range.start as u32, end: range.end as u32 });
    }

    #[inline]
    pub(super) fn attribute_span(&mut self, name: u32, range: Range<usize>) {
        let tag = ATTRIBUTE | name;
        self.slots.push(Slot { tag, start: range.start as u32, end: range.end as u32 });
    }

    fn push_decoded(&mut self, tag: u32, text: &str, range: Range<usize>) {
        let start = self.decoded_text.len();
        self.decoded_text.push_str(text);
        let end = self.decoded.len() as u32;
        self.slots.push(Slot { tag: tag | DECODED, start: range.start as u32, end });
        self.decoded.push(DecodedText {
            text: start..self.decoded_text.len(),
            source_end: range.end as u32,
        });
    }
}
