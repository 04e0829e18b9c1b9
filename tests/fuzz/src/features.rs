//! Runs every feature on a document, and checks that its ranges and edits are valid there.

use std::ops::Range;

use offside_ide::{self as ide, Context, Document, Target, TextEdit};

use crate::fixture::context;

/// Features are also run at this many of a document's diagnostics.
const MAX_VISITED_DIAGNOSTICS: usize = 2;
/// The cursor is at one of the boundaries between this many equal parts of the text.
const CURSOR_STEPS: usize = 6;

pub(crate) fn check(document: &Document) {
    let cx = context(document);
    let text = document.text();
    check_trees(document);
    check_whole_document_features(cx, &text);

    let diagnostics = [ide::diagnostics(cx), ide::slow_diagnostics(cx)].concat();
    for diagnostic in &diagnostics {
        check_range(&text, diagnostic.range.clone());
    }
    for diagnostic in diagnostics.into_iter().take(MAX_VISITED_DIAGNOSTICS) {
        check_features_at(cx, &text, diagnostic.range);
    }

    // The fuzzer moves the cursor by changing the text's length.
    let step = text.len() % (CURSOR_STEPS + 1);
    let cursor = text.floor_char_boundary(text.len() * step / CURSOR_STEPS);
    check_features_at(cx, &text, cursor..cursor);
    check_features_at(cx, &text, cursor..text.len());
}

/// Each tree contains every byte of its block, and each span lies inside its node.
fn check_trees(document: &Document) {
    let Some(source) = document.source() else { return };
    let code = source.code().to_string();
    for block in document.blocks() {
        let mut covered = String::new();
        for at in block.root().descendants() {
            covered += at.source();
            for part in at.parts() {
                check_range(at.source(), part.span.range());
            }
            if let Some(element) = at.element() {
                for attribute in &element.attributes {
                    check_range(at.source(), attribute.span().range());
                }
            }
        }
        assert_eq!(covered, code[block.body.clone()]);
    }
}

fn check_whole_document_features(cx: Context, text: &str) {
    for fold in ide::folds(cx) {
        check_range(text, fold.range);
    }
    for symbol in ide::symbols(cx) {
        check_range(text, symbol.range);
        check_range(text, symbol.name_range);
    }
    for link in ide::links(cx) {
        check_range(text, link.range);
    }
    for lens in ide::lenses(cx) {
        check_range(text, lens.range);
    }
    for token in ide::semantic_tokens(cx, 0..text.len()) {
        check_range(text, token.range);
    }
    for hint in ide::inlay_hints(cx, 0..text.len()) {
        check_range(text, hint.offset..hint.offset);
    }
    check_edits(text, ide::fix_all(cx));
    // Rendering may fail, but must not panic.
    let _ = ide::render(cx, None);
}

fn check_features_at(cx: Context, text: &str, selection: Range<usize>) {
    let offset = selection.start;
    for range in [ide::selection_ranges(cx, offset), ide::linked_ranges(cx, offset)].concat() {
        check_range(text, range);
    }
    if let Some(hover) = ide::hover(cx, offset) {
        check_range(text, hover.range);
    }
    if let Some(completion) = ide::completions(cx, offset).first() {
        check_range(text, completion.range.clone());
    }
    if let Some(edit) = ide::indent_new_line(cx, offset) {
        check_range(text, edit.range);
    }
    for target in [ide::definitions(cx, offset), ide::references(cx, offset, true)].concat() {
        if let Target::Here(range) = target {
            check_range(text, range);
        }
    }
    for action in ide::actions(cx, selection.clone()) {
        check_edits(text, action.edits);
    }
    if let Some(Ok(edits)) = ide::rename(cx, offset, "renamed") {
        check_edits(text, edits);
    }
    check_edits(text, ide::format(cx, Some(selection)).edits);
    ide::preview(cx, offset);
}

#[track_caller]
fn check_range(text: &str, range: Range<usize>) {
    assert!(text.get(range.clone()).is_some(), "{range:?} is not a range in {text:?}");
}

/// The edits lie in `text` and do not overlap.
#[track_caller]
fn check_edits(text: &str, mut edits: Vec<TextEdit>) {
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    let mut previous_end = 0;
    for edit in edits {
        assert!(previous_end <= edit.range.start, "{edit:?} overlaps the edit before it");
        previous_end = edit.range.end;
        check_range(text, edit.range);
    }
}
