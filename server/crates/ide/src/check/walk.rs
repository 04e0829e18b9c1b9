//! Visits the nodes that no earlier walk has checked, and gathers the results of all.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use offside_markup::{At, Block, Children, Items, Node};

use super::ids::{IdIndex, Scope};
use super::report::{Note, Report, Revisit, touches};
use super::site::{Above, Scene, Site};
use crate::{Context, Diagnostic, Target, rules};

/// Checking a shorter run again costs less than keeping its result.
const SHORTEST_KEPT_RUN: usize = 128;

/// What the rules said of a stretch of nodes, at offsets from its start.
#[derive(Default)]
pub(super) struct Summary {
    pub notes: Box<[Note]>,
    /// Only the parts with something in them.
    pub parts: Box<[Part]>,
    pub has_ids: bool,
    has_others: bool,
}

pub(super) struct Part {
    pub offset: usize,
    pub scope: Scope,
    pub summary: Arc<Summary>,
}

/// All that is known of one block, at offsets from its body's start.
struct Checked {
    diagnostics: Vec<Diagnostic>,
    comments: Vec<usize>,
}

pub(super) fn diagnostics(cx: Context) -> Vec<Diagnostic> {
    let (mut found, key) = (Vec::new(), key_of(&cx.settings.html));
    for block in cx.document.blocks() {
        let checked = checked(Scene { cx, block }, key);
        found.extend(
            checked
                .diagnostics
                .iter()
                .map(|d| moved(d.clone(), |offset| offset + block.body.start)),
        );
    }
    found
}

pub(super) fn has_errors(cx: Context, block: &Block) -> bool {
    let checked = checked(Scene { cx, block }, key_of(&cx.settings.html));
    checked.diagnostics.iter().any(|found| found.severity == rules::Severity::Error)
}

/// The offsets of the block's suppression comments.
pub(super) fn comments(cx: Context, block: &Block) -> Vec<usize> {
    let checked = checked(Scene { cx, block }, key_of(&cx.settings.html));
    checked.comments.iter().map(|offset| offset + block.body.start).collect()
}

/// Runs the rules on the nodes that touch `range`, past the memos, so that they build their fixes.
pub(super) fn recheck(scene: Scene, range: Range<usize>, report: &mut Report) {
    let mut walker = Walker { scene, key: 0, only: Some(range), parts: Vec::new() };
    walker.children(scene.block.root(), &Above::root(), report);
    let revisit = |note: &Note| match *note {
        Note::Revisit(offset, check) => Some((offset, check)),
        _ => None,
    };
    let revisits = report.notes.iter().filter_map(revisit).collect();
    run_revisits(scene, revisits, report);
    report.notes.clear();
}

fn key_of(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn checked(scene: Scene, key: u64) -> Arc<Checked> {
    let root = scene.block.root();
    root.node.memo().get_or_compute(key, || {
        let mut walker = Walker { scene, key, only: None, parts: Vec::new() };
        let summary = walker
            .summarize(root.start, |walker, report| walker.children(root, &Above::root(), report));

        let (mut report, mut revisits, mut comments) = (Report::default(), Vec::new(), Vec::new());
        summary.visit(root.start, &mut |note, start| match *note {
            Note::Finding(ref found) => {
                report.notes.push(Note::Finding(Box::new(moved((**found).clone(), |offset| {
                    offset + start
                }))));
            }
            Note::Revisit(offset, check) => revisits.push((start + offset, check)),
            Note::Comment(offset) => comments.push(start + offset - root.start),
            Note::Id(..) => {}
        });
        run_revisits(scene, revisits, &mut report);
        if summary.has_ids {
            let index = scene.cx.document.kept::<Mutex<IdIndex>>();
            let repeats =
                index.lock().unwrap_or_else(PoisonError::into_inner).repeats(summary, root.start);
            rules::report_repeated_ids(repeats, &mut report);
        }
        let mut found = report.into_diagnostics();
        rules::cut_at_nesting_limit(&mut found);
        let found = found.into_iter();
        Arc::new(Checked {
            diagnostics: found.map(|d| moved(d, |offset| offset - root.start)).collect(),
            comments,
        })
    })
}

fn run_revisits(scene: Scene, mut revisits: Vec<(usize, Revisit)>, report: &mut Report) {
    revisits.sort_by_key(|&(offset, _)| offset);
    // A revisit may ask for one more, to come after all others and once for its node.
    while !revisits.is_empty() {
        let known = report.notes.len();
        for (offset, check) in std::mem::take(&mut revisits) {
            if let Some(&at) = scene.block.root().path_to(offset).last() {
                check(scene, at, report);
            }
        }
        revisits.extend(report.notes[known..].iter().filter_map(|note| match *note {
            Note::Revisit(offset, check) => Some((offset, check)),
            _ => None,
        }));
        revisits.dedup_by_key(|&mut (offset, _)| offset);
    }
}

fn moved(mut diagnostic: Diagnostic, shift: impl Fn(usize) -> usize) -> Diagnostic {
    let related = diagnostic.related.iter_mut().filter_map(|(target, _)| match target {
        Target::Here(range) => Some(range),
        Target::Elsewhere(_) => None,
    });
    for range in related.chain([&mut diagnostic.range]) {
        *range = shift(range.start)..shift(range.end);
    }
    diagnostic
}

impl Summary {
    /// Calls `visit` with each note but ids that stand alone, and with the offset that it counts from.
    fn visit(&self, start: usize, visit: &mut impl FnMut(&Note, usize)) {
        self.notes.iter().for_each(|note| visit(note, start));
        for part in self.parts.iter().filter(|part| part.summary.has_others) {
            part.summary.visit(start + part.offset, visit);
        }
    }
}

struct Walker<'a> {
    scene: Scene<'a>,
    /// Of the settings that the rules read.
    key: u64,
    /// Where fixes are wanted. Then nothing is kept.
    only: Option<Range<usize>>,
    /// Of the summary being gathered, at offsets in the file.
    parts: Vec<Part>,
}

