//! Finding a file's blocks, and after an edit finding only those near it.
//!
//! A host file is scanned in regions. Each starts a line outside comments, strings and blocks, so
//! that scanning can resume there.

use std::ops::Range;

use ropey::RopeSlice;

use super::{Block, FileKind, curry, haskell};
use crate::parse::{Edit, Window};
use crate::{Dialect, HostFault, Language, Reading, Template};

#[derive(Clone, Copy)]
pub(super) struct Finder {
    pub kind: FileKind,
    pub reading: Reading,
    pub max_depth: usize,
}

/// A block that is found but not yet parsed.
pub(super) struct Site {
    pub range: Range<usize>,
    pub opener: Range<usize>,
    pub body: Range<usize>,
    pub dialect: Dialect,
}

/// What one region holds, at offsets in the scanned text.
#[derive(Default)]
pub(super) struct Scan {
    pub end: usize,
    /// How far the scanner looked, which in search of a missing closer is past the end.
    pub horizon: usize,
    pub sites: Vec<Site>,
    pub foreign: Vec<Range<usize>>,
    pub faults: Vec<HostFault>,
}

#[derive(Clone, Copy)]
struct Region {
    end: usize,
    horizon: usize,
}

#[derive(Clone, Default)]
pub(super) struct Regions {
    regions: Vec<Region>,
    pub blocks: Vec<Block>,
    pub foreign: Vec<Range<usize>>,
    pub faults: Vec<HostFault>,
}

impl Finder {
    /// The dialect of a file that is one template.
    fn standalone(self) -> Option<Dialect> {
        let language = match self.kind {
            FileKind::Layout(language) => language,
            FileKind::Hamlet => Language::Html,
            FileKind::Curry | FileKind::LiterateCurry | FileKind::Haskell => return None,
        };
        Some(Dialect { max_depth: self.max_depth, ..Dialect::new(language, self.reading) })
    }

    /// The regions of `text`, one after the other.
    fn scans(self, text: &str) -> Box<dyn Iterator<Item = Scan> + '_> {
        match self.kind {
            FileKind::Haskell => Box::new(haskell::scans(text, self)),
            _ => Box::new(curry::scans(text, self)),
        }
    }
}

impl Regions {
    pub(super) fn parse(text: &str, finder: Finder) -> Regions {
        if let Some(dialect) = finder.standalone() {
            return Regions::whole(Template::parse(text, dialect), text.len());
        }
        let mut found = Regions::default();
        for scan in finder.scans(text) {
            found.add(scan, 0, |site| Template::parse(&text[site.body.clone()], site.dialect));
        }
        found
    }

    fn whole(template: Template, len: usize) -> Regions {
        let block = Block { range: 0..len, opener: 0..0, body: 0..len, template };
        Regions { blocks: vec![block], ..Regions::default() }
    }

    /// Appends a region that was scanned in a text which starts at `origin`.
    fn add(&mut self, scan: Scan, origin: usize, mut parse: impl FnMut(&Site) -> Template) {
        let place = |range: Range<usize>| origin + range.start..origin + range.end;
        self.regions
            .push(Region { end: origin + scan.end, horizon: origin + scan.horizon.max(scan.end) });
        self.foreign.extend(scan.foreign.into_iter().map(place));
        self.faults.extend(
            scan.faults.into_iter().map(|fault| HostFault { range: place(fault.range), ..fault }),
        );
        for Site { range, opener, body, dialect } in scan.sites {
            let site =
                Site { range: place(range), opener: place(opener), body: place(body), dialect };
            let template = parse(&site);
            self.blocks.push(Block {
                range: site.range,
                opener: site.opener,
                body: site.body,
                template,
            });
        }
    }

    pub(super) fn edit(&mut self, text: RopeSlice, edit: Edit, finder: Finder) {
        if let (Some(_), [block]) = (finder.standalone(), &*self.blocks) {
            *self = Regions::whole(block.template.edited(text, edit), text.len_bytes());
            return;
        }
        let untouched = self.regions.iter().take_while(|region| region.horizon < edit.start);
        let restart = untouched.last().map_or(0, |region| region.end);
        let (scans, old_resume) = Window::growing(text, restart, edit.new_end)
            .find_map(|window| self.rescan(&window, restart, edit, finder))
            .expect("a window that holds all the text is scanned to its end");
        let mut new = Regions::default();
        for scan in scans {
            new.add(scan, restart, |site| self.template_for(site, text, edit));
        }
        let old = restart..old_resume.unwrap_or(usize::MAX);
        let shift =
            |range: &mut Range<usize>| *range = edit.to_new(range.start)..edit.to_new(range.end);
        for region in splice(&mut self.regions, &old, new.regions, |region| region.end - 1) {
            *region = Region { end: edit.to_new(region.end), horizon: edit.to_new(region.horizon) };
        }
        for block in splice(&mut self.blocks, &old, new.blocks, |block| block.range.start) {
            [&mut block.range, &mut block.opener, &mut block.body].into_iter().for_each(shift);
        }
        splice(&mut self.foreign, &old, new.foreign, |range| range.start)
            .iter_mut()
            .for_each(shift);
        for fault in splice(&mut self.faults, &old, new.faults, |fault| fault.range.start) {
            shift(&mut fault.range);
        }
    }

    /// The changed regions and the old offset from which nothing changes, if the window can tell.
    fn rescan(
        &self,
        window: &Window,
        restart: usize,
        edit: Edit,
        finder: Finder,
    ) -> Option<(Vec<Scan>, Option<usize>)> {
        let mut scans = vec![];
        for scan in finder.scans(&window.text) {
            if window.is_cut && scan.end.max(scan.horizon) >= window.text.len() {
                return None;
            }
            let end = restart + scan.end;
            scans.push(scan);
            if end > edit.new_end
                && self.regions.binary_search_by_key(&edit.to_old(end), |region| region.end).is_ok()
            {
                return Some((scans, Some(edit.to_old(end))));
            }
        }
        Some((scans, None))
    }

    /// Reuses as much of the block that stood at `site` as the edit allows.
    fn template_for(&self, site: &Site, text: RopeSlice, edit: Edit) -> Template {
        let body = text.byte_slice(site.body.clone());
        let old = |range: Range<usize>| {
            let index =
                self.blocks.binary_search_by_key(&range.start, |block| block.body.start).ok()?;
            Some(&self.blocks[index])
                .filter(|block| block.body == range && block.dialect() == site.dialect)
        };
        let Range { start, end } = site.body;
        let reused = if end < edit.start {
            old(start..end).map(|block| block.template.clone())
        } else if edit.new_end < start {
            old(edit.to_old(start)..edit.to_old(end)).map(|block| block.template.clone())
        } else if start <= edit.start && edit.new_end <= end {
            let within = Edit {
                start: edit.start - start,
                old_end: edit.old_end - start,
                new_end: edit.new_end - start,
            };
            old(start..edit.to_old(end)).map(|block| block.template.edited(body, within))
        } else {
            None
        };
        reused.unwrap_or_else(|| Template::parse(&body.to_string(), site.dialect))
    }
}

/// Puts `new` in the place of the items whose offsets are in `old`, and gives those after them.
fn splice<'a, T>(
    items: &'a mut Vec<T>,
    old: &Range<usize>,
    new: Vec<T>,
    offset: impl Fn(&T) -> usize,
) -> &'a mut [T] {
    let [first, after] =
        [old.start, old.end].map(|bound| items.partition_point(|item| offset(item) < bound));
    let new_after = first + new.len();
    items.splice(first..after, new);
    &mut items[new_after..]
}
