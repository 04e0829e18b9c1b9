//! Checks the nodes that have no cached result, and gathers the results of all.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use offside_base::settings::Settings;
use offside_base::{BlockContext, Context, Diagnostic};
use offside_markup::{At, Children, Items, Node};
use offside_text::edit::touches;

use super::ids::IdIndex;
use super::summary::{IdScope, Part, Summary, map_offsets};
use crate::check::{Ancestors, NodeContext, Note, Report, Revisit};
use crate::dispatch;
use crate::rules::html::duplicate_id;

/// Checking a shorter run of siblings again costs less than caching its result.
const MIN_CACHED_RUN_LEN: usize = 128;

/// The result for one block. Offsets count from the start of its body.
pub(super) struct CheckedBlock {
    pub diagnostics: Vec<Diagnostic>,
    /// The markers of its suppression comments.
    pub suppressions: Vec<usize>,
}

/// Returns the diagnostics in the trees of all blocks.
pub(super) fn diagnostics(cx: Context) -> Vec<Diagnostic> {
    let key = settings_key(cx.settings);
    let mut found = Vec::new();
    for block in cx.document.blocks() {
        for diagnostic in &check_block(BlockContext::new(cx, block), key).diagnostics {
            let mut diagnostic = diagnostic.clone();
            map_offsets(&mut diagnostic, |offset| block.body.start + offset);
            found.push(diagnostic);
        }
    }
    found
}

/// Returns a hash of the settings that rules may read while they check.
pub(super) fn settings_key(settings: &Settings) -> u64 {
    hash(&settings.html)
}

fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub(super) fn check_block(cx: BlockContext, settings_key: u64) -> Arc<CheckedBlock> {
    let root = cx.block.root();
    root.node.memo().get_or_compute(settings_key, || {
        let mut walker = Walker { cx, mode: Mode::Cached { settings_key }, parts: Vec::new() };
        let summary = walker.summarize(root.start, |walker, report| {
            walker.check_children(root, &Ancestors::of_top_level(), report);
        });
        Arc::new(finish_block(cx, summary))
    })
}

/// Adds what needs the whole block: the revisits and the repeated ids.
fn finish_block(cx: BlockContext, summary: Arc<Summary>) -> CheckedBlock {
    let body_start = cx.block.root().start;
    let mut report = Report::default();
    let mut revisits = Vec::new();
    let mut suppressions = Vec::new();
    summary.for_each_note(body_start, &mut |note, start| match note {
        Note::Diagnostic(diagnostic) => {
            let mut diagnostic = diagnostic.clone();
            map_offsets(&mut diagnostic, |offset| start + offset);
            report.notes.push(Note::Diagnostic(diagnostic));
        }
        Note::Revisit(offset, check) => revisits.push((start + offset, *check)),
        Note::Suppression(offset) => suppressions.push(start + offset - body_start),
        Note::Id(..) => {}
    });
    run_revisits(cx, revisits, &mut report);
    if summary.has_ids {
        let index = cx.document.shared::<Mutex<IdIndex>>();
        let mut index = index.lock().unwrap_or_else(PoisonError::into_inner);
        duplicate_id::report_repeated_ids(index.repeats(summary, body_start), &mut report);
    }
    let mut diagnostics = report.into_diagnostics();
    for diagnostic in &mut diagnostics {
        map_offsets(diagnostic, |offset| offset - body_start);
    }
    CheckedBlock { diagnostics, suppressions }
}

/// Checks the nodes that touch `range` without the cache, so that the rules build their fixes.
pub(super) fn recheck(cx: BlockContext, range: Range<usize>, report: &mut Report) {
    let mut walker = Walker { cx, mode: Mode::Uncached { range }, parts: Vec::new() };
    walker.check_children(cx.block.root(), &Ancestors::of_top_level(), report);
    run_revisits(cx, requested_revisits(&report.notes), report);
}

fn requested_revisits(notes: &[Note]) -> Vec<(usize, Revisit)> {
    let revisits = notes.iter().filter_map(|note| match *note {
        Note::Revisit(offset, check) => Some((offset, check)),
        _ => None,
    });
    revisits.collect()
}

fn run_revisits(cx: BlockContext, mut revisits: Vec<(usize, Revisit)>, report: &mut Report) {
    revisits.sort_by_key(|&(offset, _)| offset);
    while !revisits.is_empty() {
        let notes_before = report.notes.len();
        for (offset, check) in revisits {
            if let Some(&at) = cx.block.root().path_to(offset).last() {
                check(cx, at, report);
            }
        }
        // A revisit may ask for another, which runs after all others and once for its node.
        revisits = requested_revisits(&report.notes[notes_before..]);
        revisits.dedup_by_key(|&mut (offset, _)| offset);
    }
}

