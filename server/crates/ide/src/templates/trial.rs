//! Trying edits out, so that none is offered that builds another tree than it should.

use offside_markup::{Block, Generated, Source, generate};

use super::draw;
use crate::{Context, TextEdit};

fn built(block: &Block) -> Vec<Generated> {
    generate(block.root(), block.dialect(), usize::MAX)
}

fn fault_count(block: &Block) -> usize {
    block.root().descendants().map(|at| at.faults().len()).sum()
}

/// What `block` builds after `edits`, unless they add a fault or disturb the file around it.
fn built_after(cx: Context, block: &Block, edits: &[TextEdit]) -> Option<Vec<Generated>> {
    let (old, origin) = (cx.document.source()?, block.range.start);
    let within = |edit: &TextEdit| {
        TextEdit::replace(edit.range.start - origin..edit.range.end - origin, &edit.text)
    };
    let text = TextEdit::apply_all(
        &cx.document.slice(block.range.clone()),
        &edits.iter().map(within).collect::<Vec<_>>(),
    );
    let mut new: Source = old.clone();
    new.edit(block.range.clone(), &text);
    let edited =
        new.block_at(origin).filter(|edited| edited.range == (origin..origin + text.len()))?;
    let is_sound = fault_count(edited) <= fault_count(block)
        && new.host_faults().len() <= old.host_faults().len();
    is_sound.then(|| built(edited))
}

/// Whether the block builds exactly the same after `edits`.
pub(super) fn keeps_tree(cx: Context, block: &Block, edits: &[TextEdit]) -> bool {
    let same = |after: Vec<Generated>| {
        after.iter().map(Generated::to_json).eq(built(block).iter().map(Generated::to_json))
    };
    built_after(cx, block, edits).is_some_and(same)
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
    built_after(cx, block, edits).is_some_and(|after| {
        let (mut old, mut new) = (String::new(), String::new());
        structure(&built(block), &|start| change == Change::Removes(start), &mut old);
        structure(&after, &|start| change == Change::Adds(start), &mut new);
        old == new
    })
}

fn structure(nodes: &[Generated], is_left_out: &dyn Fn(usize) -> bool, out: &mut String) {
    for node in nodes {
        match node {
            Generated::Element(element) if is_left_out(element.range.start) => {
                structure(&element.children, is_left_out, out)
            }
            Generated::Content(pieces) => {
                pieces.iter().for_each(|piece| out.extend(piece.written().split_whitespace()))
            }
            _ => {
                out.extend(["\u{1}", &draw::label(node), "\u{2}"]);
                structure(draw::children(node), is_left_out, out);
                out.push('\u{3}');
            }
        }
    }
}
