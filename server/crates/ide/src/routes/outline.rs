//! Routes, nested under their parents.

use std::ops::Range;

use offside_project::routes::{RouteKind, RouteTable};
use offside_text::display::one_line;

use crate::data::{Symbol, SymbolKind};

const MAX_DETAIL_CHARS: usize = 120;

/// Returns the range of each route together with its descendants.
pub(super) fn blocks(table: &RouteTable) -> Vec<Range<usize>> {
    let routes = table.routes.iter().zip(table.block_ends());
    routes.map(|(route, end)| route.range.start..table.routes[end - 1].range.end).collect()
}

/// Leaves out the routes that are nested deeper than `max_depth`.
pub(super) fn symbols(table: &RouteTable, max_depth: usize) -> Vec<Symbol> {
    // Children come after their parent, so going backwards completes them first.
    let mut children: Vec<Vec<Symbol>> = vec![Vec::new(); table.routes.len()];
    let mut outermost = Vec::new();
    for (index, range) in blocks(table).into_iter().enumerate().rev() {
        if table.ancestors(index).nth(max_depth).is_some() {
            continue;
        }
        let route = &table.routes[index];
        let path = table.path(index);
        let (kind, detail) = match &route.kind {
            RouteKind::Handlers { methods } => {
                (SymbolKind::Rule, format!("{path} {}", methods.join(" ")))
            }
            RouteKind::Subsite { site } => (SymbolKind::Block, format!("{path} {site}")),
            RouteKind::Parent => (SymbolKind::Block, path),
        };
        let symbol = Symbol {
            name: route.name.to_string(),
            detail: Some(one_line(&detail, MAX_DETAIL_CHARS)),
            kind,
            range,
            name_range: route.name_range.clone(),
            is_landmark: true,
            children: children[index].drain(..).rev().collect(),
        };
        match route.parent {
            Some(parent) => children[parent].push(symbol),
            None => outermost.push(symbol),
        }
    }
    outermost.reverse();
    outermost
}
