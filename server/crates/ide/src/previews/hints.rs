//! Inlay hints that show each variable's value in the first match.

use std::ops::Range;

use offside_query::Language;
use offside_query::program::Query;
use offside_runner::Session;
use offside_text::edit::touches;

use crate::data::InlayHint;

const MAX_VALUE_CHARS: usize = 24;

pub(super) fn first_values(session: &Session, range: Range<usize>) -> Vec<InlayHint> {
    let mut hints = Vec::new();
    for (index, query) in session.queries().iter().enumerate() {
        if query.variables.is_empty() || !touches(&query.range, &range) {
            continue;
        }
        let report = session.report(index);
        let Some(first_match) = report.outcome.matches.first() else { continue };
        let start = binders_start(session, query);
        for (name, value) in &first_match.bindings {
            let binder =
                query.variables.iter().find(|(known, range)| known == name && range.start >= start);
            if let Some((_, binder)) = binder {
                let label = format!("= {}", value.abridged(MAX_VALUE_CHARS));
                hints.push(InlayHint { offset: binder.end, label });
            }
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// Returns the offset from which the first occurrence of a variable is the one that binds it.
fn binders_start(session: &Session, query: &Query) -> usize {
    match session.language() {
        // A rule's head uses the variables that its body binds.
        Language::Xcerpt => {
            query.range.start + session.text()[query.range.clone()].find("FROM").unwrap_or(0)
        }
        Language::Curry { .. } | Language::Clpflex => query.range.start,
    }
}
