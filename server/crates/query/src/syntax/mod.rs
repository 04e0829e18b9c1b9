//! What the two tree-sitter languages share: parsing rule by rule, syntax errors, and the facts
//! that an editor asks of a program's text.

mod analysis;
mod errors;
mod scan;
#[cfg(test)]
pub(crate) mod testing;

use std::{
    ops::{ControlFlow, Range},
    sync::OnceLock,
};

use tree_sitter::{
    Node, ParseOptions, ParseState, Parser, Query, QueryCursor, StreamingIterator, Tree,
};

pub use analysis::{Analysis, Capture, Fault, FaultKind, Item, Occurrence, Symbol};
pub(crate) use errors::Situation;
pub(crate) use scan::{Lexicon, Token, TokenKind};

/// Tree-sitter's own recovery is slow on long garbage, and only highlighting gains from it.
const LONGEST_RECOVERED_PIECE: usize = 16 * 1024;

/// Describing an error is slow, and a file with more is hardly a program.
const MOST_SYNTAX_ERRORS: usize = 1_000;

/// A tree-sitter language, with what it takes to cut its text into rules and to word its errors.
pub struct Grammar {
    pub(crate) language: fn() -> tree_sitter::Language,
    pub(crate) lexicon: Lexicon,
    /// The kinds of node that count towards the nesting limit.
    pub(crate) nesting_kinds: &'static [&'static str],
    /// Words what may come next, from the tokens that the parser would take.
    pub(crate) expected: fn(&Situation) -> Vec<String>,
    pub(crate) highlights: LazyQuery,
    pub(crate) folds: LazyQuery,
}

pub(crate) struct LazyQuery {
    source: &'static str,
    compiled: OnceLock<Query>,
}

impl LazyQuery {
    pub(crate) const fn new(source: &'static str) -> Self {
        Self { source, compiled: OnceLock::new() }
    }
}

/// A node of a well-formed rule, with the text that it was parsed from.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'a> {
    node: Node<'a>,
    text: &'a str,
    offset: usize,
}

impl<'a> Syntax<'a> {
    pub(crate) fn kind(self) -> &'a str {
        self.node.kind()
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.offset + self.node.start_byte()..self.offset + self.node.end_byte()
    }

    pub(crate) fn text(self) -> &'a str {
        &self.text[self.range()]
    }

    pub(crate) fn optional(self, field: &str) -> Option<Self> {
        self.node.child_by_field_name(field).map(|node| Self { node, ..self })
    }

    pub(crate) fn field(self, field: &str) -> Self {
        self.optional(field).expect("the grammar requires this field")
    }

    /// The named children, without comments.
    pub(crate) fn children(self) -> Vec<Self> {
        let mut cursor = self.node.walk();
        let children = self.node.named_children(&mut cursor).filter(|node| !node.is_extra());
        children.map(|node| Self { node, ..self }).collect()
    }
}

/// What parsing leaves besides the rules.
#[derive(Default)]
pub(crate) struct Damage {
    pub(crate) faults: Vec<Fault>,
    /// The stretches that gave no rule.
    pub(crate) skipped: Vec<Range<usize>>,
}

impl Grammar {
    fn parser(&self) -> Parser {
        let mut parser = Parser::new();
        parser.set_language(&(self.language)()).expect("the grammar is generated for this runtime");
        parser
    }

    /// Hands each well-formed rule to `each`. Rules are parsed apart, so a fault costs only its own.
    pub(crate) fn parse(&self, text: &str, nesting: usize, mut each: impl FnMut(Syntax)) -> Damage {
        let mut parser = self.parser();
        let mut damage = Damage::default();
        let mut has_more_errors = false;
        for piece in self.lexicon.pieces(text) {
            let mut start = piece.start;
            let mut tree = parse_piece(&mut parser, &text[piece.clone()])
                .filter(|tree| !tree.root_node().has_error());
            while tree.is_none() && start < piece.end {
                if damage.faults.len() >= MOST_SYNTAX_ERRORS {
                    damage.skipped.push(start..piece.end);
                    has_more_errors = true;
                    break;
                }
                match errors::parse_strictly(self, &mut parser, text, start..piece.end) {
                    Ok(whole) => tree = Some(whole),
                    Err(error) => {
                        let resume =
                            self.lexicon.resume(text, error.found.max(start + 1)..piece.end);
                        damage.faults.push(error.fault);
                        damage.skipped.push(start..resume);
                        start = resume;
                    }
                }
            }
            let Some(tree) = tree else { continue };
            for rule in (Syntax { node: tree.root_node(), text, offset: start }).children() {
                let Some(node) = self.first_too_deep(rule.node, nesting) else {
                    each(rule);
                    continue;
                };
                let at = start + node.start_byte();
                let range = self
                    .lexicon
                    .tokens(text, at..piece.end)
                    .next()
                    .map_or(at..at, |token| token.range);
                let message = format!(
                    "terms are nested more than {nesting} deep (`limits.nesting` in offside.toml)"
                );
                damage.faults.push(Fault::new(FaultKind::TooDeep, range, message));
                damage.skipped.push(rule.range());
            }
        }
        if has_more_errors {
            let note = format!(
                "; further syntax errors, after these {MOST_SYNTAX_ERRORS}, are not listed"
            );
            damage.faults[MOST_SYNTAX_ERRORS - 1].message.push_str(&note);
        }
        damage
    }

