//! The public items of `offside-grammar` 0.1.0.

use offside_grammar::{
    CLPFLEX, CLPFLEX_FOLDS, CLPFLEX_HIGHLIGHTS, CURRY_BLOCKS, HAMLET, LCURRY_BLOCKS, OFFSIDE_HTML,
    OFFSIDE_XML, XCERPT, XCERPT_FOLDS, XCERPT_HIGHLIGHTS,
};
use tree_sitter_language::LanguageFn;

fn values() {
    const _: LanguageFn = CLPFLEX;
    const _: &str = CLPFLEX_FOLDS;
    const _: &str = CLPFLEX_HIGHLIGHTS;
    const _: LanguageFn = CURRY_BLOCKS;
    const _: LanguageFn = HAMLET;
    const _: LanguageFn = LCURRY_BLOCKS;
    const _: LanguageFn = OFFSIDE_HTML;
    const _: LanguageFn = OFFSIDE_XML;
    const _: LanguageFn = XCERPT;
    const _: &str = XCERPT_FOLDS;
    const _: &str = XCERPT_HIGHLIGHTS;
}
