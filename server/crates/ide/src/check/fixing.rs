//! Quick fixes, and applying all the safe ones.

use std::cell::LazyCell;
use std::ops::Range;

use offside_markup::{At, Block, Dialect, Kind, Reading, Template};
use rustc_hash::FxHashMap;

use super::report::{Fix, Fixing, Report, touches};
use super::{Scene, walk};
use crate::rules::{self, Severity};
use crate::{Action, ActionKind, Context, Diagnostic, Document, TextEdit};

/// Fixes overlap, or uncover further faults, only a few deep.
const MOST_ROUNDS: usize = 32;
/// Each failed trial costs a look at the whole file. What is left untried stays reported.
const MOST_FAILED_TRIALS: usize = 256;

pub(crate) fn quick_fixes(cx: Context, range: Range<usize>) -> Vec<Action> {
    let mut actions: Vec<Action> = Vec::new();
    let mut previous = None;
    for (diagnostic, fix) in fixes(cx, range, false) {
        let is_preferred = previous.replace(diagnostic.clone()).as_ref() != Some(&diagnostic);
        actions.push(Action::new(
            fix.title,
            ActionKind::QuickFix { diagnostic, is_preferred },
            fix.edits,
        ));
    }
    actions
}

/// The fixes of the diagnostics that touch `range` and are not suppressed, in the order of the text.
pub(super) fn fixes(cx: Context, range: Range<usize>, only_safe: bool) -> Vec<(Diagnostic, Fix)> {
    let shown = shown(cx);
    if rules::past_size_limit(cx).is_some()
        || !shown.iter().any(|diagnostic| touches(&diagnostic.range, &range))
    {
        return Vec::new();
    }
    let fixing = Fixing { range: range.clone(), only_safe, scene: None, fixes: Vec::new() };
    let mut report = Report { notes: Vec::new(), fixing: Some(fixing) };
    rules::check_host(cx, &mut report);
    report.notes.clear();
    for block in cx.document.blocks().iter().filter(|block| touches(&block.range, &range)) {
        let scene = Scene { cx, block };
        report.fixing.iter_mut().for_each(|fixing| fixing.scene = Some(scene));
        walk::recheck(scene, range.clone(), &mut report);
    }
    let key =
        |diagnostic: &Diagnostic| (diagnostic.range.start, diagnostic.range.end, diagnostic.code);
    let mut fixes = report.fixing.map_or_else(Vec::new, |fixing| fixing.fixes);
    fixes.retain_mut(|(diagnostic, _)| {
        let index = shown.binary_search_by_key(&key(diagnostic), key);
        index.map(|index| *diagnostic = shown[index].clone()).is_ok()
    });
    fixes.sort_by_key(|(diagnostic, _)| key(diagnostic));
    fixes
}

fn shown(cx: Context) -> Vec<Diagnostic> {
    super::finish(cx, super::diagnostics(cx))
}

/// The edits that apply every safe fix, until none is left.
///
/// Each is tried first, and left out unless it removes a finding, adds no warning and
/// leaves the nesting as written: an edit within a line moves the content columns after it.
pub fn fix_all(cx: Context) -> Vec<TextEdit> {
    let mut document = cx.document.clone();
    let (mut rounds, mut failures) = (Vec::new(), 0);
    while rounds.len() < MOST_ROUNDS && !cx.files.is_cancelled() {
        let round_cx = Context { document: &document, ..cx };
        let fixes = without_overlaps(fixes(round_cx, 0..usize::MAX, true));
        if fixes.is_empty() {
            break;
        }
        let (tally, nesting) = (tally(round_cx), nesting(&document));
        let mut trial = Trial {
            cx,
            tally,
            nesting,
            failures,
            document: document.clone(),
            accepted: Vec::new(),
        };
        trial.try_fixes(&fixes);
        if trial.accepted.is_empty() {
            break;
        }
        (document, failures) = (trial.document, trial.failures);
        rounds.push(trial.accepted);
    }
    match &mut rounds[..] {
        [] => Vec::new(),
        [edits] => edits.drain(..).rev().collect(),
        _ => vec![difference(&cx.document.text(), &document.text())],
    }
}

/// Fixes whose stretches of text are apart, in the order of the text.
fn without_overlaps(fixes: Vec<(Diagnostic, Fix)>) -> Vec<Fix> {
    let mut fixes: Vec<Fix> = fixes.into_iter().map(|(_, fix)| fix).collect();
    fixes
        .iter_mut()
        .for_each(|fix| fix.edits.sort_by_key(|edit| (edit.range.start, edit.range.end)));
    fixes.sort_by_key(|fix| fix.edits[0].range.start);
    // Two insertions at one place have no order, but edits that only meet do.
    fixes.dedup_by(|later, earlier| {
        let (last, first) = (&earlier.edits[earlier.edits.len() - 1].range, &later.edits[0].range);
        first.start < last.end || (first.start == last.end && (first.is_empty() || last.is_empty()))
    });
    fixes
}

