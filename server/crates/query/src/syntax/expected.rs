//! What a language needs to word the "expected …" part of a syntax error.

use std::fmt;

use offside_text::display::alternatives;

use super::scan::Token;

/// The parser's state at a syntax error.
pub(crate) struct ErrorContext<'a> {
    /// The token kinds that are valid in this state. Tree-sitter merges similar states, so some of
    /// them are valid only elsewhere in the grammar.
    pub(super) accepted: Vec<&'a str>,
    /// The rule's tokens before the error.
    pub(super) before: &'a [Token<'a>],
    /// The closing bracket for the innermost open one.
    pub(crate) closing_bracket: Option<&'static str>,
}

impl ErrorContext<'_> {
    pub(crate) fn accepts(&self, token: &str) -> bool {
        self.accepted.contains(&token)
    }

    pub(crate) fn has_seen(&self, text: &str) -> bool {
        self.before.iter().any(|token| token.text == text)
    }

    pub(crate) fn previous_token(&self) -> Option<&str> {
        self.preceding_tokens().next()
    }

    /// Returns the tokens before the error, nearest first.
    pub(crate) fn preceding_tokens(&self) -> impl Iterator<Item = &str> {
        self.before.iter().rev().map(|token| token.text)
    }

    /// Returns those of `tokens` that the parser accepts.
    pub(crate) fn accepted_of<'t>(&self, tokens: impl IntoIterator<Item = &'t str>) -> Expected {
        let accepted = tokens.into_iter().filter(|token| self.accepts(token));
        Expected(accepted.map(|token| format!("`{token}`")).collect())
    }
}

/// The alternatives that a syntax error lists, each worded for the message.
pub(crate) struct Expected(Vec<String>);

impl Expected {
    pub(crate) fn phrase(phrase: &str) -> Expected {
        Expected(vec![phrase.to_owned()])
    }

    pub(crate) fn or(mut self, other: Expected) -> Expected {
        self.0.extend(other.0);
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("something else");
        }
        f.write_str(&alternatives(self.0.iter().cloned()))
    }
}
