//! Tries edits on a copy of the document, to check that they change the tree only as intended.

use offside_base::BlockContext;
use offside_markup::{Block, Dialect, Generated, Syntax, generate};
use offside_text::edit::TextEdit;

use super::{draw, hamlet};
use crate::data::{Action, ActionKind};

/// The one element that a refactoring adds or removes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ExpectedChange {
    None,
    /// Removes the element that starts at this offset before the edits.
    Removes(usize),
    /// Adds the element that starts at this offset after the edits.
    Adds(usize),
}

/// Returns an action for `edits` if there are any, and they change nothing but whitespace and the
/// expected element.
pub(super) fn checked_refactoring(
    cx: BlockContext,
    title: impl Into<String>,
    edits: Vec<TextEdit>,
    change: ExpectedChange,
) -> Option<Action> {
    if edits.is_empty() {
        return None;
    }
    let edited = edited_block(cx, &edits)?;
    let (removed, added) = match change {
        ExpectedChange::None => (None, None),
        ExpectedChange::Removes(start) => (Some(start), None),
        ExpectedChange::Adds(start) => (None, Some(start)),
    };
    if structure(cx.block, removed) != structure(&edited, added) {
        return None;
    }
    Some(Action::new(title, ActionKind::Rewrite, edits))
}

/// Whether the block generates exactly the same after `edits`.
pub(super) fn keeps_tree(cx: BlockContext, edits: &[TextEdit]) -> bool {
    let Some(edited) = edited_block(cx, edits) else { return false };
    let has_same_nesting = match cx.dialect().syntax() {
        Syntax::Layout => true,
        Syntax::Hamlet => hamlet::line_depths(&edited) == hamlet::line_depths(cx.block),
    };
    // The JSON has no ranges, which the edits do change.
    has_same_nesting
        && (generated(&edited).iter().map(Generated::to_json))
            .eq(generated(cx.block).iter().map(Generated::to_json))
}

/// Whether the compiler rejects the order of the block's lines, which no single token shows.
pub(super) fn has_line_errors(cx: BlockContext) -> bool {
    match cx.dialect().syntax() {
        Syntax::Layout => false,
        Syntax::Hamlet => offside_lint::has_errors(cx),
    }
}

/// Returns the block after `edits`, unless they add an error or affect the file around it.
fn edited_block(cx: BlockContext, edits: &[TextEdit]) -> Option<Block> {
    let old_source = cx.document.source()?;
    let document = cx.document.with_edits(edits);
    let new_source = document.source()?;
    let start = cx.block.range.start;
    let end = cx.block.range.end + document.rope().len_bytes() - cx.document.rope().len_bytes();
    let block = new_source.block_at(start)?;
    if block.range != (start..end)
        || error_count(BlockContext { document: &document, block, ..cx }) > error_count(cx)
        || new_source.host_faults().len() > old_source.host_faults().len()
    {
        return None;
    }
    Some(block.clone())
}

fn error_count(cx: BlockContext) -> usize {
    let faults: usize = cx.block.root().descendants().map(|at| at.faults().len()).sum();
    faults + usize::from(has_line_errors(cx))
}

fn generated(block: &Block) -> Vec<Generated> {
    generate(block.root(), block.dialect(), usize::MAX)
}

/// Serializes the generated tree without whitespace in text, and without the tags of the element
/// that starts at `skipped`.
fn structure(block: &Block, skipped: Option<usize>) -> String {
    let mut out = String::new();
    write_structure(&generated(block), block.dialect(), skipped, &mut out);
    out
}

fn write_structure(
    nodes: &[Generated],
    dialect: Dialect,
    skipped: Option<usize>,
    out: &mut String,
) {
    // A label contains no control characters, so these are unambiguous.
    const LABEL_START: &str = "\u{1}";
    const LABEL_END: &str = "\u{2}";
    const NODE_END: &str = "\u{3}";

    for node in nodes {
        match node {
            Generated::Element(element) if Some(element.range.start) == skipped => {
                write_structure(&element.children, dialect, skipped, out);
            }
            Generated::Content(pieces) => {
                for piece in pieces {
                    out.extend(piece.written().split_whitespace());
                }
            }
            _ => {
                out.extend([LABEL_START, &draw::label(node, dialect), LABEL_END]);
                write_structure(draw::children(node), dialect, skipped, out);
                out.push_str(NODE_END);
            }
        }
    }
}
