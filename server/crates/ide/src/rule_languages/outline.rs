//! The outline of a program.

use offside_query::syntax::{Analysis, Item};
use offside_text::display::printable;

use crate::data::{Symbol, SymbolKind};

/// Returns a symbol for each query, and one for each run of rules or clauses with the same name.
pub(super) fn symbols(analysis: &Analysis) -> Vec<Symbol> {
    let runs = analysis.items.chunk_by(|a, b| a.name == b.name && !is_query(a) && !is_query(b));
    runs.map(symbol).collect()
}

fn is_query(item: &Item) -> bool {
    matches!(item.role, "goal" | "query")
}

fn symbol(run: &[Item]) -> Symbol {
    let first = &run[0];
    let last = &run[run.len() - 1];
    // Editors reject a symbol without a name, but `""{ }` is a valid term.
    let name = if first.name.trim().is_empty() { first.role } else { &first.name };
    let detail = match (run.len(), first.role) {
        (1, role) => role.to_owned(),
        (count, "clause" | "fact") => format!("{count} clauses"),
        (count, _) => format!("{count} rules"),
    };
    Symbol {
        name: printable(name),
        detail: Some(detail),
        kind: if is_query(first) { SymbolKind::Query } else { SymbolKind::Rule },
        range: first.range.start..last.range.end,
        name_range: first.name_range.clone(),
        is_landmark: first.role != "query",
        children: Vec::new(),
    }
}
