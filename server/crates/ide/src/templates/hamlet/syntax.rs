//! Semantic tokens and selection ranges inside Hamlet's expressions and patterns.

use std::ops::Range;

use offside_markup::hamlet::{Code, Expression, Form, Pattern, code_of};
use offside_markup::{At, PartKind};

use crate::data::TokenKind;
use crate::templates::tokens::Tokens;

/// Returns the ranges of a node's code and of all its subexpressions, outer ones first.
pub(crate) fn code_ranges(at: At, max_depth: usize) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    for code in code_of(at) {
        ranges.push(code.range());
        if let Some(expression) = Expression::parse(code.text, max_depth) {
            ranges.extend(expression.walk().map(|inner| code.locate(&inner.range)));
        }
    }
    ranges
}

/// Adds the tokens for a node's code, and for the delimiters of its interpolations.
pub(crate) fn add_code_tokens(tokens: &mut Tokens, at: At, max_depth: usize) {
    for part in at.parts().filter(|part| part.kind != PartKind::Text) {
        let Range { start, end } = at.locate(part.span);
        let code_start = start + part.kind.opener().len();
        tokens.add(start..code_start, TokenKind::Macro);
        tokens.add(code_start + part.value.len()..end, TokenKind::Macro);
    }
    for code in code_of(at) {
        if code.is_pattern {
            let pattern = Pattern::parse(code.text, max_depth);
            for binder in pattern.iter().flat_map(Pattern::binders) {
                tokens.add(code.locate(&binder.range), TokenKind::Variable);
            }
        } else if let Some(expression) = Expression::parse(code.text, max_depth) {
            add_expression_tokens(tokens, code, &expression);
        }
    }
}

fn add_expression_tokens(tokens: &mut Tokens, code: Code, expression: &Expression) {
    let mut applied_function = None;
    for inner in expression.walk() {
        let kind = match &inner.form {
            Form::Apply(atoms) => {
                applied_function = atoms.first().map(|atom| &atom.range);
                continue;
            }
            Form::Name(name) | Form::Enclosed(name) if is_constructor(name) => TokenKind::Type,
            Form::Name(_) | Form::Enclosed(_) if applied_function == Some(&inner.range) => {
                TokenKind::Function
            }
            Form::Name(_) | Form::Enclosed(_) => TokenKind::Variable,
            Form::Operator(_) => TokenKind::Operator,
            Form::Number(_) => TokenKind::Number,
            Form::String(_) => TokenKind::String,
            _ => continue,
        };
        tokens.add(code.locate(&inner.range), kind);
    }
}

fn is_constructor(qualified_name: &str) -> bool {
    qualified_name.rsplit('.').next().is_some_and(|name| name.starts_with(char::is_uppercase))
}
