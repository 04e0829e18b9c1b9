//! Routes, nested under their parents.

use std::ops::Range;

use offside_project::routes::{RouteKind, RouteTable};
use offside_text::display::{one_line, truncate};

use crate::data::{Symbol, SymbolKind};

const MAX_DETAIL_CHARS: usize = 120;

/// Returns the range of each route together with its descendants.
pub(super) fn blocks(table: &RouteTable) -> Vec<Range<usize>> {
    let routes = table.routes.iter().zip(table.block_ends());
    routes.map(|(route, end)| route.range.start..table.routes[end - 1].range.end).collect()
}

/// Returns the start of each full path. Whole ones would repeat a long parent for every child.
fn shortened_paths(table: &RouteTable) -> Vec<String> {
    let mut paths: Vec<String> = Vec::new();
    for route in &table.routes {
        let prefix = route.parent.map_or("", |parent| paths[parent].trim_end_matches('/'));
        let own: String = route.pieces.iter().map(|piece| format!("/{piece}")).collect();
        let path = truncate(&format!("{prefix}{own}"), MAX_DETAIL_CHARS);
        paths.push(if path.is_empty() { "/".to_owned() } else { path });
    }
    paths
}

/// Leaves out the routes that are nested deeper than `max_depth`.
pub(super) fn symbols(table: &RouteTable, max_depth: usize) -> Vec<Symbol> {
    let paths = shortened_paths(table);
    // Children come after their parent, so going backwards completes them first.
    let mut children: Vec<Vec<Symbol>> = vec![Vec::new(); table.routes.len()];
    let mut outermost = Vec::new();
    for (index, range) in blocks(table).into_iter().enumerate().rev() {
        if table.ancestors(index).nth(max_depth).is_some() {
            continue;
        }
        let route = &table.routes[index];
        let path = &paths[index];
        let (kind, detail) = match &route.kind {
            RouteKind::Handlers { methods } => {
                (SymbolKind::Rule, format!("{path} {}", methods.join(" ")))
            }
            RouteKind::Subsite { site } => (SymbolKind::Block, format!("{path} {site}")),
            RouteKind::Parent => (SymbolKind::Block, path.clone()),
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
