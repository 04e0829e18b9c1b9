//! Why an evaluation produced no value.

use smol_str::SmolStr;

use crate::lookup::LookupError;
use crate::{Stop, Value};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum EvalError {
    /// No rule applies. The number is the index of the search in which this happened.
    #[error("evaluation fails")]
    Fail(usize),
    #[error("the preview cannot evaluate {0}")]
    Unsupported(SmolStr),
    /// Boxed to keep the result of each evaluation step small.
    #[error("the preview cannot evaluate `readXmlFile`: {0}")]
    MissingDocument(Box<LookupError>),
    #[error("missing value for `{0}`; set it in a comment `-- with: {0} = …`")]
    MissingParameter(SmolStr),
    /// The program called `error`, or divided by zero.
    #[error("evaluation raised the error {message}", message = Value::text(.0.as_str()))]
    Raised(SmolStr),
    #[error("{0}")]
    Stop(Stop),
}

impl From<Stop> for EvalError {
    fn from(stop: Stop) -> EvalError {
        EvalError::Stop(stop)
    }
}

pub(crate) type Eval<T> = Result<T, EvalError>;

pub(super) fn unsupported<T>(what: impl Into<SmolStr>) -> Eval<T> {
    Err(EvalError::Unsupported(what.into()))
}

pub(super) fn ill_typed<T>() -> Eval<T> {
    unsupported("an expression with a type error")
}
