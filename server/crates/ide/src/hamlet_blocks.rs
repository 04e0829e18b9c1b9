//! Finds a document's Hamlet templates, for the features that only they have.

use offside_base::Context;
use offside_markup::{Block, Syntax};

pub(crate) fn is_hamlet_block(block: &Block) -> bool {
    match block.dialect().syntax() {
        Syntax::Hamlet => true,
        Syntax::Layout => false,
    }
}

pub(crate) fn hamlet_block_at(cx: Context<'_>, offset: usize) -> Option<&Block> {
    cx.document.block_at(offset).filter(|block| is_hamlet_block(block))
}
