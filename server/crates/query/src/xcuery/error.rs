//! Why a query, an interpolation or a constant sample could not be run.

use smol_str::SmolStr;

use super::eval::EvalError;
use super::lower::LowerError;
use crate::lookup::LookupError;
use crate::program::Documents;

#[derive(Debug, thiserror::Error)]
pub(super) enum RunError {
    #[error("the preview cannot run {0}")]
    Pattern(LowerError),
    #[error(transparent)]
    NoSample(#[from] LookupError),
    #[error(transparent)]
    Eval(#[from] EvalError),

    #[error("invalid comment `with: {0}`: expected an equation such as `with: name = \"Ada\"`")]
    InvalidComment(String),
    #[error("`{0}` has no value: {1}")]
    ParameterWithoutValue(SmolStr, EvalError),
    #[error("`{0}` has more than one value")]
    AmbiguousParameter(SmolStr),

    #[error("the sample `{0}` has no value: {1}")]
    SampleWithoutValue(SmolStr, EvalError),
    #[error("the sample `{0}` has more than {1} values")]
    TooManySamples(SmolStr, usize),
    #[error("the sample `{0}` is not an XML element")]
    SampleNotXml(SmolStr),
}

impl RunError {
    /// Returns the text for a query's outcome, and marks the lookup that caused it, if any.
    pub(super) fn report(&self, documents: &dyn Documents) -> String {
        match self {
            RunError::NoSample(lookup) => lookup.report(documents),
            RunError::ParameterWithoutValue(_, EvalError::MissingDocument(lookup)) => {
                lookup.report(documents);
            }
            _ => {}
        }
        self.to_string()
    }
}
