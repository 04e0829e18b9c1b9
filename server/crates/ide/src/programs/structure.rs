//! Folds, the outline and semantic tokens.

use std::ops::Range;

use offside_query::syntax::{Analysis, Capture, Grammar, Item};

use crate::Context;
use crate::data::{Fold, SemanticToken, Symbol, SymbolKind, TokenKind};

pub(super) fn folds(cx: Context, grammar: &'static Grammar) -> Vec<Fold> {
    let (text, line) = (cx.document.text(), |offset| cx.document.line_of(offset));
    let mut folds: Vec<Fold> = Vec::new();
    for range in grammar.fold(&text, cx.settings.limits.nesting) {
        let is_comment = ["#", "%", "/*"].iter().any(|mark| text[range.start..].starts_with(mark));
        match folds.last_mut() {
            // Comments on consecutive lines fold as one.
            Some(last)
                if is_comment
                    && last.is_comment
                    && text[last.range.end..range.start].trim().is_empty()
                    && line(range.start) <= line(last.range.end) + 1 =>
            {
                last.range.end = range.end;
            }
            _ => folds.push(Fold { range, is_comment }),
        }
    }
    folds.retain(|fold| line(fold.range.start) < line(fold.range.end));
    folds.dedup_by_key(|fold| line(fold.range.start));
    folds
}

/// One symbol for each query, and one for each run of rules or clauses with one name.
pub(super) fn symbols(analysis: &Analysis) -> Vec<Symbol> {
    let is_query = |item: &Item| matches!(item.role, "goal" | "query");
    let runs = analysis.items.chunk_by(|a, b| a.name == b.name && !is_query(a) && !is_query(b));
    let symbol = |run: &[Item]| {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let parts = if matches!(first.role, "clause" | "fact") { "clauses" } else { "rules" };
        Symbol {
            // An editor refuses a symbol without a name, and `""{ }` is a term.
            name: if first.name.trim().is_empty() {
                first.role.into()
            } else {
                offside_query::printable(&first.name)
            },
            detail: Some(if run.len() == 1 {
                first.role.into()
            } else {
                format!("{} {parts}", run.len())
            }),
            kind: if is_query(first) { SymbolKind::Query } else { SymbolKind::Rule },
            range: first.range.start..last.range.end,
            name_range: first.name_range.clone(),
            is_landmark: first.role != "query",
            children: vec![],
        }
    };
    runs.map(symbol).collect()
}

pub(super) fn tokens(
    cx: Context,
    grammar: &'static Grammar,
    range: Range<usize>,
) -> Vec<SemanticToken> {
    let token =
        |capture: Capture| Some(SemanticToken { kind: kind(capture.name)?, range: capture.range });
    let captures = grammar.highlight(&cx.document.text(), range, cx.settings.limits.nesting);
    captures.into_iter().filter_map(token).collect()
}

fn kind(capture: &str) -> Option<TokenKind> {
    Some(match capture {
        "tag.attribute" => TokenKind::Property,
        "string.regexp" => TokenKind::Regexp,
        "string.special.symbol" => TokenKind::Type,
        _ => match capture.split('.').next()? {
            "tag" | "constructor" => TokenKind::Type,
            "string" => TokenKind::String,
            "number" => TokenKind::Number,
            "comment" => TokenKind::Comment,
            "keyword" => TokenKind::Keyword,
            "operator" => TokenKind::Operator,
            "variable" => TokenKind::Variable,
            "function" => TokenKind::Function,
            _ => return None,
        },
    })
}
