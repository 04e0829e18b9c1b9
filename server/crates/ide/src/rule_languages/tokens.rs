//! Semantic tokens, from the grammar's highlight query.

use std::ops::Range;

use offside_base::Context;
use offside_query::syntax::Grammar;

use crate::data::{SemanticToken, TokenKind};

pub(super) fn tokens(
    cx: Context,
    grammar: &'static Grammar,
    range: Range<usize>,
) -> Vec<SemanticToken> {
    let mut tokens = Vec::new();
    for capture in grammar.highlight(&cx.document.text(), range, cx.settings.limits.nesting) {
        if let Some(kind) = token_kind(capture.name) {
            tokens.push(SemanticToken { kind, range: capture.range });
        }
    }
    tokens
}

fn token_kind(capture: &str) -> Option<TokenKind> {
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
