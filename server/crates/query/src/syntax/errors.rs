//! Finds a rule's first syntax error and says what was expected there.

use std::{
    ops::Range,
    sync::{Arc, Mutex, OnceLock},
};

use tree_sitter::{LogType, Parser, Tree};

use super::{Fault, FaultKind, Grammar, Token, TokenKind, parse_until};

const LONGEST_QUOTED_TOKEN: usize = 30;

/// Where the parser got stuck.
pub(crate) struct Situation<'a> {
    /// The tokens that its state has a move for. States are shared, so some belong to other places.
    accepted: Vec<&'a str>,
    /// The rule so far.
    before: &'a [Token<'a>],
    /// The closer of the innermost open bracket.
    pub(crate) closer: Option<&'static str>,
}

impl Situation<'_> {
    pub(crate) fn accepts(&self, token: &str) -> bool {
        self.accepted.contains(&token)
    }

    pub(crate) fn has_seen(&self, text: &str) -> bool {
        self.before.iter().any(|token| token.text == text)
    }

    pub(crate) fn previous(&self) -> Option<&str> {
        self.latest().next()
    }

    /// The tokens so far, backwards.
    pub(crate) fn latest(&self) -> impl Iterator<Item = &str> {
        self.before.iter().rev().map(|token| token.text)
    }

    /// Those of `tokens` that are accepted, quoted for a message.
    pub(crate) fn among<'t>(&self, tokens: impl IntoIterator<Item = &'t str>) -> Vec<String> {
        tokens
            .into_iter()
            .filter(|token| self.accepts(token))
            .map(|token| format!("`{token}`"))
            .collect()
    }
}

pub(super) struct Error {
    pub(super) fault: Fault,
    /// The offset of the token that was refused.
    pub(super) found: usize,
}

#[derive(Clone, Copy, Default)]
struct Step {
    state: u16,
    row: usize,
    column: usize,
}

/// Parses `range` up to its first error.
///
/// A recovered tree shows what was dropped to repair the text, which can lie far from the fault.
/// Only the parser's log tells where it first got stuck, and in which state.
pub(super) fn parse_strictly(
    grammar: &Grammar,
    parser: &mut Parser,
    text: &str,
    range: Range<usize>,
) -> Result<Tree, Error> {
    let stuck = Arc::new(OnceLock::new());
    let (report, last) = (Arc::clone(&stuck), Mutex::new(Step::default()));
    parser.set_logger(Some(Box::new(move |kind, line| {
        let (LogType::Parse, Ok(mut last)) = (kind, last.lock()) else { return };
        if let Some(step) = line.strip_prefix("process ").and_then(read_step) {
            *last = step;
        } else if line.starts_with("detect_error") {
            report.get_or_init(|| *last);
        }
    })));
    let source = &text[range.clone()];
    let tree = parse_until(parser, source, |_| stuck.get().is_some());
    parser.set_logger(None);
    if let Some(tree) = tree.filter(|tree| !tree.root_node().has_error()) {
        return Ok(tree);
    }
    let step = stuck.get().copied().unwrap_or_default();
    let line_start: usize = source.split_inclusive('\n').take(step.row).map(str::len).sum();
    let offset = range.start + source.floor_char_boundary(line_start + step.column);
    Err(describe(grammar, text, range, offset, step.state))
}

fn read_step(line: &str) -> Option<Step> {
    let number = |key: &str| {
        line.split(", ").find_map(|field| field.strip_prefix(key)?.parse::<usize>().ok())
    };
    Some(Step {
        state: number("state:")?.try_into().ok()?,
        row: number("row:")?,
        column: number("col:")?,
    })
}

fn describe(grammar: &Grammar, text: &str, rule: Range<usize>, offset: usize, state: u16) -> Error {
    let lexicon = &grammar.lexicon;
    let code = |range| lexicon.tokens(text, range).filter(|token| token.kind != TokenKind::Comment);
    let before: Vec<Token> = code(rule.start..offset).collect();
    let found = code(offset..rule.end).next();
    let language = (grammar.language)();
    let symbols = language.lookahead_iterator(state).into_iter().flatten();
    let situation = Situation {
        accepted: symbols.filter_map(|symbol| language.node_kind_for_id(symbol)).collect(),
        before: &before,
        closer: lexicon.open_brackets(text, rule.start..offset).pop(),
    };
    let expected = one_of(&(grammar.expected)(&situation));
    let previous = before.last().map_or(offset..offset, |token| token.range.clone());
    let (range, message) = match &found {
        Some(Token { kind: TokenKind::UnclosedComment, range, .. }) => {
            (range.start..range.start + 2, "expected `*/` to close this comment".to_owned())
        }
        Some(Token { kind: TokenKind::UnclosedQuote, range, text }) => {
            (range.clone(), format!("expected a closing `{}` on this line", &text[..1]))
        }
        Some(token) => (token.range.clone(), format!("expected {expected}, found {}", name(token))),
        None => match before.last() {
            Some(token) => (previous, format!("expected {expected} after {}", name(token))),
            None => (previous, format!("expected {expected}")),
        },
    };
    Error {
        fault: Fault::new(FaultKind::Syntax, range, message),
        found: found.map_or(rule.end, |token| token.range.start),
    }
}

fn name(token: &Token) -> String {
    let is_plain = |char: char| char.is_alphanumeric() || (char.is_ascii_graphic() && char != '`');
    match token.text.chars().next() {
        _ if token.kind == TokenKind::Quoted => "quoted text".to_owned(),
        Some(char) if !is_plain(char) => format!("the character U+{:04X}", u32::from(char)),
        _ => format!("`{}`", token.text.chars().take(LONGEST_QUOTED_TOKEN).collect::<String>()),
    }
}

fn one_of(choices: &[String]) -> String {
    match choices {
        [] => "something else".to_owned(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} or {last}", most.join(", ")),
    }
}
