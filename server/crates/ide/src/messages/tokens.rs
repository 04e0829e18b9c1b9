//! Semantic tokens for a message file.

use std::ops::Range;

use offside_markup::hamlet::{Expression, Form};
use offside_project::messages::{Interpolation, Message, MessageFile};
use offside_text::edit::touches;

use crate::data::{SemanticToken, TokenKind};

pub(super) fn tokens(text: &str, file: &MessageFile, range: Range<usize>) -> Vec<SemanticToken> {
    let mut tokens = Tokens { text, found: Vec::new() };
    for comment in &file.comments {
        tokens.add(comment.clone(), TokenKind::Comment);
    }
    for message in file.messages.iter().filter(|message| touches(&message.range, &range)) {
        tokens.add_message(message);
    }
    tokens.found
}

struct Tokens<'a> {
    text: &'a str,
    found: Vec<SemanticToken>,
}

impl Tokens<'_> {
    fn add(&mut self, range: Range<usize>, kind: TokenKind) {
        self.found.push(SemanticToken { range, kind });
    }

    fn add_message(&mut self, message: &Message) {
        self.add(message.name_range.clone(), TokenKind::Function);
        let mut uses = Vec::new();
        for parameter in &message.parameters {
            self.add(parameter.name_range.clone(), TokenKind::Variable);
            if let Some(range) = parameter.type_range() {
                self.add(range, TokenKind::Type);
            }
            uses.extend(parameter.uses.iter().map(|range| range.start));
        }
        uses.sort_unstable();
        for literal in message.literals() {
            self.add_literal(literal);
        }
        for interpolation in &message.interpolations {
            self.add_interpolation(interpolation, &uses);
        }
    }

    fn add_literal(&mut self, literal: Range<usize>) {
        let mut start = literal.start;
        for (index, escape) in self.text[literal.clone()].match_indices("#\\") {
            let offset = literal.start + index;
            self.add(start..offset, TokenKind::String);
            start = offset + escape.len();
            self.add(offset..start, TokenKind::Macro);
        }
        self.add(start..literal.end, TokenKind::String);
    }

    /// `uses` has the sorted offsets at which parameters are used.
    fn add_interpolation(&mut self, interpolation: &Interpolation, uses: &[usize]) {
        let Interpolation { range, code } = interpolation;
        self.add(range.start..code.start, TokenKind::Keyword);
        self.add(code.end..range.end, TokenKind::Keyword);
        let Some(root) = interpolation.expression(self.text) else { return };
        for expression in root.walk() {
            let Some(kind) = kind_of(expression) else { continue };
            let range = code.start + expression.range.start..code.start + expression.range.end;
            let is_parameter = uses.binary_search(&range.start).is_ok();
            self.add(range, if is_parameter { TokenKind::Variable } else { kind });
        }
    }
}

fn kind_of(expression: &Expression) -> Option<TokenKind> {
    match expression.form {
        Form::Name(_) | Form::Enclosed(_) => Some(TokenKind::Function),
        Form::Operator(_) => Some(TokenKind::Operator),
        Form::Number(_) => Some(TokenKind::Number),
        Form::String(_) => Some(TokenKind::String),
        Form::Apply(_) | Form::List(_) | Form::Tuple(_) | Form::Fields(..) => None,
    }
}
