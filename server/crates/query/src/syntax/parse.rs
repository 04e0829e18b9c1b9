//! Parses a program rule by rule, so that a syntax error affects only the rule that contains it.

use std::ops::Range;

use tree_sitter::{Parser, Tree};

use super::analysis::{Fault, FaultKind};
use super::errors::parse_strictly;
use super::grammar::{Grammar, parse_chunk};
use super::node::SyntaxNode;

/// Describing an error is slow, and a file with more than this is unlikely to be a program.
const MAX_SYNTAX_ERRORS: usize = 1_000;

/// The parts of a program that could not be parsed.
#[derive(Default)]
pub(crate) struct ParseErrors {
    pub(crate) faults: Vec<Fault>,
    /// The ranges that produced no rule.
    pub(crate) skipped: Vec<Range<usize>>,
    /// Whether errors were left out of `faults`.
    is_truncated: bool,
}

impl Grammar {
    /// Calls `on_rule` for each well-formed rule, and returns the errors in the others.
    pub(crate) fn parse(
        &self,
        text: &str,
        max_nesting: usize,
        mut on_rule: impl FnMut(SyntaxNode),
    ) -> ParseErrors {
        let mut parser = self.parser();
        let mut errors = ParseErrors::default();
        for chunk in self.lexicon.chunks(text) {
            let Some((tree, offset)) =
                self.parse_valid_tail(&mut parser, text, &chunk, &mut errors)
            else {
                continue;
            };
            for rule in SyntaxNode::root(&tree, text, offset).children() {
                match self.first_too_deep(rule.node, max_nesting) {
                    None => on_rule(rule),
                    Some(node) => {
                        let rest = offset + node.start_byte()..chunk.end;
                        errors.faults.push(self.nesting_error(text, rest, max_nesting));
                        errors.skipped.push(rule.range());
                    }
                }
            }
        }
        if errors.is_truncated {
            let note = format!("; only the first {MAX_SYNTAX_ERRORS} syntax errors are reported");
            errors.faults[MAX_SYNTAX_ERRORS - 1].message.push_str(&note);
        }
        errors
    }

    /// Parses `chunk`. After an error, starts again at the next line that looks like a rule.
    ///
    /// Returns the tree of the part that has no error, and the offset at which that part starts.
    fn parse_valid_tail(
        &self,
        parser: &mut Parser,
        text: &str,
        chunk: &Range<usize>,
        errors: &mut ParseErrors,
    ) -> Option<(Tree, usize)> {
        let mut start = chunk.start;
        if let Some(tree) = parse_chunk(parser, &text[chunk.clone()])
            && !tree.root_node().has_error()
        {
            return Some((tree, start));
        }
        while start < chunk.end {
            if errors.faults.len() >= MAX_SYNTAX_ERRORS {
                errors.skipped.push(start..chunk.end);
                errors.is_truncated = true;
                break;
            }
            let error = match parse_strictly(self, parser, text, start..chunk.end) {
                Ok(tree) => return Some((tree, start)),
                Err(error) => error,
            };
            let rest = error.token_start.max(start + 1)..chunk.end;
            let next_rule = self.lexicon.next_rule_start(text, rest);
            errors.faults.push(error.fault);
            errors.skipped.push(start..next_rule);
            start = next_rule;
        }
        None
    }

    /// Reports the first token of `range` as nested too deeply.
    fn nesting_error(&self, text: &str, range: Range<usize>, max_nesting: usize) -> Fault {
        let range = match self.lexicon.tokens(text, range.clone()).next() {
            Some(token) => token.range,
            None => range.start..range.start,
        };
        let message = format!(
            "terms are nested more than {max_nesting} levels deep (`limits.nesting` in offside.toml)"
        );
        Fault::new(FaultKind::TooDeep, range, message)
    }
}
