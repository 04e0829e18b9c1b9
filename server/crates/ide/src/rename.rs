//! Why a rename is rejected.

use offside_text::display::quoted;

#[derive(Debug, thiserror::Error)]
pub(crate) enum RenameError {
    #[error("there is nothing to rename here")]
    NothingToRename,
    #[error("the new name is empty")]
    EmptyName,

    #[error("{} is not a valid element name", quoted(.0))]
    InvalidElementName(String),

    #[error("{} is not a valid name for a Haskell variable", quoted(.0))]
    InvalidHaskellVariable(String),
    #[error("`{0}` comes from the Haskell scope; rename it there")]
    DefinedInHaskell(String),
    #[error("fix the template's errors first: renaming could miss a use")]
    TemplateHasErrors,
    #[error("`{0}` is already in use here: renaming would change what a variable refers to")]
    ChangesBinding(String),

    #[error("{} is not a valid name for a Haskell constructor", quoted(.0))]
    InvalidConstructor(String),
    #[error("`{0}` is declared in several places; rename it at one of them")]
    Ambiguous(String),
    #[error("`{0}` is not defined in the project, so it cannot be renamed")]
    DefinedInLibrary(String),
    #[error("{} cannot be read: renaming could miss a use there", quoted(.0))]
    UnreadableFile(String),
    #[error("fix the syntax errors in {} first: renaming could miss a use", quoted(.0))]
    SyntaxErrorIn(String),
    #[error("renaming a route or a message changes several files")]
    SpansFiles,

    #[error("a variable's name must be a word that starts with a letter")]
    InvalidXcerptVariable,
    #[error("a variable's name must be a word that starts with a capital letter")]
    InvalidClpflexVariable,
    #[error("fix the syntax errors first: a rule with an error may use this name")]
    ProgramHasErrors,
    #[error("`{name}/{arity}` is built in")]
    BuiltInPredicate { name: String, arity: usize },
    #[error("`{0}` is already in use")]
    AlreadyInUse(String),
}
