//! Builds the fixes of the diagnostics that the user sees.

use std::ops::Range;

use offside_base::{BlockContext, Context, Diagnostic};
use offside_text::edit::{TextEdit, touches};
use offside_text::position::Location;

use super::pipeline::{diagnostics, project_diagnostics, sort_key};
use super::walk;
use crate::check::{Applicability, Fix, FixRequest, Report};
use crate::dispatch::{document, project};

pub struct QuickFix {
    pub diagnostic: Diagnostic,
    pub title: String,
    pub edits: Vec<TextEdit>,
    /// Replacements in other files.
    pub other_edits: Vec<(Location, String)>,
    pub is_preferred: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    All,
    OnlySafe,
}

/// Returns the fixes of the diagnostics that touch `range`, in the order of the text.
pub fn quick_fixes(cx: Context, range: Range<usize>) -> Vec<QuickFix> {
    let mut quick_fixes: Vec<QuickFix> = Vec::new();
    for (diagnostic, fix) in fixes(cx, range, Wanted::All) {
        let is_first = quick_fixes.last().is_none_or(|last| last.diagnostic != diagnostic);
        let is_preferred = is_first && fix.applicability != Applicability::Suggestion;
        let Fix { title, edits, other_edits, .. } = fix;
        quick_fixes.push(QuickFix { diagnostic, title, edits, other_edits, is_preferred });
    }
    quick_fixes
}

/// Runs the rules on `range` again, this time with their fixes.
pub(crate) fn fixes(cx: Context, range: Range<usize>, wanted: Wanted) -> Vec<(Diagnostic, Fix)> {
    // What the project's rules offer is never safe, so fix-all does not wait for the index.
    let with_project = wanted == Wanted::All && !cx.is_too_large();
    let mut visible = diagnostics(cx);
    if with_project {
        visible.extend(project_diagnostics(cx));
        visible.sort_by_key(sort_key);
    }
    if cx.is_too_large() || !visible.iter().any(|diagnostic| touches(&diagnostic.range, &range)) {
        return Vec::new();
    }
    let mut built = build_fixes(None, &range, wanted, |report| document::check(cx, report));
    if with_project {
        built.extend(build_fixes(None, &range, wanted, |report| project::check(cx, report)));
    }
    for block in cx.document.blocks().iter().filter(|block| touches(&block.range, &range)) {
        let block = BlockContext::new(cx, block);
        built.extend(build_fixes(Some(block), &range, wanted, |report| {
            walk::recheck(block, range.clone(), report);
        }));
    }
    let mut fixes = Vec::new();
    for (diagnostic, fix) in built {
        // A diagnostic that is not found is hidden, switched off or suppressed.
        if let Ok(index) = visible.binary_search_by_key(&sort_key(&diagnostic), sort_key) {
            fixes.push((visible[index].clone(), fix));
        }
    }
    fixes.sort_by_key(|(diagnostic, _)| sort_key(diagnostic));
    fixes
}

fn build_fixes(
    block: Option<BlockContext>,
    range: &Range<usize>,
    wanted: Wanted,
    check: impl FnOnce(&mut Report),
) -> Vec<(Diagnostic, Fix)> {
    let only_safe = wanted == Wanted::OnlySafe;
    let request = FixRequest { range: range.clone(), only_safe, block, fixes: Vec::new() };
    let mut report = Report { notes: Vec::new(), fix_request: Some(request) };
    check(&mut report);
    report.fix_request.map_or_else(Vec::new, |request| request.fixes)
}
