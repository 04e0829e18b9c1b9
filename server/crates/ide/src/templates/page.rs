//! What a template, or a part of it, produces: its generated tree, its page and its Curry code.

use offside_base::Context;
use offside_markup::{At, Block, FileKind, Generated, Rendered, Syntax, generate, translate};

use super::hamlet;
use super::values::TemplateValues;

/// A node of a template, with the tree that its first `max_tokens` tokens generate.
pub(crate) struct Fragment<'a> {
    pub block: &'a Block,
    pub at: At<'a>,
    pub max_tokens: usize,
    pub nodes: Vec<Generated>,
}

impl<'a> Fragment<'a> {
    pub(super) fn new(block: &'a Block, at: At<'a>, max_tokens: usize) -> Self {
        Fragment { block, at, max_tokens, nodes: generate(at, block.dialect(), max_tokens) }
    }

    pub(super) fn whole(block: &'a Block) -> Self {
        Fragment::new(block, block.root(), usize::MAX)
    }

    pub(super) fn is_whole(&self) -> bool {
        self.max_tokens == usize::MAX
    }

    pub(super) fn render(&self, cx: Context, values: &mut TemplateValues) -> Rendered {
        let dialect = self.block.dialect();
        match dialect.syntax() {
            Syntax::Layout => offside_markup::render(&self.nodes, dialect, &mut |piece| {
                values.get(piece).map_err(|error| error.to_string())
            }),
            Syntax::Hamlet => hamlet::render(cx, self, values.data),
        }
    }

    /// Returns the list expression that it is translated to, if it is in a Curry module.
    pub(super) fn to_curry(&self, cx: Context) -> Option<String> {
        match cx.document.source()?.kind() {
            FileKind::Curry | FileKind::LiterateCurry => {
                Some(translate(&self.nodes, self.block.dialect()))
            }
            FileKind::Layout(_) | FileKind::Hamlet | FileKind::Haskell => None,
        }
    }
}
