//! The description of a language, and the thin layer over its tree-sitter parser.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use tree_sitter::{Language, Node, ParseOptions, ParseState, Parser, Query, Tree};

use super::expected::{ErrorContext, Expected};
use super::scan::Lexicon;

/// Tree-sitter's error recovery is slow on long invalid text, and only highlighting benefits from
/// it.
const MAX_RECOVERED_CHUNK_BYTES: usize = 16 * 1024;

/// A tree-sitter language, with what is needed to split its text into rules and describe its
/// errors.
pub struct Grammar {
    pub(crate) language: fn() -> Language,
    pub(crate) lexicon: Lexicon,
    /// The node kinds that count towards the nesting limit.
    pub(crate) nesting_kinds: &'static [&'static str],
    /// Describes what the parser expected at a syntax error.
    pub(crate) expected: fn(&ErrorContext) -> Expected,
    pub(crate) highlights: LazyQuery,
    pub(crate) folds: LazyQuery,
}

/// A tree-sitter query that is compiled on first use.
pub(crate) struct LazyQuery {
    source: &'static str,
    compiled: OnceLock<Query>,
}

impl LazyQuery {
    pub(crate) const fn new(source: &'static str) -> Self {
        Self { source, compiled: OnceLock::new() }
    }

    pub(super) fn get(&self, language: fn() -> Language) -> &Query {
        self.compiled.get_or_init(|| {
            Query::new(&language(), self.source).expect("the grammar's tests compile it")
        })
    }
}

impl Grammar {
    pub(super) fn parser(&self) -> Parser {
        let mut parser = Parser::new();
        parser.set_language(&(self.language)()).expect("the grammar is generated for this runtime");
        parser
    }

    /// Returns the first node that is nested deeper than `max_nesting`. This does not recurse, so
    /// it is safe on any tree.
    pub(super) fn first_too_deep<'a>(
        &self,
        root: Node<'a>,
        max_nesting: usize,
    ) -> Option<Node<'a>> {
        if root.descendant_count() <= max_nesting {
            return None;
        }
        let mut cursor = root.walk();
        let mut ancestor_depths = vec![0];
        loop {
            let node = cursor.node();
            let nests = node.is_named() && self.nesting_kinds.contains(&node.kind());
            let depth = ancestor_depths.last()? + usize::from(nests);
            if depth > max_nesting {
                return Some(node);
            }
            if cursor.goto_first_child() {
                ancestor_depths.push(depth);
                continue;
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return None;
                }
                ancestor_depths.pop();
            }
        }
    }
}

/// Parses one of [`Lexicon::chunks`]. Returns `None` if it has an error and is too long to recover.
pub(super) fn parse_chunk(parser: &mut Parser, text: &str) -> Option<Tree> {
    parse_until(parser, text, |state| state.has_error() && text.len() > MAX_RECOVERED_CHUNK_BYTES)
}

/// Parses `text`, or returns `None` as soon as `should_stop` is true.
pub(super) fn parse_until(
    parser: &mut Parser,
    text: &str,
    should_stop: impl Fn(&ParseState) -> bool,
) -> Option<Tree> {
    let mut on_progress = |state: &ParseState| {
        if should_stop(state) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let tree = parser.parse_with_options(
        &mut |offset, _| text.as_bytes().get(offset..).unwrap_or_default(),
        None,
        Some(ParseOptions::new().progress_callback(&mut on_progress)),
    );
    // The next call would otherwise resume a stopped parse.
    parser.reset();
    tree
}
