//! Applies all safe fixes, trying each one out first.

use std::cell::LazyCell;

use offside_base::{Context, Diagnostic, Document, Severity};
use offside_markup::{At, Dialect, Kind, Reading, Template};
use offside_text::edit::{TextEdit, line_difference};
use rustc_hash::FxHashMap;

use super::fixes::{Wanted, fixes};
use super::pipeline::unfiltered;
use crate::check::Fix;
use crate::rules::currypp::workarounds::{HTML_SPACE, XML_SPACE};

/// Fixes overlap, or uncover further mistakes, only a few levels deep.
const MAX_ROUNDS: usize = 32;
/// Each failed trial checks the whole file. What is left untried stays reported.
const MAX_FAILED_TRIALS: usize = 256;

/// Returns the edits that apply every safe fix, until none is left.
///
/// A fix is left out unless it removes a diagnostic, adds no warning and keeps the nesting as
/// written. That needs a trial, because an edit within a line moves the content columns after it.
pub fn fix_all(cx: Context) -> Vec<TextEdit> {
    // Trials must not change the document's id index, or the next keystroke has to rebuild it.
    let mut document = cx.document.fork();
    let mut rounds = Vec::new();
    let mut failures = 0;
    while rounds.len() < MAX_ROUNDS && !cx.files.is_cancelled() {
        let fixes = without_overlaps(safe_fixes(Context { document: &document, ..cx }));
        if fixes.is_empty() {
            break;
        }
        let mut round = Round {
            cx,
            current: Version::new(cx, document.clone()),
            failures,
            accepted: Vec::new(),
        };
        round.try_fixes(&fixes);
        if round.accepted.is_empty() {
            break;
        }
        document = round.current.document;
        failures = round.failures;
        rounds.push(round.accepted);
    }
    match &mut rounds[..] {
        [] => Vec::new(),
        [edits] => edits.drain(..).rev().collect(),
        // Later rounds have other offsets.
        _ => vec![line_difference(&cx.document.text(), &document.text())],
    }
}

fn safe_fixes(cx: Context) -> Vec<(Diagnostic, Fix)> {
    fixes(cx, 0..usize::MAX, Wanted::OnlySafe)
}

/// Sorts the fixes and their edits, and drops each fix that overlaps the one before it.
fn without_overlaps(fixes: Vec<(Diagnostic, Fix)>) -> Vec<Fix> {
    let mut fixes: Vec<Fix> = fixes.into_iter().map(|(_, fix)| fix).collect();
    for fix in &mut fixes {
        fix.edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    }
    fixes.sort_by_key(|fix| fix.edits[0].range.start);
    fixes.dedup_by(|later, earlier| {
        let last = &earlier.edits[earlier.edits.len() - 1].range;
        let first = &later.edits[0].range;
        // An insertion has no defined order with another edit at its offset.
        let is_ambiguous = first.start == last.end && (first.is_empty() || last.is_empty());
        first.start < last.end || is_ambiguous
    });
    fixes
}

/// Tries the fixes of one version of the document.
struct Round<'a> {
    cx: Context<'a>,
    current: Version,
    failures: usize,
    /// Last in the text first, so that each leaves the offsets of the next unchanged.
    accepted: Vec<TextEdit>,
}

impl Round<'_> {
    /// Applies all of `fixes` if that is an improvement, and otherwise tries each half.
    fn try_fixes(&mut self, fixes: &[Fix]) {
        if self.failures >= MAX_FAILED_TRIALS || self.cx.files.is_cancelled() {
            return;
        }
        let edits: Vec<TextEdit> = fixes.iter().flat_map(|fix| &fix.edits).rev().cloned().collect();
        let fixed = Version::new(self.cx, self.current.document.with_edits(&edits));
        if fixed.removes_a_diagnostic(&self.current)
            && !fixed.adds_a_warning(&self.current, self.cx)
        {
            self.current = fixed;
            self.accepted.extend(edits);
            return;
        }
        self.failures += 1;
        if fixes.len() > 1 {
            let (earlier, later) = fixes.split_at(fixes.len() / 2);
            self.try_fixes(later);
            self.try_fixes(earlier);
        }
    }
}

/// A document with what a trial compares.
struct Version {
    document: Document,
    counts: Counts,
    nesting: Vec<NestedItem>,
}

impl Version {
    fn new(cx: Context, document: Document) -> Version {
        // Levels do not count: a fix must not introduce a mistake even if its rule is switched off.
        let counts = Counts::of(&unfiltered(Context { document: &document, ..cx }));
        Version { counts, nesting: nesting(&document), document }
    }

    fn removes_a_diagnostic(&self, before: &Version) -> bool {
        let keeps_nesting = self.nesting == before.nesting;
        before.counts.0.iter().any(|(&(code, severity), &count)| {
            // A template with an error has no nesting to keep.
            self.counts.get(code, severity) < count
                && (keeps_nesting || severity == Severity::Error)
        })
    }

    fn adds_a_warning(&self, before: &Version, cx: Context) -> bool {
        // A fix may uncover a mistake that the next round fixes.
        let fixable = LazyCell::new(|| {
            let fixes = safe_fixes(Context { document: &self.document, ..cx });
            Counts::of(fixes.iter().map(|(diagnostic, _)| diagnostic))
        });
        self.counts.0.iter().any(|(&(code, severity), &count)| {
            let added = count.saturating_sub(before.counts.get(code, severity));
            severity > Severity::Hint && added > 0 && added > fixable.get(code, severity)
        })
    }
}

/// The number of diagnostics of each code and severity.
#[derive(Default)]
struct Counts(FxHashMap<(&'static str, Severity), usize>);

impl Counts {
    fn of<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Counts {
        let mut counts = Counts::default();
        for diagnostic in diagnostics {
            *counts.0.entry((diagnostic.code, diagnostic.severity)).or_default() += 1;
        }
        counts
    }

    fn get(&self, code: &'static str, severity: Severity) -> usize {
        self.0.get(&(code, severity)).copied().unwrap_or(0)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum NestedItem {
    Node {
        depth: usize,
    },
    /// A run of text, however many tokens it has.
    Text {
        depth: usize,
    },
}

/// Returns the shape of the document's trees as the author sees it, which is never currypp's reading.
fn nesting(document: &Document) -> Vec<NestedItem> {
    let mut items = Vec::new();
    for block in document.blocks() {
        if block.dialect().reading == Reading::Currypp {
            let body = document.code().byte_slice(block.body.clone()).to_string();
            let dialect = Dialect { reading: Reading::Standard, ..block.dialect() };
            add_nesting(Template::parse(&body, dialect).root_at(0), 0, &mut items);
        } else {
            add_nesting(block.root(), 0, &mut items);
        }
    }
    items
}

fn add_nesting(parent: At, depth: usize, items: &mut Vec<NestedItem>) {
    for at in parent.child_nodes() {
        if matches!(at.kind(), Kind::Text(_)) {
            let is_space = ["", HTML_SPACE, XML_SPACE].contains(&at.text().trim_ascii());
            if !is_space && items.last() != Some(&NestedItem::Text { depth }) {
                items.push(NestedItem::Text { depth });
            }
        } else if at.is_content() {
            items.push(NestedItem::Node { depth });
        }
        add_nesting(at, depth + 1, items);
    }
}
