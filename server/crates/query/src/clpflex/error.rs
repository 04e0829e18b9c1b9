//! The errors that end a running query.

use crate::Stop;
use crate::lookup::LookupError;

/// Why the solver cannot continue.
pub(super) enum SolveError {
    Stop(Stop),
    /// Boxed to keep the result of each solver step small.
    Goal(Box<GoalError>),
}

impl From<Stop> for SolveError {
    fn from(stop: Stop) -> SolveError {
        SolveError::Stop(stop)
    }
}

impl From<GoalError> for SolveError {
    fn from(error: GoalError) -> SolveError {
        SolveError::Goal(Box::new(error))
    }
}

/// An invalid call. A field named `found` is a term, as `Store::describe` formats it.
#[derive(Debug, thiserror::Error)]
pub(super) enum GoalError {
    #[error("expected a goal, found an unbound variable")]
    UnboundGoal,
    #[error("expected a goal, found {found}")]
    NotCallable { found: String },
    #[error("unknown predicate `{name}/{arity}`")]
    UnknownPredicate { name: String, arity: u32 },
    #[error("a clause of `{name}` has an error")]
    BrokenPredicate { name: String },

    #[error("expected a number, found {found}")]
    NotANumber { found: String },
    #[error("expected a number, found the atom {found}; use `atom2number` to convert it")]
    NumericAtom { found: String },
    #[error("division by zero")]
    DivisionByZero,
    #[error("`{function}` requires integer operands")]
    NotIntegers { function: String },
    #[error("unknown arithmetic function `{function}/{arity}`")]
    UnknownFunction { function: String, arity: usize },
    #[error("the result of `{function}` cannot be represented as a 64-bit number")]
    OutOfRange { function: String },

    #[error("`atom2number` requires an atom, found an unbound variable")]
    UnboundAtom,
    #[error("`newdoc` requires either a name and a list, or a term to decompose")]
    InvalidNewdoc,
    #[error("expected an atom as the file name, found {found}")]
    InvalidFileName { found: String },
    #[error(transparent)]
    MissingDocument(#[from] LookupError),
    #[error("`pro2xml` cannot write an unbound variable")]
    UnboundInDocument,
    #[error("`pro2xml` cannot write an element named {found}: that is not a valid XML name")]
    InvalidElementName { found: String },
    #[error("`pro2xml` cannot write {found}: the root of a document must be an element")]
    InvalidRoot { found: String },
}
