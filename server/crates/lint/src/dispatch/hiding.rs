//! The rules that hide diagnostics beyond their own token. Hiding within one token is declared by
//! the groups in `layout.rs` and `hamlet.rs`.

use offside_base::{Diagnostic, Document, Rule};

use crate::rules::general::nesting_too_deep;
use crate::rules::layout::left_of_block;

/// After one of these the block's tree is not the author's, so what is found in it means nothing.
static HIDING_RULES: [(&Rule, Reach); 2] =
    [(&left_of_block::RULE, Reach::WholeBlock), (&nesting_too_deep::RULE, Reach::RestOfBlock)];

#[derive(Clone, Copy)]
enum Reach {
    WholeBlock,
    /// What starts after the rule's first diagnostic.
    RestOfBlock,
}

/// Removes the hidden ones from `in_trees`. `in_document` has those from outside the trees.
pub(crate) fn apply(
    document: &Document,
    in_document: &[Diagnostic],
    in_trees: &mut Vec<Diagnostic>,
) {
    // By the start of each block, the offset from which its diagnostics are hidden.
    let mut hidden_from = rustc_hash::FxHashMap::default();
    for diagnostic in in_document.iter().chain(in_trees.iter()) {
        let Some((_, reach)) = HIDING_RULES.iter().find(|(rule, _)| rule.code == diagnostic.code)
        else {
            continue;
        };
        let Some(block) = block_start(document, diagnostic) else { continue };
        let offset = match reach {
            Reach::WholeBlock => 0,
            Reach::RestOfBlock => diagnostic.range.start + 1,
        };
        let earliest = hidden_from.entry(block).or_insert(offset);
        *earliest = offset.min(*earliest);
    }
    if hidden_from.is_empty() {
        return;
    }
    in_trees.retain(|diagnostic| {
        let limit = block_start(document, diagnostic).and_then(|block| hidden_from.get(&block));
        limit.is_none_or(|&limit| diagnostic.range.start < limit)
    });
}

fn block_start(document: &Document, diagnostic: &Diagnostic) -> Option<usize> {
    document.block_at(diagnostic.range.start).map(|block| block.range.start)
}
