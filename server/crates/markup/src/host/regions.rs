//! Finds a file's blocks, and after an edit rescans only the text near it.
//!
//! A host file is scanned in regions. Each starts on a new line outside comments, strings and
//! blocks, so that scanning can resume there.

use std::ops::Range;

use ropey::RopeSlice;

use super::scan::{RegionScan, UnparsedBlock};
use super::{Block, FileKind, curry, haskell};
use crate::dialect::{Dialect, Language, Reading};
use crate::fault::HostFault;
use crate::parse::{Edit, Template, Window};

#[derive(Clone, Copy)]
pub(super) struct ParseOptions {
    pub kind: FileKind,
    pub reading: Reading,
    pub max_depth: usize,
}

impl ParseOptions {
    /// Returns the dialect of a file that is one template, or `None` for a host file.
    fn standalone_dialect(self) -> Option<Dialect> {
        let language = match self.kind {
            FileKind::Layout(language) => language,
            FileKind::Hamlet => Language::Html,
            FileKind::Curry | FileKind::LiterateCurry | FileKind::Haskell => return None,
        };
        Some(Dialect { max_depth: self.max_depth, ..Dialect::new(language, self.reading) })
    }

    /// Scans the regions of a host file lazily, in order.
    fn scan(self, text: &str) -> Box<dyn Iterator<Item = RegionScan> + '_> {
        match self.kind {
            FileKind::Curry | FileKind::LiterateCurry => {
                Box::new(curry::scan(text, self.reading, self.max_depth))
            }
            FileKind::Haskell => Box::new(haskell::scan(text, self.max_depth)),
            FileKind::Layout(_) | FileKind::Hamlet => Box::new(std::iter::empty()),
        }
    }
}

#[derive(Clone, Copy)]
struct Region {
    end: usize,
    /// The region depends on the text up to this offset, which is at least `end`.
    lookahead: usize,
}

/// The regions that an edit changed.
struct Rescan {
    scans: Vec<RegionScan>,
    /// The offset in the old text from which the regions are unchanged, if any are.
    unchanged_from: Option<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Regions {
    regions: Vec<Region>,
    pub blocks: Vec<Block>,
    pub foreign: Vec<Range<usize>>,
    pub faults: Vec<HostFault>,
}

impl Regions {
    pub(super) fn parse(text: &str, options: ParseOptions) -> Regions {
        if let Some(dialect) = options.standalone_dialect() {
            return Regions::standalone(Template::parse(text, dialect), text.len());
        }
        let mut regions = Regions::default();
        for scan in options.scan(text) {
            regions.push(scan, 0, |body, dialect| Template::parse(&text[body], dialect));
        }
        regions
    }

    fn standalone(template: Template, len: usize) -> Regions {
        let block = Block { range: 0..len, opener: 0..0, body: 0..len, template };
        Regions { blocks: vec![block], ..Regions::default() }
    }

    /// Appends a region whose offsets count from `origin`. `parse` is given each block's body.
    fn push(
        &mut self,
        scan: RegionScan,
        origin: usize,
        parse: impl Fn(Range<usize>, Dialect) -> Template,
    ) {
        let lookahead = origin + scan.lookahead.max(scan.end);
        self.regions.push(Region { end: origin + scan.end, lookahead });
        for range in scan.foreign {
            self.foreign.push(offset_by(range, origin));
        }
        for fault in scan.faults {
            self.faults.push(HostFault { range: offset_by(fault.range, origin), ..fault });
        }
        for UnparsedBlock { range, opener, body, dialect } in scan.blocks {
            let body = offset_by(body, origin);
            self.blocks.push(Block {
                range: offset_by(range, origin),
                opener: offset_by(opener, origin),
                template: parse(body.clone(), dialect),
                body,
            });
        }
    }

