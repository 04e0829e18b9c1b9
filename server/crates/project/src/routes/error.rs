//! What Yesod or the compiler rejects in a route table.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RouteError {
    pub kind: RouteErrorKind,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RouteErrorKind {
    /// A line has only whitespace, and not only spaces. Covers the line.
    BlankLine,
    /// A line starts like a comment of another language. Covers the line.
    ForeignComment,
    /// Covers the `{`.
    UnclosedBrace,
    /// Covers the inner `{`.
    NestedBrace,
    /// Covers what follows the `}` of a type.
    TextAfterBrace,
    /// Covers the path.
    MissingName,
    /// Covers a name that is not a constructor's.
    InvalidName,
    /// Covers the second name. `first` is an index in the table's routes.
    DuplicateName { first: usize },
    /// Covers the piece, or the type of a subsite.
    InvalidType,
    /// Covers a type that starts in lower case.
    LowercaseType,
    /// Covers the multi-piece.
    MultiPieceNotLast,
    /// Covers the multi-piece.
    MultiPieceInParent,
    /// Covers the multi-piece.
    MultiPieceInSubsite,
    /// Covers a word that is not all capitals.
    InvalidMethod,
    /// Covers the subsite's type.
    MissingGetter,
    /// Covers the words after a subsite's getter.
    TextAfterSubsite,
    /// Two or more blanks end the line of a parent or a subsite. Covers them.
    TrailingBlanks,
    /// Covers a colon that does not end the line directly after the name or an attribute.
    MisplacedColon,
    /// Covers the methods.
    MethodsOnParent,
    /// Covers the parent's name.
    EmptyParent,
}