/// How many diagnostics there are of each code and severity.
type Tally = FxHashMap<(&'static str, Severity), usize>;

/// Levels are left aside: a fault that is switched off is still not one to bring in.
fn tally(cx: Context) -> Tally {
    tally_of(super::diagnostics(cx).iter())
}

fn tally_of<'a>(found: impl Iterator<Item = &'a Diagnostic>) -> Tally {
    let mut tally = Tally::default();
    for diagnostic in found {
        *tally.entry((diagnostic.code, diagnostic.severity)).or_default() += 1;
    }
    tally
}

/// The depth of each node and run of text, as the author sees them: currypp is not asked.
fn nesting(document: &Document) -> Vec<(usize, bool)> {
    fn add(parent: At, depth: usize, depths: &mut Vec<(usize, bool)>) {
        for at in parent.child_nodes() {
            if !matches!(at.kind(), Kind::Text(_)) {
                depths.extend(at.is_content().then_some((depth, true)));
            } else if !["", rules::HTML_SPACE, rules::XML_SPACE].contains(&at.text().trim_ascii())
                && depths.last() != Some(&(depth, false))
            {
                depths.push((depth, false));
            }
            add(at, depth + 1, depths);
        }
    }
    let standard = |block: &Block| {
        let code =
            document.source().filter(|_| block.dialect().reading == Reading::Currypp)?.code();
        let dialect = Dialect { reading: Reading::Standard, ..block.dialect() };
        Some(Template::parse(&code.byte_slice(block.body.clone()).to_string(), dialect))
    };
    let mut depths = Vec::new();
    for block in document.blocks() {
        add(standard(block).as_ref().unwrap_or(&block.template).root_at(0), 0, &mut depths);
    }
    depths
}

struct Trial<'a> {
    cx: Context<'a>,
    document: Document,
    tally: Tally,
    nesting: Vec<(usize, bool)>,
    failures: usize,
    /// Last in the text first, so that each leaves the offsets of the next alone.
    accepted: Vec<TextEdit>,
}

impl Trial<'_> {
    /// Applies all of `fixes` at once if that does good, else those halves that do.
    fn try_fixes(&mut self, fixes: &[Fix]) {
        if self.failures >= MOST_FAILED_TRIALS || self.cx.files.is_cancelled() {
            return;
        }
        let edits = || fixes.iter().flat_map(|fix| &fix.edits).rev();
        // One fresh parse costs less than an incremental one for each of many edits.
        let text =
            TextEdit::apply_all(&self.document.text(), &edits().cloned().collect::<Vec<_>>());
        let document =
            Document::new(self.document.path(), self.document.file_type(), &text, self.cx.settings);
        let cx = Context { document: &document, ..self.cx };
        let tally = tally(cx);
        let count = |tally: &Tally, key| tally.get(key).copied().unwrap_or(0);
        // A fix may uncover a fault that the next round mends.
        let mendable = LazyCell::new(|| {
            tally_of(self::fixes(cx, 0..usize::MAX, true).iter().map(|(found, _)| found))
        });
        let adds_warning = tally.iter().any(|(key, &after)| {
            let before = count(&self.tally, key);
            key.1 > Severity::Hint && after > before && after > before + count(&mendable, key)
        });
        let mut removed = self.tally.iter().filter(|&(key, &before)| count(&tally, key) < before);
        let nesting = nesting(&document);
        // A template with an error has no nesting to keep.
        let helps = removed.any(|(key, _)| nesting == self.nesting || key.1 == Severity::Error);
        if helps && !adds_warning {
            (self.document, self.tally, self.nesting) = (document, tally, nesting);
            return self.accepted.extend(edits().cloned());
        }
        self.failures += 1;
        if fixes.len() > 1 {
            let (earlier, later) = fixes.split_at(fixes.len() / 2);
            self.try_fixes(later);
            self.try_fixes(earlier);
        }
    }
}

/// One edit from `old` to `new` that leaves their common first and last lines alone.
fn difference(old: &str, new: &str) -> TextEdit {
    let common = |pairs: &mut dyn Iterator<Item = (&str, &str)>| -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
    };
    let start = common(&mut old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    let end = common(
        &mut old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev()),
    );
    TextEdit::replace(start..old.len() - end, &new[start..new.len() - end])
}
