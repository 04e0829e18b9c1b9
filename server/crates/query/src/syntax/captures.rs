//! Highlighting and folding, from the grammar's tree-sitter queries.

use std::cmp::Reverse;
use std::ops::Range;

use tree_sitter::{QueryCursor, StreamingIterator};

use super::grammar::{Grammar, LazyQuery, parse_chunk};

/// A token and its class, named as in tree-sitter's highlight queries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capture {
    pub range: Range<usize>,
    pub name: &'static str,
}

impl Grammar {
    /// Returns one capture for each highlighted token in the rules that overlap `range`.
    pub fn highlight(
        &'static self,
        text: &str,
        range: Range<usize>,
        nesting: usize,
    ) -> Vec<Capture> {
        let mut captures = self.captures(&self.highlights, text, range, nesting);
        captures.dedup_by(|later, earlier| later.range == earlier.range);
        captures
    }

    /// Returns the ranges that can be folded, sorted by their start.
    pub fn fold(&'static self, text: &str, nesting: usize) -> Vec<Range<usize>> {
        self.captures(&self.folds, text, 0..text.len(), nesting)
            .into_iter()
            .map(|capture| capture.range)
            .collect()
    }

    /// Returns the captures in source order. If several patterns of the query capture one node, the
    /// last pattern comes first, because it takes precedence.
    fn captures(
        &self,
        query: &'static LazyQuery,
        text: &str,
        range: Range<usize>,
        max_nesting: usize,
    ) -> Vec<Capture> {
        let query = query.get(self.language);
        let mut parser = self.parser();
        let mut cursor = QueryCursor::new();
        let mut captures = Vec::new();
        for chunk in self.lexicon.chunks(text) {
            if chunk.end <= range.start || range.end <= chunk.start {
                continue;
            }
            let source = &text[chunk.clone()];
            let Some(tree) = parse_chunk(&mut parser, source) else { continue };
            if self.first_too_deep(tree.root_node(), max_nesting).is_some() {
                continue;
            }
            let mut matches = cursor.matches(query, tree.root_node(), source.as_bytes());
            while let Some(found) = matches.next() {
                for capture in found.captures().iter().filter(|it| !it.node.is_missing()) {
                    let node = capture.node;
                    let range = chunk.start + node.start_byte()..chunk.start + node.end_byte();
                    let name = query.capture_names()[capture.index as usize];
                    captures.push((found.pattern_index, Capture { range, name }));
                }
            }
        }
        captures.sort_by_key(|(pattern, capture)| (capture.range.start, Reverse(*pattern)));
        captures.into_iter().map(|(_, capture)| capture).collect()
    }
}
