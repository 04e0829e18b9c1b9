//! Finds and describes the first syntax error of a rule.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

use offside_text::display::truncate;
use tree_sitter::{LogType, Parser, Tree};

use super::analysis::Fault;
use super::expected::{ErrorContext, Expected};
use super::grammar::{Grammar, parse_until};
use super::scan::{Token, TokenKind};

const MAX_TOKEN_CHARS: usize = 30;

pub(super) struct SyntaxError {
    pub(super) fault: Fault,
    /// The offset of the token that the parser rejected.
    pub(super) token_start: usize,
}

/// The parser's state and position, as its log reports them.
#[derive(Clone, Copy, Default)]
struct ParserStep {
    state: u16,
    row: usize,
    column: usize,
}

impl ParserStep {
    /// Reads a line such as `process version:0, version_count:1, state:7, row:0, col:4`.
    fn from_log(line: &str) -> Option<ParserStep> {
        let fields = line.strip_prefix("process ")?;
        Some(ParserStep {
            state: log_field(fields, "state:")?.try_into().ok()?,
            row: log_field(fields, "row:")?,
            column: log_field(fields, "col:")?,
        })
    }

    /// Returns the step's offset in `source`. Tree-sitter starts a new row only after an LF.
    fn offset(self, source: &str) -> usize {
        let row_start: usize = source.split_inclusive('\n').take(self.row).map(str::len).sum();
        source.floor_char_boundary(row_start + self.column)
    }
}

fn log_field(fields: &str, key: &str) -> Option<usize> {
    fields.split(", ").find_map(|field| field.strip_prefix(key)?.parse().ok())
}

/// Parses `range`, and stops at its first error.
///
/// A recovered tree shows what the parser dropped to repair the text, which can be far from the
/// error. Only the parser's log shows where it first failed, and in which state.
pub(super) fn parse_strictly(
    grammar: &Grammar,
    parser: &mut Parser,
    text: &str,
    range: Range<usize>,
) -> Result<Tree, SyntaxError> {
    let source = &text[range.clone()];
    let failed_step = watch_for_error(parser);
    let tree = parse_until(parser, source, |_| failed_step.get().is_some());
    parser.set_logger(None);
    if let Some(tree) = tree
        && !tree.root_node().has_error()
    {
        return Ok(tree);
    }
    let step = failed_step.get().copied().unwrap_or_default();
    let offset = range.start + step.offset(source);
    Err(describe_error(grammar, text, range, offset, step.state))
}

/// Installs a logger that stores the step at which the parser first detects an error.
fn watch_for_error(parser: &mut Parser) -> Arc<OnceLock<ParserStep>> {
    let failed_step = Arc::new(OnceLock::new());
    let shared = Arc::clone(&failed_step);
    let latest_step = Mutex::new(ParserStep::default());
    parser.set_logger(Some(Box::new(move |kind, line| {
        let LogType::Parse = kind else { return };
        let Ok(mut latest_step) = latest_step.lock() else { return };
        if let Some(step) = ParserStep::from_log(line) {
            *latest_step = step;
        } else if line.starts_with("detect_error") {
            shared.get_or_init(|| *latest_step);
        }
    })));
    failed_step
}

fn describe_error(
    grammar: &Grammar,
    text: &str,
    rule: Range<usize>,
    offset: usize,
    state: u16,
) -> SyntaxError {
    let lexicon = &grammar.lexicon;
    let before: Vec<Token> = lexicon.code_tokens(text, rule.start..offset).collect();
    let language = (grammar.language)();
    let symbols = language.lookahead_iterator(state).into_iter().flatten();
    let expected = (grammar.expected)(&ErrorContext {
        accepted: symbols.filter_map(|symbol| language.node_kind_for_id(symbol)).collect(),
        before: &before,
        closing_bracket: lexicon.missing_closers(text, rule.start..offset).pop(),
    });
    match lexicon.code_tokens(text, offset..rule.end).next() {
        Some(token) => SyntaxError {
            fault: unexpected_token(&token, &expected),
            token_start: token.range.start,
        },
        None => SyntaxError {
            fault: unexpected_end(before.last(), offset, &expected),
            token_start: rule.end,
        },
    }
}

fn unexpected_token(token: &Token, expected: &Expected) -> Fault {
    let range = token.range.clone();
    match token.kind {
        TokenKind::UnclosedComment => {
            let opener = range.start..range.start + "/*".len();
            Fault::syntax(opener, "expected `*/` to close this comment")
        }
        TokenKind::UnclosedQuote => {
            let quote = &token.text[..1];
            Fault::syntax(range, format!("expected a closing `{quote}` on this line"))
        }
        _ => Fault::syntax(range, format!("expected {expected}, found {}", describe_token(token))),
    }
}

fn unexpected_end(last_token: Option<&Token>, offset: usize, expected: &Expected) -> Fault {
    let Some(token) = last_token else {
        return Fault::syntax(offset..offset, format!("expected {expected}"));
    };
    let message = format!("expected {expected} after {}", describe_token(token));
    Fault::syntax(token.range.clone(), message)
}

fn describe_token(token: &Token) -> String {
    if token.kind == TokenKind::Quoted {
        return "quoted text".to_owned();
    }
    if let Some(first) = token.text.chars().next()
        && !is_readable_in_backticks(first)
    {
        return format!("the character U+{:04X}", u32::from(first));
    }
    format!("`{}`", truncate(token.text, MAX_TOKEN_CHARS))
}

fn is_readable_in_backticks(char: char) -> bool {
    char.is_alphanumeric() || (char.is_ascii_graphic() && char != '`')
}