    fn first_too_deep<'a>(&self, root: Node<'a>, limit: usize) -> Option<Node<'a>> {
        if root.descendant_count() <= limit {
            return None;
        }
        let mut cursor = root.walk();
        let mut depths = vec![0];
        loop {
            let node = cursor.node();
            let nests = node.is_named() && self.nesting_kinds.contains(&node.kind());
            let depth = depths.last()? + usize::from(nests);
            if depth > limit {
                return Some(node);
            }
            if cursor.goto_first_child() {
                depths.push(depth);
                continue;
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return None;
                }
                depths.pop();
            }
        }
    }

    /// The captures of the highlight query in the rules that reach into `range`, one for each token.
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

    /// The stretches that can be folded, in order of their starts.
    pub fn fold(&'static self, text: &str, nesting: usize) -> Vec<Range<usize>> {
        self.captures(&self.folds, text, 0..text.len(), nesting)
            .into_iter()
            .map(|capture| capture.range)
            .collect()
    }

    /// Of the captures of one node, that of the query's last pattern comes first.
    fn captures(
        &self,
        query: &'static LazyQuery,
        text: &str,
        range: Range<usize>,
        nesting: usize,
    ) -> Vec<Capture> {
        let compile = || {
            Query::new(&(self.language)(), query.source).expect("the grammar's tests compile it")
        };
        let query = query.compiled.get_or_init(compile);
        let mut parser = self.parser();
        let mut cursor = QueryCursor::new();
        let mut found = Vec::new();
        let is_wanted = |piece: &Range<usize>| piece.start < range.end && range.start < piece.end;
        for piece in self.lexicon.pieces(text).into_iter().filter(is_wanted) {
            let source = &text[piece.clone()];
            let Some(tree) = parse_piece(&mut parser, source) else { continue };
            if self.first_too_deep(tree.root_node(), nesting).is_some() {
                continue;
            }
            let mut matches = cursor.matches(query, tree.root_node(), source.as_bytes());
            while let Some(each) = matches.next() {
                for capture in each.captures().iter().filter(|capture| !capture.node.is_missing()) {
                    let range = piece.start + capture.node.start_byte()
                        ..piece.start + capture.node.end_byte();
                    let name = query.capture_names()[capture.index as usize];
                    found.push((each.pattern_index, Capture { range, name }));
                }
            }
        }
        found.sort_by_key(|(pattern, capture)| (capture.range.start, std::cmp::Reverse(*pattern)));
        found.into_iter().map(|(_, capture)| capture).collect()
    }
}

fn parse_piece(parser: &mut Parser, text: &str) -> Option<Tree> {
    parse_until(parser, text, |state| state.has_error() && text.len() > LONGEST_RECOVERED_PIECE)
}

fn parse_until(
    parser: &mut Parser,
    text: &str,
    stop: impl Fn(&ParseState) -> bool,
) -> Option<Tree> {
    let mut progress = |state: &ParseState| {
        if stop(state) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let mut read = |at: usize, _| text.as_bytes().get(at..).unwrap_or_default();
    let tree = parser.parse_with_options(&mut read, None, Some(options));
    // A stopped parse would otherwise be resumed by the next.
    parser.reset();
    tree
}

/// The text between a literal's quotes, with its escapes and doubled quotes undone.
pub(crate) fn unquote(literal: &str) -> String {
    let mut chars = literal.chars();
    let quote = chars.next_back();
    chars.next();
    let mut text = String::with_capacity(literal.len());
    while let Some(char) = chars.next() {
        if char != '\\' && Some(char) != quote {
            text.push(char);
            continue;
        }
        match chars.next() {
            Some('n') => text.push('\n'),
            Some('r') => text.push('\r'),
            Some('t') => text.push('\t'),
            Some(escaped @ ('\\' | '\'' | '"')) => text.push(escaped),
            other => text.extend(Some(char).into_iter().chain(other)),
        }
    }
    text
}

/// Text as a number, if it is written as a decimal one. (Rust's own parser also takes `inf` and `NaN`.)
pub(crate) fn decimal(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// The literal that [`unquote`] turns into `text`.
pub(crate) fn quote(text: &str, quote: char) -> String {
    let escaped = text.replace('\\', "\\\\").replace('\n', "\\n").replace('\r', "\\r");
    format!("{quote}{}{quote}", escaped.replace(quote, &format!("\\{quote}")))
}

/// The candidate that `name` likely misspells, and the end of a message that offers it.
pub(crate) fn did_you_mean<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> (Option<&'a str>, String) {
    let similar = crate::spelling::closest(name, candidates);
    (similar, crate::spelling::did_you_mean(similar))
}
