//! Helpers for the tests of features.

use offside_fixture::Fixture;

/// Returns the text after the action whose title starts with `title`, if it is offered at the marks.
pub(crate) fn rewritten(name: &str, marked: &str, title: &str) -> Option<String> {
    let fixture = Fixture::new(name, marked);
    let actions = crate::actions(fixture.cx(), fixture.range.clone());
    let action = actions.iter().find(|action| action.title.starts_with(title))?;
    Some(fixture.after(&action.edits))
}

/// Lists the outline, the folds and the semantic tokens of a file.
pub(crate) fn structure(name: &str, text: &str) -> String {
    let fixture = Fixture::unmarked(name, text);
    let mut lines = Vec::new();
    list_symbols(&crate::symbols(fixture.cx()), 0, &mut lines);
    for fold in crate::folds(fixture.cx()) {
        let first = fixture.document.line_of(fold.range.start) + 1;
        let last = fixture.document.line_of(fold.range.end) + 1;
        let kind = if fold.is_comment { "comment" } else { "region" };
        lines.push(format!("fold {kind} {first}-{last}\n"));
    }
    for token in crate::semantic_tokens(fixture.cx(), 0..text.len()) {
        lines.push(format!("{:?} {:?}\n", token.kind, &text[token.range]));
    }
    lines.concat()
}

fn list_symbols(symbols: &[crate::Symbol], depth: usize, lines: &mut Vec<String>) {
    for symbol in symbols {
        let detail = symbol.detail.as_deref().unwrap_or_default();
        lines.push(format!("{}{}: {detail}\n", "  ".repeat(depth), symbol.name));
        list_symbols(&symbol.children, depth + 1, lines);
    }
}
