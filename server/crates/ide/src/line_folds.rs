//! Folding for files that are lists of declarations and line comments.

use std::ops::Range;

use offside_base::Document;

use crate::data::Fold;

/// Folds each run of comment lines. A single comment line is a heading, and folds with the
/// declarations up to the next comment. Comments inside or after a declaration do not count.
pub(crate) fn line_folds(
    document: &Document,
    comments: &[Range<usize>],
    declarations: &[Range<usize>],
) -> Vec<Fold> {
    let line = |offset| document.line_of(offset);
    let last_before =
        |offset| declarations[..declarations.partition_point(|it| it.start < offset)].last();
    let mut runs: Vec<Range<usize>> = Vec::new();
    for comment in comments {
        if last_before(comment.start).is_some_and(|it| line(it.end) >= line(comment.start)) {
            continue;
        }
        match runs.last_mut() {
            Some(run) if line(run.end) + 1 == line(comment.start) => run.end = comment.end,
            _ => runs.push(comment.clone()),
        }
    }
    let mut folds = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let next = runs.get(index + 1).map_or(usize::MAX, |next| next.start);
        if line(run.start) < line(run.end) {
            folds.push(Fold { range: run.clone(), is_comment: true });
        } else if let Some(last) = last_before(next).filter(|last| last.start > run.start) {
            folds.push(Fold { range: run.start..last.end, is_comment: false });
        }
    }
    folds
}
