//! Trying edits out, so that none is offered that builds another tree than it should.

use offside_base::BlockContext;
use offside_markup::{Block, Dialect, Generated, generate, hamlet};

use super::draw;
use crate::{Context, TextEdit};

fn built(block: &Block) -> Vec<Generated> {
    generate(block.root(), block.dialect(), usize::MAX)
}

fn fault_count(cx: Context, block: &Block) -> usize {
    let faults: usize = block.root().descendants().map(|at| at.faults().len()).sum();
    faults + usize::from(is_refused_hamlet(cx, block))
}

/// Hamlet also refuses some orders of lines, which no single token shows.
pub(super) fn is_refused_hamlet(cx: Context, block: &Block) -> bool {
    block.dialect().is_hamlet() && offside_lint::has_errors(BlockContext::new(cx, block))
}

/// How deep Hamlet nests each line, which decides where it writes line breaks.
fn depths(block: &Block) -> Vec<usize> {
    let lines = block.dialect().is_hamlet().then(|| hamlet::lines(block.root()));
    lines.iter().flatten().map(|line| line.depth).collect()
}

/// The block after `edits`, unless they add a fault or disturb the file around it.
fn after(cx: Context, block: &Block, edits: &[TextEdit]) -> Option<Block> {
    let (old, origin) = (cx.document.source()?, block.range.start);
    let document = cx.document.with_edits(edits);
    let new = document.source()?;
    let end = block.range.end + document.rope().len_bytes() - cx.document.rope().len_bytes();
    let edited = new.block_at(origin).filter(|edited| edited.range == (origin..end))?;
    let is_sound = fault_count(Context { document: &document, ..cx }, edited)
        <= fault_count(cx, block)
        && new.host_faults().len() <= old.host_faults().len();
    is_sound.then(|| edited.clone())
}

/// Whether the block builds exactly the same after `edits`.
pub(super) fn keeps_tree(cx: Context, block: &Block, edits: &[TextEdit]) -> bool {
    let same = |after: Block| {
        depths(&after) == depths(block)
            && built(&after)
                .iter()
                .map(Generated::to_json)
                .eq(built(block).iter().map(Generated::to_json))
    };
    after(cx, block, edits).is_some_and(same)
}

/// An element that is only in the old tree or only in the new one, by where it starts there.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    None,
    Removes(usize),
    Adds(usize),
}

/// Whether `edits` change nothing but white space and the one element.
pub(super) fn keeps_structure(
    cx: Context,
    block: &Block,
    edits: &[TextEdit],
    change: Change,
) -> bool {
    after(cx, block, edits).is_some_and(|after| {
        let (mut old, mut new) = (String::new(), String::new());
        structure(
            &built(block),
            block.dialect(),
            &|start| change == Change::Removes(start),
            &mut old,
        );
        structure(
            &built(&after),
            block.dialect(),
            &|start| change == Change::Adds(start),
            &mut new,
        );
        old == new
    })
}

fn structure(
    nodes: &[Generated],
    dialect: Dialect,
    is_left_out: &dyn Fn(usize) -> bool,
    out: &mut String,
) {
    for node in nodes {
        match node {
            Generated::Element(element) if is_left_out(element.range.start) => {
                structure(&element.children, dialect, is_left_out, out)
            }
            Generated::Content(pieces) => {
                pieces.iter().for_each(|piece| out.extend(piece.written().split_whitespace()))
            }
            _ => {
                out.extend(["\u{1}", &draw::label(node, dialect), "\u{2}"]);
                structure(draw::children(node), dialect, is_left_out, out);
                out.push('\u{3}');
            }
        }
    }
}
