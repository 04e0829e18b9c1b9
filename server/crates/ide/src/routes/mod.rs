//! The outline, folding and colours of route tables, in files and in `parseRoutes` quotes.

mod outline;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::Range;

use offside_base::Context;
use offside_base::yesod::route_tables;

use crate::data::{Fold, SemanticToken, Symbol};
use crate::line_folds::line_folds;
use crate::provider::Provider;

pub(crate) struct RouteTables;

impl Provider for RouteTables {
    fn folds(&self, cx: Context) -> Vec<Fold> {
        let mut folds = Vec::new();
        for table in route_tables(cx.document).iter().map(|routes| &routes.table) {
            let blocks = outline::blocks(table);
            let outermost = blocks.iter().zip(&table.routes).filter(|(_, it)| it.parent.is_none());
            let outermost: Vec<_> = outermost.map(|(block, _)| block.clone()).collect();
            folds.extend(line_folds(cx.document, &table.comments, &outermost));
            let multiline = blocks
                .into_iter()
                .filter(|block| cx.document.line_of(block.start) < cx.document.line_of(block.end));
            folds.extend(multiline.map(|range| Fold { range, is_comment: false }));
        }
        folds.sort_by_key(|fold| fold.range.start);
        folds
    }

    fn symbols(&self, cx: Context) -> Vec<Symbol> {
        let max_depth = cx.settings.limits.nesting;
        let tables = route_tables(cx.document);
        tables.iter().flat_map(|routes| outline::symbols(&routes.table, max_depth)).collect()
    }

    fn semantic_tokens(&self, cx: Context, _range: Range<usize>) -> Vec<SemanticToken> {
        route_tables(cx.document).iter().flat_map(|routes| tokens::tokens(&routes.table)).collect()
    }
}
