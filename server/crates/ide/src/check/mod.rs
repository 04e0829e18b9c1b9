//! Runs the rules over a document.

use std::ops::Range;

use crate::{Action, Context, Diagnostic, TextEdit};

/// The findings in the document's templates, or in a settings file.
pub(crate) fn diagnostics(_cx: Context) -> Vec<Diagnostic> {
    vec![]
}

/// Applies rule levels and suppression comments, and sorts.
pub(crate) fn finish(_cx: Context, found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    found
}

pub(crate) fn quick_fixes(_cx: Context, _range: Range<usize>) -> Vec<Action> {
    vec![]
}

/// The edits that apply every safe fix, until none is left.
pub fn fix_all(_cx: Context) -> Vec<TextEdit> {
    vec![]
}
