//! Why an expression has no usable value.

use std::ops::Range;

use serde_json::Value;

use crate::hamlet::Code;
use crate::rendered::{Unfilled, type_name};

#[derive(Clone, Debug)]
pub(super) struct EvalError<'a> {
    pub kind: EvalErrorKind<'a>,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(super) enum EvalErrorKind<'a> {
    #[error("invalid expression")]
    InvalidExpression,
    #[error("missing expression")]
    MissingExpression,
    #[error("the data has no value for `{0}`")]
    MissingValue(&'a str),
    #[error("this value nests deeper than `limits.nesting` allows")]
    TooDeep,
    #[error("`{expression}` must be {expected}, but is {found}")]
    WrongType { expression: &'a str, expected: &'static str, found: &'static str },
    #[error("the value does not match the pattern `{0}`")]
    PatternMismatch(&'a str),
    #[error("no `$of` matches the value")]
    NoMatchingArm,
}

impl<'a> EvalError<'a> {
    pub(super) fn new(kind: EvalErrorKind<'a>, range: Range<usize>) -> Self {
        EvalError { kind, range }
    }

    pub(super) fn missing_value(code: Code<'a>) -> Self {
        EvalError::new(EvalErrorKind::MissingValue(code.text), code.range())
    }

    pub(super) fn wrong_type(code: Code<'a>, expected: &'static str, value: &Value) -> Self {
        let expression = code.text.trim();
        let kind = EvalErrorKind::WrongType { expression, expected, found: type_name(value) };
        EvalError::new(kind, code.range())
    }

    pub(super) fn to_unfilled(&self) -> Unfilled {
        Unfilled { range: self.range.clone(), reason: self.kind.to_string() }
    }
}