impl Walker<'_> {
    fn site<'a>(&self, at: At<'a>, above: &'a Above) -> Site<'a>
    where
        Self: 'a,
    {
        Site { at, dialect: self.scene.dialect(), above, own_names: &self.scene.cx.settings.html }
    }

    fn summarize(
        &mut self,
        start: usize,
        check: impl FnOnce(&mut Self, &mut Report),
    ) -> Arc<Summary> {
        let (mut report, outer_parts) = (Report::default(), self.parts.len());
        check(self, &mut report);
        let relative = |note| match note {
            Note::Finding(found) => Note::Finding(Box::new(moved(*found, |offset| offset - start))),
            Note::Revisit(offset, check) => Note::Revisit(offset - start, check),
            Note::Id(range, id) => Note::Id(range.start - start..range.end - start, id),
            Note::Comment(offset) => Note::Comment(offset - start),
        };
        let notes: Box<[Note]> = report.notes.into_iter().map(relative).collect();
        let parts: Box<[Part]> = self
            .parts
            .drain(outer_parts..)
            .map(|part| Part { offset: part.offset - start, ..part })
            .collect();
        let is_id = |note: &Note| matches!(note, Note::Id(..));
        let has_ids = notes.iter().any(is_id) || parts.iter().any(|part| part.summary.has_ids);
        let has_others =
            !notes.iter().all(is_id) || parts.iter().any(|part| part.summary.has_others);
        Arc::new(Summary { notes, parts, has_ids, has_others })
    }

    fn add_part(&mut self, offset: usize, scope: Scope, summary: Arc<Summary>) {
        if summary.has_ids || summary.has_others {
            self.parts.push(Part { offset, scope, summary });
        }
    }

    /// Runs `check` so that the ids it meets belong to `scope`.
    fn scoped(
        &mut self,
        scope: Scope,
        start: usize,
        report: &mut Report,
        check: impl FnOnce(&mut Self, &mut Report),
    ) {
        if scope == Scope::Same || self.only.is_some() {
            return check(self, report);
        }
        let summary = self.summarize(start, check);
        self.add_part(start, scope, summary);
    }

    fn node(&mut self, at: At, above: &Above, report: &mut Report) {
        let site = self.site(at, above);
        self.scoped(Scope::around(at), at.start, report, |walker, report| {
            rules::check_node(site, report);
            if !at.children().is_empty() {
                let below = Above::below(site);
                walker.scoped(Scope::within(at), at.start, report, |walker, report| {
                    walker.children(at, &below, report)
                });
            }
        });
    }

    fn children(&mut self, parent: At, above: &Above, report: &mut Report) {
        if let Some(first) = parent.child(0) {
            rules::check_after(None, self.site(first, above), report);
            self.run(parent.children(), first.start, above, report);
        }
    }

    fn run(&mut self, run: &Children, start: usize, above: &Above, report: &mut Report) {
        match (&self.only, run.memo()) {
            (Some(range), _) if !touches(range, &(start..start + run.text_len())) => {}
            (None, Some(memo)) if run.text_len() >= SHORTEST_KEPT_RUN => {
                let summary = memo.get_or_compute(key_of(&(self.key, above)), || {
                    self.summarize(start, |walker, report| walker.items(run, start, above, report))
                });
                self.add_part(start, Scope::Same, summary);
            }
            _ => self.items(run, start, above, report),
        }
    }

    /// Checks what is in `run`, and each pair of neighbours that no smaller run holds both of.
    fn items(&mut self, run: &Children, mut start: usize, above: &Above, report: &mut Report) {
        let mut previous: Option<&Node> = None;
        let neighbours = |walker: &Self,
                          previous: Option<&Node>,
                          next: Option<&Node>,
                          start,
                          report: &mut Report| {
            if let (Some(previous), Some(next)) = (previous, next) {
                let previous = At::new(previous, start - previous.text_len());
                rules::check_after(
                    Some(previous),
                    walker.site(At::new(next, start), above),
                    report,
                );
            }
        };
        match run.items() {
            Items::Nodes(nodes) => {
                for node in nodes {
                    neighbours(self, previous.replace(node), Some(node), start, report);
                    self.node(At::new(node, start), above, report);
                    start += node.text_len();
                }
            }
            Items::Runs(runs) => {
                for run in runs {
                    neighbours(self, previous, run.first(), start, report);
                    self.run(run, start, above, report);
                    (previous, start) = (run.last(), start + run.text_len());
                }
            }
        }
    }
}