    /// Updates the regions for `text`, which is the old text after `edit`.
    pub(super) fn edit(&mut self, text: RopeSlice, edit: Edit, options: ParseOptions) {
        if options.standalone_dialect().is_some()
            && let [block] = &*self.blocks
        {
            *self = Regions::standalone(block.template.edited(text, edit), text.len_bytes());
            return;
        }
        let unaffected = self.regions.iter().take_while(|region| region.lookahead < edit.start);
        let restart = unaffected.last().map_or(0, |region| region.end);
        let rescan = Window::growing(text, restart, edit.new_end)
            .find_map(|window| self.rescan(&window, restart, edit, options))
            .expect("the last window contains all the text");
        let mut new = Regions::default();
        for scan in rescan.scans {
            new.push(scan, restart, |body, dialect| self.reparse_block(body, dialect, text, edit));
        }
        self.replace(restart..rescan.unchanged_from.unwrap_or(usize::MAX), new, edit);
    }

    /// Replaces everything in the range `old` with `new`, and shifts what follows by `edit`.
    fn replace(&mut self, old: Range<usize>, new: Regions, edit: Edit) {
        for region in splice(&mut self.regions, &old, new.regions, |region| region.end - 1) {
            region.end = edit.to_new(region.end);
            region.lookahead = edit.to_new(region.lookahead);
        }
        for block in splice(&mut self.blocks, &old, new.blocks, |block| block.range.start) {
            shift(&mut block.range, edit);
            shift(&mut block.opener, edit);
            shift(&mut block.body, edit);
        }
        for range in splice(&mut self.foreign, &old, new.foreign, |range| range.start) {
            shift(range, edit);
        }
        for fault in splice(&mut self.faults, &old, new.faults, |fault| fault.range.start) {
            shift(&mut fault.range, edit);
        }
    }

    /// Scans until a region ends where an old one did. Returns `None` if the window is too small.
    fn rescan(
        &self,
        window: &Window,
        restart: usize,
        edit: Edit,
        options: ParseOptions,
    ) -> Option<Rescan> {
        let mut scans = vec![];
        for scan in options.scan(&window.text) {
            if window.is_too_small_for(scan.end.max(scan.lookahead)) {
                return None;
            }
            let end = restart + scan.end;
            scans.push(scan);
            if end > edit.new_end && self.has_region_ending_at(edit.to_old(end)) {
                return Some(Rescan { scans, unchanged_from: Some(edit.to_old(end)) });
            }
        }
        Some(Rescan { scans, unchanged_from: None })
    }

    fn has_region_ending_at(&self, offset: usize) -> bool {
        self.regions.binary_search_by_key(&offset, |region| region.end).is_ok()
    }

    /// Parses the block at `body` in the new text, and reuses as much of its old tree as possible.
    fn reparse_block(
        &self,
        body: Range<usize>,
        dialect: Dialect,
        text: RopeSlice,
        edit: Edit,
    ) -> Template {
        let Range { start, end } = body;
        let body_text = text.byte_slice(body);
        let reused = if end < edit.start {
            self.template_at(start..end, dialect).cloned()
        } else if edit.new_end < start {
            self.template_at(edit.to_old(start)..edit.to_old(end), dialect).cloned()
        } else if start <= edit.start && edit.new_end <= end {
            let old = self.template_at(start..edit.to_old(end), dialect);
            old.map(|template| template.edited(body_text, edit.relative_to(start)))
        } else {
            None
        };
        reused.unwrap_or_else(|| Template::parse(&body_text.to_string(), dialect))
    }

    /// Returns the template of the block with exactly this body and dialect.
    fn template_at(&self, body: Range<usize>, dialect: Dialect) -> Option<&Template> {
        let index = self.blocks.binary_search_by_key(&body.start, |block| block.body.start).ok()?;
        let block = &self.blocks[index];
        if block.body == body && block.dialect() == dialect { Some(&block.template) } else { None }
    }
}

fn offset_by(range: Range<usize>, origin: usize) -> Range<usize> {
    origin + range.start..origin + range.end
}

fn shift(range: &mut Range<usize>, edit: Edit) {
    *range = edit.to_new(range.start)..edit.to_new(range.end);
}

/// Replaces the items whose offsets are in `old` with `new`, and returns the items after them.
fn splice<'a, T>(
    items: &'a mut Vec<T>,
    old: &Range<usize>,
    new: Vec<T>,
    offset: impl Fn(&T) -> usize,
) -> &'a mut [T] {
    let start = items.partition_point(|item| offset(item) < old.start);
    let old_end = items.partition_point(|item| offset(item) < old.end);
    let new_end = start + new.len();
    items.splice(start..old_end, new);
    &mut items[new_end..]
}
