//! Semantic tokens for a route table.

use std::ops::Range;

use offside_project::routes::{PieceKind, RouteKind, RouteTable};

use crate::data::{SemanticToken, TokenKind};

pub(super) fn tokens(table: &RouteTable) -> Vec<SemanticToken> {
    let mut tokens = Vec::new();
    let mut add = |range: Range<usize>, kind| tokens.push(SemanticToken { range, kind });
    for comment in &table.comments {
        add(comment.clone(), TokenKind::Comment);
    }
    for route in &table.routes {
        let mut start = route.path_range.start;
        for piece in route.pieces.iter().filter(|piece| piece.kind != PieceKind::Literal) {
            add(start..piece.range.start, TokenKind::String);
            add(piece.range.clone(), TokenKind::Type);
            start = piece.range.end;
        }
        add(start..route.path_range.end, TokenKind::String);
        add(route.name_range.clone(), TokenKind::Function);
        for (index, word) in route.dispatch.iter().filter(|it| !it.text.is_empty()).enumerate() {
            let kind = match route.kind {
                RouteKind::Handlers { .. } | RouteKind::Parent => TokenKind::Keyword,
                RouteKind::Subsite { .. } if index == 0 => TokenKind::Type,
                RouteKind::Subsite { .. } => TokenKind::Variable,
            };
            add(word.range.clone(), kind);
        }
        for attribute in &route.attributes {
            add(attribute.range.clone(), TokenKind::Property);
        }
    }
    tokens
}
