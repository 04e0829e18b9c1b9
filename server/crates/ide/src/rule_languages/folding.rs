//! Folding ranges, from the grammar's fold query.

use offside_base::{Context, Document};
use offside_query::syntax::Grammar;

use crate::data::Fold;

const COMMENT_OPENERS: [&str; 3] = ["#", "%", "/*"];

pub(super) fn folds(cx: Context, grammar: &'static Grammar) -> Vec<Fold> {
    let document = cx.document;
    let text = document.text();
    let mut folds: Vec<Fold> = Vec::new();
    for range in grammar.fold(&text, cx.settings.limits.nesting) {
        let is_comment = COMMENT_OPENERS.iter().any(|it| text[range.start..].starts_with(it));
        let fold = Fold { range, is_comment };
        match folds.last_mut() {
            Some(last) if are_adjacent_comments(document, &text, last, &fold) => {
                last.range.end = fold.range.end;
            }
            _ => folds.push(fold),
        }
    }
    folds.retain(|fold| document.line_of(fold.range.start) < document.line_of(fold.range.end));
    folds.dedup_by_key(|fold| document.line_of(fold.range.start));
    folds
}

fn are_adjacent_comments(document: &Document, text: &str, first: &Fold, second: &Fold) -> bool {
    first.is_comment
        && second.is_comment
        && text[first.range.end..second.range.start].trim().is_empty()
        && document.line_of(second.range.start) <= document.line_of(first.range.end) + 1
}