enum Mode {
    Cached { settings_key: u64 },
    Uncached { range: Range<usize> },
}

struct Walker<'a> {
    cx: BlockContext<'a>,
    mode: Mode,
    /// The parts of the summaries that are being built, innermost last, with offsets in the file.
    parts: Vec<Part>,
}

impl<'w> Walker<'w> {
    fn node_context<'a>(&self, at: At<'a>, ancestors: &'a Ancestors) -> NodeContext<'a>
    where
        'w: 'a,
    {
        NodeContext { at, dialect: self.cx.dialect(), ancestors, own_names: &self.cx.settings.html }
    }

    /// Runs `check` on a stretch that begins at `start`, and returns what it reports.
    fn summarize(
        &mut self,
        start: usize,
        check: impl FnOnce(&mut Self, &mut Report),
    ) -> Arc<Summary> {
        let outer_parts = self.parts.len();
        let mut report = Report::default();
        check(self, &mut report);
        Arc::new(Summary::new(start, report.notes, self.parts.drain(outer_parts..)))
    }

    fn add_part(&mut self, offset: usize, scope: IdScope, summary: Arc<Summary>) {
        if !summary.is_empty() {
            self.parts.push(Part { offset, scope, summary });
        }
    }

    /// Runs `check` so that the ids that it finds belong to `scope`.
    fn in_scope(
        &mut self,
        scope: IdScope,
        start: usize,
        report: &mut Report,
        check: impl FnOnce(&mut Self, &mut Report),
    ) {
        if scope == IdScope::Same || matches!(self.mode, Mode::Uncached { .. }) {
            check(self, report);
        } else {
            let summary = self.summarize(start, check);
            self.add_part(start, scope, summary);
        }
    }

    fn check_subtree(&mut self, at: At, ancestors: &Ancestors, report: &mut Report) {
        let node = self.node_context(at, ancestors);
        self.in_scope(IdScope::of_node(at), at.start, report, |walker, report| {
            dispatch::check_node(node, report);
            if at.children().is_empty() {
                return;
            }
            let inner = Ancestors::of_children(node);
            walker.in_scope(IdScope::of_children(at), at.start, report, |walker, report| {
                walker.check_children(at, &inner, report);
            });
        });
    }

    fn check_children(&mut self, parent: At, ancestors: &Ancestors, report: &mut Report) {
        if let Some(first) = parent.child(0) {
            dispatch::check_siblings(None, self.node_context(first, ancestors), report);
            self.check_run(parent.children(), first.start, ancestors, report);
        }
    }

    /// Checks a run of siblings, or takes its result from the cache.
    fn check_run(
        &mut self,
        run: &Children,
        start: usize,
        ancestors: &Ancestors,
        report: &mut Report,
    ) {
        match (&self.mode, run.memo()) {
            (Mode::Uncached { range }, _) if !touches(range, &(start..start + run.text_len())) => {}
            (&Mode::Cached { settings_key }, Some(memo))
                if run.text_len() >= MIN_CACHED_RUN_LEN =>
            {
                let summary = memo.get_or_compute(hash(&(settings_key, ancestors)), || {
                    self.summarize(start, |walker, report| {
                        walker.check_items(run, start, ancestors, report);
                    })
                });
                self.add_part(start, IdScope::Same, summary);
            }
            _ => self.check_items(run, start, ancestors, report),
        }
    }

    /// Checks what is in `run`, and each pair of neighbours that no smaller run contains.
    fn check_items(
        &mut self,
        run: &Children,
        mut start: usize,
        ancestors: &Ancestors,
        report: &mut Report,
    ) {
        let mut previous: Option<&Node> = None;
        match run.items() {
            Items::Nodes(nodes) => {
                for node in nodes {
                    let at = At::new(node, start);
                    self.check_neighbours(previous, at, ancestors, report);
                    self.check_subtree(at, ancestors, report);
                    previous = Some(node);
                    start += node.text_len();
                }
            }
            Items::Runs(runs) => {
                for run in runs {
                    if let Some(first) = run.first() {
                        self.check_neighbours(previous, At::new(first, start), ancestors, report);
                    }
                    self.check_run(run, start, ancestors, report);
                    previous = run.last();
                    start += run.text_len();
                }
            }
        }
    }

    fn check_neighbours(
        &self,
        previous: Option<&Node>,
        at: At,
        ancestors: &Ancestors,
        report: &mut Report,
    ) {
        if let Some(previous) = previous {
            let previous = At::new(previous, at.start - previous.text_len());
            dispatch::check_siblings(Some(previous), self.node_context(at, ancestors), report);
        }
    }
}
